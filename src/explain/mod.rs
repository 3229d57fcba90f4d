//! Why a formula has its verdict. If it is unsatisfiable: a minimal core, the steps to the conflict, and
//! what to remove. If it is not: the forced variables, and what forces them.

mod chain;
mod core;
mod correction;
mod descent;
mod forced;
mod groups;
mod prices;
mod questions;
mod ranking;
mod recall;
mod removal;
mod rotation;
mod shrink;
mod suspects;
mod telling;
#[cfg(test)]
mod tests;
mod trace;
mod warm;
mod why;

pub use self::core::{Core, decide};
pub use self::groups::{GroupCore, clauses_of, group_core};
pub use self::ranking::Clue;
pub use self::recall::Memory;
pub use self::shrink::Minimality;
pub use self::suspects::{Remedies, Wishes};
pub use self::telling::tell_step;
pub use self::why::{Why, why};
