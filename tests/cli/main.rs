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
#[cfg(target_os = "linux")]
mod limits;
mod lint;
mod logic;
mod lsp;
mod manual;
mod outputs;
mod peers;
mod proofs;
mod sandbox;
mod simplify;
mod solve;
#[cfg(unix)]
mod solver;
mod stored;
