//! The trusted checker. It knows no engine, and only it can make a [`Model`] or a [`Refutation`],
//! so a verdict that has not passed through here cannot be expressed.
#![forbid(unsafe_code)]

mod assignment;
mod drat;
mod fault;
mod lrat;
mod model;
mod pair;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use drat::{BackwardChecker, StrictChecker};
pub use fault::Rejection;
pub(crate) use fault::{Fault, spelled};
pub(crate) use lrat::LratChecker;
pub(crate) use model::check_model;
pub use model::{Model, check_witness};
pub(crate) use pair::{Partner, SharedBatch};

/// The fact that a proof has derived the empty clause from a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    lemmas: u64,
}

impl Refutation {
    /// The number of lemmas that were checked.
    pub fn lemmas(&self) -> u64 {
        self.lemmas
    }
}
