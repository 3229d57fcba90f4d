//! The result of a run.

use std::io;

use tierce_checker::{Fault, Refutation, Rejection};

use super::conclusion::{Discoveries, Family, Method};
use crate::checking::Model;
use crate::checking::pipeline::PipelineError;
use crate::solving::engines::sums::Argument;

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
    pub(super) method: Method,
}

impl Outcome {
    /// The engine that decided: `tiers`, `cdcl`, `vfr` or `solver`. More names may be added.
    pub fn engine(&self) -> Option<&'static str> {
        self.method.family.map(|family| match family {
            Family::Tiers => "tiers",
            Family::Cdcl => "cdcl",
            Family::Vfr => "vfr",
            Family::Solver => "solver",
        })
    }

    /// The most variables in one tier under the best order found, if the tiers got that far.
    pub fn width(&self) -> Option<usize> {
        self.method.width
    }

    pub(crate) fn argument(&self) -> Option<&Argument> {
        self.method.argument.as_ref()
    }

    pub(crate) fn discoveries(&self) -> &Discoveries {
        &self.method.discoveries
    }

    /// A phrase for people on how the verdict was reached, or why there is none.
    pub fn detail(&self) -> String {
        self.method.detail.clone()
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
    /// The format that was asked for cannot hold the proof, which would need new variables where none are
    /// allowed, or where there is no room for them.
    #[error("{0}")]
    Format(String),
    /// What is named would take more than so many bytes, which are [`SolveOptions::table_memory`].
    ///
    /// [`SolveOptions::table_memory`]: super::SolveOptions::table_memory
    #[error("{0} would take more than {mebibytes} MiB", mebibytes = .1 >> 20)]
    Memory(&'static str, u64),
    /// An engine's certificate failed the check. This is a fault in Tierce.
    #[error("internal error: the engine's certificate was rejected ({0}), so there is no verdict")]
    Internal(#[source] Rejection),
}

impl From<Fault> for SolveError {
    fn from(fault: Fault) -> SolveError {
        SolveError::Internal(fault.into())
    }
}

impl From<PipelineError> for SolveError {
    fn from(error: PipelineError) -> SolveError {
        match error {
            PipelineError::Rejected(rejection) => SolveError::Internal(rejection),
            PipelineError::Write(error) => SolveError::Write(error),
            PipelineError::Lowering(error) => SolveError::Format(error.to_string()),
        }
    }
}
