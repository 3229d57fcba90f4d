//! Cube-and-conquer through a folder: [`split`] fills one, and [`Conqueror`] works through its cubes.
//! `engines/cadical/cubes.rs` does the same in memory, for one run of `solve`.

mod attempt;
mod conquer;
mod estimate;
mod split;

pub use self::attempt::{Attempt, AttemptResult};
pub use self::conquer::{ConquerError, Conqueror, Standing};
pub use self::estimate::{Estimate, estimate};
pub use self::split::{Cutting, Split, SplitError, split};
