//! The result of a run.

use std::io;

use crate::check::{Model, Refutation, Rejection};
use crate::text::counted;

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
    Sliding {
        is_reordered: bool,
        non_sliding: usize,
    },
    Cdcl,
    Outside {
        program: String,
        has_answered: bool,
    },
    /// The tiers have a path, but they leave some clauses out.
    Undecided {
        non_sliding: usize,
    },
    Stopped,
}

impl Outcome {
    /// The engine that decided: `tiers`, `cdcl` or `solver`. More names may be added.
    pub fn engine(&self) -> Option<&'static str> {
        match self.method {
            Method::Sliding { .. } => Some("tiers"),
            Method::Cdcl => Some("cdcl"),
            Method::Outside { has_answered, .. } => has_answered.then_some("solver"),
            Method::Undecided { .. } | Method::Stopped => None,
        }
    }

    /// A phrase for people on how the verdict was reached, or why there is none.
    pub fn detail(&self) -> String {
        match self.method {
            Method::Sliding { is_reordered, non_sliding } => {
                let order = if is_reordered { "an order that was found" } else { "the file's order" };
                match non_sliding {
                    0 => format!("every clause slides in {order}"),
                    _ => format!("all but {} slide in {order}", counted(non_sliding, "clause")),
                }
            }
            Method::Cdcl => format!("CaDiCaL {}", crate::cdcl::version()),
            Method::Undecided { non_sliding } => {
                format!("the tiers do not decide: {} left out as non-sliding", counted(non_sliding, "clause"))
            }
            Method::Outside { ref program, has_answered: true } => program.clone(),
            Method::Outside { ref program, .. } => format!("{program} gave no verdict"),
            Method::Stopped => "stopped".into(),
        }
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
