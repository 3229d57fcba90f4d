//! Proofs, witnesses and solvers' answers as data and as files. Nothing here says whether one is
//! valid.

mod answer;
pub mod census;
mod continuation;
mod dialect;
mod draft;
pub mod extension;
mod fresh;
mod kind;
mod lowering;
mod map;
mod proof;
mod reader;
mod scanner;
#[cfg(test)]
mod tests;
mod tighten;
mod trim;
mod witness;
mod writer;

pub use answer::{Answer, Form, Listing, Values, fields, is_integer, write_model};
pub use continuation::Continuation;
pub use dialect::{Dialect, ProofFormat, Rule, Syntax};
pub use draft::Draft;
pub use kind::{Encoding, Expected, Kind};
pub use lowering::{Lowering, LoweringError, Purpose};
pub use map::Map;
pub use proof::Proof;
pub use reader::ProofReader;
pub use scanner::{
    DSR_ADD, DSR_DELETE, LONGEST_WORD, LSR_ADD, LSR_DELETE, ListEnd, Malformed, Place, Scanner, Word, number,
};
pub use trim::Derivation;
pub use witness::{Witness, WitnessError};
pub use writer::{ProofWriter, Sink};
