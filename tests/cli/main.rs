//! Tests of the real binary. They are one program, so that CaDiCaL is linked once.

mod architecture;
#[cfg(unix)]
mod certify;
#[cfg(unix)]
mod check;
mod client;
mod formulas;
#[cfg(unix)]
mod gate;
mod lint;
mod lsp;
mod outputs;
mod peers;
mod proofs;
mod sandbox;
mod solve;
#[cfg(unix)]
mod solver;
