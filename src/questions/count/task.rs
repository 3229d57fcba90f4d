//! A formula with the role that each variable has in its count.

use tierce_checker::{Formula, Lit, Var};

use super::tally::{Product, Tally};
use crate::solving::kernel::Component;

#[derive(Clone, Default)]
pub enum VariableRole {
    /// Models that differ only in hidden variables count as one. A variable that has been removed is hidden.
    #[default]
    Hidden,
    Counted,
    /// The variable is counted with these weights: for false, for true, and the sum of the two.
    Weighted(Box<[Tally; 3]>),
}

impl VariableRole {
    /// Returns the role of a variable with these weights for false and for true.
    pub fn weighted([if_false, if_true]: [Tally; 2]) -> VariableRole {
        VariableRole::Weighted(Box::new([if_false.clone(), if_true.clone(), if_false + if_true]))
    }

    pub fn is_hidden(&self) -> bool {
        matches!(self, VariableRole::Hidden)
    }

    /// Returns the weight of a literal of this variable, if the variable is weighted.
    pub fn weight(&self, lit: Lit) -> Option<&Tally> {
        match self {
            VariableRole::Weighted(weights) => Some(&weights[usize::from(lit.is_positive())]),
            VariableRole::Hidden | VariableRole::Counted => None,
        }
    }

    pub fn is_traced(&self) -> bool {
        matches!(self, VariableRole::Weighted(weights) if weights[0].number().is_none())
    }
}

pub struct CountingTask {
    /// The clauses, each a sorted set of two literals or more.
    pub formula: Formula,
    /// The role of each variable, indexed by its number.
    pub roles: Vec<VariableRole>,
}

impl CountingTask {
    /// Returns the roles of a part's variables, indexed as the part numbers them.
    pub fn roles_in(part: &Component, roles: &[VariableRole]) -> Vec<VariableRole> {
        let own = part.problem.originals().map(|var| roles[var.index()].clone());
        std::iter::once(VariableRole::Hidden).chain(own).collect()
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + use<> {
        Var::up_to(self.roles.len() as u32 - 1)
    }

    pub fn is_hidden(&self, var: Var) -> bool {
        self.roles[var.index()].is_hidden()
    }

    /// Whether any clause has a hidden variable.
    pub fn has_hidden(&self) -> bool {
        self.formula.literals().iter().any(|lit| self.is_hidden(lit.var()))
    }
}

impl Product {
    /// Multiplies by the factor of a variable that is fixed to this literal.
    pub fn times_fixed(&mut self, role: &VariableRole, lit: Lit) {
        if let Some(weight) = role.weight(lit) {
            self.times(weight.clone());
        }
    }

    /// Multiplies by the factor of a variable that may have either value.
    pub fn times_free(&mut self, role: &VariableRole) {
        match role {
            VariableRole::Hidden => {}
            VariableRole::Counted => self.times_power_of_two(1),
            VariableRole::Weighted(weights) => self.times(weights[2].clone()),
        }
    }
}
