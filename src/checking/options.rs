//! What a caller can choose about a check.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::second::SecondChecker;
use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::formats::certificate::Expected;

/// How to check a certificate. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Check a proof without hints by the definition: every lemma and deletion counts, the first
    /// literal is the pivot, and the empty clause must be there.
    pub strict: bool,
    /// Ends the check with an error when it fires.
    pub stop: Stop,
    pub(crate) expected: Expected,
    /// Whether a solver's output is read as that of a MaxSAT solver.
    pub(crate) is_maxsat: bool,
    /// Whether to keep a proof's lemmas with their hints.
    pub(crate) keeps_derivation: bool,
    /// An outside checker that must accept each refutation too.
    pub(crate) second_checker: Option<SecondChecker>,
    /// The threads that check the cubes of a folder. Without a number there is one.
    pub(crate) jobs: Option<NonZeroUsize>,
    pub(crate) progress: Arc<Progress>,
}
