//! The code lenses of a formula.

use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command};

use super::commands::{CANCEL, SHOW_CLAIM, SHOW_CONFLICT, SOLVE_LONGER, TOGGLE_MODEL};
use super::open_document::OpenDocument;
use super::saving::{WRITE_CERTIFICATE, WRITE_CORE};
use crate::editor::analysis::{Conclusion, Settings, ShownValues};
use crate::formats::dimacs::grammar::Format;

/// Returns the lenses of the verdict and the claims. Those of a verdict that is out of date stay, so that
/// nothing moves under the mouse.
pub fn lenses(open: &OpenDocument, settings: &Settings) -> Vec<CodeLens> {
    let OpenDocument { view, report, work, .. } = open;
    let conclusion = report.last_conclusion();
    let is_sat = conclusion == Some(Conclusion::Sat);
    let is_unsat = conclusion == Some(Conclusion::Unsat);
    let can_save = view.uri.scheme() == "file" && view.snapshot.facts.format == Format::Cnf;
    let summary = report.summary(&view.snapshot);
    let solve_longer = format!("Solve longer ({} s)", work.longer_budget(settings).as_secs_f64());
    let (has_values, toggle) = match open.values {
        ShownValues::Nothing => (is_sat, "Show the model"),
        ShownValues::Model => (is_sat, "Hide the model"),
        ShownValues::Counterexample(_) => (true, "Hide the counterexample"),
    };
    let on_header = [
        (true, &summary[..], if is_unsat { SHOW_CONFLICT } else { "" }),
        (can_save && (is_sat || is_unsat), "Save certificate", WRITE_CERTIFICATE),
        (can_save && is_unsat, "Save core", WRITE_CORE),
        (has_values, toggle, TOGGLE_MODEL),
        (report.is_unfinished(), &solve_longer, SOLVE_LONGER),
        (work.progress.as_ref().is_some_and(|progress| progress.is_long), "Cancel", CANCEL),
    ];
    let lens = |range, title: &str, command: &str, arguments| CodeLens {
        range,
        command: Some(Command::new(title.into(), command.into(), Some(arguments))),
        data: None,
    };
    let header = view.range(&view.snapshot.facts.anchor);
    let on_header = on_header.into_iter().filter(|(applies, ..)| *applies);
    let on_header = on_header.map(|(_, title, command)| lens(header, title, command, vec![json!(view.uri)]));
    let on_claims = report.claims().iter().map(|claim| {
        let range = view.range(&claim.span);
        let command = if claim.evidence.is_some() { SHOW_CLAIM } else { "" };
        lens(range, &claim.label, command, vec![json!(view.uri), json!(range.start)])
    });
    on_header.chain(on_claims).collect()
}
