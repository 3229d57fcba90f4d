//! The code actions that the server offers.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::capabilities::FIX_ALL;
use super::client_features::ClientFeatures;
use super::commands::{APPLY_ACTION, KEEP_HEADER};
use super::convert::DocumentView;
use super::open_document::OpenDocument;
use crate::base::stop::Stop;
use crate::editor::analysis::{HeaderUpdate, Settings, Span};
use crate::formats::diagnostic::Code;

/// An action that rewrites the whole text, and is worked out only once it is chosen.
#[derive(Serialize, Deserialize)]
pub struct RewriteAction {
    pub uri: Url,
    pub version: i32,
    renumbers: bool,
}

impl RewriteAction {
    pub fn edit(&self, view: &DocumentView, settings: &Settings) -> Option<WorkspaceEdit> {
        let text = if self.renumbers {
            view.snapshot.renumbered(&view.snapshot.located_formula().better_order(&Stop::new())?)
        } else {
            view.snapshot.fixed(settings, false).0
        };
        Some(view.workspace_edit(view.snapshot.edit_to(&text).into_iter().collect()))
    }
}

/// Returns the actions for the findings on the lines of `span`.
pub fn actions(
    open: &OpenDocument,
    span: Span,
    settings: &Settings,
    features: ClientFeatures,
) -> Vec<CodeAction> {
    let view = &open.view;
    let findings = open.all_findings();
    let line = |offset| open.document.line_number(offset);
    let rated = findings.rated(settings);
    let rewrite = |title: &str, kind, renumbers| CodeAction {
        title: title.into(),
        kind: Some(kind),
        data: Some(json!(RewriteAction { uri: view.uri.clone(), version: view.version, renumbers })),
        ..Default::default()
    };
    let is_here = |at: &Span| line(at.start) <= line(span.end) && line(span.start) <= line(at.end);
    let conflict = rated.iter().find(|(_, finding)| finding.is_conflict() && is_here(&finding.span));
    let removals = open.document.conflict_fixes(&open.report, conflict.is_some(), is_here).into_iter();
    let removals = removals.map(|(title, edits)| CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(view.workspace_edit(edits)),
        diagnostics: conflict.map(|&(severity, finding)| vec![view.diagnostic(severity, finding)]),
        ..Default::default()
    });
    let mut actions: Vec<CodeAction> = removals.collect();
    let mut has_stale_header = false;
    for &(severity, finding) in &rated {
        let code = finding.problem.code;
        // The header is mended from its own line too, wherever the finding is.
        if !(is_here(&finding.span)
            || code == Code::UndeclaredVariable && is_here(&view.snapshot.facts.anchor))
        {
            continue;
        }
        has_stale_header |=
            matches!(code, Code::UndeclaredVariable | Code::ExtraClauses | Code::MissingClauses);
        let action = match &finding.fix {
            Some(fix) => CodeAction {
                title: fix.title.into(),
                kind: Some(CodeActionKind::QUICKFIX),
                edit: Some(view.workspace_edit(view.snapshot.edits(&[&fix.change]).0)),
                is_preferred: Some(fix.is_safe),
                ..Default::default()
            },
            None if matches!(code, Code::SlidingOrder | Code::NonSlidingClause)
                && findings.has(Code::SlidingOrder) =>
            {
                rewrite("Renumber the variables into a sliding order", CodeActionKind::QUICKFIX, true)
            }
            None => continue,
        };
        if !actions.iter().any(|other| (&other.title, &other.edit) == (&action.title, &action.edit)) {
            actions
                .push(CodeAction { diagnostics: Some(vec![view.diagnostic(severity, finding)]), ..action });
        }
    }
    if has_stale_header
        && features.applies_edits
        && open.header.update(settings.header_update) == HeaderUpdate::Off
    {
        actions.extend(header_offers(&view.uri));
    }
    if rated.iter().any(|(_, finding)| finding.fix.as_ref().is_some_and(|fix| fix.is_safe)) {
        actions.push(rewrite("Apply all safe fixes", CodeActionKind::new(FIX_ALL), false));
    }
    actions
}

fn header_offers(uri: &Url) -> [CodeAction; 2] {
    [("on save", HeaderUpdate::OnSave), ("while typing", HeaderUpdate::OnType)].map(|(when, update)| {
        let title = format!("Keep the header's counts current {when}");
        let command = Command::new(title.clone(), KEEP_HEADER.into(), Some(vec![json!(uri), json!(update)]));
        CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            command: Some(command),
            ..Default::default()
        }
    })
}

/// Returns the command that has the server carry an action out, for a client that takes no actions.
pub fn as_command(view: &DocumentView, mut action: CodeAction) -> Command {
    action.diagnostics = None;
    action.command.take().unwrap_or_else(|| {
        let arguments = vec![json!(view.uri), json!(view.version), json!(action)];
        Command::new(action.title, APPLY_ACTION.into(), Some(arguments))
    })
}
