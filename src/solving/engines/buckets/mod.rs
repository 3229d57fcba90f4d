//! Bucket elimination over truth tables, which messages to users call "wide tiers". The source is Dechter,
//! "Bucket elimination: A unifying framework for reasoning". The variables are eliminated in some order. A
//! variable's bucket holds the clauses and earlier results in which it is the first to go, and the bucket's
//! result goes on to a later one. Time and space are exponential in the width of the order, so [`ordering`]
//! looks for a narrow one, by [`min_degree`] and by [`beam`] search.
//!
//! Here a result is a bit set of forbidden rows, and not a set of resolvents as in directional resolution.
//! The width counts a bucket's own variable, so it is one more than the induced width, and may be up to 30.
//! The same tables give a RUP refutation, the models, and their count, for which [`transfer`] multiplies
//! transfer matrices.
//!
//! [`decide`] first propagates units, replaces each clause of over 20 literals by a chain of definitions, and
//! splits the formula into components. It gives up on a component whose best order is too wide or takes too
//! much memory, and still tries the others, since refuting any one is enough. It also gives up if the
//! refutation turns out to need a chain, which is no part of the formula.
//!
//! Invariant: a result forbids a row exactly if no values of the variables eliminated in that bucket and its
//! descendants satisfy the clauses of those buckets. So a row is forbidden when both its extensions are,
//! which is a RUP lemma with two hints, and the formula has a model unless a result forbids every row.

mod beam;
mod bits;
mod costs;
mod count;
mod decide;
mod engine;
mod fold;
mod graph;
mod min_degree;
mod models;
mod ordering;
mod plan;
mod refute;
mod tables;
#[cfg(test)]
mod tests;
mod transfer;

pub use count::{BucketCounter, CountingRound};
pub use decide::{BucketElimination, EliminationStatus};
pub use engine::ENGINE;
pub use models::ModelIterator;
pub use ordering::Unfinished;

/// The tables, and the proof that is made from them, may take this many bytes unless the user says otherwise.
pub const DEFAULT_MEMORY: u64 = 1 << 30;
