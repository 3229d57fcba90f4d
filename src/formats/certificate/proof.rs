//! The one sink that engines write proofs to. It numbers the lemmas and keeps the proof portable:
//! ids increase, no hint repeats a literal, and the empty clause comes last.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tierce_checker::{Batch, ClauseId, Formula, Hint, Lit, Step, as_set};

use super::Rule;
use crate::base::cnf::Origin;

pub struct Proof {
    batch: Batch,
    next: u64,
    is_complete: bool,
    /// The copies without repeated literals that have been derived of input clauses, by their index.
    clean_copies: FxHashMap<usize, ClauseId>,
    /// The way back to the input from the formula that the steps are now about.
    origin: Arc<Origin>,
    /// Whether deletions carry their literals, which only DRAT needs.
    pub names_deletions: bool,
    /// Whether some lemma will have a witness.
    pub(super) has_witnesses: bool,
    /// The strongest rule of the steps that have gone to the receiver.
    rule_so_far: Rule,
    /// The receiver takes each full batch, and may swap in another one to fill.
    receiver: Box<dyn FnMut(&mut Batch) + Send>,
}

impl Proof {
    pub fn new(formula: &Formula, receiver: impl FnMut(&mut Batch) + Send + 'static) -> Proof {
        Proof {
            batch: Batch::default(),
            next: formula.clause_count() as u64 + 1,
            is_complete: false,
            clean_copies: FxHashMap::default(),
            origin: Arc::default(),
            names_deletions: true,
            has_witnesses: false,
            rule_so_far: Rule::Rat,
            receiver: Box::new(receiver),
        }
    }

    /// Returns a proof whose steps go nowhere.
    pub fn discarded() -> Proof {
        Proof::new(&Formula::new(), |_| {})
    }

    /// Lets `write` work on a derived formula, while its steps are written about the input. Literals are
    /// translated, and the ids that [`Proof::input`] gives are already the right ones. Calls may nest,
    /// and then `origin` leads back to the formula of the enclosing call.
    pub fn within<T>(&mut self, origin: &Origin, write: impl FnOnce(&mut Proof) -> T) -> T {
        self.flush();
        let inner = Origin {
            ids: origin.ids.clone(),
            variables: origin.variables.clone(),
            extension: None,
            ..*origin
        };
        let composed = Arc::new(Origin::clone(&self.origin).compose(inner));
        let outer = (mem::replace(&mut self.origin, composed), mem::take(&mut self.clean_copies));
        let result = write(self);
        self.flush();
        (self.origin, self.clean_copies) = outer;
        result
    }

    /// Returns a proof that goes on from here, and gives its steps to another receiver.
    pub fn fork(&mut self, receiver: impl FnMut(&mut Batch) + Send + 'static) -> Proof {
        self.flush();
        Proof {
            batch: Batch::default(),
            clean_copies: self.clean_copies.clone(),
            origin: Arc::clone(&self.origin),
            receiver: Box::new(receiver),
            ..*self
        }
    }

    /// Passes on the batches that the fork has given, and goes on from where the fork is.
    pub(super) fn join(&mut self, mut fork: Proof, given: impl Iterator<Item = Batch>) {
        for mut batch in given {
            (self.receiver)(&mut batch);
        }
        mem::swap(&mut self.receiver, &mut fork.receiver);
        *self = fork;
    }

    /// Takes a batch of a fork as it is. Its ids must not be below the next one here.
    pub(super) fn pass_on(&mut self, mut batch: Batch) {
        self.flush();
        if self.is_complete {
            return;
        }
        for step in batch.steps() {
            if let Step::Add(lemma) = step {
                (self.next, self.is_complete) = (lemma.id.0 + 1, lemma.lits.is_empty());
            }
        }
        (self.receiver)(&mut batch);
    }

    pub fn last_id(&self) -> ClauseId {
        ClauseId(self.next - 1)
    }

    /// Returns the id of the clause at this index of the formula that the steps are now about, which within a
    /// subproblem is that subproblem. For a hint, use [`Proof::input`] unless the clause is known to be a
    /// set.
    #[inline]
    pub fn input_id(&self, index: usize) -> ClauseId {
        self.origin.id(index)
    }

    /// Returns the id to use in hints for an input clause. cake_lpr refuses a hint that repeats a literal,
    /// so such a clause is first derived again without repeats.
    #[inline]
    pub fn input(&mut self, formula: &Formula, index: usize) -> ClauseId {
        match *formula.clause(index) {
            [] | [_] => self.input_id(index),
            [a, b] if a != b => self.input_id(index),
            [a, b, c] if a != b && b != c && a != c => self.input_id(index),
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
            return self.input_id(index);
        }
        let copy = self.add(set, [self.input_id(index)]);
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
        self.add_with_witness(lits, &[], hints.into_iter().map(Hint::from))
    }

    /// Adds a lemma of any rule. A RAT step has an empty witness.
    #[inline]
    pub fn add_with_witness(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
        witness: &[Lit],
        hints: impl Iterator<Item = Hint>,
    ) -> ClauseId {
        let id = ClauseId(self.next);
        if self.is_complete {
            return id;
        }
        self.next += 1;
        let before = self.batch.lits.len();
        self.batch.lits.extend(lits);
        self.is_complete = self.batch.lits.len() == before;
        self.batch.lits.extend_from_slice(witness);
        self.batch.hints.extend(hints);
        self.batch.close_with_witness(id, witness.len());
        if self.batch.is_full() {
            self.flush();
        }
        id
    }

    #[inline]
    pub fn delete(&mut self, id: ClauseId, lits: impl IntoIterator<Item = Lit>) {
        if self.is_complete {
            return;
        }
        if self.names_deletions {
            self.batch.lits.extend(lits);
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

    /// Returns the strongest rule of the steps up to the last flush.
    pub fn rule_so_far(&self) -> Rule {
        self.rule_so_far
    }

    pub fn flush(&mut self) {
        if self.batch.is_empty() {
            return;
        }
        if self.origin.variables.is_some() {
            for lit in &mut self.batch.lits {
                *lit = self.origin.lit(*lit);
            }
        }
        self.rule_so_far = self.rule_so_far.max(Rule::of_batch(&self.batch));
        if self.has_witnesses {
            self.batch.expect_witnesses();
        }
        (self.receiver)(&mut self.batch);
        self.batch.clear();
    }
}
