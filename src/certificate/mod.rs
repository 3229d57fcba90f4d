//! Proofs and witnesses as data and as files. Nothing here says whether one is valid.

mod batch;
mod proof;
mod witness;
mod writer;

pub use batch::{Batch, Hint, Step};
pub use proof::Proof;
pub use witness::{Witness, WitnessError};
pub use writer::{ProofFormat, ProofWriter, Sink};
