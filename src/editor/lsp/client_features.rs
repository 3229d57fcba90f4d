//! The capabilities of the client that the server uses.

use serde_json::{Value, json};

use crate::editor::analysis::{Markup, Unit};

/// Reduces the parameters of `initialize` to those that the server uses, in a form that always parses. The
/// library's types refuse a value that is newer than they are, so the capabilities pass as `experimental`.
pub fn used_initialize_params(params: &Value) -> Value {
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "initializationOptions": params["initializationOptions"],
        "capabilities": {"experimental": params["capabilities"]},
    })
}

#[derive(Clone, Copy, Default)]
pub struct ClientFeatures {
    pub unit: Unit,
    pub markup: Markup,
    pub resolves_edits: bool,
    pub versions_edits: bool,
    pub refreshes_lenses: bool,
    pub refreshes_hints: bool,
    pub shows_documents: bool,
    pub applies_edits: bool,
    pub has_configuration: bool,
    pub registers_configuration: bool,
    pub shows_progress: bool,
    pub takes_code_actions: bool,
    pub prepares_renames: bool,
    pub nests_symbols: bool,
}

impl ClientFeatures {
    /// Reads the client's capabilities as JSON, so that what is not understood counts as absent.
    pub fn of(client: &Value) -> ClientFeatures {
        let is_set = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| client.pointer(path).and_then(Value::as_array).into_iter().flatten();
        let has_utf8 = list("/general/positionEncodings").any(|encoding| encoding == "utf-8");
        // The client lists the formats in order of preference.
        let format = list("/textDocument/hover/contentFormat")
            .find(|format| *format == "markdown" || *format == "plaintext");
        ClientFeatures {
            unit: if has_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            markup: if format.is_some_and(|format| format == "plaintext") {
                Markup::Plain
            } else {
                Markup::Markdown
            },
            resolves_edits: list("/textDocument/codeAction/resolveSupport/properties")
                .any(|name| name == "edit"),
            versions_edits: is_set("/workspace/workspaceEdit/documentChanges"),
            refreshes_lenses: is_set("/workspace/codeLens/refreshSupport"),
            refreshes_hints: is_set("/workspace/inlayHint/refreshSupport"),
            shows_documents: is_set("/window/showDocument/support"),
            applies_edits: is_set("/workspace/applyEdit"),
            has_configuration: is_set("/workspace/configuration"),
            registers_configuration: is_set("/workspace/didChangeConfiguration/dynamicRegistration"),
            shows_progress: is_set("/window/workDoneProgress"),
            takes_code_actions: client
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            prepares_renames: is_set("/textDocument/rename/prepareSupport"),
            nests_symbols: is_set("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
        }
    }
}
