//! Recording the proof of an incremental CaDiCaL, under its own clause ids.

use cadical_sys::ProofTracer;
use rustc_hash::FxHashSet;
use tierce_checker::{Batch, ClauseId, Hint, Lit};

/// What CaDiCaL has done since the last record was taken. Nothing in it is checked.
#[derive(Default)]
pub struct Record {
    /// The id of each clause that it was given, in order.
    pub given: Vec<ClauseId>,
    pub steps: Batch,
    /// The clause that the assumptions of an unsatisfiable answer make false.
    pub conflict: Option<ClauseId>,
    /// The model of a satisfiable answer, with a literal for each variable in order.
    pub model: Vec<Lit>,
}

#[derive(Default)]
pub struct Recorder {
    pub record: Record,
    /// The clauses that CaDiCaL is about to set aside. They come back under their old ids if a later clause
    /// or assumption has a variable that it has eliminated, so they are not deleted.
    set_aside: FxHashSet<i64>,
}

impl ProofTracer for Recorder {
    fn add_original_clause(&mut self, id: i64, _redundant: bool, _clause: &[i32], is_restored: bool) {
        if !is_restored {
            self.record.given.push(ClauseId(id as u64));
        }
    }

    fn add_derived_clause(&mut self, id: i64, _redundant: bool, _: i32, clause: &[i32], hints: &[i64]) {
        let steps = &mut self.record.steps;
        steps.lits.extend(clause.iter().map(|&number| Lit::new(number)));
        steps.hints.extend(hints.iter().copied().map(Hint));
        steps.close_addition(ClauseId(id as u64));
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], hints: &[i64]) {
        self.add_derived_clause(id, true, 0, clause, hints);
    }

    fn weaken_minus(&mut self, id: i64, _clause: &[i32]) {
        self.set_aside.insert(id);
    }

    fn delete_clause(&mut self, id: i64, _redundant: bool, _clause: &[i32]) {
        if !self.set_aside.remove(&id) {
            self.record.steps.close_deletion(ClauseId(id as u64));
        }
    }

    fn conclude_unsat(&mut self, _kind: i32, ids: &[i64]) {
        self.record.conflict = ids.last().map(|&id| ClauseId(id as u64));
    }

    fn conclude_sat(&mut self, _kind: i32, model: &[i32]) {
        self.record.model = model.iter().map(|&number| Lit::new(number)).collect();
    }

    // The remaining events change no clause of the proof.
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
