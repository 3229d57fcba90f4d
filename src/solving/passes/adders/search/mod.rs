//! The search for a proof that two sums have equal outputs. It writes nothing, and only collects
//! [facts](super::facts).
//!
//! [`pairs`] guesses which outputs are equal, and [`chain`] takes them a column at a time. [`rewriting`]
//! replaces each node that has an odd coefficient by earlier ones. Its [`rules`] are of three kinds. An XOR
//! is the sum of an [`adder`], chosen by [`evidence`]. A function of few inputs is a sum of [`monomials`].
//! Any other node needs a [`dependency`] that simulation suggests, and that a SAT call on a [`window`]
//! confirms.

mod adder;
mod chain;
mod dependency;
mod evidence;
mod monomials;
mod pairs;
mod rewriting;
mod rules;
mod window;

pub use self::chain::{Chain, find_chains};
pub use self::pairs::{Odds, Pairs, find_pairs};
pub use self::rewriting::Rewriter;
