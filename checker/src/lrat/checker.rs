//! The forward checker of proofs with hints: LRAT, as lrat-trim checks it with `--forward`, and LPR and LSR,
//! as dsr-trim's lsr-check does. Ours also takes ids in any order and again after a deletion, and finds the
//! RAT candidates that need no hints by itself.
//!
//! Invariant: if the formula has a model, so have the live clauses.
//!
//! - At the start they are the formula's, with the variables renamed one to one.
//! - Renaming their variables again, one to one, changes nothing of that.
//! - Deleting a clause loses no model.
//! - A lemma is added only if it is RUP, which loses no model, or has a witness that leaves one.
//!
//! The empty clause has no model. So once it is live, the formula has none. The steps are not trusted,
//! and so neither is the code that reads or makes them.

use super::assignment::{Assignment, Propagation};
use super::occurrences::Occurrences;
use super::redundancy::HintedRedundancy;
use super::same_set::SameSet;
use super::store::Store;
use crate::{ClauseId, Fault, Formula, FormulaId, Lemma, Lit, Refutation, Renumbering, Step};

/// Variables that a proof has brought in may have left with their clauses. They are renumbered when they
/// outnumber the live literals by this many, which pays for renaming those.
const MOST_DEAD_VARIABLES: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Check,
    /// A lemma is added unchecked. The invariant holds only if another checker with the same live clauses
    /// accepts it.
    ApplyOnly,
}

#[derive(Clone)]
pub struct LratChecker<'a> {
    formula: FormulaId,
    /// The live clauses, over dense variables.
    store: Store<'a>,
    variables: Renumbering,
    /// The numbering as it was before the first step.
    input_variables: Renumbering,
    /// A buffer for the dense literals of one step.
    dense_lits: Vec<Lit>,
    /// The assignment is empty between two steps.
    assignment: Assignment,
    occurrences: Occurrences,
    redundancy: HintedRedundancy,
    same_set: SameSet,
    lemmas: u64,
    /// Whether the empty clause is live.
    is_refuted: bool,
}

impl<'a> LratChecker<'a> {
    pub fn new(formula: &'a Formula) -> LratChecker<'a> {
        let (dense, variables) = Renumbering::of(formula);
        LratChecker {
            formula: formula.id(),
            store: Store::new(dense),
            input_variables: variables.clone(),
            variables,
            dense_lits: Vec::new(),
            assignment: Assignment::default(),
            occurrences: Occurrences::default(),
            redundancy: HintedRedundancy::default(),
            same_set: SameSet::default(),
            lemmas: 0,
            // Solvers write no lemma for such a formula.
            is_refuted: formula.clauses().any(<[Lit]>::is_empty),
        }
    }

    /// Checks and applies a step. A refused step has no effect, nor has any after the empty clause.
    #[inline]
    pub fn step(&mut self, step: Step<'_>) -> Result<(), Fault> {
        self.apply(step, Mode::Check)
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, step: Step<'_>, mode: Mode) -> Result<(), Fault> {
        match step {
            _ if self.is_refuted => Ok(()),
            Step::Add(lemma) if lemma.witness.is_empty() && self.variables.keeps(lemma.lits) => {
                self.add_dense(lemma, mode)
            }
            Step::Add(lemma) => self.add_renumbered(lemma, mode),
            Step::Delete { id, lits } => self.delete(id, lits),
        }
    }

    /// Whether the id names a live clause with exactly these literals, in this order.
    pub fn holds(&mut self, id: ClauseId, lits: &[Lit]) -> bool {
        self.store.get(id) == Some(dense(&mut self.variables, lits, &[], &mut self.dense_lits))
    }

    /// Returns the live clauses with their ids, in no particular order.
    pub fn live_clauses(&self) -> impl Iterator<Item = (ClauseId, Vec<Lit>)> {
        let original = |id| self.store.get(id).into_iter().flatten().map(|&lit| self.variables.original(lit));
        self.store.ids().map(move |id| (id, original(id).collect()))
    }

    /// Returns an upper bound on the number of literals in the live clauses.
    pub(super) fn size(&self) -> usize {
        self.store.size()
    }

    pub(crate) fn formula(&self) -> FormulaId {
        self.formula
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// The number of lemmas that have been added.
    pub fn lemmas(&self) -> u64 {
        self.lemmas
    }

    pub fn finish(self) -> Result<Refutation, Fault> {
        let LratChecker { formula, lemmas, is_refuted, .. } = self;
        is_refuted.then_some(Refutation { formula, lemmas }).ok_or(Fault::NoEmptyClause)
    }

    #[inline(never)]
    fn add_renumbered(&mut self, lemma: Lemma<'_>, mode: Mode) -> Result<(), Fault> {
        let Lemma { lits, witness, .. } = lemma;
        let mut buffer = std::mem::take(&mut self.dense_lits);
        let mut known = self.variables.count();
        dense(&mut self.variables, lits, witness, &mut buffer);
        if self.variables.count() > known {
            if (known - self.input_variables.count()) as usize > self.store.size() + MOST_DEAD_VARIABLES {
                self.forget_dead_variables();
                known = self.variables.count();
                dense(&mut self.variables, lits, witness, &mut buffer);
            }
            // No live clause has a variable that had no number.
            self.occurrences.expect_variables_above(known);
        }
        let (lits, witness) = buffer.split_at(lits.len());
        let added = self.add_dense(Lemma { lits, witness, ..lemma }, mode);
        self.dense_lits = buffer;
        added
    }

    #[inline(always)]
    fn add_dense(&mut self, lemma: Lemma<'_>, mode: Mode) -> Result<(), Fault> {
        if mode == Mode::Check {
            self.assignment.cover(self.variables.count());
            let checked = self.check_lemma(lemma);
            self.assignment.retract(lemma.lits);
            checked?;
        }
        self.store.insert(lemma.id, lemma.lits)?;
        self.occurrences.add(lemma.id, lemma.lits, &self.store);
        self.lemmas += 1;
        self.is_refuted = lemma.lits.is_empty();
        Ok(())
    }

    /// Numbers the variables of the live lemmas afresh. Those of the formula keep their numbers.
    #[cold]
    fn forget_dead_variables(&mut self) {
        let old = std::mem::replace(&mut self.variables, self.input_variables.clone());
        self.store.rename_lemmas(|lit| self.variables.dense(old.original(lit)));
        self.assignment = Assignment::default();
        self.occurrences = Occurrences::default();
        self.redundancy = HintedRedundancy::default();
        self.same_set = SameSet::default();
    }

    /// Tries reverse unit propagation (RUP) first. A model of the live clauses that makes the lemma false has
    /// every value that the hints propagate. If they reach a conflict, there is no such model.
    #[inline(always)]
    fn check_lemma(&mut self, lemma: Lemma<'_>) -> Result<(), Fault> {
        let LratChecker { store, assignment, variables, occurrences, redundancy, .. } = self;
        if assignment.assume_false(lemma.lits) == Propagation::Conflict {
            return Ok(());
        }
        if assignment.follow(lemma.hints, store)? == Propagation::Conflict {
            return Ok(());
        }
        redundancy.check(lemma, assignment, store, occurrences, variables)
    }

    /// Deletes by id. Any literals given must match, since they alone name the clause in DRAT output.
    #[inline(always)]
    fn delete(&mut self, id: ClauseId, lits: &[Lit]) -> Result<(), Fault> {
        if !lits.is_empty() {
            let named = dense(&mut self.variables, lits, &[], &mut self.dense_lits);
            let stored = self.store.get(id).unwrap_or_default();
            if !self.same_set.compare(stored, named, self.variables.count()) {
                return Err(Fault::WrongDeletion(id));
            }
        }
        self.store.remove(id);
        Ok(())
    }
}

/// Fills the buffer with the dense literals of a lemma and then of its witness.
#[inline]
fn dense<'l>(
    variables: &mut Renumbering,
    lits: &[Lit],
    witness: &[Lit],
    buffer: &'l mut Vec<Lit>,
) -> &'l [Lit] {
    buffer.clear();
    buffer.extend(lits.iter().map(|&lit| variables.dense(lit)));
    for &lit in witness {
        buffer.push(variables.dense(lit));
    }
    buffer
}
