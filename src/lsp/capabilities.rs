//! What the client can do, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::commands::{WRITE_CERTIFICATE, WRITE_CORE};
use super::convert::TOKEN_TYPES;
use crate::analysis::{Markup, Unit};

pub const FIX_ALL: &str = "source.fixAll.tierce";

/// The parameters of `initialize` that the server uses, in a form that always parses. The library's
/// types refuse a value that is newer than they are, so the capabilities pass as `experimental`.
pub fn essentials(params: &Value) -> Value {
    json!({
        "processId": params["processId"].as_u64().and_then(|id| u32::try_from(id).ok()),
        "initializationOptions": params["initializationOptions"],
        "capabilities": {"experimental": params["capabilities"]},
    })
}

#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub markup: Markup,
    pub resolves_edits: bool,
    pub versions_edits: bool,
    pub refreshes_lenses: bool,
    pub has_configuration: bool,
}

impl Abilities {
    /// Reads the client's capabilities as JSON, so that what is not understood counts as absent.
    pub fn of(client: &Value) -> Abilities {
        let is_set = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| client.pointer(path).and_then(Value::as_array).into_iter().flatten();
        let has_utf8 = list("/general/positionEncodings").any(|encoding| encoding == "utf-8");
        // The client lists them from the one that it likes best.
        let format = list("/textDocument/hover/contentFormat")
            .find(|format| *format == "markdown" || *format == "plaintext");
        Abilities {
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
            has_configuration: is_set("/workspace/configuration"),
        }
    }

    pub fn offer(self) -> ServerCapabilities {
        let tokens = SemanticTokensOptions {
            legend: SemanticTokensLegend { token_types: TOKEN_TYPES.to_vec(), token_modifiers: Vec::new() },
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::new(FIX_ALL)]),
            resolve_provider: Some(true),
            ..Default::default()
        };
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(if self.unit == Unit::Utf8 {
                PositionEncodingKind::UTF8
            } else {
                PositionEncodingKind::UTF16
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(actions.into()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            semantic_tokens_provider: Some(tokens.into()),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![WRITE_CERTIFICATE.into(), WRITE_CORE.into()],
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
