//! The handlers of the protocol's requests and notifications. Whatever reads the whole text does so on a
//! snapshot, on another thread.

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::actions::{self, RewriteAction};
use super::client_features::ClientFeatures;
use super::convert::DocumentView;
use super::open_document::OpenDocument;
use super::replies::{request_failed, run_blocking};
use super::server::Server;
use super::{capabilities, certificates, commands, configuration, editor_process, lenses, names, sources};
use crate::editor::analysis::{Markup, Span};

/// The longest text that is coloured whole.
const MOST_COLOURED: usize = 256 << 10;
/// The number of bytes that are read for hints or colours before an edit may come between.
const SLICE: usize = 32 << 10;
/// The most hints or colours in one answer. As hints, they are about 50 MB of JSON.
const MOST_DECORATIONS: usize = 500_000;
const MOST_REFERENCES: usize = 20_000;

impl Server {
    /// Runs `work` on a snapshot of the whole text, on another thread.
    async fn on_snapshot<T: Send + 'static>(
        &self,
        uri: &Url,
        work: fn(&DocumentView) -> T,
    ) -> Result<Option<T>> {
        let Some(view) = self.view(uri) else { return Ok(None) };
        run_blocking(move || Some(work(&view))).await
    }

    fn view_and_span(&self, uri: &Url, range: Range) -> Option<(DocumentView, Span)> {
        self.read(uri, |open| Some((open.view.clone(), open.span(range))))
    }

    /// Calls `read` on a document and the offset of a position in it.
    fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        read: impl FnOnce(&OpenDocument, usize) -> Option<T>,
    ) -> Option<T> {
        self.read(&place.text_document.uri, |open| read(open, open.offset(place.position)))
    }

    /// Collects what `read` finds in a range, which may be the whole text. The range is read in slices, and
    /// edits are taken between them. `read` gives each thing with the offset where it starts.
    async fn decorations<T>(
        &self,
        uri: &Url,
        range: Range,
        read: impl Fn(&OpenDocument, Span) -> Vec<(usize, T)>,
    ) -> Result<Option<(DocumentView, Vec<T>)>> {
        let Some((view, whole)) = self.view_and_span(uri, range) else { return Ok(None) };
        let mut found = Vec::new();
        let mut last = None;
        for start in (whole.start..=whole.end).step_by(SLICE) {
            if start > whole.start {
                tokio::task::yield_now().await;
            }
            let slice = start..whole.end.min(start + SLICE);
            let more = self.read(uri, |open| (open.view.version == view.version).then(|| read(open, slice)));
            // A token that touches two slices is found in both, and is kept once.
            for (offset, thing) in more.ok_or_else(Error::content_modified)? {
                if last < Some(offset) {
                    last = Some(offset);
                    found.push(thing);
                }
            }
            if found.len() > MOST_DECORATIONS {
                found.truncate(MOST_DECORATIONS);
                let message =
                    format!("Tierce gives at most {MOST_DECORATIONS} hints or colours for one request.");
                self.client.log_message(MessageType::WARNING, message).await;
                break;
            }
        }
        Ok(Some((view, found)))
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let features = ClientFeatures::of(&params.capabilities.experimental.unwrap_or_default());
        self.state().features = features;
        self.take_initial_settings(&params.initialization_options.unwrap_or_default()).await;
        if let Some(id) = params.process_id {
            editor_process::follow(id);
        }
        let info = ServerInfo { name: "tierce".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult {
            capabilities: capabilities::server_capabilities(features),
            server_info: Some(info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.register_for_settings();
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state().documents.clear();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        // A client may open a certificate for its lens, and the text is then no formula.
        if !item.language_id.starts_with("dimacs") && certificates::lens(&item.uri).is_some() {
            return;
        }
        let open = OpenDocument::new(item, &self.settings(), self.features());
        let uri = open.view.uri.clone();
        self.state().documents.insert(uri.clone(), open);
        self.refresh(uri).await;
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let (uri, settings) = (params.text_document.uri.clone(), self.settings());
        self.update(&uri, |open| open.change(params, &settings));
        self.put_first(&uri);
        self.refresh(uri).await;
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(params.text_document.uri).await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if configuration::has_any(&params.settings) {
            self.take_pushed_settings(&params.settings).await;
        } else {
            self.pull_settings();
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let markup = self.features().markup;
        let found = self.at(&params.text_document_position_params, |open, offset| {
            Some((open.document.hover(offset, &open.report, markup)?, open.view.clone()))
        });
        let Some((hover, view)) = found else { return Ok(None) };
        let range = Some(view.range(&hover.span));
        let value = run_blocking(move || hover.finish(&view.snapshot)).await?;
        let kind = if markup == Markup::Plain { MarkupKind::PlainText } else { MarkupKind::Markdown };
        Ok(Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range }))
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        Ok(self.at(&params.text_document_position_params, |open, offset| {
            let location = match open.document.variable_at(offset) {
                Some((var, _)) => open.view.location(&open.document.name(var)?.span),
                None => sources::definition(&open.view, offset)?,
            };
            Some(location.into())
        }))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let found = self.at(&params.text_document_position, |open, offset| {
            let (var, _) = open.document.variable_at(offset)?;
            let name = open.document.name(var).filter(|_| params.context.include_declaration);
            Some((var, name, open.view.clone()))
        });
        let Some((var, name, view)) = found else { return Ok(None) };
        run_blocking(move || {
            let uses = view.snapshot.occurrences(var).into_iter().map(|(_, span)| span);
            let spans = name.map(|name| name.span).into_iter().chain(uses);
            Some(spans.take(MOST_REFERENCES).map(|span| view.location(&span)).collect())
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        Ok(self.at(&params.text_document_position_params, |open, offset| {
            let near = open.document.occurrences_near(offset, open.document.variable_at(offset)?.0);
            // The two kinds have two colours, which here tell the signs apart.
            let highlights = near.into_iter().map(|(lit, span)| DocumentHighlight {
                range: open.view.range(&span),
                kind: Some(if lit.is_positive() {
                    DocumentHighlightKind::READ
                } else {
                    DocumentHighlightKind::WRITE
                }),
            });
            Some(highlights.collect())
        }))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        Ok(self.at(&params.text_document_position, names::completions))
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        Ok(self.at(&params, names::rename_target))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.at(&params.text_document_position, |open, offset| {
            let edits = open.document.rename(open.document.variable_at(offset)?.0, &params.new_name);
            Some(edits.map(|edits| open.view.workspace_edit(edits)))
        });
        renamed.transpose().map_err(request_failed)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        let flat = |view: &DocumentView| view.flat_outline(names::outline(view));
        self.on_snapshot(
            &params.text_document.uri,
            if self.features().nests_symbols { names::outline } else { flat },
        )
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.on_snapshot(&params.text_document.uri, sources::links).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.on_snapshot(&params.text_document.uri, names::folds).await
    }

    async fn will_save_wait_until(
        &self,
        params: WillSaveTextDocumentParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let setting = self.state().settings.header_update;
        Ok(self.read(&params.text_document.uri, |open| {
            Some(vec![open.view.text_edit(open.header.edit_on_save(&open.view.snapshot, setting)?)])
        }))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let hints = |open: &OpenDocument, span| {
            let hint = |label: String, end| InlayHint {
                label: label.into(),
                position: open.view.position(end),
                kind: Some(InlayHintKind::TYPE),
                padding_left: Some(true),
                padding_right: None,
                text_edits: None,
                tooltip: None,
                data: None,
            };
            let labels = open.document.hints(span, &open.values, &open.report);
            labels.into_iter().map(|(span, label)| (span.start, hint(label, span.end))).collect()
        };
        Ok(self.decorations(&params.text_document.uri, params.range, hints).await?.map(|(_, hints)| hints))
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        // Editors ask after every edit, so a long text is coloured by ranges alone.
        Ok(self.read(&params.text_document.uri, |open| {
            let whole = Some(0..open.document.len()).filter(|whole| whole.len() <= MOST_COLOURED)?;
            Some(open.view.semantic_tokens(open.document.roles(whole)).into())
        }))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let roles = |open: &OpenDocument, span| {
            open.document.roles(span).map(|(role, span)| (span.start, (role, span))).collect()
        };
        let found = self.decorations(&params.text_document.uri, params.range, roles).await?;
        Ok(found.map(|(view, roles)| view.semantic_tokens(roles.into_iter()).into()))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let (uri, settings) = (params.text_document.uri, self.settings());
        let of_formula = self.read(&uri, |open| Some(lenses::lenses(open, &settings)));
        Ok(of_formula.or_else(|| Some(vec![certificates::lens(&uri)?])))
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (settings, features) = (self.settings(), self.features());
        let found = self.read(&params.text_document.uri, |open| {
            Some((open.view.clone(), actions::actions(open, open.span(params.range), &settings, features)))
        });
        let Some((view, found)) = found else { return Ok(Some(Vec::new())) };
        let is_wanted = |action: &CodeAction| {
            let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
            let only = params.context.only.as_ref();
            only.is_none_or(|only| only.iter().any(|wanted| kind.starts_with(wanted.as_str())))
        };
        let mut response = Vec::new();
        for action in found.into_iter().filter(is_wanted) {
            response.push(match (features.takes_code_actions, features.resolves_edits) {
                (false, _) => actions::as_command(&view, action).into(),
                (true, true) => action.into(),
                (true, false) => self.code_action_resolve(action).await?.into(),
            });
        }
        Ok(Some(response))
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let rewrite = action.data.clone().and_then(|data| serde_json::from_value::<RewriteAction>(data).ok());
        let Some(rewrite) = rewrite else { return Ok(action) };
        let view = self.view(&rewrite.uri).filter(|view| view.version == rewrite.version);
        let view = view.ok_or_else(Error::content_modified)?;
        let settings = self.settings();
        Ok(CodeAction { edit: run_blocking(move || rewrite.edit(&view, &settings)).await?, ..action })
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let edits = |view: &DocumentView| Some(view.text_edits_to(&view.snapshot.formatted()?));
        Ok(self.on_snapshot(&params.text_document.uri, edits).await?.flatten())
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let found = self.view_and_span(&params.text_document.uri, params.range);
        let Some((view, span)) = found else { return Ok(None) };
        run_blocking(move || Some(view.text_edits_to(&view.snapshot.formatted_within(span)?))).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::run(self, params).await
    }
}
