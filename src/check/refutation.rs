//! What a checked proof leaves behind.

/// The fact that a proof has derived the empty clause from a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    pub(super) lemmas: u64,
}

impl Refutation {
    /// The number of lemmas that were checked.
    pub fn lemmas(&self) -> u64 {
        self.lemmas
    }
}
