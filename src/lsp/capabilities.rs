//! What the client can do, and what the server offers.

use tower_lsp::lsp_types::*;

use super::commands::{WRITE_CERTIFICATE, WRITE_CORE};
use super::convert::TOKEN_TYPES;
use crate::analysis::Unit;

pub const FIX_ALL: &str = "source.fixAll.tierce";

#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub resolves_edits: bool,
    pub versions_edits: bool,
    pub refreshes_lenses: bool,
    pub has_configuration: bool,
}

impl Abilities {
    pub fn of(client: &ClientCapabilities) -> Abilities {
        let encodings = client.general.as_ref().and_then(|general| general.position_encodings.as_ref());
        let workspace = client.workspace.clone().unwrap_or_default();
        let actions = client
            .text_document
            .as_ref()
            .and_then(|text| text.code_action.as_ref()?.resolve_support.as_ref());
        Abilities {
            unit: if encodings.is_some_and(|all| all.contains(&PositionEncodingKind::UTF8)) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            resolves_edits: actions
                .is_some_and(|support| support.properties.iter().any(|name| name == "edit")),
            versions_edits: workspace.workspace_edit.and_then(|edit| edit.document_changes) == Some(true),
            refreshes_lenses: workspace.code_lens.and_then(|lens| lens.refresh_support) == Some(true),
            has_configuration: workspace.configuration == Some(true),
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
