//! What a caller can choose about reading.

/// Ends the remedy for missing clauses.
pub const RELAXED_HINT: &str = "; `--relaxed` reads the file as it is";

/// How to read a formula.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Read a file with fewer clauses than its header declares, with a warning.
    pub relaxed: bool,
}
