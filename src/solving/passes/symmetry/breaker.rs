//! The rounds of breaking. Each cleans up, refines the colours afresh, and applies the first rule that fits.

use rustc_hash::FxHashSet;
use tierce_checker::{Formula, Lit, Var};

use super::budget::Budget;
use super::clauses::{Clauses, Reason, Ref};
use super::cleanup::Cleanup;
use super::finder::Finder;
use super::permutation::Permutation;
use super::{Symmetry, costs};
use crate::base::stop::Stopped;

pub struct Breaker {
    pub clauses: Clauses,
    pub cleanup: Cleanup,
    pub budget: Budget,
    /// The symmetries from earlier searches that the live clauses still have.
    pub known: Vec<Permutation>,
    /// What the user is told, in the order in which it was broken. It is not empty once a rule has applied.
    pub found: Vec<Symmetry>,
    /// Symmetries mostly disappear from round to round, so what has failed once is not tried again.
    pub failed_clauses: FxHashSet<Ref>,
    pub failed_flips: FxHashSet<Var>,
    pub failed_rows: FxHashSet<Var>,
    /// The literals of the [clique](super::clique), once that has been looked for.
    pub clique: Option<FxHashSet<Lit>>,
    /// For each variable, how many clauses it has shared with the literals that were chosen so far.
    pub closeness: Vec<u32>,
    /// The size of the formula before anything was broken.
    pub first_size: usize,
    /// The number of literals in the clauses that each symmetry changes, summed over the lemmas.
    pub reach: usize,
}

impl Breaker {
    /// Prepares the clauses. They may then have the empty clause already.
    pub fn new(formula: &Formula, frozen: &[Var], mut budget: Budget) -> Result<Breaker, Stopped> {
        let mut clauses = Clauses::new(formula, &mut budget)?;
        let mut cleanup = Cleanup::new(&clauses, frozen);
        cleanup.run(&mut clauses, &mut budget);
        if cleanup.empty_clause.is_none() {
            cleanup.rejoin(&mut clauses, &mut budget);
            cleanup.run(&mut clauses, &mut budget);
        }
        Ok(Breaker {
            closeness: vec![0; clauses.literal_codes() / 2],
            first_size: clauses.size(),
            clauses,
            cleanup,
            budget,
            known: Vec::new(),
            found: Vec::new(),
            failed_clauses: FxHashSet::default(),
            failed_flips: FxHashSet::default(),
            failed_rows: FxHashSet::default(),
            clique: None,
            reach: 0,
        })
    }

    /// Returns whether a rule has applied. An error leaves the clauses as they were.
    pub fn round(&mut self) -> Result<bool, Stopped> {
        if self.cleanup.empty_clause.is_some() {
            return Ok(false);
        }
        self.clauses.tidy();
        let finder = &mut Finder::new(&self.clauses, |var| self.cleanup.is_frozen(var), &mut self.budget)?;
        if !self.budget.has_limit() {
            let movable = self.occurrences(finder.movable.iter().copied());
            self.budget.limit(2 * movable >= self.clauses.size());
        }
        let size = self.clauses.size();
        if finder.movable.is_empty()
            || !(self.sort_a_row(finder)? || self.flip_a_literal(finder)? || self.shorten_a_clause(finder)?)
        {
            return Ok(false);
        }
        self.cleanup.run(&mut self.clauses, &mut self.budget);
        self.budget.earn(size.saturating_sub(self.clauses.size()), costs::REWARD_PER_LITERAL_REMOVED);
        self.known.retain_mut(|symmetry| {
            symmetry.restrict(|var| self.clauses.uses(var));
            symmetry.pairs().len() > 0
        });
        Ok(true)
    }

    /// Looks for a symmetry that maps each literal of `from` to the one at its place in `to`.
    pub fn search(
        &mut self,
        finder: &mut Finder,
        from: &[Lit],
        to: &[Lit],
    ) -> Result<Option<Permutation>, Stopped> {
        let found = finder.find(from, to, &self.clauses, &mut self.budget)?;
        self.known.extend(found.clone());
        Ok(found)
    }

    /// Earns more work for a symmetry that has been found and is going to be used.
    pub fn reward(&mut self, symmetry: &Permutation) {
        self.budget.earn(self.reach_of(symmetry), costs::REWARD_PER_LITERAL_MOVED);
    }

    fn reach_of(&self, symmetry: &Permutation) -> usize {
        self.occurrences(symmetry.pairs().map(|(lit, _)| lit.var()))
    }

    fn occurrences(&self, variables: impl Iterator<Item = Var>) -> usize {
        variables.map(|var| self.clauses.occurrences(var) as usize).sum()
    }

    /// Adds a lemma that the symmetry makes redundant, as a [`Reason`] describes.
    pub fn add_lemma(&mut self, lits: &[Lit], hints: Vec<Ref>, symmetry: Permutation) -> Ref {
        // The checker cannot see a lost assignment to the frozen variables, so this is never left out.
        assert!(
            symmetry.pairs().all(|(lit, _)| !self.cleanup.is_frozen(lit.var())),
            "a frozen variable has moved"
        );
        self.reach += self.reach_of(&symmetry);
        self.budget.add(lits.len() + symmetry.pairs().len(), costs::LEMMA_PER_LITERAL);
        self.clauses.add(lits, Reason { hints, symmetry: Some(symmetry) })
    }

    /// Forgets the symmetries that do not survive adding or removing this clause.
    pub fn forget_unless_fixed(&mut self, clause: Ref) {
        let lits = self.clauses.lits(clause);
        self.budget.add(self.known.len() * lits.len(), costs::PER_OCCURRENCE);
        self.known.retain(|symmetry| symmetry.maps_to_itself(lits));
    }

    /// Makes later rounds prefer the variables around this one, where the choices constrain each other.
    pub fn note_choice(&mut self, var: Var) {
        for clause in [true, false].into_iter().flat_map(|sign| self.clauses.holding(var.lit(sign))) {
            self.budget.add(self.clauses.lits(clause).len(), costs::PER_VERTEX);
            for lit in self.clauses.lits(clause) {
                self.closeness[lit.var().index()] += 1;
            }
        }
    }
}
