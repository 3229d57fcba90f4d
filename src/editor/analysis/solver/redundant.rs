//! The findings on clauses that follow from the others.

use super::located_formula::LocatedFormula;
use crate::base::text::counted;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::{Names, Vocabulary};
use crate::questions::explain::redundancy::Redundancy;

impl LocatedFormula {
    pub(super) fn mark_redundant(&self, found: &Redundancy, names: &Names, findings: &mut Findings) {
        let cap = findings.cap;
        let brief = |index: usize| names.brief(self.formula.clause(index));
        let listed = found.proved.iter().map(|(index, premises)| {
            let message = match premises.len() {
                0 => format!("`{}` is always true", brief(*index)),
                count => format!("`{}` follows from {}", brief(*index), counted(count, "other clause")),
            };
            let remedy =
                "drop it unless it helps a solver; drop one at a time, since two may follow from each other";
            let related = premises.iter().take(cap).map(|&other| (self.span(other), brief(other))).collect();
            let problem = Problem::new(Code::RedundantClause, message, remedy);
            Finding { related, ..Finding::new(problem, self.span(*index)) }
        });
        findings.extend(listed, found.count, found.is_complete);
    }
}
