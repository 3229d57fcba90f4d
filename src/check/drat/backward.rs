//! DRAT checked backward. Steps are applied unchecked until propagation conflicts. Then they are
//! undone, and only the lemmas that the conflict turns out to need are checked.
//!
//! Invariant of the way back: the live core clauses and the needed literals of the trail are
//! unsatisfiable together. Undoing a literal puts its reason in its place. Undoing a core lemma
//! puts in its place the clauses that show it RUP, or RAT among the core. At the start of the
//! proof only input clauses are left.
//!
//! Units and reasons are never deleted, as in drat-trim. They stay clauses in every respect.

use super::clauses::{CORE, DELETED, Holders, NONE, Ref};
use super::propagation::{Conflict, Propagator, Spare};
use crate::certificate::{Derivation, Hint, Step};
use crate::check::{Blame, Fault, Refutation};
use crate::cnf::{ClauseId, Formula, Lit};
use crate::stop::Stop;

/// Set in the history for a deletion.
const DELETION: u32 = 1 << 31;
/// Checking a lemma may take long, so the clock is read more often than in an inner loop.
const LEMMAS_PER_LOOK: u64 = 64;
/// A proof is mostly about its definitions if it has fewer lemmas than this for each new variable.
const LEMMAS_PER_DEFINITION: usize = 32;
/// Among definitions a conflict is near, while the core alone may propagate through them all.
const CORE_LEAD_AMONG_DEFINITIONS: usize = 16;

pub struct BackwardChecker {
    propagator: Propagator,
    /// The clause of each step that had an effect.
    history: Vec<u32>,
    /// The place of each lemma.
    places: Vec<u64>,
    conflict: Option<Conflict>,
}

impl BackwardChecker {
    pub fn new(formula: &Formula) -> Result<BackwardChecker, Fault> {
        let mut propagator = Propagator::new(formula)?;
        let mut conflict = None;
        for unwatched in propagator.attach_inputs() {
            conflict = propagator.apply(unwatched).err();
            if conflict.is_some() {
                break;
            }
        }
        Ok(BackwardChecker { propagator, history: Vec::new(), places: Vec::new(), conflict })
    }

    /// Applies a step unchecked. Steps after the conflict are ignored.
    pub fn step(&mut self, step: Step<'_>, place: u64) -> Result<(), Fault> {
        match step {
            _ if self.has_conflict() => {}
            Step::Add { lits: [], .. } => return Err(Fault::NoPropagationConflict),
            Step::Add { lits, .. } => {
                let lemma = self.propagator.store(lits)?;
                self.history.push(lemma);
                self.places.push(place);
                self.propagator.attach(lemma);
                self.conflict = self.propagator.apply(lemma).err();
            }
            Step::Delete { lits, .. } => {
                if let Some(clause) = self.propagator.delete(lits, Spare::UnitsAndReasons) {
                    self.history.push(clause | DELETION);
                }
            }
        }
        Ok(())
    }

    pub fn has_conflict(&self) -> bool {
        self.conflict.is_some()
    }

    /// Checks the lemmas that the conflict needs. `derivation` gets them with hints, last first.
    pub fn finish(self, derivation: Option<&mut Derivation>, stop: &Stop) -> Result<Refutation, Blame> {
        let BackwardChecker { mut propagator, history, mut places, conflict } = self;
        let conflict = conflict.ok_or(Fault::NoEmptyClause)?;
        // A deleted clause comes back with new watches, so its old ones must be gone.
        propagator.sweep();
        if places.len() < LEMMAS_PER_DEFINITION * propagator.clauses.new_variables() {
            propagator.core_lead = CORE_LEAD_AMONG_DEFINITIONS;
        }
        let last_id = propagator.clauses.number().into();
        let is_used = vec![false; propagator.clauses.variables.count() as usize + 1];
        let top = propagator.trail.len();
        let mut walk =
            Walk { propagator, top, is_used, holders: None, last_id, hints: Vec::new(), derivation };
        walk.analyse(conflict);
        let beyond_all_ids = ClauseId(2 * last_id + walk.is_used.len() as u64);
        walk.record(beyond_all_ids, &[]);
        let mut lemmas = 1;
        for &entry in history.iter().rev() {
            let clause = entry & !DELETION;
            if entry & DELETION != 0 {
                walk.propagator.clauses.flip(clause, DELETED);
                walk.propagator.attach(clause);
                continue;
            }
            if let Some(implied) = walk.propagator.implied_by(clause) {
                walk.shorten_trail(walk.propagator.position(implied));
            }
            walk.propagator.retire_from(clause);
            let place = places.pop().unwrap_or_default();
            if !walk.propagator.clauses.has(clause, CORE) {
                continue;
            }
            lemmas += 1;
            if lemmas % LEMMAS_PER_LOOK == 0 && stop.has_fired() {
                return Err(Fault::Stopped.into());
            }
            if let Err(fault) = walk.check(clause) {
                return Err(Blame { fault, step: Some((walk.propagator.clauses.shown(clause), place)) });
            }
        }
        walk.shorten_trail(0);
        Ok(Refutation { lemmas })
    }
}

struct Walk<'a> {
    propagator: Propagator,
    /// The length of the trail without assumptions.
    top: usize,
    /// For each variable. Below `top` it stays set until the literal is undone.
    is_used: Vec<bool>,
    /// Of core clauses. Built at the first RAT step.
    holders: Option<Holders>,
    last_id: u64,
    /// For the lemma being checked, if there is a derivation to record.
    hints: Vec<Hint>,
    derivation: Option<&'a mut Derivation>,
}

impl Walk<'_> {
    fn check(&mut self, lemma: Ref) -> Result<(), Fault> {
        let mut lits = self.propagator.clauses.pivot_first(lemma);
        let is_gate = self.propagator.clauses.is_part_of_gate(lemma, &lits);
        // No lemma is RAT on a literal that the trail has made false.
        let outcome = if is_gate && !self.propagator.is_true(!lits[0]) {
            self.propagator.assume_false(lits.iter().copied())
        } else {
            self.propagator.refute(lits.iter().copied())
        };
        match outcome {
            Err(conflict) => self.analyse(conflict),
            Ok(()) => {
                let pivot_at = self.find_pivot(&lits, lemma)?;
                lits.swap(0, pivot_at);
            }
        }
        self.propagator.undo_to(self.top);
        self.record(self.id(lemma), &lits);
        Ok(())
    }

    /// The index of a literal on which the lemma is RAT. If there is none, the fault of the first.
    fn find_pivot(&mut self, lits: &[Lit], lemma: Ref) -> Result<usize, Fault> {
        let Err(fault) = self.check_rat(lits[0], lemma) else { return Ok(0) };
        for (at, &lit) in lits.iter().enumerate().skip(1) {
            if self.check_rat(lit, lemma).is_ok() {
                return Ok(at);
            }
        }
        Err(fault)
    }

    /// The lemma is assumed false. So every candidate is true, and none joins the core meanwhile.
    fn check_rat(&mut self, pivot: Lit, lemma: Ref) -> Result<(), Fault> {
        let clauses = &self.propagator.clauses;
        let shared = self.propagator.trail.len();
        let shown = clauses.variables.original(pivot);
        // The trail's own literal is a candidate then, and the resolvent is the lemma itself.
        if self.propagator.position(pivot) < self.top {
            return Err(Fault::NotRedundant { pivot: shown, candidate: None });
        }
        let core = clauses.before(lemma).filter(|&clause| clauses.has(clause, CORE));
        let holders = self.holders.get_or_insert_with(|| Holders::of(clauses, core));
        self.hints.clear();
        for candidate in holders.holding(!pivot, |clause| clause < lemma) {
            let others: Vec<Lit> =
                self.propagator.clauses.lits(candidate).filter(|&lit| lit != !pivot).collect();
            self.hints.push(Hint(-Hint::from(self.id(candidate)).0));
            let Err(conflict) = self.propagator.refute(others) else {
                self.propagator.undo_to(shared);
                let candidate = Some(self.propagator.clauses.shown(candidate));
                return Err(Fault::NotRedundant { pivot: shown, candidate });
            };
            self.analyse(conflict);
            self.propagator.undo_to(shared);
        }
        Ok(())
    }

    /// Moves the clauses behind a conflict to the core, and notes the trail's literals behind it.
    fn analyse(&mut self, conflict: Conflict) {
        let start = self.hints.len();
        let mut units = Vec::new();
        match conflict {
            Conflict::Falsified(clause) => self.use_clause(clause, 0, &mut units),
            Conflict::AlreadyTrue(lit) => self.use_literal(lit, &mut units),
        }
        for position in (self.top..self.propagator.trail.len()).rev() {
            let lit = self.propagator.trail[position];
            let was_used = std::mem::take(&mut self.is_used[lit.var().index()]);
            if was_used && self.propagator.reason(lit) != NONE {
                self.use_clause(self.propagator.reason(lit), 1, &mut units);
            }
        }
        self.close_hints(start, units);
    }

    /// A reason has its true literal first, and `skipped` leaves that out.
    fn use_clause(&mut self, clause: Ref, skipped: usize, units: &mut Vec<Hint>) {
        let is_new = self.propagator.promote(clause);
        if is_new && let Some(holders) = &mut self.holders {
            holders.add(&self.propagator.clauses, clause);
        }
        if self.derivation.is_none() {
            for &code in &self.propagator.clauses.codes(clause)[skipped..] {
                self.is_used[code as usize / 2] = true;
            }
            return;
        }
        self.hints.push(self.id(clause).into());
        for at in skipped..self.propagator.clauses.codes(clause).len() {
            self.use_literal(Lit::from_code(self.propagator.clauses.codes(clause)[at]), units);
        }
    }

    fn use_literal(&mut self, lit: Lit, units: &mut Vec<Hint>) {
        self.is_used[lit.var().index()] = true;
        if self.propagator.position(lit) < self.top {
            units.push(self.unit_id(lit).into());
        }
    }

    /// Puts the hints from `start` on into the order of propagation.
    fn close_hints(&mut self, start: usize, mut units: Vec<Hint>) {
        units.sort_unstable_by_key(|hint| hint.0);
        units.dedup();
        self.hints.extend(units);
        self.hints[start..].reverse();
    }

    /// Undoes literals of the trail. Each needed one hands the need on to its reason.
    fn shorten_trail(&mut self, length: usize) {
        for position in (length..self.top).rev() {
            let lit = self.propagator.trail[position];
            let was_used = std::mem::take(&mut self.is_used[lit.var().index()]);
            if was_used {
                let reason = self.propagator.reason(lit);
                let mut units = Vec::new();
                self.use_clause(reason, 1, &mut units);
                self.close_hints(0, units);
                match self.unit_id(lit) {
                    id if id == self.id(reason) => self.hints.clear(),
                    id => self.record(id, &[lit]),
                }
            }
        }
        self.propagator.undo_to(length);
        self.top = length;
    }

    fn id(&self, clause: Ref) -> ClauseId {
        ClauseId(self.propagator.clauses.id(clause).into())
    }

    /// A literal of the trail gets a lemma of its own, unless its reason is a unit already.
    fn unit_id(&self, lit: Lit) -> ClauseId {
        let reason = self.propagator.reason(lit);
        match self.propagator.clauses.codes(reason) {
            [_] => self.id(reason),
            _ => ClauseId(self.last_id + u64::from(lit.var().to_dimacs())),
        }
    }

    fn record(&mut self, id: ClauseId, lits: &[Lit]) {
        if let Some(derivation) = &mut self.derivation {
            let variables = &self.propagator.clauses.variables;
            derivation.push(id, lits.iter().map(|&lit| variables.original(lit)), &self.hints);
        }
        self.hints.clear();
    }
}
