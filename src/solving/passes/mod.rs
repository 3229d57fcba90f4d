//! The passes, each of which turns a subproblem into a smaller one. `solve` and `simplify` run the same.

pub mod adders;
pub mod simplify;
pub mod symmetry;
