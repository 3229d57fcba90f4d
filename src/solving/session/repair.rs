//! Answering a question by repairing an earlier model. CaDiCaL assigns every variable anew for each question,
//! whereas a repair touches only those that have to change. It never refutes anything.

use tierce_checker::{Formula, Lit, Renumbering, Var};

use crate::solving::kernel::CdclSolver;

/// Setting up for repairs costs about as much as this many of CaDiCaL's models. So it waits until so many
/// have been found since the formula last changed.
const MODELS_BEFORE_SETUP: usize = 8;

#[derive(Default)]
pub struct Repairer {
    /// The numbers of clauses and of dense variables that the rest is about.
    size: (usize, u32),
    models_found: usize,
    solver: Option<CdclSolver<'static>>,
}

impl Repairer {
    /// Forgets what it knows if the formula has grown.
    pub fn follow(&mut self, formula: &Formula, numbering: &Renumbering) {
        let size = (formula.clause_count(), numbering.count());
        if size != self.size {
            *self = Repairer { size, ..Repairer::default() };
        }
    }

    /// Takes note of a model, which has a dense literal for each variable in order.
    pub fn note_model(&mut self, model: &[Lit], formula: &Formula, numbering: &mut Renumbering) {
        self.models_found += 1;
        if self.models_found == MODELS_BEFORE_SETUP {
            let dense = formula.mapped(|lit| numbering.dense(lit));
            let values = [false].into_iter().chain(model.iter().map(|lit| lit.is_positive())).collect();
            self.solver = Some(CdclSolver::of_input(&dense, dense.clause_count(), values, None));
        }
    }

    /// Returns an unchecked model that has these dense literals, if one is near.
    pub fn model_with(&mut self, assumptions: &[Lit]) -> Option<Vec<Lit>> {
        let solver = self.solver.as_mut()?;
        solver
            .repair_for(assumptions)
            .then(|| Var::up_to(self.size.1).map(|var| solver.in_model(var)).collect())
    }
}
