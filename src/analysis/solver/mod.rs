//! What takes the whole formula: a solver's checked verdict, and the findings that come with it.

mod better_order;
mod clause_lints;
mod located_formula;
mod report;
mod solving;

pub use better_order::BetterOrder;
pub use report::{Conclusion, SolverReport};
