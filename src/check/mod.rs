//! The trusted checker. It knows no engine, and only it can make a [`Model`] or a [`Refutation`],
//! so a verdict that has not passed through here cannot be expressed.
#![forbid(unsafe_code)]

mod census;
mod drat;
mod fault;
mod lrat;
mod model;
mod refutation;
#[cfg(test)]
mod tests;

pub(crate) use census::{Census, MOST_MODELS};
pub(crate) use drat::{BackwardChecker, Spare, StrictChecker};
pub use fault::Rejection;
pub(crate) use fault::{Blame, Fault, spelled};
pub(crate) use lrat::{LratChecker, check_batches};
pub(crate) use model::check_model;
pub use model::{Model, check_witness};
pub use refutation::Refutation;
