//! The `non-sliding-clause` findings. Few formulas are meant to slide, so only the exceptions in one that
//! nearly does are worth a remark.

use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::{Document, FileFacts};
use crate::formats::diagnostic::{Code, Problem};

/// A file that nearly slides has at most one clause in this many that does not.
const CLAUSES_PER_EXCEPTION: u64 = 50;
/// A single clause that does not slide is an exception among as few clauses as this.
const FEWEST_WITH_EXCEPTION: u64 = 10;

/// Whether the clauses that do not slide, if there are any, are exceptions among all the `clauses`.
pub fn nearly_slides(non_sliding: usize, clauses: u64) -> bool {
    let needed = match non_sliding {
        1 => FEWEST_WITH_EXCEPTION,
        count => CLAUSES_PER_EXCEPTION * count as u64,
    };
    needed <= clauses
}

impl Document {
    pub(in crate::editor::analysis) fn nearly_slides(&self) -> bool {
        let total = self.chunks.total();
        nearly_slides(total.count(Code::NonSlidingClause), total.clauses.into())
    }

    pub(super) fn non_sliding(&self, facts: &FileFacts, findings: &mut Findings) {
        if self.nearly_slides() {
            return self.list(Code::NonSlidingClause, findings);
        }
        let (count, clauses) = (self.chunks.total().count(Code::NonSlidingClause), facts.clauses);
        let (noun, verb) =
            (if clauses == 1 { "clause" } else { "clauses" }, if count == 1 { "does" } else { "do" });
        let message = format!("{count} of the {clauses} {noun} {verb} not fit three consecutive variables");
        let remedy = "such clauses count for the verdict, but the picture of the tiers leaves them out";
        let summary =
            Finding::new(Problem::new(Code::NonSlidingClause, message, remedy), facts.anchor.clone());
        findings.push(Finding { is_on_request: true, ..summary });
    }
}
