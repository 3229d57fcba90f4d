//! The reports that the commands print, for people and for programs.

mod annotations;
pub mod certify;
pub mod check;
pub mod conquer;
pub mod count;
pub mod diff;
pub mod discoveries;
pub mod explain;
pub mod forced;
pub mod gate;
mod github;
pub mod lift;
pub mod lint;
pub mod manual;
pub mod models;
pub mod names;
pub mod optimum;
mod ranges;
mod sarif;
pub mod simplify;
pub mod split;
pub mod sum;
mod symmetry;
pub mod verdict;
