//! Literals, variables and formulas. Every clause keeps the number and the literals it was given.

mod alignment;
mod derived;
mod formula;
mod literal;
mod occurrences;
mod renumbering;
mod truth_table;
mod var_map;

pub(crate) use alignment::{Alignment, common_ends};
pub(crate) use derived::find_root;
pub use formula::Formula;
pub(crate) use formula::{ClauseId, MAX_LITERALS, MAX_VARIABLE, as_set, is_tautology};
pub use literal::{Lit, Var};
pub(crate) use occurrences::Occurrences;
pub(crate) use renumbering::Renumbering;
pub(crate) use truth_table::TRUE_IN;
pub(crate) use var_map::VarMap;
