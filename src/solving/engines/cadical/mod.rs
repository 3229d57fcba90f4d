//! Conflict-driven clause learning (CDCL) by CaDiCaL, which is linked in through the `cadical-sys` binding
//! and whose interface is described in its `cadical.hpp`. [`ENGINE`] decides a formula with a proof, and
//! [`Oracle`] answers incremental questions.
//!
//! The search is CaDiCaL's own, but it is driven differently. CaDiCaL regularly calls a terminator callback
//! to ask whether to stop, and the engine waits in that callback while other engines have their turns. The
//! proof is not written to a file: a tracer receives each step with its hints, and gives it our clause ids.
//!
//! On spare cores, further instances help the engine: see [`helpers`].
//!
//! Invariant: pausing changes nothing of the search, and neither do `CADICAL_*` variables in the environment.

mod costs;
mod cubes;
mod dive;
mod engine;
mod helpers;
mod oracle;
mod recorder;
mod run;
mod setup;
mod tracer;

pub use self::engine::ENGINE;
pub use self::oracle::Oracle;
pub use self::recorder::Record;
#[cfg(test)]
pub use self::run::Run;
pub use self::setup::{Preset, Tuning, has_option};
