//! The trusted checker of Tierce: formulas, proof steps, and the checkers of proofs, models, counts,
//! implications and lower bounds.
//!
//! Only this crate can make a [`Model`] or a [`Refutation`], so the rest of Tierce cannot express a
//! verdict that has not been checked here. The crate knows no solver, opens no file and parses nothing.
//!
//! That holds for any use of the exported items: steps and batches may hold anything, and a checker that
//! has returned a fault is either gone or as it was before the faulty step.
//!
//! Start at [`LratChecker`], whose module gives the argument for soundness.

#![forbid(unsafe_code)]

mod cases;
mod census;
mod cnf;
mod drat;
mod extension;
mod fault;
mod implication;
mod lower_bound;
mod lrat;
mod model;
mod refutation;
mod steps;
mod substitution;

pub use cases::{Case, RefutedCube, Remainder, negations};
pub use census::{Census, MOST_MODELS};
pub use cnf::*;
pub use drat::{BackwardChecker, Spare, StrictChecker};
pub use extension::{Extended, Extension, denial};
pub use fault::{Blame, Fault, Rejection, spelled};
pub use implication::Implication;
pub use lower_bound::{LowerBound, SoftClauses};
pub use lrat::{IncrementalChecker, LratChecker, check_batches};
pub use model::{Model, ModelBlock, check_literals, check_path};
pub use refutation::Refutation;
pub use steps::{Batch, Hint, Lemma, Step};
pub use substitution::{Effect, Substitution, witness_parts};
