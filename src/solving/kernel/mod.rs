//! What passes and engines are built from: the subproblem that they work on, the rationing of their work,
//! unit propagation, and a small CDCL solver.

mod ancestry;
mod cdcl;
mod components;
mod meter;
mod pausable;
mod propagation;
mod race;
mod stats;
mod subproblem;
pub mod ticks;

pub use self::ancestry::Ancestry;
pub use self::cdcl::CdclSolver;
pub use self::components::{Component, split_components};
pub use self::meter::Meter;
pub use self::pausable::{Pausable, Slice, next_request};
pub use self::propagation::{LONGEST_CLAUSE, Trail};
pub use self::race::{Race, Runner, Status};
pub use self::stats::Stats;
pub use self::subproblem::Subproblem;
pub use self::ticks::{Ticks, UNLIMITED};
