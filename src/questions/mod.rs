//! Questions beyond the verdict: how many models there are, why there is none, whether two formulas have the
//! same ones, and which is the cheapest.

pub mod count;
pub mod diff;
pub mod explain;
pub mod optimize;
pub mod session;
