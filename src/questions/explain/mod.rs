//! Explaining a verdict. For an unsatisfiable formula, that means a minimal unsatisfiable subset (MUS) of its
//! clauses, the steps to the conflict, and minimal correction sets (MCSes), whose removal leaves a model. For
//! a satisfiable formula, it means the backbone, and the clauses that force each of its literals. Users see
//! the words "minimal core" for a MUS, "suspect" for an MCS of one clause, and "forced" for the backbone.
//!
//! [`decide`] takes a first core from the proof, and [`mus`] shrinks it. [`suspects`] and [`mcs`] find what
//! to remove, and [`groups`] does all that for groups of clauses. [`cache`] reuses results across edits.
//!
//! Invariant: every core that is returned has a checked refutation, and every removal has a checked model.
//! Minimality and the backbone rest on the word of the engines.

mod backbone;
mod cache;
mod chain;
mod core;
mod costs;
mod deletion;
mod explanation;
mod groups;
mod incremental;
mod local_search;
mod mcs;
mod mus;
mod ranking;
mod rotation;
mod selectors;
mod step_text;
mod suspects;
#[cfg(test)]
mod tests;
mod trace;
mod why;

pub use self::cache::VerdictCache;
pub use self::chain::Chain;
pub use self::core::{Core, decide};
pub use self::explanation::Explanation;
pub use self::groups::{GroupCore, group_core};
pub use self::mus::Minimality;
pub use self::ranking::Clue;
pub use self::step_text::describe_step;
pub use self::suspects::{CorrectionSets, SuspectOptions};
pub use self::why::{Why, why};
