//! Following the hints of a checked proof back to the input clauses that it needs.
//!
//! A step with a witness names every live clause that it answers for, so the steps that are reached are a
//! proof for just the clauses that are reached.

use std::io;

use tierce_checker::{Batch, Lemma, Step};

use crate::formats::certificate::Sink;

/// A trace with more hints than this is dropped, and then every clause counts as used.
const MOST_HINTS: usize = 1 << 26;

#[derive(Default)]
pub struct ProofTrace {
    /// The id of each lemma, ascending, and where its hints start.
    lemmas: Vec<(u32, u32)>,
    hints: Vec<u32>,
    is_dropped: bool,
}

impl ProofTrace {
    fn add_lemma(&mut self, Lemma { id, hints, .. }: Lemma<'_>) {
        if self.is_dropped || self.hints.len() > MOST_HINTS || id.0 > u32::MAX.into() {
            *self = ProofTrace { is_dropped: true, ..ProofTrace::default() };
            return;
        }
        self.lemmas.push((id.0 as u32, self.hints.len() as u32));
        // The checker ignores whatever follows the conflict, so a hint may name anything.
        self.hints.extend(hints.iter().map(|hint| hint.id().min(id).0 as u32));
    }

    /// Returns the indices of the clauses that the last lemma rests on, in a formula with `inputs` clauses.
    pub fn used_inputs(self, inputs: usize) -> Vec<usize> {
        let Some(&(last, _)) = self.lemmas.last() else { return (0..inputs).collect() };
        let mut is_used = vec![false; last as usize + 1];
        is_used[last as usize] = true;
        let mut end = self.hints.len();
        for &(id, start) in self.lemmas.iter().rev() {
            if is_used.get(id as usize) == Some(&true) {
                for &hint in &self.hints[start as usize..end] {
                    is_used[hint as usize] = true;
                }
            }
            end = start as usize;
        }
        (0..inputs).filter(|index| is_used[index + 1]).collect()
    }
}

impl Sink for ProofTrace {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        for step in batch.steps() {
            if let Step::Add(lemma) = step {
                self.add_lemma(lemma);
            }
        }
        Ok(())
    }
}
