//! Questions beyond the verdict: how many models there are, and why there is none.

pub mod count;
pub mod explain;
pub mod session;
