//! Reading and writing formulas and certificates, and the diagnostics that reading gives.

pub mod certificate;
pub mod cubes;
pub mod diagnostic;
pub mod dimacs;
