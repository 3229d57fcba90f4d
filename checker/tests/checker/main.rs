//! The tests of the checker, which use only what the crate exports.

mod agreement;
mod cases;
mod drat;
mod incremental;
mod lrat;
mod misuse;
mod models;
mod oracle;
mod random_proofs;

use oracle::generate::Random;

/// The four clauses over two variables.
const SQUARE: [[i32; 2]; 4] = [[1, 2], [-1, 2], [1, -2], [-1, -2]];

/// Returns a seeded generator, so that a failure can be repeated. `TIERCE_SEED` picks another seed.
fn seeded() -> Random {
    Random(std::env::var("TIERCE_SEED").map_or(1, |seed| seed.parse().expect("a whole number")))
}
