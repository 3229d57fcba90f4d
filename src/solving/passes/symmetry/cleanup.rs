//! Unit propagation, pure literals, and rejoining clauses that were split. The first two treat literals alike
//! that a symmetry exchanges, so they keep every symmetry. The third brings back those that splitting hides.

use tierce_checker::{Formula, Lit, Var, as_set, is_tautology};

use super::budget::Budget;
use super::clauses::{Clauses, Reason, Ref};
use super::costs;

pub struct Cleanup {
    is_frozen: Vec<bool>,
    /// For each literal, the unit clause that has made it true. Such a clause is not live.
    units: Vec<Option<Ref>>,
    /// For each clause, how many of its literals propagation has found false.
    false_counts: Vec<u32>,
    /// The clauses before this one have been looked at for being units.
    next_unseen: Ref,
    pub empty_clause: Option<Ref>,
    pub extension: Formula,
}

impl Cleanup {
    pub fn new(clauses: &Clauses, frozen: &[Var]) -> Cleanup {
        let mut is_frozen = vec![false; clauses.literal_codes() / 2];
        for var in frozen.iter().filter(|var| 2 * var.index() < clauses.literal_codes()) {
            is_frozen[var.index()] = true;
        }
        Cleanup {
            is_frozen,
            units: vec![None; clauses.literal_codes()],
            false_counts: Vec::new(),
            next_unseen: 0,
            empty_clause: None,
            extension: Formula::new(),
        }
    }

    pub fn is_frozen(&self, var: Var) -> bool {
        self.is_frozen[var.index()]
    }

    /// Returns the unit clauses of the frozen variables that are fixed.
    pub fn frozen_units(&self) -> impl Iterator<Item = Ref> {
        let units = self.units.chunks(2).zip(&self.is_frozen).filter(|(_, is_frozen)| **is_frozen);
        units.flat_map(|(both_signs, _)| both_signs).flatten().copied()
    }

    /// Leaves no unit clause and no pure literal, unless it finds the empty clause.
    pub fn run(&mut self, clauses: &mut Clauses, budget: &mut Budget) {
        self.propagate(clauses, budget);
        if self.empty_clause.is_none() {
            self.drop_pure_literals(clauses, budget);
        }
    }

    /// A clause loses its false literals only at the end, so that a long one is copied just once.
    fn propagate(&mut self, clauses: &mut Clauses, budget: &mut Budget) {
        let mut shortened = Vec::new();
        while self.next_unseen < clauses.end() {
            let unit = self.next_unseen;
            self.next_unseen += 1;
            let lit = match *clauses.lits(unit) {
                [] => return self.empty_clause = Some(unit),
                [lit] if clauses.is_live(unit) => lit,
                _ => continue,
            };
            self.units[lit.index()] = Some(unit);
            self.extension.add_clause([lit]);
            self.false_counts.resize(clauses.end() as usize, 0);
            budget.add((clauses.count(lit) + clauses.count(!lit)) as usize, costs::PER_OCCURRENCE);
            for satisfied in Vec::from_iter(clauses.holding(lit)) {
                clauses.remove(satisfied);
            }
            for clause in Vec::from_iter(clauses.holding(!lit)) {
                self.false_counts[clause as usize] += 1;
                match clauses.lits(clause).len() - self.false_counts[clause as usize] as usize {
                    0 => return self.empty_clause = Some(self.drop_false_literals(clauses, clause, budget)),
                    1 => _ = self.drop_false_literals(clauses, clause, budget),
                    _ => shortened.push(clause),
                }
            }
        }
        for clause in shortened {
            if clauses.is_live(clause) {
                self.drop_false_literals(clauses, clause, budget);
            }
        }
    }

    fn drop_false_literals(&self, clauses: &mut Clauses, clause: Ref, budget: &mut Budget) -> Ref {
        let falsifier = |lit: &Lit| self.units[(!*lit).index()];
        let hints = clauses.lits(clause).iter().filter_map(falsifier).chain([clause]).collect();
        let left: Vec<Lit> =
            clauses.lits(clause).iter().copied().filter(|lit| falsifier(lit).is_none()).collect();
        budget.add(clauses.lits(clause).len(), costs::LEMMA_PER_LITERAL);
        let shorter = clauses.add(&left, Reason { hints, symmetry: None });
        clauses.remove(clause);
        shorter
    }

    fn drop_pure_literals(&mut self, clauses: &mut Clauses, budget: &mut Budget) {
        let mut candidates: Vec<Lit> =
            clauses.variables().flat_map(|var| [var.lit(true), var.lit(false)]).collect();
        budget.add(candidates.len(), costs::PER_VERTEX);
        while let Some(lit) = candidates.pop() {
            if clauses.count(lit) == 0 || clauses.count(!lit) > 0 || self.is_frozen(lit.var()) {
                continue;
            }
            self.extension.add_clause([lit]);
            for clause in Vec::from_iter(clauses.holding(lit)) {
                budget.add(1, costs::PER_OCCURRENCE);
                clauses.remove(clause);
                let gone = clauses.lits(clause).iter().filter(|&&other| clauses.count(other) == 0);
                candidates.extend(gone.map(|&other| !other));
            }
        }
    }

    /// Resolves away each variable that occurs once with each sign. A resolvent waits for the next sweep, so
    /// that a clause of n parts is copied only log n times.
    pub fn rejoin(&mut self, clauses: &mut Clauses, budget: &mut Budget) {
        let mut waiting: Vec<Var> = clauses.variables().filter(|&var| !self.is_frozen(var)).collect();
        let mut resolvent = Vec::new();
        while !waiting.is_empty() {
            let first_resolvent = clauses.end();
            waiting.retain(|&var| {
                let lit = var.lit(true);
                let only = |lit| clauses.holding(lit).next().filter(|_| clauses.count(lit) == 1);
                let Some((first, second)) = only(lit).zip(only(!lit)) else { return false };
                if first.max(second) >= first_resolvent {
                    return true;
                }
                let others = |clause| clauses.lits(clause).iter().copied().filter(|own| own.var() != var);
                as_set(&Vec::from_iter(others(first).chain(others(second))), &mut resolvent);
                budget.add(resolvent.len(), costs::LEMMA_PER_LITERAL);
                self.extension.add_clause([lit].into_iter().chain(others(first)));
                self.extension.add_clause([!lit]);
                if !is_tautology(&resolvent) {
                    clauses.add(&resolvent, Reason { hints: vec![first, second], symmetry: None });
                }
                clauses.remove(first);
                clauses.remove(second);
                false
            });
        }
    }
}
