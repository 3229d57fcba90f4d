//! The one sink that engines write proofs to. It numbers the lemmas and keeps the proof portable:
//! ids increase, no hint repeats a literal, and the empty clause comes last.

use rustc_hash::FxHashMap;

use super::{Batch, Hint};
use crate::cnf::{ClauseId, Formula, Lit, Var, as_set};

pub struct Proof {
    batch: Batch,
    next: u64,
    is_complete: bool,
    clean_copies: FxHashMap<usize, ClauseId>,
    frame: Option<Frame>,
    held: Option<Held>,
    /// Whether deletions carry their literals, which only DRAT needs.
    pub names_deletions: bool,
    /// Takes the steps, and may swap in another batch to fill.
    receiver: Box<dyn FnMut(&mut Batch)>,
}

/// Steps kept back, since another engine may yet give the proof.
struct Held {
    batches: Vec<Batch>,
    next: u64,
}

/// A derived formula that has taken the input's place.
struct Frame {
    ids: Vec<ClauseId>,
    /// The input's variable for each of the derived formula's, from 1.
    variables: Vec<Var>,
    /// Further variables are numbered from the one after this.
    last_input: u32,
}

impl Proof {
    pub fn new(formula: &Formula, receiver: impl FnMut(&mut Batch) + 'static) -> Proof {
        Proof {
            batch: Batch::default(),
            next: formula.clause_count() as u64 + 1,
            is_complete: false,
            clean_copies: FxHashMap::default(),
            frame: None,
            held: None,
            names_deletions: true,
            receiver: Box::new(receiver),
        }
    }

    /// A proof that goes nowhere.
    pub fn discarded() -> Proof {
        Proof::new(&Formula::new(), |_| {})
    }

    /// From here on, steps are about a derived formula: its clauses have these ids, and its
    /// variables stand for these of the input, which has none above `last_input`. With no
    /// variables and 0, all keep their numbers.
    pub fn enter(&mut self, ids: Vec<ClauseId>, variables: Vec<Var>, last_input: u32) {
        self.flush();
        self.clean_copies.clear();
        self.frame = Some(Frame { ids, variables, last_input });
    }

    pub fn leave(&mut self) {
        self.flush();
        self.frame = None;
    }

    pub fn last_id(&self) -> ClauseId {
        ClauseId(self.next - 1)
    }

    #[inline]
    pub fn input_id(&self, index: usize) -> ClauseId {
        self.frame.as_ref().map_or(ClauseId::of_input(index), |frame| frame.ids[index])
    }

    /// The id to use in hints for an input clause. cake_lpr refuses a hint that repeats a literal,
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
        self.add_with_candidates(lits, hints.into_iter().map(Hint::from))
    }

    /// As [`Proof::add`], for a lemma that may be a RAT step.
    #[inline]
    pub fn add_with_candidates(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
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
        self.batch.hints.extend(hints);
        self.batch.close_addition(id);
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

    /// Keeps back the steps from here on, until they are released or withdrawn.
    pub fn hold(&mut self) {
        self.flush();
        self.held = Some(Held { batches: Vec::new(), next: self.next });
    }

    pub fn held_batches(&self) -> usize {
        self.held.as_ref().map_or(0, |held| held.batches.len())
    }

    pub fn release(&mut self) {
        for mut batch in self.held.take().into_iter().flat_map(|held| held.batches) {
            (self.receiver)(&mut batch);
        }
    }

    pub fn withdraw(&mut self) {
        if let Some(held) = self.held.take() {
            self.batch.clear();
            self.next = held.next;
        }
    }

    pub fn flush(&mut self) {
        if self.batch.len() > 0 {
            if let Some(Frame { variables, last_input, .. }) = &self.frame {
                for lit in &mut self.batch.lits {
                    let fresh = || Var::new(lit.var().to_dimacs() - variables.len() as u32 + last_input);
                    *lit = lit.with_var(variables.get(lit.var().index() - 1).copied().unwrap_or_else(fresh));
                }
            }
            match &mut self.held {
                Some(held) => held.batches.push(std::mem::take(&mut self.batch)),
                None => (self.receiver)(&mut self.batch),
            }
            self.batch.clear();
        }
    }
}
