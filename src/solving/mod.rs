//! Deciding a formula, or preprocessing it for another solver, and having the result checked.
//!
//! [`schedule`] runs [`passes`] and [`engines`] on a subproblem, [`technique`] is what those have in common,
//! and [`kernel`] is what they are built from. [`mod@decide`] puts the result to the checker. A [`session`]
//! answers many questions about one formula.

mod conclusion;
mod costs;
pub(crate) mod cubes;
mod decide;
pub(crate) mod engines;
mod intersect;
pub(crate) mod kernel;
pub(crate) mod lift;
mod options;
mod outcome;
pub(crate) mod passes;
mod preprocess;
mod schedule;
mod session;
pub(crate) mod simplified_answer;
mod technique;
#[cfg(test)]
mod tests;

pub(crate) use self::conclusion::Discoveries;
pub(crate) use self::decide::{decide, solve_in_dialect, try_to_refute, witness};
pub use self::decide::{solve, solve_with_proof};
pub(crate) use self::intersect::{Intersection, intersect};
pub(crate) use self::lift::lift_model;
pub use self::options::{Engine, SolveOptions};
pub use self::outcome::{Outcome, SolveError, Verdict};
pub(crate) use self::preprocess::{Settled, preprocess, settled};
pub use self::session::{Answer, Backbone, Session};
pub(crate) use self::session::{Attempt, CertificateOutput, Halt, LemmaProver};
