//! Following the hints of a checked proof back to the input clauses that it needs.
//!
//! A step with a witness names every live clause that it answers for, so the steps that are reached are a
//! proof for just the clauses that are reached.

use std::io;

use tierce_checker::{Batch, Lemma, Step};

use crate::formats::certificate::Sink;
use crate::solving::kernel::Ancestry;

/// A trace with more hints than this is dropped, and then every clause counts as used.
const MOST_HINTS: usize = 1 << 26;

pub struct ProofTrace {
    ancestry: Ancestry,
    last_lemma: Option<u64>,
}

impl ProofTrace {
    pub fn new() -> ProofTrace {
        ProofTrace { ancestry: Ancestry::new(MOST_HINTS), last_lemma: None }
    }

    /// Returns the indices of the clauses that the last lemma rests on, in a formula with `inputs` clauses.
    pub fn used_inputs(self, inputs: usize) -> Vec<usize> {
        let is_used = self.ancestry.behind(self.last_lemma.as_slice());
        (0..inputs).filter(|index| is_used.as_ref().is_none_or(|is_used| is_used[index + 1])).collect()
    }
}

impl Sink for ProofTrace {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        for step in batch.steps() {
            if let Step::Add(Lemma { id, hints, .. }) = step {
                self.ancestry.add_lemma(id.0, hints.iter().map(|hint| hint.id().0));
                self.last_lemma = Some(id.0);
            }
        }
        Ok(())
    }
}
