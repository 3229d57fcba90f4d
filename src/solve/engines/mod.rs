//! One module for each engine. It fits a technique to [`Decide`](super::engine::Decide), and words
//! its answer.

pub mod cadical;
pub mod empty_clause;
pub mod outside;
pub mod sliding;
pub mod sums;
pub mod vfr;
pub mod wide;
