//! How each pass of simplifying begins and ends.

use crate::cnf::{Formula, Lit};
use crate::count::prices;
use crate::count::task::{Product, Task};
use crate::meter::Meter;
use crate::reduce::Reduced;
use crate::stop::Stopped;
use crate::ticks::Ticks;

/// The meter's reading at which a pass that starts now gives up.
pub fn end_of_pass(task: &Task, meter: &Meter) -> Ticks {
    meter.spent() + prices::LEAST_PASS + prices::PASS_PER_LITERAL * task.formula.literals().len() as u64
}

impl Task {
    /// Takes these clauses, which have a model, without their repeats and after unit propagation.
    pub(super) fn set_clauses(
        &mut self,
        mut clauses: Vec<Vec<Lit>>,
        product: &mut Product,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        for clause in &mut clauses {
            clause.sort_unstable();
            clause.dedup();
        }
        clauses.sort_unstable();
        clauses.dedup();
        let mut formula = Formula::new();
        for clause in clauses {
            formula.add_clause(clause);
        }
        let reduced = Reduced::of(&formula);
        assert!(reduced.conflict.is_none(), "the clauses have a model");
        for &(lit, _) in &reduced.trail {
            product.times_fixed(&std::mem::take(&mut self.roles[lit.var().index()]), lit);
        }
        self.formula = reduced.formula;
        meter.spend(formula.literals().len(), prices::REWRITE_PER_LITERAL)
    }
}
