//! Proofs, witnesses and solvers' answers as data and as files. Nothing here says whether one is
//! valid.

mod answer;
mod batch;
mod map;
mod proof;
mod reader;
mod scanner;
mod sniff;
#[cfg(test)]
mod tests;
mod trim;
mod witness;
mod writer;

pub use answer::{Answer, write_model};
pub use batch::{Batch, Hint, Step};
pub use map::Map;
pub use proof::Proof;
pub use reader::ProofReader;
pub use scanner::{Malformed, Place, Scanner};
pub use sniff::{Expected, Kind};
pub use trim::Derivation;
pub use witness::{Witness, WitnessError};
pub use writer::{ProofFormat, ProofWriter, Sink};
