//! These tests run the real binary. They are one program, so that CaDiCaL is linked once.

mod adders;
mod architecture;
#[cfg(unix)]
mod certify;
mod chains;
#[cfg(unix)]
mod check;
#[cfg(unix)]
mod checker;
mod claim_lenses;
#[cfg(unix)]
mod claims;
mod client;
mod count;
#[cfg(unix)]
mod cubes;
#[cfg(unix)]
mod dialects;
#[cfg(unix)]
mod diff;
mod editing;
#[cfg(unix)]
mod errors;
mod explain;
#[cfg(unix)]
mod forged_cubes;
mod formulas;
#[cfg(unix)]
mod gate;
#[path = "../../benches/generate/mod.rs"]
mod generate;
#[cfg(unix)]
mod jobs;
mod kissat;
#[cfg(target_os = "linux")]
mod limits;
mod lint;
mod logic;
#[cfg(unix)]
mod logs;
#[cfg(unix)]
mod lowering;
mod lsp;
mod manual;
mod mentions;
#[cfg(unix)]
mod optimize;
#[cfg(unix)]
#[path = "../../checker/tests/checker/oracle/mod.rs"]
mod oracle;
mod other_files;
mod outputs;
mod peers;
mod preprocessing;
mod proofs;
mod protocol;
mod questions;
mod sandbox;
mod scheduling;
#[cfg(unix)]
mod services;
mod simplify;
mod solve;
#[cfg(unix)]
mod solver;
mod sources;
mod stats;
mod stored;
mod sums;
mod symmetry;
#[cfg(unix)]
mod tracked;
mod trust;
