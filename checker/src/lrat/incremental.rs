//! The checker of a session, whose formula gains clauses between questions. It keeps its lemmas throughout.
//!
//! Invariant: every model of the formula is a model of the live clauses.
//!
//! - A clause becomes live if it is one of the formula's, the negation of a cube that the formula refutes, or
//!   RUP. Deleting a clause loses no model.
//! - The formula only gains clauses, and so only loses models.
//!
//! [`LratChecker`](super::LratChecker) keeps only satisfiability, which is too little for a session. A lemma
//! with a witness, or one that defines a variable, may lose models, and a later clause or assumption may
//! allow just those. So such a lemma is refused here. A proof that needs one refutes a [`Case`](crate::Case)
//! of its own, and only its conclusion is kept.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::assignment::{Assignment, Propagation};
use super::store::Store;
use crate::model::check_near;
use crate::{ClauseId, Fault, Formula, Lemma, Lit, Model, RefutedCube, Renumbering, Step};

pub struct IncrementalChecker {
    formula: Formula,
    /// The live clauses, over dense variables.
    store: Store<'static>,
    variables: Renumbering,
    /// The assignment is empty between two steps.
    assignment: Assignment,
    lemmas: u64,
    /// For each clause of the formula, a literal of it that the last model made true.
    satisfiers: Vec<Lit>,
}

impl IncrementalChecker {
    /// No clause is live at first.
    pub fn new(formula: Formula) -> IncrementalChecker {
        let (store, variables) = (Store::new(Cow::Owned(Formula::new())), Renumbering::of(&formula).1);
        IncrementalChecker {
            formula,
            store,
            variables,
            assignment: Assignment::default(),
            lemmas: 0,
            satisfiers: Vec::new(),
        }
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.formula.add_clause(clause);
    }

    /// Makes the first so many variables part of the formula.
    pub fn declare_count(&mut self, variables: u32) {
        self.formula.declare_count(variables);
    }

    /// Makes the formula's clause at `index` live under this id, and panics if there is no such clause.
    pub fn use_clause(&mut self, id: ClauseId, index: usize) -> Result<(), Fault> {
        let clause = dense(&mut self.variables, self.formula.clause(index));
        self.store.insert(id, &clause)
    }

    /// Makes the negation of the cube live under this id.
    pub fn use_refuted(&mut self, id: ClauseId, refuted: &RefutedCube) -> Result<(), Fault> {
        if refuted.base != self.formula.id() {
            return Err(Fault::OtherFormula);
        }
        let negation: Vec<Lit> = refuted.cube.iter().map(|&lit| self.variables.dense(!lit)).collect();
        self.store.insert(id, &negation)
    }

    /// Checks and applies a step. A lemma must be RUP, whatever witness it has. A refused step has no effect.
    pub fn step(&mut self, step: Step<'_>) -> Result<(), Fault> {
        match step {
            Step::Add(lemma) => self.add_lemma(lemma),
            Step::Delete { id, .. } => {
                self.store.remove(id);
                Ok(())
            }
        }
    }

    fn add_lemma(&mut self, Lemma { id, lits, hints, .. }: Lemma<'_>) -> Result<(), Fault> {
        let lits = dense(&mut self.variables, lits);
        self.assignment.cover(self.variables.count());
        let outcome = match self.assignment.assume_false(&lits) {
            Propagation::Conflict => Ok(Propagation::Conflict),
            Propagation::Open => self.assignment.follow(hints, &self.store),
        };
        self.assignment.retract(&lits);
        if outcome? != Propagation::Conflict {
            return Err(Fault::NoConflict);
        }
        self.store.insert(id, &lits)?;
        self.lemmas += 1;
        Ok(())
    }

    /// Accepts literals that agree with each other, and include one of every clause of the formula.
    pub fn check_model(&mut self, lits: &[Lit]) -> Result<Model, Fault> {
        check_near(&self.formula, lits, &mut self.satisfiers)
    }

    /// Accepts a live clause that the assumptions make false. Returns those of them that do so, in their
    /// order.
    pub fn refute(&self, id: ClauseId, assumptions: &[Lit]) -> Result<RefutedCube, Fault> {
        let clause = self.store.get(id).ok_or(Fault::UnknownHint(id))?;
        let mut unmet: FxHashSet<Lit> = clause.iter().map(|&lit| !self.variables.original(lit)).collect();
        let cube = assumptions.iter().copied().filter(|lit| unmet.remove(lit)).collect();
        let refuted = RefutedCube { base: self.formula.id(), cube, lemmas: self.lemmas };
        unmet.is_empty().then_some(refuted).ok_or(Fault::NotRefuted(id))
    }
}

fn dense<'l>(variables: &mut Renumbering, lits: &'l [Lit]) -> Cow<'l, [Lit]> {
    if variables.keeps(lits) { lits.into() } else { lits.iter().map(|&lit| variables.dense(lit)).collect() }
}
