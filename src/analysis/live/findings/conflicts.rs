//! The `empty-tier` findings: one for each minimal contradictory run, on the clauses responsible.

use std::ops::Range;

use crate::analysis::Span;
use crate::analysis::finding::{Finding, Findings};
use crate::analysis::live::Document;
use crate::cnf::Var;
use crate::diagnostic::{Code, Problem};
use crate::text::counted;
use crate::triplet::{Slide, States, keep_needed};

/// Of a long run, only the clauses of so many windows at each end are shown.
const END: u32 = 12;
/// How many runs beyond the cap are counted: counting them all would be linear in the file.
const MOST_COUNTED: usize = 500;

impl Document {
    pub(super) fn conflicts(&self, findings: &mut Findings) {
        let limit = findings.cap.saturating_add(MOST_COUNTED);
        let runs: Vec<Range<u32>> = self.windows.products.contradictory_runs().take(limit).collect();
        findings.extend(
            runs.iter().filter_map(|run| self.conflict(run.clone())),
            runs.len(),
            runs.len() < limit,
        );
    }

    /// A minimal set of the run's clauses that conflict, without those in the middle of a long run.
    fn blame(&self, run: Range<u32>) -> Vec<(Slide, Span)> {
        let products = &self.windows.products;
        let mut blamed = Vec::new();
        let mut reduce = |windows: Range<u32>, before: States| {
            let located = |slide| Some((slide, self.windows.locate(slide, &self.chunks)?));
            let mut clauses: Vec<_> = self.windows.slides(windows.clone()).filter_map(located).collect();
            clauses.sort_by_key(|(slide, span)| (slide.window, span.start));
            let after = products.backward(windows.end..run.end, States::ALL).unwrap_or(States::NONE);
            let reached = keep_needed(&mut clauses, windows, before, after);
            blamed.append(&mut clauses);
            reached
        };
        if run.len() as u32 <= 2 * END {
            reduce(run.clone(), States::ALL);
        } else {
            let middle = run.start + END..run.end - END;
            let reached = reduce(run.start..middle.start, States::ALL);
            reduce(middle.end..run.end, products.forward(middle, reached).unwrap_or(States::NONE));
        }
        blamed.sort_by_key(|(_, span)| span.start);
        blamed
    }

    fn conflict(&self, run: Range<u32>) -> Option<Finding> {
        let blamed = self.blame(run.clone());
        let low = self.label(Var::new(run.start + 1));
        let high = self.label(Var::new(run.end + 2));
        let clauses = counted(blamed.len(), "clause");
        let message = match run.len() as u32 {
            1 => format!("empty tier: {clauses} forbid all eight triplets of variables {low} to {high}"),
            count if count <= 2 * END => {
                format!("empty tier after clearing: {clauses} leave no path over variables {low} to {high}")
            }
            count => format!(
                "empty tier after clearing: no path leads through the {count} windows over variables {low} to {high}"
            ),
        };
        let remedy = if run.len() as u32 <= 2 * END {
            "the formula is unsatisfiable; weaken or remove any one of these clauses to end this conflict"
        } else {
            "the formula is unsatisfiable; the clauses at both ends are marked, and `tierce explain` lists all"
        };
        let (_, span) = blamed.last()?;
        let mut finding = Finding::new(Problem::new(Code::EmptyTier, message, remedy), span.clone());
        for (slide, span) in &blamed[..blamed.len() - 1] {
            let first = slide.window + 1;
            let note = format!("forbids {} of variables {first} to {}", slide.forbidden, first + 2);
            finding.related.push((span.clone(), note));
        }
        Some(finding)
    }
}
