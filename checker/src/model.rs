//! Checking that an assignment satisfies a formula, by evaluating every clause. The assignment comes as a
//! solver's list of literals, or as the paper's path of triplets.

use super::fault::{Fault, Rejection};
use crate::{ClauseId, Formula, Lit, Var, VarMap, as_set, is_tautology};

/// An assignment that has been checked to satisfy every clause of a formula.
#[derive(Clone, Debug)]
pub struct Model {
    values: VarMap<Option<bool>>,
    variable_count: u32,
}

/// Returns an assignment with room for these variables, in which only the constants have their values.
fn empty_assignment(vars: impl Iterator<Item = Var>) -> VarMap<Option<bool>> {
    let mut values = VarMap::for_variables(vars);
    values.replace(Lit::TRUE.var(), Some(true));
    values
}

fn assignment_of(lits: &[Lit]) -> Result<VarMap<Option<bool>>, Fault> {
    let mut values = empty_assignment(lits.iter().map(|lit| lit.var()));
    for &lit in lits {
        if values.replace(lit.var(), Some(lit.is_positive())) == Some(!lit.is_positive()) {
            return Err(Fault::BothValues(lit.var()));
        }
    }
    Ok(values)
}

impl Model {
    /// The variable's value. One that the certificate leaves out is false.
    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.values.get(var) == Some(true)
    }

    /// The true literal of every variable of the formula, in order.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + '_ {
        Var::up_to(self.variable_count).map(|var| var.lit(self.value(var)))
    }
}

/// Accepts a path of triplets over an order of variables, if the order repeats no variable and has every
/// variable that a clause uses, neighbouring triplets overlap, and the assignment satisfies every clause.
/// The first variable of a window is the highest bit of its triplet.
pub fn check_path(formula: &Formula, order: &[Var], path: &[u8]) -> Result<Model, Rejection> {
    let width = order.len().min(3);
    let expected = if order.is_empty() { 0 } else { order.len() - width + 1 };
    if path.len() != expected {
        return Err(Fault::PathLength { variables: order.len(), expected, found: path.len() }.into());
    }
    if let Some(index) = path.windows(2).position(|pair| pair[0] & 0b11 != pair[1] >> 1) {
        return Err(Fault::NoOverlap(index + 1).into());
    }
    let mut values = empty_assignment(order.iter().copied());
    for (position, &var) in order.iter().enumerate() {
        let window = position.min(path.len() - 1);
        let bit = width - 1 - (position - window);
        if values.replace(var, Some(path[window] >> bit & 1 == 1)).is_some() {
            return Err(Fault::RepeatedVariable(var).into());
        }
    }
    for (index, clause) in formula.clauses().enumerate() {
        let mut is_satisfied = false;
        for &lit in clause {
            let Some(value) = values.get(lit.var()) else {
                return Err(Fault::MissingVariable(lit.var()).into());
            };
            is_satisfied |= value == lit.is_positive();
        }
        if !is_satisfied {
            return Err(Fault::Unsatisfied(ClauseId::of_input(index)).into());
        }
    }
    Ok(Model { values, variable_count: formula.variable_count() })
}

/// Accepts literals, perhaps of only some variables, that agree with each other and make every
/// clause true whatever the other variables are.
pub fn check_literals(formula: &Formula, lits: &[Lit]) -> Result<Model, Rejection> {
    let values = assignment_of(lits)?;
    let mut set = Vec::new();
    for (index, clause) in formula.clauses().enumerate() {
        if clause.iter().any(|&lit| values.get(lit.var()) == Some(lit.is_positive())) {
            continue;
        }
        as_set(clause, &mut set);
        if !is_tautology(&set) {
            return Err(Fault::Unsatisfied(ClauseId::of_input(index)).into());
        }
    }
    Ok(Model { values, variable_count: formula.variable_count() })
}

/// Accepts literals that agree with each other, and include one of every clause. Each entry of `satisfiers`
/// is a literal of the clause at its index, or the false constant. It is tried first, and is left as a true
/// one, which makes a model quick to check after a similar one.
pub(crate) fn check_near(formula: &Formula, lits: &[Lit], satisfiers: &mut Vec<Lit>) -> Result<Model, Fault> {
    let values = assignment_of(lits)?;
    let is_true = |lit: &Lit| values.get(lit.var()) == Some(lit.is_positive());
    satisfiers.resize(formula.clause_count(), Lit::FALSE);
    for (index, satisfier) in satisfiers.iter_mut().enumerate().filter(|(_, satisfier)| !is_true(satisfier)) {
        let found = formula.clause(index).iter().copied().find(is_true);
        *satisfier = found.ok_or(Fault::Unsatisfied(ClauseId::of_input(index)))?;
    }
    Ok(Model { values, variable_count: formula.variable_count() })
}

/// Several assignments that have each been checked to satisfy every clause of a formula.
pub struct ModelBlock {
    /// Bit n of a variable's word is its value in the nth assignment.
    values: VarMap<u64>,
    size: usize,
}

impl ModelBlock {
    /// The most assignments that a block holds.
    pub const SIZE: usize = u64::BITS as usize;

    /// Accepts the assignments in the lowest `size` bits of the words, all at once.
    pub fn check(formula: &Formula, mut values: VarMap<u64>, size: usize) -> Result<ModelBlock, Rejection> {
        values.replace(Lit::TRUE.var(), u64::MAX);
        let true_in =
            |lit: &Lit| if lit.is_positive() { values.get(lit.var()) } else { !values.get(lit.var()) };
        for (index, clause) in formula.clauses().enumerate() {
            let satisfied_in = clause.iter().fold(0, |word, lit| word | true_in(lit));
            if (satisfied_in.trailing_ones() as usize) < size {
                return Err(Fault::Unsatisfied(ClauseId::of_input(index)).into());
            }
        }
        Ok(ModelBlock { values, size: size.min(ModelBlock::SIZE) })
    }

    /// Returns the variable's value in the nth model, and panics if the block has no such model.
    #[inline]
    pub fn value(&self, nth: usize, var: Var) -> bool {
        assert!(nth < self.size, "only so many assignments have been checked");
        self.values.get(var) >> nth & 1 == 1
    }
}
