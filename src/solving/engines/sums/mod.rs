//! Refuting a formula by adding up the parity or cardinality constraints that it encodes, with BDDs of linear
//! constraints and an extended-resolution proof. Messages to users call this engine "sums".
//!
//! The source is Bryant, Biere and Heule, "Clausal Proofs for Pseudo-Boolean Reasoning" (TACAS 2022). Bryant
//! and Heule's solver PGPBS is built on general BDDs, reads a schedule, and can add modulo other numbers.
//! This engine builds only the BDDs of linear constraints, plans the additions itself, and adds in the
//! integers or modulo 2.
//!
//! [`find`] reads constraints off the clauses, [`combine`] picks some whose sum is a contradiction, [`plan`]
//! orders the additions, and [`proof`] writes them.
//!
//! Invariant: every premise records the clauses from which the proof will derive it. No verdict rests on the
//! search, so a mistake there can only lose a refutation, or give a proof that the checker refuses.

mod argument;
mod clauses;
mod combine;
mod contradiction;
mod costs;
mod engine;
mod find;
mod hash;
mod merging;
mod plan;
mod premise;
mod proof;
mod search;
mod sides;
mod size;
mod sum;
#[cfg(test)]
mod tests;

pub use argument::Argument;
pub use costs::allowance_for_a_second_look;
pub use engine::{ENGINE, FoundSum, look_without_proving};
pub use hash::scattered;
pub use proof::{AndGate, Equation, Equations, Fact, Prover};
pub use search::{SumSearchResult, counting_variables, search};
pub use size::ProofSize;
pub use sum::{Sum, Term};
