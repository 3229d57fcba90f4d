//! Reading and writing DIMACS CNF, and reading WCNF, with the names, claims and counting directives in its comments. One
//! grammar serves both the streaming reader and the editor.

mod arena;
mod assumptions;
pub mod bytes;
pub mod comment;
pub mod counts;
pub mod directives;
mod error;
pub mod expectation;
pub mod fast_path;
mod file;
mod flaw;
pub mod foreign;
pub mod grammar;
mod groups;
mod lists;
mod lone_cr;
mod mismatch;
mod names;
pub mod open_lines;
mod options;
mod pieces;
mod projection;
pub mod prose;
pub mod query;
mod read_ahead;
mod reader;
mod remarks;
mod selection;
mod shared;
mod sniff;
pub mod source;
pub mod spelled;
#[cfg(test)]
mod tests;
pub mod vocabulary;
#[cfg(test)]
mod wcnf_tests;
mod weights;
mod writer;

pub use assumptions::{BadLiteral, NameLookup};
pub use error::{Notice, ReadError, Warning};
pub use file::Dimacs;
pub use flaw::Flaw;
pub use groups::read_groups;
pub use lone_cr::first_lone_return;
pub use names::Names;
pub use options::{RELAXED_HINT, ReadOptions, WcnfPolicy};
pub use shared::{ComparedFile, SharedVariables, Sharing};
pub use sniff::{FORMULA_ENDINGS, expectations, has_header, is_configuration, is_dimacs, looks_like_formula};
pub use vocabulary::Vocabulary;
pub use weights::{Multiplier, Weights};
pub use writer::write_named;
