//! The one sink that engines write proofs to. It numbers the lemmas and keeps the proof portable:
//! ids increase, no hint repeats a literal, no unit is deleted, and the empty clause comes last.

use rustc_hash::FxHashMap;

use super::{Batch, Hint};
use crate::cnf::{ClauseId, Formula, Lit, as_set};

pub struct Proof {
    batch: Batch,
    next: u64,
    is_complete: bool,
    clean_copies: FxHashMap<usize, ClauseId>,
    /// Takes the steps, and may swap in another batch to fill.
    receiver: Box<dyn FnMut(&mut Batch)>,
}

impl Proof {
    pub fn new(formula: &Formula, receiver: impl FnMut(&mut Batch) + 'static) -> Proof {
        Proof {
            batch: Batch::default(),
            next: formula.clause_count() as u64 + 1,
            is_complete: false,
            clean_copies: FxHashMap::default(),
            receiver: Box::new(receiver),
        }
    }

    /// A proof that goes nowhere.
    pub fn discarded() -> Proof {
        Proof::new(&Formula::new(), |_| {})
    }

    /// The id to use in hints for an input clause. cake_lpr refuses a hint that repeats a literal,
    /// so such a clause is first derived again without repeats.
    #[inline]
    pub fn input(&mut self, formula: &Formula, index: usize) -> ClauseId {
        match *formula.clause(index) {
            [] | [_] => ClauseId::of_input(index),
            [a, b] if a != b => ClauseId::of_input(index),
            [a, b, c] if a != b && b != c && a != c => ClauseId::of_input(index),
            ref clause => self.clean_copy(clause, index),
        }
    }

    fn clean_copy(&mut self, clause: &[Lit], index: usize) -> ClauseId {
        if let Some(&copy) = self.clean_copies.get(&index) {
            return copy;
        }
        let mut set = Vec::new();
        as_set(clause, &mut set);
        if set.len() == clause.len() {
            return ClauseId::of_input(index);
        }
        let copy = self.add(set, [ClauseId::of_input(index)]);
        self.clean_copies.insert(index, copy);
        copy
    }

    /// Adds a lemma that follows by unit propagation over the hints, in their order.
    #[inline]
    pub fn add(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
        hints: impl IntoIterator<Item = ClauseId>,
    ) -> ClauseId {
        let id = ClauseId(self.next);
        if self.is_complete {
            return id;
        }
        self.next += 1;
        let before = self.batch.lits.len();
        self.batch.lits.extend(lits);
        self.is_complete = self.batch.lits.len() == before;
        self.batch.hints.extend(hints.into_iter().map(Hint::from));
        self.batch.close_addition(id);
        if self.batch.is_full() {
            self.flush();
        }
        id
    }

    #[inline]
    pub fn delete(&mut self, id: ClauseId, lits: impl IntoIterator<Item = Lit>) {
        let before = self.batch.lits.len();
        self.batch.lits.extend(lits);
        let lits = &self.batch.lits[before..];
        // DRAT checkers disagree on what deleting a unit means.
        if self.is_complete || lits.iter().all(|&lit| lit == lits[0]) {
            self.batch.lits.truncate(before);
            return;
        }
        self.batch.close_deletion(id);
        if self.batch.is_full() {
            self.flush();
        }
    }

    pub fn next_id(&self) -> ClauseId {
        ClauseId(self.next)
    }

    /// Leaves a gap in the ids, so that the next lemma gets at least `id`.
    pub fn skip_to(&mut self, id: ClauseId) {
        self.next = self.next.max(id.0);
    }

    pub fn flush(&mut self) {
        if self.batch.len() > 0 {
            (self.receiver)(&mut self.batch);
            self.batch.clear();
        }
    }
}
