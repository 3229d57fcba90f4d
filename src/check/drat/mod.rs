//! DRAT, which has no hints: the checker finds each lemma's conflict by unit propagation.

mod backward;
mod clauses;
mod propagation;
mod strict;
mod watches;

pub use backward::BackwardChecker;
pub use strict::StrictChecker;
