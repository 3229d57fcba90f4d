//! The proof tracer, which writes CaDiCaL's steps under our clause ids.
//!
//! CaDiCaL derives lemmas while it loads, and numbers them in between the input clauses, so its own
//! LRAT file would be invalid. Ids from that time go through a table. Later ones differ from ours by an offset,
//! which keeps look-ups out of the search, and changes only where the lemmas of cubes have come in between.
//!
//! Input clauses are never deleted, since cubes may yet need them.

use cadical_sys::ProofTracer;
use tierce_checker::{ClauseId, Lit};

use super::costs;
use crate::formats::certificate::Proof;
use crate::solving::kernel::Meter;

pub struct Tracer {
    pub proof: Proof,
    ids: Ids,
    /// The number of input clauses that CaDiCaL has reported.
    inputs: usize,
    /// Every smaller id is that of an input clause.
    first_lemma: Option<ClauseId>,
    is_loaded: bool,
    pub meter: Meter,
    /// The factor on all costs.
    pub slowness: usize,
}

struct Ids {
    /// Our id for each id that CaDiCaL gave out while it loaded the formula.
    loaded: Vec<ClauseId>,
    /// Each of CaDiCaL's later ids from which a new offset holds, with that offset.
    offsets: Vec<(i64, i64)>,
}

impl Ids {
    #[inline]
    fn ours(&self, id: i64) -> ClauseId {
        if let Some(&ours) = self.loaded.get(id as usize) {
            return ours;
        }
        let (_, offset) = self.offsets[self.offsets.partition_point(|&(first, _)| first <= id) - 1];
        ClauseId((id + offset) as u64)
    }

    /// Gives a lemma that comes after loading an id from `next` on.
    fn assign(&mut self, id: i64, next: ClauseId) -> ClauseId {
        if self.offsets.is_empty() || self.ours(id) < next {
            self.offsets.push((id, next.0 as i64 - id));
        }
        self.ours(id)
    }

    fn record(&mut self, id: i64, ours: ClauseId) {
        self.loaded.resize(self.loaded.len().max(id as usize + 1), ClauseId::default());
        self.loaded[id as usize] = ours;
    }
}

impl Tracer {
    pub fn new(meter: Meter, slowness: usize) -> Tracer {
        let ids = Ids { loaded: vec![ClauseId::default()], offsets: Vec::new() };
        Tracer {
            proof: Proof::discarded(),
            ids,
            inputs: 0,
            first_lemma: None,
            is_loaded: false,
            meter,
            slowness,
        }
    }

    pub fn finish_loading(&mut self) {
        self.is_loaded = true;
    }
}

impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _redundant: bool, _clause: &[i32], _restored: bool) {
        let ours = self.proof.input_id(self.inputs);
        self.ids.record(id, ours);
        self.inputs += 1;
    }

    fn add_derived_clause(&mut self, id: i64, _redundant: bool, _: i32, clause: &[i32], hints: &[i64]) {
        let words = (clause.len() + hints.len()) as u64;
        self.meter.add(self.slowness, costs::PER_LEMMA + costs::PER_LEMMA_WORD * words);
        let next = self.proof.next_id();
        self.first_lemma.get_or_insert(next);
        if self.is_loaded {
            self.proof.skip_to(self.ids.assign(id, next));
        } else {
            self.ids.record(id, next);
        }
        self.proof.add(literals(clause), hints.iter().map(|&hint| self.ids.ours(hint)));
    }

    fn delete_clause(&mut self, id: i64, _redundant: bool, clause: &[i32]) {
        let ours = self.ids.ours(id);
        if self.first_lemma.is_some_and(|first| first <= ours) {
            self.proof.delete(ours, literals(clause));
        }
    }

    // The remaining events serve incremental solving, and change no clause of the proof.
    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn add_assumption_clause(&mut self, _: i64, _: &[i32], _: &[i64]) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}

fn literals(clause: &[i32]) -> impl Iterator<Item = Lit> {
    clause.iter().map(|&number| Lit::new(number))
}
