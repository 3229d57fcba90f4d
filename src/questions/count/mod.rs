//! Exact model counting (#SAT) with projections and weights, model enumeration (AllSAT), and the census,
//! which certifies a count by listing its models.
//!
//! [`measure`] makes the weights whole numbers, and counts the paths of a formula that slides. [`parts`]
//! splits any other formula into connected components. For each, bucket elimination races against
//! [`simplify`] and [`search`], which follow SharpSAT-TD. [`models`] enumerates, and [`census`] writes the
//! certificate. The search can leave a trace of its [`tally`]. As a [`circuit`], that gives the count of each
//! variable, and serves [`sampling`].
//!
//! Invariant: all arithmetic is exact. Every listed model is checked, and so is the finding that there is no
//! model. Any other count has no certificate, unless a census is written for it.

mod branching;
mod census;
mod circuit;
mod costs;
mod early_end;
mod listing;
mod long_clauses;
mod measure;
mod min_fill;
mod models;
mod parts;
mod sampling;
mod search;
mod simplify;
mod stack;
mod tally;
mod task;
#[cfg(test)]
mod tests;

pub use self::census::{CensusWriter, Listed};
pub use self::listing::{ListingEnd, list_models, write_census};
pub use self::measure::{Count, Measure, count, count_with_trace};
pub use self::models::{for_each_model, shown_variables};
pub use self::sampling::{Draws, for_each_sample};
