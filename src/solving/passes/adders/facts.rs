//! What the search has found to hold in the AIG under all inputs, each with how the proof will derive it.

use tierce_checker::{Lit, Var};

use super::form::LinearForm;

/// The clauses from which a fact follows by unit propagation, under each assignment to the splits.
#[derive(Clone, Default)]
pub struct Reasons {
    pub gates: Vec<Var>,
    /// The indices of earlier lemmas.
    pub lemmas: Vec<usize>,
    pub splits: Vec<Var>,
}

pub struct Lemma {
    pub clause: Vec<Lit>,
    pub reasons: Reasons,
}

/// A linear form of a few nodes that is always 0, such as `a + b + c - sum - 2 carry` for a full adder.
pub struct Relation {
    pub form: LinearForm,
    pub reasons: Reasons,
}

/// A relation, by its index, with the factor that it is added with.
#[derive(Clone, Copy, Debug)]
pub struct Multiple {
    pub relation: usize,
    pub factor: i64,
}

#[derive(Default)]
pub struct Facts {
    pub lemmas: Vec<Lemma>,
    pub relations: Vec<Relation>,
}

impl Facts {
    pub fn add_relation(&mut self, form: LinearForm, reasons: Reasons) -> Multiple {
        self.relations.push(Relation { form, reasons });
        Multiple { relation: self.relations.len() - 1, factor: 1 }
    }
}
