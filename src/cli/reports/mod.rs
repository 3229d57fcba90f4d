//! What the commands print, for people and for programs.

pub mod annotations;
pub mod certify;
pub mod check;
pub mod explain;
pub mod gate;
pub mod lift;
pub mod lint;
pub mod manual;
pub mod models;
pub mod names;
mod ranges;
pub mod simplify;
pub mod sum;
pub mod verdict;
