//! A checked model, together with the witness that stores it.

use tierce_checker::{
    Fault, Formula, IncrementalChecker, Lit, Rejection, SoftClauses, Var, check_literals, check_path,
};

use crate::base::cnf::sorted_set;
use crate::formats::certificate::Witness;

/// An assignment that has been checked to satisfy every clause of a formula.
#[derive(Clone, Debug)]
pub struct Model {
    checked: tierce_checker::Model,
    witness: Witness,
}

impl Model {
    /// The variable's value. One that the witness leaves out is false.
    pub fn value(&self, var: Var) -> bool {
        self.checked.value(var)
    }

    /// The true literal of every variable of the formula, in order.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + '_ {
        self.checked.literals()
    }

    pub(crate) fn true_variables(&self) -> Vec<Var> {
        self.witness.order.iter().copied().filter(|&var| self.value(var)).collect()
    }

    pub(crate) fn cost(&self, soft: &SoftClauses) -> u128 {
        soft.cost(&self.checked)
    }

    /// The assignment as a witness.
    pub fn witness(&self) -> &Witness {
        &self.witness
    }
}

/// Accepts a witness whose order repeats no variable and has every variable that a clause uses,
/// whose neighbouring triplets overlap, and whose assignment satisfies every clause.
pub fn check_witness(formula: &Formula, witness: Witness) -> Result<Model, Rejection> {
    Ok(Model { checked: check_path(formula, &witness.order, &witness.path)?, witness })
}

/// Accepts literals that make every clause true, whatever the other variables are.
pub fn check_model(formula: &Formula, lits: &[Lit]) -> Result<Model, Rejection> {
    let checked = check_literals(formula, lits)?;
    let completed = formula.used_variables().into_iter().map(|var| var.lit(checked.value(var)));
    Ok(Model { witness: Witness::from_literals(completed), checked })
}

/// Accepts the assignment in which just these variables are true, if it makes every clause true.
pub fn check_true_ones(formula: &Formula, true_ones: Vec<Var>) -> Result<Model, Fault> {
    let true_ones = sorted_set(true_ones);
    if let Some(&unknown) = true_ones.last().filter(|var| var.to_dimacs() > formula.variable_count()) {
        return Err(Fault::UnknownVariable(unknown));
    }
    let vars = sorted_set(formula.used_variables().into_iter().chain(true_ones.iter().copied()));
    let lits = Vec::from_iter(vars.into_iter().map(|var| var.lit(true_ones.binary_search(&var).is_ok())));
    let checked = check_literals(formula, &lits).map_err(|rejection| rejection.fault)?;
    Ok(Model { witness: Witness::from_literals(lits), checked })
}

/// Accepts a literal for each variable that a clause uses, if they make every clause and assumption true.
pub fn check_model_assuming(
    checker: &mut IncrementalChecker,
    mut lits: Vec<Lit>,
    assumed: &[Lit],
) -> Result<Model, Fault> {
    let witness = Witness::from_literals(lits.iter().copied());
    lits.extend(assumed);
    Ok(Model { checked: checker.check_model(&lits)?, witness })
}
