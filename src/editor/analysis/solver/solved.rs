//! What solving has found for the clauses of a document, which outlasts edits that leave them alone.

use std::sync::Arc;
use std::time::Duration;

use tierce_checker::{Formula, Lit, SoftClauses};

use super::unfinished::Unfinished;
use crate::editor::analysis::live::Meaning;
use crate::questions::explain::redundancy::Redundancy;
use crate::questions::explain::{Constraints, Diagnosis, Minimality};
use crate::solving::Verdict;

/// All that has been found for some clauses, which serves again as long as they stay.
pub struct Solved {
    pub formula: Arc<Formula>,
    pub soft: Option<Arc<SoftClauses>>,
    /// An edit and its undo change this, and so end a cancellation.
    pub meaning: Meaning,
    pub budget: Duration,
    pub is_broken: bool,
    pub verdict: Arc<Verdict>,
    pub details: VerdictDetails,
    /// This is `None` until the redundant clauses have been asked for.
    pub redundancy: Option<Redundancy>,
    /// The reason why the search ended early, if it did.
    pub unfinished: Option<Unfinished>,
}

pub enum VerdictDetails {
    /// The constraints are those of the text that was diagnosed.
    Conflict(Box<Diagnosis>, Constraints),
    Forced(Arc<[Lit]>),
    /// The search ended before the verdict.
    NoVerdict,
    /// The search ended before the forced variables were found.
    NoForced,
    NotSought,
}

impl VerdictDetails {
    pub fn unreached_goal(&self) -> Option<&'static str> {
        match self {
            VerdictDetails::NoVerdict => Some("a verdict"),
            VerdictDetails::NoForced => Some("the forced variables were found"),
            VerdictDetails::Conflict(found, _) if found.core.minimality == Minimality::Unfinished => {
                Some("the core was minimal")
            }
            _ => None,
        }
    }
}
