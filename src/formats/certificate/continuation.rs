//! Appending the steps of a [fork](Proof::fork) to its proof, while others add lemmas there too.
//!
//! The fork's lemmas keep their ids until other lemmas have come in between. From there on they are shifted,
//! since outside checkers want ids that increase.

use tierce_checker::{Batch, ClauseId, Hint, Lemma, Step};

use super::Proof;

#[derive(Default)]
pub struct Continuation {
    /// Each of the fork's ids from which a new shift holds, with that shift.
    shifts: Vec<(ClauseId, u64)>,
}

impl Continuation {
    /// The fork's lemmas must be RUP, and may rest only on each other and on clauses from before the fork.
    pub fn append(&mut self, mut batch: Batch, proof: &mut Proof) {
        let first =
            batch.steps().find_map(|step| if let Step::Add(lemma) = step { Some(lemma.id) } else { None });
        if let Some(first) = first.filter(|&first| self.shifted(first) < proof.next_id()) {
            self.shifts.push((first, proof.next_id().0 - first.0));
        }
        if !self.shifts.is_empty() {
            batch = self.shifted_batch(&batch);
        }
        proof.pass_on(batch);
    }

    fn shifted(&self, id: ClauseId) -> ClauseId {
        let earlier = &self.shifts[..self.shifts.partition_point(|&(first, _)| first <= id)];
        ClauseId(id.0 + earlier.last().map_or(0, |&(_, shift)| shift))
    }

    fn shifted_batch(&self, batch: &Batch) -> Batch {
        let mut shifted = Batch::default();
        for step in batch.steps() {
            match step {
                Step::Add(Lemma { id, lits, hints, .. }) => {
                    shifted.lits.extend_from_slice(lits);
                    shifted.hints.extend(hints.iter().map(|hint| Hint::from(self.shifted(hint.id()))));
                    shifted.close_addition(self.shifted(id));
                }
                Step::Delete { id, lits } => {
                    shifted.lits.extend_from_slice(lits);
                    shifted.close_deletion(self.shifted(id));
                }
            }
        }
        shifted
    }
}
