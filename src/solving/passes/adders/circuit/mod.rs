//! The circuit that a formula encodes. [`peeling`] finds gates in the clauses, [`translation`] turns them
//! into one [`aig`] in which equal gates are merged, and [`simulation`] runs that on many inputs at once.
//!
//! A `Var` or a `Lit` is the formula's in [`gate`] and [`peeling`], and a node of the graph elsewhere.

mod aig;
mod cut;
mod cut_store;
mod decomposition;
mod gate;
mod models;
mod peeling;
mod simulation;
mod translation;

pub use self::aig::{Aig, CONSTANT, Node};
pub use self::cut::Cut;
pub use self::models::ModelSearch;
pub use self::peeling::recover_gates;
pub use self::simulation::{Fingerprint, Signature, Simulation};
pub use self::translation::{Definition, Translation};
