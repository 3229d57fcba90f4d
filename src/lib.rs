//! Tierce debugs SAT encodings and certifies claims about them. It gives no verdict without a checked
//! certificate.
//!
//! Read a file with [`Dimacs`], and decide it with [`solve()`] or [`solve_with_proof`]. A [`Verdict`]
//! holds a [`Model`] or a [`Refutation`], and only the checker can make either. A [`Session`] answers many
//! questions about one formula.
//!
//! ```
//! use tierce::{Dimacs, ProofFormat, ReadOptions, SolveOptions, Verdict};
//!
//! let text = "p cnf 2 3\n1 2 0\n-1 2 0\n-2 0\n";
//! let file = Dimacs::read(text.as_bytes(), &ReadOptions::default())?;
//! let mut proof = Vec::new();
//! let options = SolveOptions::default();
//! let outcome = tierce::solve_with_proof(&file.formula, &options, ProofFormat::Lrat, &mut proof)?;
//! assert!(matches!(outcome.verdict, Verdict::Unsatisfiable(_)));
//! assert_eq!(proof, b"4 2 0 1 2 0\n5 0 4 3 0\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod base;
mod checking;
mod cli;
mod editor;
mod formats;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod gate;
mod questions;
mod solving;
#[cfg(test)]
mod testing;

pub use base::stop::Stop;
pub use checking::{CheckError, CheckOptions, Model, Proved, check, check_witness};
#[doc(hidden)]
pub use cli::{main as command_line, out_of_memory};
pub use formats::certificate::{ProofFormat, Witness, WitnessError};
pub use formats::dimacs::{Dimacs, ReadError, ReadOptions, Warning};
pub use questions::session::Scope;
pub use solving::engines::triplet::{Ctf, Cts, Order, Tier, Triplet};
pub use solving::{
    Answer, Backbone, Engine, Outcome, Session, SolveError, SolveOptions, Verdict, solve, solve_with_proof,
};
pub use tierce_checker::{Formula, Lit, Refutation, RefutedCube, Rejection, Var};
