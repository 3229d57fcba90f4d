//! A symmetry that has been broken, as far as it takes to tell the user.

use tierce_checker::{Lit, Var};

use super::permutation::Permutation;
use crate::base::cnf::sorted_set;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymmetryKind {
    /// Each of the variables can take the place of any other.
    Interchangeable,
    /// The one variable can take the place of its negation.
    Negatable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry {
    pub kind: SymmetryKind,
    /// The variables that stand for what is symmetric, such as the colours of one vertex, ascending.
    pub variables: Vec<Var>,
    /// The number of variables that one such exchange or negation changes in all.
    pub moved: usize,
}

impl Symmetry {
    /// `example` maps one of the literals to another.
    pub(super) fn interchangeable(lits: &[Lit], example: &Permutation) -> Symmetry {
        let variables = sorted_set(lits.iter().map(|lit| lit.var()));
        Symmetry { kind: SymmetryKind::Interchangeable, variables, moved: example.pairs().len() }
    }

    pub(super) fn negatable(lit: Lit, flip: &Permutation) -> Symmetry {
        Symmetry { kind: SymmetryKind::Negatable, variables: vec![lit.var()], moved: flip.pairs().len() }
    }

    /// Returns the symmetry of a formula that has this one's variable v as `variable(v)`, in the same order.
    pub fn translated(self, variable: impl Fn(Var) -> Var) -> Symmetry {
        Symmetry { variables: self.variables.into_iter().map(variable).collect(), ..self }
    }
}
