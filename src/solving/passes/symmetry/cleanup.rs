//! Unit propagation, pure literals, and rejoining clauses that were split. The first two treat literals alike
//! that a symmetry exchanges, so they keep every symmetry. The third brings back those that splitting hides.

use tierce_checker::{Formula, Lit, Var, is_tautology};

use super::budget::Budget;
use super::clauses::{Clauses, Reason, Ref};
use super::costs;
use crate::base::cnf::sorted_set;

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

    /// Leaves no unit clause, and no pure literal but frozen ones, unless it finds the empty clause.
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

    /// Resolves away each variable that occurs once with each sign. Those variables link clauses into trees,
    /// and each tree becomes one clause in one step, so no literal is copied twice.
    pub fn rejoin(&mut self, clauses: &mut Clauses, budget: &mut Budget) {
        let is_link = |var: Var| {
            !self.is_frozen(var) && [true, false].map(|sign| clauses.count(var.lit(sign))) == [1, 1]
        };
        let mut is_reached = vec![false; clauses.end() as usize];
        let mut trees = Vec::new();
        for root in
            clauses.variables().filter(|&var| is_link(var)).flat_map(|var| clauses.holding(var.lit(true)))
        {
            if std::mem::replace(&mut is_reached[root as usize], true) {
                continue;
            }
            // Each clause comes after its parent, with the literal that links it to that.
            let (mut tree, mut left, mut next) = (vec![(root, None)], Vec::new(), 0);
            while let Some(&(clause, to_parent)) = tree.get(next) {
                next += 1;
                for &lit in clauses.lits(clause).iter().filter(|&&lit| Some(lit) != to_parent) {
                    match is_link(lit.var()).then(|| clauses.holding(!lit).next()).flatten() {
                        Some(child) if !std::mem::replace(&mut is_reached[child as usize], true) => {
                            tree.push((child, Some(!lit)))
                        }
                        // A link that closes a cycle stays with both signs, which makes a tautology.
                        _ => left.push(lit),
                    }
                }
            }
            trees.push((tree, sorted_set(left)));
        }
        for (tree, resolvent) in trees {
            budget.add(tree.len() + resolvent.len(), costs::LEMMA_PER_LITERAL);
            self.resolve(clauses, &tree, &resolvent);
        }
    }

    fn resolve(&mut self, clauses: &mut Clauses, tree: &[(Ref, Option<Lit>)], resolvent: &[Lit]) {
        // A model is mended from the leaves up. A link stays false unless the clause below it needs it.
        for &(clause, link) in tree {
            let Some(link) = link else { continue };
            let others = clauses.lits(clause).iter().copied().filter(|&lit| lit != link);
            self.extension.add_clause([link].into_iter().chain(others));
            self.extension.add_clause([!link]);
        }
        for &(clause, _) in tree {
            clauses.remove(clause);
        }
        if !is_tautology(resolvent) {
            let hints = tree.iter().rev().map(|&(clause, _)| clause).collect();
            clauses.add(resolvent, Reason { hints, symmetry: None });
        }
    }
}
