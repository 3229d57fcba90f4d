//! Finding the clauses that follow from the others.
//!
//! Each clause gets a further literal that switches it off. To test one clause, all other switches are
//! assumed false, and so are its own literals. Assuming so much for each clause would be quadratic. So the
//! clauses are halved again and again, and the switches of one half stay assumed while the other is tested.
//! The solver repairs its last model, which makes a clause that is needed cheap to show.

use std::ops::Range;

use tierce_checker::{Formula, Lit, Var};

use super::core::decide;
use super::costs::TIME_FOR_CHECKING;
use crate::base::stop::{Stop, Stopped};
use crate::checking::Model;
use crate::solving::kernel::{CdclSolver, Meter, Subproblem};
use crate::solving::{SolveError, SolveOptions};

#[derive(Default)]
pub struct Redundancy {
    /// The first of the clauses, each with others that have been checked to imply it.
    pub proved: Vec<(usize, Vec<usize>)>,
    /// The number of clauses that were found, proved or not.
    pub count: usize,
    pub is_complete: bool,
}

/// Tests each clause of a formula that has this model, and proves up to `most` of those that follow.
pub fn find(formula: &Formula, model: &Model, most: usize, stop: &Stop) -> Result<Redundancy, SolveError> {
    let dense = Subproblem::of(formula);
    let mut tester = RedundancyTester::new(&dense, model, &stop.sparing(TIME_FOR_CHECKING));
    let is_complete = tester.test(0..formula.clause_count()).is_ok();
    let mut found = Redundancy { proved: Vec::new(), count: tester.redundant.len(), is_complete };
    for &index in tester.redundant.iter().take(most) {
        let others: Vec<usize> = (0..formula.clause_count()).filter(|&other| other != index).collect();
        let mut denied = formula.subset(&others);
        for &lit in formula.clause(index) {
            denied.add_clause([!lit]);
        }
        let (_, Some(core)) = decide(&denied, &SolveOptions::until(stop))? else {
            return Ok(Redundancy { count: found.proved.len(), is_complete: false, ..found });
        };
        found.proved.push((index, core.clauses.iter().filter_map(|&at| others.get(at).copied()).collect()));
    }
    Ok(found)
}

struct RedundancyTester<'a> {
    formula: &'a Formula,
    solver: CdclSolver<'a>,
    variables: Vec<Var>,
    meter: Meter,
    redundant: Vec<usize>,
}

impl<'a> RedundancyTester<'a> {
    fn new(dense: &'a Subproblem<'_>, model: &Model, stop: &Stop) -> RedundancyTester<'a> {
        let mut switched = Formula::new();
        for (index, clause) in dense.clauses().enumerate() {
            switched.add_clause(clause.iter().copied().chain([switch(dense, index)]));
        }
        let mut values: Vec<bool> =
            [false].into_iter().chain(dense.originals().map(|var| model.value(var))).collect();
        values.resize(values.len() + dense.clause_count(), false);
        let solver = CdclSolver::of_input(&switched, switched.clause_count(), values, None);
        let variables = solver.variables().collect();
        RedundancyTester { formula: dense, solver, variables, meter: Meter::new(stop), redundant: Vec::new() }
    }

    /// Tests these clauses, while the switches of all others are assumed.
    fn test(&mut self, clauses: Range<usize>) -> Result<(), Stopped> {
        let formula = self.formula;
        if clauses.len() <= 1 {
            for index in clauses {
                let negation = formula.clause(index).iter().map(|&lit| !lit);
                if !self.assuming(negation, |_| Ok(()))? {
                    self.redundant.push(index);
                }
            }
            return Ok(());
        }
        let middle = clauses.start.midpoint(clauses.end);
        let (lower, upper) = (clauses.start..middle, middle..clauses.end);
        for (tested, others) in [(lower.clone(), upper.clone()), (upper, lower)] {
            self.assuming(others.map(|index| !switch(formula, index)), |tester| tester.test(tested))?;
        }
        Ok(())
    }

    /// Returns whether a model has the literals, and if so does `work` while they are assumed.
    fn assuming(
        &mut self,
        lits: impl Iterator<Item = Lit>,
        work: impl FnOnce(&mut Self) -> Result<(), Stopped>,
    ) -> Result<bool, Stopped> {
        let (mut assumed, mut has_model) = (0, true);
        for lit in lits {
            has_model = if self.solver.is_open(lit.var()) {
                assumed += 1;
                self.solver.assume(lit, &self.variables, u64::MAX, &mut self.meter)? == Some(true)
            } else {
                self.solver.is_true(lit)
            };
            if !has_model {
                break;
            }
        }
        if has_model {
            work(self)?;
        }
        for _ in 0..assumed {
            self.solver.retract();
        }
        Ok(has_model)
    }
}

fn switch(formula: &Formula, index: usize) -> Lit {
    Var::new(formula.max_var() + 1 + index as u32).lit(true)
}
