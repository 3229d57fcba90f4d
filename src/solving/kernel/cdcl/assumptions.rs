//! Solving under assumptions: first by repairing the last model, and failing that by a CDCL search with
//! restarts.
//!
//! Invariant: no backjump or restart goes below the level of the last assumption, which is called the floor.
//! The caller has split the formula into components by what is true there.

use tierce_checker::{Lit, Var};

use super::clause::{Conflict, Reason};
use super::costs;
use super::state::CdclSolver;
use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;

/// After this many conflicts, repairing the model gives way to a search over the whole scope.
const MOST_REPAIR_CONFLICTS: u64 = 10;
/// A restart comes after this many conflicts, times the next number of the Luby sequence.
const CONFLICTS_PER_RESTART: u64 = 100;

impl CdclSolver<'_> {
    /// Assumes an unassigned literal, which the caller retracts whatever the answer. Returns whether a model
    /// has it and the earlier assumptions, or `None` if the search reaches its limit of `conflicts`.
    ///
    /// The present model must agree with the earlier assumptions. No clause that they leave unsatisfied may
    /// have unassigned variables both in `scope` and outside it.
    pub fn assume(
        &mut self,
        lit: Lit,
        scope: &[Var],
        conflicts: u64,
        meter: &mut Meter,
    ) -> Result<Option<bool>, Stopped> {
        self.decide(lit);
        let floor = self.decisions.len();
        for place in 0..self.learned_units.len() {
            let unit = self.learned_units[place];
            if unit == !lit {
                self.log_refusal((unit, Reason::None));
                return Ok(Some(false));
            }
            if self.is_open(unit.var()) {
                self.assign(unit, Reason::None);
                self.levels[unit.var().index()] = 0;
            }
        }
        match self.repair_model(floor - 1, floor) {
            None => self.search(scope, conflicts, meter),
            answer => self.pay(meter).map(|()| answer),
        }
    }

    /// Returns whether a short repair has given the model all these literals. Nothing may be assumed before,
    /// and nothing is afterwards.
    pub fn repair_for(&mut self, lits: &[Lit]) -> bool {
        for unit in std::mem::take(&mut self.learned_units) {
            if self.is_open(unit.var()) {
                self.fix(unit);
            }
        }
        let is_possible =
            lits.iter().all(|&lit| if self.is_open(lit.var()) { self.probe(lit) } else { self.is_true(lit) });
        let floor = self.decisions.len();
        let is_repaired = is_possible && (floor == 0 || self.repair_model(0, floor) == Some(true));
        self.retract_all();
        is_repaired
    }

    /// Searches for a model near the present one. Unassigned variables count with their values in the model,
    /// and a decision is made only to satisfy a clause that is then false. Returns `None` if it gives up.
    /// The model must agree with the first `agreed` assumptions.
    fn repair_model(&mut self, agreed: usize, floor: usize) -> Option<bool> {
        let start = self.decisions[agreed];
        let mut cursor = (start, 0);
        let mut conflicts = 0;
        loop {
            if let Some(conflict) = self.propagate() {
                if !self.learn_and_backjump(conflict, floor) {
                    return Some(false);
                }
                cursor = (start, 0);
                conflicts += 1;
            } else if conflicts >= MOST_REPAIR_CONFLICTS {
                self.backtrack(floor);
                return None;
            } else if let Some(lit) = self.next_repair(&mut cursor) {
                self.decide(lit);
            } else {
                self.copy_trail_to_model(start, floor);
                return Some(true);
            }
        }
    }

    /// Returns an unassigned literal of a clause that is false under the trail and the model. The cursor is a
    /// place on the trail, and a place among the clauses that the literal there may have falsified.
    fn next_repair(&mut self, (place, nth): &mut (usize, usize)) -> Option<Lit> {
        while let Some(&lit) = self.trail.get(*place) {
            let broken = if self.in_model(lit.var()) == lit { &[] } else { self.occurrences.holding(!lit) };
            while let Some(&index) = broken.get(*nth) {
                *nth += 1;
                self.unpaid += costs::REPAIR_PER_CLAUSE;
                let lits = &self.lits[self.clauses[index as usize].range()];
                let mut open = lits.iter().copied().filter(|&lit| !self.is_true(!lit));
                if !open.clone().any(|lit| self.is_true(lit) || self.in_model(lit.var()) == lit) {
                    return open.next();
                }
            }
            (*place, *nth) = (*place + 1, 0);
        }
        None
    }

    /// Returns whether a model agrees with the assumptions, as [`CdclSolver::assume`] does, but finds out by
    /// assigning every variable in the scope.
    pub fn search(
        &mut self,
        scope: &[Var],
        conflicts: u64,
        meter: &mut Meter,
    ) -> Result<Option<bool>, Stopped> {
        let mut order = scope.to_vec();
        order.sort_by(|a, b| self.activities[a.index()].total_cmp(&self.activities[b.index()]));
        for var in scope {
            self.phases[var.index()] = self.model[var.index()];
        }
        let mut spent = 0;
        for restart in 1.. {
            self.unpaid += costs::PER_QUEUED * order.len() as u64;
            self.queue.replace(order);
            let allowed = (CONFLICTS_PER_RESTART * luby(restart)).min(conflicts - spent);
            let answer = self.search_until_restart(allowed, meter)?;
            order = self.queue.replace(Vec::new());
            spent += allowed;
            if answer.is_some() || spent == conflicts {
                return Ok(answer);
            }
        }
        unreachable!("the restarts never end")
    }

    fn search_until_restart(&mut self, allowed: u64, meter: &mut Meter) -> Result<Option<bool>, Stopped> {
        let floor = self.decisions.len();
        let mut conflicts = 0;
        loop {
            if let Some(conflict) = self.propagate() {
                conflicts += 1;
                self.pay(meter)?;
                if !self.learn_and_backjump(conflict, floor) {
                    return Ok(Some(false));
                }
            } else if conflicts >= allowed {
                self.backjump(floor);
                return Ok(None);
            } else if let Some(var) = self.queue.next(&self.is_true) {
                self.decide(var.lit(self.phases[var.index()]));
            } else {
                self.copy_trail_to_model(
                    floor.checked_sub(1).map_or(0, |below| self.decisions[below]),
                    floor,
                );
                return Ok(Some(true));
            }
        }
    }

    /// Learns a clause, backjumps, and assigns the asserting literal. Returns false if the conflict is at the
    /// floor, so that the assumptions have no model.
    fn learn_and_backjump(&mut self, conflict: Conflict, floor: usize) -> bool {
        let is_at_floor = self.decisions.len() == floor;
        if is_at_floor {
            self.log_refusal(conflict);
        }
        let Some((lit, reason, level)) = self.learn(conflict) else { return false };
        if !is_at_floor {
            self.backjump(level.max(floor));
            self.assign(lit, reason);
            if level == 0 {
                self.levels[lit.var().index()] = 0;
            }
        }
        self.reduce_if_due();
        !is_at_floor
    }

    /// Backtracks, saves the phases, and tells the queue which variables are unassigned again.
    fn backjump(&mut self, level: usize) {
        let Some(&end) = self.decisions.get(level) else { return };
        for &lit in &self.trail[end..] {
            self.phases[lit.var().index()] = lit.is_positive();
            self.queue.note_unassigned(lit);
        }
        self.backtrack(level);
    }

    fn copy_trail_to_model(&mut self, start: usize, floor: usize) {
        for lit in &self.trail[start..] {
            let value = std::mem::replace(&mut self.model[lit.var().index()], lit.is_positive());
            self.has_changed[lit.var().index()] |= value != lit.is_positive();
        }
        self.backtrack(floor);
    }
}

/// Returns the nth number of the Luby sequence 1, 1, 2, 1, 1, 2, 4 and so on, counting from 1.
fn luby(nth: u64) -> u64 {
    let half = 1 << nth.ilog2();
    if nth == 2 * half - 1 { half } else { luby(nth - half + 1) }
}
