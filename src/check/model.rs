//! Checking that an assignment satisfies a formula.

use super::fault::{Fault, Rejection};
use crate::certificate::Witness;
use crate::cnf::{ClauseId, Formula, Lit, Var, VarMap, as_set, is_tautology};

/// An assignment that has been checked to satisfy every clause of a formula.
#[derive(Clone, Debug)]
pub struct Model {
    values: VarMap<Value>,
    variable_count: u32,
    witness: Witness,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Value {
    #[default]
    Missing,
    False,
    True,
}

impl Value {
    /// The value of the literal's variable that makes it true.
    fn satisfying(lit: Lit) -> Value {
        if lit.is_positive() { Value::True } else { Value::False }
    }
}

impl Model {
    /// The variable's value. One that the witness leaves out is false.
    pub fn value(&self, var: Var) -> bool {
        self.values.get(var) == Value::True
    }

    /// The true literal of every variable of the formula, in order.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + '_ {
        Var::up_to(self.variable_count).map(|var| var.lit(self.value(var)))
    }

    pub(crate) fn true_variables(&self) -> Vec<Var> {
        self.witness.order.iter().copied().filter(|&var| self.value(var)).collect()
    }

    /// The assignment as a witness.
    pub fn witness(&self) -> &Witness {
        &self.witness
    }
}

/// Accepts a witness whose order repeats no variable and has every variable that a clause uses,
/// whose neighbouring triplets overlap, and whose assignment satisfies every clause.
pub fn check_witness(formula: &Formula, witness: Witness) -> Result<Model, Rejection> {
    let Witness { order, path } = &witness;
    let width = witness.width();
    let expected = if order.is_empty() { 0 } else { order.len() - width + 1 };
    if path.len() != expected {
        return Err(Fault::PathLength { variables: order.len(), expected, found: path.len() }.into());
    }
    if let Some(index) = path.windows(2).position(|pair| pair[0] & 0b11 != pair[1] >> 1) {
        return Err(Fault::NoOverlap(index + 1).into());
    }
    let mut values = VarMap::for_variables(order.iter().copied());
    for (position, &var) in order.iter().enumerate() {
        let window = position.min(path.len() - 1);
        let bit = width - 1 - (position - window);
        let lit = var.lit(path[window] >> bit & 1 == 1);
        let earlier = values.replace(var, Value::satisfying(lit));
        if earlier != Value::Missing {
            return Err(Fault::RepeatedVariable(var).into());
        }
    }
    for (index, clause) in formula.clauses().enumerate() {
        let mut is_satisfied = false;
        for &lit in clause {
            let value = values.get(lit.var());
            if value == Value::Missing {
                return Err(Fault::MissingVariable(lit.var()).into());
            }
            is_satisfied |= value == Value::satisfying(lit);
        }
        if !is_satisfied {
            return Err(Fault::Unsatisfied(ClauseId::of_input(index)).into());
        }
    }
    Ok(Model { values, variable_count: formula.variable_count(), witness })
}

/// Accepts literals, perhaps of only some variables, that agree with each other and make every
/// clause true whatever the other variables are.
pub fn check_model(formula: &Formula, lits: &[Lit]) -> Result<Model, Rejection> {
    let mut values = VarMap::for_variables(lits.iter().map(|lit| lit.var()));
    for &lit in lits {
        let earlier = values.replace(lit.var(), Value::satisfying(lit));
        if earlier == Value::satisfying(!lit) {
            return Err(Fault::BothValues(lit.var()).into());
        }
    }
    let mut set = Vec::new();
    for (index, clause) in formula.clauses().enumerate() {
        if clause.iter().any(|&lit| values.get(lit.var()) == Value::satisfying(lit)) {
            continue;
        }
        as_set(clause, &mut set);
        if !is_tautology(&set) {
            return Err(Fault::Unsatisfied(ClauseId::of_input(index)).into());
        }
    }
    let completed = formula.used_variables().into_iter().map(|var| var.lit(values.get(var) == Value::True));
    Ok(Model { witness: Witness::from_literals(completed), values, variable_count: formula.variable_count() })
}
