//! Testing whether an unsatisfiable formula has a model without one of its clauses. This is the step that the
//! search for a MUS and the search for suspects both repeat.

use tierce_checker::{Formula, Lit};

use super::costs::{FEW_CONFLICTS, MANY_CONFLICTS, MOST_FOR_SUMS};
use super::selectors::{SelectorSolver, SubsetResult};
use crate::base::cnf::{Occurrences, sorted_set};
use crate::base::stop::{Stop, Stopped};
use crate::solving::engines::buckets::DEFAULT_MEMORY;
use crate::solving::engines::sums::{self, SumSearchResult};
use crate::solving::kernel::{Meter, Trail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Unlimited,
    /// Each test has a limit on conflicts, since its answer is an extra that must not hold up the rest, or
    /// since the formula needed a symmetry or whole adders, which a part of it lacks.
    Bounded,
    /// Sums are tried too, since the formula needed one and CaDiCaL may never answer for a part of it.
    WithSums,
}

impl Effort {
    /// Returns the same effort, with a limit on each test.
    pub fn bounded(self) -> Effort {
        if self == Effort::Unlimited { Effort::Bounded } else { self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClauseStatus {
    /// The clause is yet to be tested.
    Open,
    /// The clause holds in all later tests.
    Kept,
    Dropped,
}

pub struct DeletionTester<'a> {
    pub formula: &'a Formula,
    pub effort: Effort,
    pub occurrences: Occurrences,
    pub statuses: Vec<ClauseStatus>,
    /// The indices of the open clauses, of which the last is tested first.
    pub open: Vec<usize>,
    pub stop: &'a Stop,
    solver: SelectorSolver,
    /// Sums and a short search are both cheap. The one that answered last goes first, as it is likely to
    /// again.
    tries_sums_first: bool,
}

impl<'a> DeletionTester<'a> {
    /// All clauses that are not `open` are kept. The tester indexes tables by variable.
    pub fn new(
        formula: &'a Formula,
        open: Vec<usize>,
        effort: Effort,
        stop: &'a Stop,
    ) -> Result<Self, Stopped> {
        let mut statuses = vec![ClauseStatus::Kept; formula.clause_count()];
        for &index in &open {
            statuses[index] = ClauseStatus::Open;
        }
        let solver = SelectorSolver::new(formula, &open, stop)?;
        let occurrences = Occurrences::of(formula);
        Ok(Self { formula, effort, occurrences, statuses, open, stop, solver, tries_sums_first: true })
    }

    /// Returns the indices of the clauses that have not been dropped.
    pub fn kept(&self) -> Vec<usize> {
        (0..self.statuses.len()).filter(|&index| self.statuses[index] != ClauseStatus::Dropped).collect()
    }

    /// Solves without a clause that has just been taken from the open ones. Returns `None` if that is too
    /// hard.
    pub fn solve_without(&mut self, tried: usize) -> Result<Option<SubsetResult>, Stopped> {
        if self.effort != Effort::WithSums {
            let conflicts = (self.effort == Effort::Bounded).then_some(MANY_CONFLICTS);
            return self.solver.solve(&self.open, &[], conflicts);
        }
        // Any model of the others falsifies the clause. Assuming so shows where the slack of a tight count
        // is, and turns what is left of a parity into units.
        let negated: Vec<Lit> = self.formula.clause(tried).iter().map(|&lit| !lit).collect();
        for by_sums in [self.tries_sums_first, !self.tries_sums_first] {
            let result = if by_sums {
                self.solve_by_sums(tried, &negated)?
            } else {
                self.solver.solve(&self.open, &negated, Some(FEW_CONFLICTS))?
            };
            if result.is_some() {
                self.tries_sums_first = by_sums;
                return Ok(result);
            }
        }
        self.solver.solve(&self.open, &negated, Some(MANY_CONFLICTS))
    }

    fn solve_by_sums(&self, tried: usize, negated: &[Lit]) -> Result<Option<SubsetResult>, Stopped> {
        let mut others = self.kept();
        others.retain(|&index| index != tried);
        let mut rest = self.formula.subset(&others);
        if let SumSearchResult::Contradiction(found) = look_for_sums(&rest, self.stop)? {
            let used = found.argument.clauses().iter().map(|&index| others[index]).collect();
            return Ok(Some(SubsetResult::Conflict(used)));
        }
        if let Some(used) = sums_behind_selectors(&rest, self.stop)? {
            return Ok(Some(SubsetResult::Conflict(used.into_iter().map(|index| others[index]).collect())));
        }
        for &lit in negated {
            rest.add_clause([lit]);
        }
        let SumSearchResult::Model(lits) = look_for_sums(&rest, self.stop)? else { return Ok(None) };
        let mut values = vec![false; self.formula.max_var() as usize + 1];
        for lit in lits {
            values[lit.var().index()] = lit.is_positive();
        }
        Ok(Some(SubsetResult::Model(values)))
    }

    /// Gives the status to the clause that was tried, and to the open ones that the conflict has not used.
    pub fn mark_unused(&mut self, tried: usize, used: &[usize], status: ClauseStatus) {
        self.statuses[tried] = status;
        for &index in self.open.iter().filter(|index| used.binary_search(index).is_err()) {
            self.statuses[index] = status;
        }
    }

    /// Tells the solver which clauses are now kept or dropped, and takes them out of the open ones.
    pub fn settle(&mut self, tried: usize) -> Result<(), Stopped> {
        let settled = self.open.extract_if(.., |index| self.statuses[*index] != ClauseStatus::Open);
        for index in settled.chain([tried]) {
            self.solver.settle(index, self.statuses[index] == ClauseStatus::Kept)?;
        }
        Ok(())
    }
}

/// Looks for an argument in what unit propagation leaves, since a selector in each clause hides the shape of
/// a counter. Returns the clauses that it rests on, ascending.
fn sums_behind_selectors(formula: &Formula, stop: &Stop) -> Result<Option<Vec<usize>>, Stopped> {
    let trail = Trail::of(formula);
    if trail.units.is_empty() {
        return Ok(None);
    }
    let left = trail.remainder(formula);
    let SumSearchResult::Contradiction(found) = look_for_sums(&left, stop)? else { return Ok(None) };
    let used: Vec<usize> =
        found.argument.clauses().into_iter().filter_map(|at| left.origin.index(at)).collect();
    let units = trail.units_for(formula, used.iter().copied()).into_iter().map(|(_, reason)| reason as usize);
    Ok(Some(sorted_set(units.chain(used))))
}

/// Looks for a parity or counting argument, within a limit on work. This indexes tables by variable.
pub fn look_for_sums(formula: &Formula, stop: &Stop) -> Result<SumSearchResult, Stopped> {
    let found =
        Meter::new(stop).attempt(MOST_FOR_SUMS, |meter| sums::search(formula, DEFAULT_MEMORY, meter))?;
    Ok(found.unwrap_or(SumSearchResult::Nothing))
}
