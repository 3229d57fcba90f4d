//! What passes and engines are built from: the subproblem that they work on, the rationing of their work,
//! threads for spare cores, unit propagation, a small CDCL solver, lookahead, and gate extraction.

mod cdcl;
mod components;
mod definition;
pub mod lookahead;
mod meter;
mod pausable;
mod propagation;
mod race;
mod stats;
mod subproblem;
pub mod ticks;
mod workers;

pub use self::cdcl::CdclSolver;
pub use self::components::{Component, split_components};
pub use self::definition::{GateClauses, GateFinder, MOST_GATE_CLAUSES};
pub use self::lookahead::Node;
pub use self::meter::Meter;
pub use self::pausable::{Pausable, Slice, next_request};
pub use self::propagation::{LONGEST_CLAUSE, Trail};
pub use self::race::{Race, Runner, Status};
pub use self::stats::Stats;
pub use self::subproblem::Subproblem;
pub use self::ticks::{Ticks, UNLIMITED};
pub use self::workers::{Promise, Workers};
