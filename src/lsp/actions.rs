//! Code actions and lenses.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::capabilities::{Abilities, FIX_ALL};
use super::commands::{WRITE_CERTIFICATE, WRITE_CORE};
use super::convert::View;
use super::workspace::Open;
use crate::analysis::{Conclusion, Edit, Settings, Span};
use crate::diagnostic::Code;
use crate::stop::Stop;

/// An action that rewrites the whole text, and is worked out only once it is chosen.
#[derive(Serialize, Deserialize)]
pub struct Rewrite {
    pub uri: Url,
    pub version: i32,
    renumbers: bool,
}

impl Rewrite {
    pub fn edit(&self, view: &View, settings: &Settings, abilities: Abilities) -> Option<WorkspaceEdit> {
        let text = if self.renumbers {
            view.snapshot.renumbered(&view.snapshot.located_formula().better_order(&Stop::new())?)
        } else {
            view.snapshot.fixed(settings, false).0
        };
        Some(workspace_edit(view, view.snapshot.edit_to(&text).into_iter().collect(), abilities))
    }
}

fn workspace_edit(view: &View, edits: Vec<Edit>, abilities: Abilities) -> WorkspaceEdit {
    let edits = edits.into_iter().map(|edit| view.text_edit(edit));
    if !abilities.versions_edits {
        return WorkspaceEdit::new([(view.uri.clone(), edits.collect())].into());
    }
    let text_document = OptionalVersionedTextDocumentIdentifier::new(view.uri.clone(), view.version);
    let edit = TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() };
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..Default::default() }
}

/// The actions for the findings on the lines of `span`.
pub fn actions(open: &Open, span: Span, settings: &Settings, abilities: Abilities) -> Vec<CodeAction> {
    let view = &open.view;
    let findings = open.all_findings();
    let line = |offset| open.document.line_number(offset);
    let rated = findings.rated(settings);
    let rewrite = |title: &str, kind, renumbers| CodeAction {
        title: title.into(),
        kind: Some(kind),
        data: Some(json!(Rewrite { uri: view.uri.clone(), version: view.version, renumbers })),
        ..Default::default()
    };
    let mut actions: Vec<CodeAction> = Vec::new();
    for &(severity, finding) in &rated {
        let is_here = |at: &Span| line(at.start) <= line(span.end) && line(span.start) <= line(at.end);
        let code = finding.problem.code;
        // The header is mended from its own line too, wherever the finding is.
        if !(is_here(&finding.span)
            || code == Code::UndeclaredVariable && is_here(&view.snapshot.facts.anchor))
        {
            continue;
        }
        let action = match &finding.fix {
            Some(fix) => CodeAction {
                title: fix.title.into(),
                kind: Some(CodeActionKind::QUICKFIX),
                edit: Some(workspace_edit(view, view.snapshot.edits(&[fix]).0, abilities)),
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
    if rated.iter().any(|(_, finding)| finding.fix.as_ref().is_some_and(|fix| fix.is_safe)) {
        actions.push(rewrite("Apply all safe fixes", CodeActionKind::new(FIX_ALL), false));
    }
    actions
}

pub fn lenses(open: &Open) -> Vec<CodeLens> {
    let lens = |title: &str, command: &str| CodeLens {
        range: open.view.range(&open.view.snapshot.facts.anchor),
        command: Some(Command::new(title.into(), command.into(), Some(vec![json!(open.view.uri)]))),
        data: None,
    };
    let mut lenses = vec![lens(open.summary(), "")];
    if open.view.uri.scheme() == "file" {
        if matches!(open.conclusion(), Some(Conclusion::Sat | Conclusion::Unsat)) {
            lenses.push(lens("Save certificate", WRITE_CERTIFICATE));
        }
        if open.conclusion() == Some(Conclusion::Unsat) {
            lenses.push(lens("Save core", WRITE_CORE));
        }
    }
    lenses
}
