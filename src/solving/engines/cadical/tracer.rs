//! The proof tracer, which writes CaDiCaL's steps under our clause ids.
//!
//! CaDiCaL derives lemmas while it loads, and numbers them in between the input clauses, so its own
//! LRAT file would be invalid. Ids from that time go through a table; later ones differ from ours
//! by a constant, which keeps look-ups out of the search.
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
    first_lemma: ClauseId,
    pub meter: Meter,
    /// The factor on all costs.
    pub slowness: usize,
}

struct Ids {
    /// Our id for each id that CaDiCaL gave out while it loaded the formula.
    loaded: Vec<ClauseId>,
    /// Once loading is over, this is our id for the first of CaDiCaL's ids that is not in the table.
    first_later: Option<ClauseId>,
}

impl Ids {
    #[inline]
    fn ours(&self, id: i64) -> ClauseId {
        match self.loaded.get(id as usize) {
            Some(&ours) => ours,
            None => ClauseId(self.first_later.unwrap_or_default().0 + id as u64 - self.loaded.len() as u64),
        }
    }

    fn record(&mut self, id: i64, ours: ClauseId) {
        self.loaded.resize(self.loaded.len().max(id as usize + 1), ClauseId::default());
        self.loaded[id as usize] = ours;
    }
}

impl Tracer {
    pub fn new(proof: Proof, meter: Meter, slowness: usize) -> Tracer {
        let ids = Ids { loaded: vec![ClauseId::default()], first_later: None };
        Tracer { first_lemma: proof.next_id(), proof, ids, inputs: 0, meter, slowness }
    }

    pub fn finish_loading(&mut self) {
        self.ids.first_later = Some(self.proof.next_id());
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
        match self.ids.first_later {
            Some(_) => self.proof.skip_to(self.ids.ours(id)),
            None => self.ids.record(id, self.proof.next_id()),
        }
        self.proof.add(literals(clause), hints.iter().map(|&hint| self.ids.ours(hint)));
    }

    fn delete_clause(&mut self, id: i64, _redundant: bool, clause: &[i32]) {
        let ours = self.ids.ours(id);
        if ours >= self.first_lemma {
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
