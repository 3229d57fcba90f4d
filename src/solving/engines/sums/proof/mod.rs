//! Writing the extended-resolution proof of a contradictory sum. Each BDD node is defined as a new variable,
//! as in Bryant and Heule, "Generating Extended Resolution Proofs with a BDD-Based SAT Solver" (TACAS 2021).
//! Here there is no general conjunction or quantification of BDDs: the only operation proves that two linear
//! constraints imply their sum.
//!
//! Invariant: for each constraint on the plan's stack, the root of its BDD is a live unit clause.
//! [`premises`] and [`counter`] derive that unit from the formula's clauses, and [`addition`] from the units
//! of two other constraints. Units and nodes are deleted once they have been used. [`equation`] does the
//! same for equations, which the pass for adders needs.

mod addition;
mod bdd;
mod counter;
mod equation;
mod premises;
mod prover;
mod refutation;

pub use equation::{Equation, Equations};
pub use prover::{AndGate, Fact, Prover, Sources};
pub use refutation::write;
