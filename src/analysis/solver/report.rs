//! What solving has shown of one version of a text.

use std::sync::Arc;

use crate::analysis::finding::Findings;
use crate::cnf::Lit;
use crate::solve::Verdict;

#[derive(Clone)]
pub struct SolverReport {
    /// On the clauses that parse.
    pub verdict: Arc<Verdict>,
    pub conclusion: Conclusion,
    /// The verdict in one line.
    pub summary: String,
    /// Ascending, once they are known.
    pub forced: Option<Arc<[Lit]>>,
    pub findings: Findings,
}

/// What is known of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    Sat,
    Unsat,
    Unknown,
    /// It has errors, or is no formula, so no verdict is one on the file.
    Invalid,
}

impl Conclusion {
    pub fn name(self) -> &'static str {
        match self {
            Conclusion::Sat => "sat",
            Conclusion::Unsat => "unsat",
            Conclusion::Unknown => "unknown",
            Conclusion::Invalid => "invalid",
        }
    }
}
