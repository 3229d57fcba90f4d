//! The literals that are false while one LRAT lemma is checked. Never a literal and its negation,
//! unless the lemma is a tautology, which ends its check.

use super::fault::Fault;
use super::store::Store;
use crate::certificate::Hint;
use crate::cnf::Lit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Conflict,
    Open,
}

#[derive(Default)]
pub struct Assignment {
    is_false: Vec<bool>,
    pub trail: Vec<Lit>,
}

impl Assignment {
    #[inline]
    pub fn cover(&mut self, variables: u32) {
        let size = 2 * variables as usize + 2;
        if self.is_false.len() < size {
            self.is_false.resize(size, false);
        }
    }

    #[inline]
    fn set_false(&mut self, lit: Lit) {
        if !std::mem::replace(&mut self.is_false[lit.index()], true) {
            self.trail.push(lit);
        }
    }

    /// Starts from the empty assignment and makes a lemma false, which conflicts if it is a
    /// tautology. Its literals stay off the trail, until [`Assignment::retract`].
    #[inline]
    pub fn assume_false(&mut self, lemma: &[Lit]) -> Outcome {
        let (is_false, mut is_tautology) = (&mut self.is_false[..], false);
        for &lit in lemma {
            is_tautology |= is_false[(!lit).index()];
            is_false[lit.index()] = true;
        }
        if is_tautology { Outcome::Conflict } else { Outcome::Open }
    }

    #[inline]
    pub fn retract(&mut self, lemma: &[Lit]) {
        self.undo_to(0);
        let is_false = &mut self.is_false[..];
        lemma.iter().for_each(|lit| is_false[lit.index()] = false);
    }

    /// Makes all the literals false, which conflicts if one is true.
    #[inline]
    pub fn falsify(&mut self, lits: impl Iterator<Item = Lit>) -> Outcome {
        for lit in lits {
            if self.is_false[(!lit).index()] {
                return Outcome::Conflict;
            }
            self.set_false(lit);
        }
        Outcome::Open
    }

    /// Propagates the hints up to the first conflict or RAT candidate.
    #[inline]
    pub fn follow(&mut self, hints: &[Hint], store: &Store<'_>) -> Result<Outcome, Fault> {
        for hint in hints.iter().take_while(|hint| !hint.is_candidate()) {
            let clause = store.get(hint.id()).ok_or(Fault::UnknownHint(hint.id()))?;
            // The literals left are all one exactly when their OR and their AND are equal. This
            // form has no branch on a literal's value, which no processor can predict.
            let (mut any, mut all) = (0, u32::MAX);
            for lit in clause {
                let keep = u32::from(self.is_false[lit.index()]).wrapping_sub(1);
                any |= lit.code() & keep;
                all &= lit.code() | !keep;
            }
            if any == 0 {
                return Ok(Outcome::Conflict);
            }
            if any == all {
                self.set_false(!Lit::from_code(any));
            } else if !clause.iter().any(|&lit| self.is_false[(!lit).index()]) {
                return Err(Fault::NotUnit(hint.id()));
            }
        }
        Ok(Outcome::Open)
    }

    #[inline]
    pub fn undo_to(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.is_false[lit.index()] = false;
        }
    }

    /// Uses the table as scratch space, between two lemmas.
    pub fn is_subset(&mut self, part: &[Lit], whole: &[Lit]) -> bool {
        whole.iter().for_each(|&lit| self.set_false(lit));
        let is_subset = part.iter().all(|lit| self.is_false[lit.index()]);
        self.undo_to(0);
        is_subset
    }
}
