//! Lowering a proof with witnesses to extended resolution, which any checker of DRAT or LRAT takes.
//!
//! A step with a witness says that a model which makes its lemma false can be mended. The lowered step
//! defines new variables that hold the mended model, derives the lemma and the clauses over those, and
//! deletes the old clauses. All later steps are renamed to match. [`step`] has the construction.
//!
//! A lemma without a witness is only renamed. So it must be RUP, or else a clause of the definition of a
//! variable that has first occurred after the last witness. [`prepare`] makes that so for an outside proof.
//!
//! Nothing here is trusted, since the checker sees the lowered steps. A wrong step is lowered to wrong steps.

mod clauses;
mod gates;
mod names;
mod prepare;
mod propagation;
mod step;

use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, Step};

use self::clauses::LiveClauses;
use self::gates::Output;
use self::names::{LAST_VARIABLE, Names};
use self::step::StepBuffers;
use super::Proof;
use super::trim::sort_groups;
use crate::base::stop::{Stop, Stopped};

/// What the lowered proof is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The proof is a refutation without hints.
    Drat,
    /// The proof is a refutation with hints, which keeps to what lrat-trim takes.
    Lrat,
    /// Another solver's proof will follow. So each step ends with the old names back in place, and no new
    /// variable is ever a unit, since drat-trim would not let go of it.
    Derivation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoweringError {
    #[error("the run was stopped")]
    Stopped,
    #[error("without its witnesses, the proof would need a variable above the limit of {LAST_VARIABLE}")]
    TooManyVariables,
}

impl From<Stopped> for LoweringError {
    fn from(_: Stopped) -> LoweringError {
        LoweringError::Stopped
    }
}

/// The clauses that a lowering is given are its source. They are stored over dense source variables, and get
/// their names in the output only when they are written.
pub struct Lowering {
    purpose: Purpose,
    stop: Stop,
    out: Output,
    names: Names,
    clauses: LiveClauses,
    /// A lemma with a witness, and the deletions that follow it. It waits for those, since a clause that is
    /// about to go need not be derived again.
    waiting: Batch,
    /// The source's lemmas from the id `shifted_from` on have ids in the output that are `shift` larger. That
    /// saves looking up the hints of a solver's millions of lemmas.
    shifted_from: ClauseId,
    shift: i64,
    lits: Vec<Lit>,
    hints: Vec<Hint>,
    buffers: StepBuffers,
}

const NONE_SHIFTED: ClauseId = ClauseId(u64::MAX);

impl Lowering {
    /// Starts at the beginning of a proof of `formula`.
    pub fn new(formula: &Formula, purpose: Purpose, out: Proof, stop: &Stop) -> Lowering {
        let inputs = formula.clauses().enumerate().map(|(index, lits)| (ClauseId::of_input(index), lits));
        Lowering::midway(formula, inputs, 0, purpose, out, stop)
    }

    /// Starts where the clauses `live` are left, and the steps so far have used no variable above
    /// `last_variable`. The next id of `out` must be larger than theirs.
    pub fn midway(
        formula: &Formula,
        live: impl Iterator<Item = (ClauseId, impl AsRef<[Lit]>)>,
        last_variable: u32,
        purpose: Purpose,
        out: Proof,
        stop: &Stop,
    ) -> Lowering {
        let last_kept = last_variable.max(formula.variable_count());
        let mut names = Names::new(formula, last_kept, purpose);
        let (mut clauses, mut dense) = (LiveClauses::default(), Vec::new());
        for (id, lits) in live {
            names.import(lits.as_ref(), &mut dense);
            clauses.insert(id, id, &dense);
        }
        Lowering {
            purpose,
            stop: stop.clone(),
            out: Output::new(out, purpose),
            names,
            clauses,
            waiting: Batch::default(),
            shifted_from: NONE_SHIFTED,
            shift: 0,
            lits: dense,
            hints: Vec::new(),
            buffers: StepBuffers::default(),
        }
    }

    pub fn write(&mut self, batch: &Batch) -> Result<(), LoweringError> {
        self.stop.check()?;
        for step in batch.steps() {
            match step {
                Step::Delete { id, .. } if !self.waiting.is_empty() => self.waiting.close_deletion(id),
                Step::Delete { id, .. } => self.delete(id),
                Step::Add(lemma) => {
                    self.lower_waiting()?;
                    if lemma.witness.is_empty() {
                        self.rename(lemma)?;
                    } else {
                        self.waiting.push_renamed(lemma, |lit| lit);
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes what is still held back.
    pub fn flush(&mut self) -> Result<(), LoweringError> {
        self.lower_waiting()?;
        self.out.proof.flush();
        Ok(())
    }

    /// Returns the id in the output of a live clause of the source.
    pub fn id_of(&self, source: ClauseId) -> Option<ClauseId> {
        self.clauses.find(source).map(|slot| self.clauses[slot].id)
    }

    #[inline]
    fn lower_waiting(&mut self) -> Result<(), LoweringError> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let mut waiting = std::mem::take(&mut self.waiting);
        let Step::Add(lemma) = waiting.step(0) else { unreachable!("deletions wait only behind a lemma") };
        let deleted: Vec<ClauseId> = waiting
            .steps()
            .filter_map(|step| if let Step::Delete { id, .. } = step { Some(id) } else { None })
            .collect();
        self.shifted_from = NONE_SHIFTED;
        self.lower(lemma, &deleted)?;
        for id in deleted {
            self.delete(id);
        }
        waiting.clear();
        self.waiting = waiting;
        Ok(())
    }

    /// Writes a lemma without a witness under the present names and ids.
    fn rename(&mut self, lemma: Lemma<'_>) -> Result<(), LoweringError> {
        self.names.import(lemma.lits, &mut self.lits);
        self.names.require_room(0)?;
        let mut has_candidates = false;
        for &hint in lemma.hints {
            has_candidates |= hint.is_candidate();
            let id = if hint.id() >= self.shifted_from {
                ClauseId(hint.id().0.wrapping_add_signed(self.shift))
            } else if let Some(slot) = self.clauses.find(hint.id()) {
                self.names.refresh(&mut self.clauses[slot], &mut self.out.proof)
            } else {
                // Hints after a conflict may name anything.
                continue;
            };
            self.hints.push(if hint.is_candidate() { Hint::candidate(id) } else { id.into() });
        }
        if has_candidates {
            sort_groups(&mut self.hints);
        }
        if lemma.lits.is_empty() {
            self.hints.extend(self.out.last_anchor().map(Hint::from));
        }
        let id = self.out.proof.add_with_witness(self.names.all(&self.lits), &[], self.hints.drain(..));
        let shift = id.0.wrapping_sub(lemma.id.0) as i64;
        if self.shifted_from == NONE_SHIFTED || shift != self.shift {
            (self.shifted_from, self.shift) = (lemma.id, shift);
        }
        self.clauses.insert(lemma.id, id, &self.lits);
        Ok(())
    }

    fn delete(&mut self, source: ClauseId) {
        if let Some(clause) = self.clauses.remove(source) {
            self.out.proof.delete(clause.id, self.names.as_written(&clause));
        }
    }
}
