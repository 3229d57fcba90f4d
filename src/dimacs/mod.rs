//! DIMACS CNF. One grammar serves the streaming reader and the editor.

mod comment;
mod counts;
mod error;
mod flaw;
mod foreign;
mod grammar;
mod pieces;
pub mod plain;
mod reader;
mod sniff;
#[cfg(test)]
mod tests;
mod writer;

pub use error::{Notice, ReadError, Warning};
pub use reader::{Dimacs, ReadOptions};
pub use sniff::looks_like_formula;
