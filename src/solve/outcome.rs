//! The result of a run.

use std::io;

use crate::check::{Model, Refutation, Rejection};
use crate::text::counted;
use crate::wide::Obstacle;

/// A checked answer, or none.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The formula has this model.
    Satisfiable(Model),
    /// The formula has no model.
    Unsatisfiable(Refutation),
    /// The run was stopped, or the chosen engine cannot decide this formula.
    Unknown,
}

/// A verdict and how it was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The checked answer.
    pub verdict: Verdict,
    pub(crate) method: Method,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Method {
    EmptyClause,
    Sliding {
        is_reordered: bool,
        non_sliding: usize,
    },
    Wide {
        width: usize,
    },
    Vfr {
        has_searched: bool,
    },
    /// With the width that the tiers had found by then.
    Cdcl {
        width: Option<usize>,
    },
    Outside {
        program: String,
        has_answered: bool,
    },
    /// With the clauses that were left, and what decided them unless that was plain.
    Simplified {
        clauses: usize,
        then: Option<Box<Method>>,
    },
    Undecided(Obstacle),
    /// The search used the conflicts or decisions that it was allowed.
    Limit,
    Stopped,
}

impl Method {
    fn last(&self) -> &Method {
        if let Method::Simplified { then: Some(then), .. } = self { then } else { self }
    }

    fn describe(&self) -> String {
        match *self {
            Method::EmptyClause => "a clause is empty".into(),
            Method::Sliding { is_reordered, non_sliding } => {
                let order = if is_reordered { "an order that was found" } else { "the file's order" };
                match non_sliding {
                    0 => format!("every clause slides in {order}"),
                    _ => format!("all but {} slide in {order}", counted(non_sliding, "clause")),
                }
            }
            Method::Wide { width: 1 } => "unit propagation".into(),
            Method::Wide { width } => format!("wide tiers of width {width}"),
            Method::Vfr { has_searched: false } => "refuted by the filter".into(),
            Method::Vfr { has_searched: true } => "search for a joint assignment".into(),
            Method::Cdcl { width: None } => format!("CaDiCaL {}", crate::cdcl::version()),
            Method::Cdcl { width: Some(width) } => {
                format!("CaDiCaL {}; the tiers had reached width {width}", crate::cdcl::version())
            }
            Method::Outside { ref program, has_answered: true } => program.clone(),
            Method::Outside { ref program, .. } => format!("{program} gave no verdict"),
            Method::Simplified { then: None, .. } => "simplifying".into(),
            Method::Simplified { clauses, then: Some(ref then) } => {
                format!("{}, after simplifying to {}", then.describe(), counted(clauses, "clause"))
            }
            Method::Undecided(obstacle) => format!("the tiers do not decide: {obstacle}"),
            Method::Limit => "the search reached its limit".into(),
            Method::Stopped => "stopped".into(),
        }
    }
}

impl Outcome {
    /// The engine that decided: `tiers`, `cdcl`, `vfr` or `solver`. More names may be added.
    pub fn engine(&self) -> Option<&'static str> {
        match self.method.last() {
            Method::EmptyClause
            | Method::Sliding { .. }
            | Method::Wide { .. }
            | Method::Simplified { .. } => Some("tiers"),
            Method::Vfr { .. } => Some("vfr"),
            Method::Cdcl { .. } => Some("cdcl"),
            Method::Outside { has_answered, .. } => has_answered.then_some("solver"),
            Method::Undecided(_) | Method::Limit | Method::Stopped => None,
        }
    }

    /// The most variables in one tier under the best order found, if the tiers got that far.
    pub fn width(&self) -> Option<usize> {
        match *self.method.last() {
            Method::Sliding { .. } => Some(3),
            Method::Wide { width } => Some(width),
            Method::Cdcl { width } => width,
            Method::Undecided(obstacle) => obstacle.width(),
            _ => None,
        }
    }

    /// A phrase for people on how the verdict was reached, or why there is none.
    pub fn detail(&self) -> String {
        self.method.describe()
    }
}

/// Why a run gave no outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The proof could not be written.
    #[error("cannot write the proof: {0}")]
    Write(#[source] io::Error),
    /// An outside solver crashed, lied, or gave no certificate.
    #[error("{0}")]
    Solver(String),
    /// An engine's certificate failed the check. This is a fault in Tierce.
    #[error("internal error: the engine's certificate was rejected ({0}), so there is no verdict")]
    Internal(#[source] Rejection),
}
