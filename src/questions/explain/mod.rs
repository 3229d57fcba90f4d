//! Explaining a verdict. For an unsatisfiable formula, that means a minimal unsatisfiable subset (MUS) of its
//! clauses, the steps to the conflict, and minimal correction sets (MCSes), whose removal leaves a model. For
//! a satisfiable formula, it means the backbone, and the clauses that force each of its literals. Users see
//! the words "minimal core" for a MUS, "suspect" for an MCS of one clause, and "forced" for the backbone.
//!
//! [`decide`] takes a first core from the proof, and [`mus`] shrinks it. [`suspects`] and [`mcs`] find what
//! to remove. [`groups`] and [`removal`] do that for groups of clauses, and [`constraints`] puts the two
//! views together. [`all_cores`] lists every core, and [`cache`] reuses results across edits. [`redundancy`]
//! and [`shared_helpers`] find mistakes that need not cause a conflict.
//!
//! Invariant: every core that is returned has a checked refutation, and every removal has a checked model.
//! That a set is minimal or least, and that a list is complete, rests on the word of the engines.

mod all_cores;
mod backbone;
mod cache;
mod chain;
mod constraints;
mod core;
mod costs;
mod deletion;
mod explanation;
mod groups;
mod local_search;
mod mcs;
mod mus;
mod ranking;
pub mod redundancy;
mod removal;
mod rotation;
mod selectors;
pub mod shared_helpers;
mod step_text;
mod suspects;
#[cfg(test)]
mod tests;
mod trace;
mod versions;
mod why;

pub use self::all_cores::{CoreLimit, CoreList};
pub use self::cache::VerdictCache;
pub use self::chain::Chain;
pub use self::constraints::{ConstraintConflict, Constraints, Diagnosis};
pub use self::core::{Core, decide};
pub use self::deletion::look_for_sums;
pub use self::explanation::{ConflictExplanation, ExplainRequest, Explanation};
pub use self::mus::Minimality;
pub use self::ranking::Clue;
pub use self::step_text::describe_step;
pub use self::suspects::{CorrectionSets, SuspectOptions};
pub use self::why::{Why, why};
