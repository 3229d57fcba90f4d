//! What the passes of simplifying share: their allowance, and the ways in which they change a task.

use tierce_checker::{Formula, Lit, Var};

use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::{Meter, Ticks, Trail};

/// The meter's reading at which a pass that starts now gives up.
pub fn end_of_pass(task: &CountingTask, meter: &Meter) -> Ticks {
    meter.spent() + costs::LEAST_PASS + costs::PASS_PER_LITERAL * task.formula.literals().len() as u64
}

/// Adds a counted variable that has this value in the model, and returns its positive literal.
pub fn new_counted(roles: &mut Vec<VariableRole>, model: &mut Vec<bool>, value: bool) -> Lit {
    roles.push(VariableRole::Counted);
    model.push(value);
    Var::new(roles.len() as u32 - 1).lit(true)
}

impl CountingTask {
    /// Replaces the task's clauses by these, after dropping repeats and propagating units.
    pub(super) fn set_clauses(
        &mut self,
        clauses: Vec<Vec<Lit>>,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let mut formula = Formula::new();
        for clause in sorted_set(clauses.into_iter().map(sorted_set)) {
            formula.add_clause(clause);
        }
        let trail = Trail::of(&formula);
        assert!(trail.conflict.is_none(), "the clauses have a model");
        for lit in trail.lits() {
            product.times_fixed(&std::mem::take(&mut self.roles[lit.var().index()]), lit);
        }
        self.formula = trail.remainder(&formula).into_formula();
        meter.spend(formula.literals().len(), costs::REWRITE_PER_LITERAL)
    }
}
