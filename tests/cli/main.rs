//! Tests of the real binary. They are one program, so that CaDiCaL is linked once.

mod architecture;
mod client;
mod formulas;
mod lint;
mod lsp;
mod outputs;
mod peers;
mod proofs;
mod sandbox;
mod solve;
