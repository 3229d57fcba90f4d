//! LRAT, LPR and LSR, in which each lemma comes with the ids of the clauses that justify it, called hints.
//! [`checker`] has the argument for soundness.

mod assignment;
mod checker;
mod incremental;
mod occurrences;
mod pair;
mod redundancy;
mod same_set;
mod store;

pub use checker::LratChecker;
pub use incremental::IncrementalChecker;
pub use pair::check_batches;
