//! The LRAT checker. Invariant: if the formula has a model, so have the live clauses.
//!
//! - At the start they are the formula's, with the variables renamed one to one.
//! - Renaming their variables again, one to one, changes nothing of that.
//! - Deleting a clause loses no model.
//! - A lemma is added only if it is RUP, which loses no model, or RAT, which leaves one.
//!
//! The empty clause has no model. So once it is live, the formula has none. The steps are not trusted,
//! and so neither is the code that reads or makes them.

use super::assignment::{Assignment, Outcome};
use super::occurrences::Occurrences;
use super::same_set::SameSet;
use super::store::Store;
use crate::certificate::{Hint, Step};
use crate::check::{Fault, Refutation};
use crate::cnf::{ClauseId, Formula, Lit, Renumbering};

/// Variables that a proof has brought in may have left with their clauses. They are sorted out when they
/// outnumber the live literals by this many, which pays for renaming those.
const SPARE_VARIABLES: usize = 1 << 14;

#[derive(Clone)]
pub struct LratChecker<'a> {
    /// The live clauses, over dense variables.
    store: Store<'a>,
    variables: Renumbering,
    /// The same at the start.
    input_variables: Renumbering,
    /// For the dense literals of one step, and the candidates that its hints have dealt with.
    spare_lits: Vec<Lit>,
    checked: Vec<ClauseId>,
    /// Empty between two steps.
    assignment: Assignment,
    occurrences: Occurrences,
    same_set: SameSet,
    lemmas: u64,
    /// Whether the empty clause is live.
    is_refuted: bool,
}

impl<'a> LratChecker<'a> {
    pub fn new(formula: &'a Formula) -> LratChecker<'a> {
        let (dense, variables) = Renumbering::of(formula);
        LratChecker {
            store: Store::new(dense),
            input_variables: variables.clone(),
            variables,
            spare_lits: Vec::new(),
            checked: Vec::new(),
            assignment: Assignment::default(),
            occurrences: Occurrences::default(),
            same_set: SameSet::default(),
            lemmas: 0,
            // Solvers write no lemma for such a formula.
            is_refuted: formula.clauses().any(<[Lit]>::is_empty),
        }
    }

    /// Checks and applies a step. Steps after the empty clause are ignored.
    #[inline]
    pub fn step(&mut self, step: Step<'_>) -> Result<(), Fault> {
        match step {
            _ if self.is_refuted => Ok(()),
            Step::Add { id, lits, hints } => self.add(id, lits, Some(hints)),
            Step::Delete { id, lits } => self.delete(id, lits),
        }
    }

    /// Applies a step without checking it. The invariant holds only if another checker with the same
    /// live clauses accepts the step.
    pub(super) fn mirror(&mut self, step: Step<'_>) -> Result<(), Fault> {
        match step {
            _ if self.is_refuted => Ok(()),
            Step::Add { id, lits, .. } => self.add(id, lits, None),
            Step::Delete { id, lits } => self.delete(id, lits),
        }
    }

    /// Whether the id names a live clause with exactly these literals, in this order.
    pub fn holds(&mut self, id: ClauseId, lits: &[Lit]) -> bool {
        self.store.get(id) == Some(dense(&mut self.variables, lits, &mut self.spare_lits))
    }

    /// A bound on the literals of the live clauses.
    pub fn size(&self) -> usize {
        self.store.size()
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub fn finish(self) -> Result<Refutation, Fault> {
        if self.is_refuted { Ok(Refutation { lemmas: self.lemmas }) } else { Err(Fault::NoEmptyClause) }
    }

    /// Without hints, the lemma is not checked.
    #[inline]
    fn add(&mut self, id: ClauseId, lits: &[Lit], hints: Option<&[Hint]>) -> Result<(), Fault> {
        if self.variables.keeps(lits) {
            return self.add_dense(id, lits, hints);
        }
        let mut spare = std::mem::take(&mut self.spare_lits);
        let mut known = self.variables.count();
        dense(&mut self.variables, lits, &mut spare);
        if self.variables.count() > known {
            if (known - self.input_variables.count()) as usize > self.store.size() + SPARE_VARIABLES {
                self.forget_dead_variables();
                known = self.variables.count();
                dense(&mut self.variables, lits, &mut spare);
            }
            // No live clause has a variable that had no number.
            self.occurrences.expect_variables_above(known);
        }
        let added = self.add_dense(id, &spare, hints);
        self.spare_lits = spare;
        added
    }

    #[inline]
    fn add_dense(&mut self, id: ClauseId, lemma: &[Lit], hints: Option<&[Hint]>) -> Result<(), Fault> {
        if let Some(hints) = hints {
            self.assignment.cover(self.variables.count());
            let checked = self.check_lemma(lemma, hints);
            self.assignment.retract(lemma);
            checked?;
        }
        self.store.insert(id, lemma)?;
        self.occurrences.add(id, lemma, &self.store);
        self.lemmas += 1;
        self.is_refuted = lemma.is_empty();
        Ok(())
    }

    /// Numbers the variables of the live lemmas afresh. Those of the formula keep their numbers.
    #[cold]
    fn forget_dead_variables(&mut self) {
        let old = std::mem::replace(&mut self.variables, self.input_variables.clone());
        self.store.rename_lemmas(|lit| self.variables.dense(old.original(lit)));
        self.assignment = Assignment::default();
        self.occurrences = Occurrences::default();
        self.same_set = SameSet::default();
    }

    /// RUP: suppose that a model of the live clauses makes the lemma false. It then has every value
    /// that the hints propagate. If they reach a conflict, there is no such model.
    fn check_lemma(&mut self, lemma: &[Lit], hints: &[Hint]) -> Result<(), Fault> {
        if self.assignment.assume_false(lemma) == Outcome::Conflict {
            return Ok(());
        }
        if self.assignment.follow(hints, &self.store)? == Outcome::Conflict {
            return Ok(());
        }
        let Some(&pivot) = lemma.first() else { return Err(Fault::NoConflict) };
        self.check_rat(pivot, hints)
    }

    /// RAT: there may be such a model. Making the pivot true in it satisfies the lemma, and can harm
    /// only the candidates, the clauses with the pivot's negation. So it is still a model if every
    /// candidate has another true literal.
    #[inline(never)]
    fn check_rat(&mut self, pivot: Lit, hints: &[Hint]) -> Result<(), Fault> {
        let LratChecker { store, assignment, variables, occurrences, checked, .. } = self;
        let shown = variables.original(pivot);
        checked.clear();
        for (index, hint) in hints.iter().enumerate() {
            if !hint.is_candidate() {
                continue;
            }
            let candidate = hint.id();
            let clause = store.get(candidate).ok_or(Fault::UnknownHint(candidate))?;
            if !clause.contains(&!pivot) {
                return Err(Fault::NotACandidate { pivot: shown, candidate });
            }
            if !assignment.needs_other_literal(clause, !pivot, &hints[index + 1..], store)? {
                return Err(Fault::OpenGroup(candidate));
            }
            checked.push(candidate);
        }
        checked.sort_unstable();
        // The proof may have left candidates out, so they are all looked up.
        for &candidate in occurrences.holding(!pivot, store) {
            if checked.binary_search(&candidate).is_ok() {
                continue;
            }
            let Some(clause) = store.get(candidate).filter(|clause| clause.contains(&!pivot)) else {
                continue;
            };
            if !assignment.needs_other_literal(clause, !pivot, &[], store)? {
                return Err(Fault::MissingCandidate { pivot: shown, candidate });
            }
        }
        Ok(())
    }

    /// The literals, if given, are compared for the sake of DRAT output, where they alone name the
    /// clause.
    #[inline]
    fn delete(&mut self, id: ClauseId, lits: &[Lit]) -> Result<(), Fault> {
        if !lits.is_empty() {
            let named = dense(&mut self.variables, lits, &mut self.spare_lits);
            let stored = self.store.get(id).unwrap_or_default();
            if !self.same_set.compare(stored, named, self.variables.count()) {
                return Err(Fault::WrongDeletion(id));
            }
        }
        self.store.remove(id);
        Ok(())
    }
}

#[inline]
fn dense<'l>(variables: &mut Renumbering, lits: &[Lit], spare: &'l mut Vec<Lit>) -> &'l [Lit] {
    spare.clear();
    spare.extend(lits.iter().map(|&lit| variables.dense(lit)));
    spare
}
