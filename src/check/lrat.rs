//! The LRAT checker. Invariant: if the formula is satisfiable, so are the live clauses. A lemma is
//! added only if it is RUP, or RAT on its first literal, over them.

use super::Refutation;
use super::assignment::{Assignment, Outcome};
use super::fault::Fault;
use super::store::Store;
use crate::certificate::{Hint, Step};
use crate::cnf::{ClauseId, Formula, Lit, Renumbering};

pub struct LratChecker<'a> {
    store: Store<'a>,
    variables: Renumbering,
    assignment: Assignment,
    /// The clause being deleted, over dense variables.
    deleted: Vec<Lit>,
    /// Built at the first RAT step.
    occurrences: Option<Occurrences>,
    lemmas: u64,
    is_refuted: bool,
}

impl<'a> LratChecker<'a> {
    pub fn new(formula: &'a Formula) -> LratChecker<'a> {
        let (dense, variables) = Renumbering::of(formula);
        LratChecker {
            store: Store::new(dense),
            variables,
            assignment: Assignment::default(),
            deleted: Vec::new(),
            occurrences: None,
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

    /// Applies a step that another checker is checking.
    pub(super) fn mirror(&mut self, step: Step<'_>) -> Result<(), Fault> {
        match step {
            Step::Add { id, lits, .. } if !self.is_refuted => self.add(id, lits, None),
            step => self.step(step),
        }
    }

    /// Whether the id names a live clause with exactly these literals, in this order.
    pub fn holds(&mut self, id: ClauseId, lits: &[Lit]) -> bool {
        let lits = lits.iter().map(|&lit| self.variables.dense(lit));
        self.store.get(id).is_some_and(|stored| stored.iter().copied().eq(lits))
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub fn finish(self) -> Result<Refutation, Fault> {
        if self.is_refuted { Ok(Refutation { lemmas: self.lemmas }) } else { Err(Fault::NoEmptyClause) }
    }

    fn add(&mut self, id: ClauseId, lits: &[Lit], hints: Option<&[Hint]>) -> Result<(), Fault> {
        if self.variables.keeps(lits) {
            return self.add_dense(id, lits, hints);
        }
        let dense: Vec<Lit> = lits.iter().map(|&lit| self.variables.dense(lit)).collect();
        self.add_dense(id, &dense, hints)
    }

    fn add_dense(&mut self, id: ClauseId, lits: &[Lit], hints: Option<&[Hint]>) -> Result<(), Fault> {
        self.assignment.cover(self.variables.count());
        if let Some(hints) = hints {
            let checked = self.check_lemma(lits, hints);
            self.assignment.retract(lits);
            checked?;
        }
        self.store.insert(id, lits)?;
        if let Some(occurrences) = &mut self.occurrences {
            occurrences.add(id, lits);
            // Deleted clauses stay listed; starting afresh keeps memory in step with live ones.
            if occurrences.entries > 2 * self.store.size() + 4 * occurrences.lists.len() {
                self.occurrences = None;
            }
        }
        self.lemmas += 1;
        self.is_refuted = lits.is_empty();
        Ok(())
    }

    /// A deletion is always sound. Its literals, if given, are compared for the sake of DRAT
    /// output, where they alone name the clause.
    #[inline]
    fn delete(&mut self, id: ClauseId, lits: &[Lit]) -> Result<(), Fault> {
        if !lits.is_empty() {
            self.deleted.clear();
            self.deleted.extend(lits.iter().map(|&lit| self.variables.dense(lit)));
            self.assignment.cover(self.variables.count());
            let stored = self.store.get(id).unwrap_or_default();
            let is_same = stored == self.deleted
                || self.assignment.is_subset(stored, &self.deleted)
                    && self.assignment.is_subset(&self.deleted, stored);
            if !is_same {
                return Err(Fault::WrongDeletion(id));
            }
        }
        self.store.remove(id);
        Ok(())
    }

    fn check_lemma(&mut self, lemma: &[Lit], hints: &[Hint]) -> Result<(), Fault> {
        if self.assignment.assume_false(lemma) == Outcome::Conflict {
            return Ok(());
        }
        if self.assignment.follow(hints, &self.store)? == Outcome::Conflict {
            return Ok(());
        }
        let pivot = *lemma.first().ok_or(Fault::NoConflict)?;
        self.check_rat(pivot, hints)
    }

    /// The candidates are found here. Trusting the proof to list them all would be unsound.
    #[cold]
    fn check_rat(&mut self, pivot: Lit, hints: &[Hint]) -> Result<(), Fault> {
        let LratChecker { store, assignment, variables, occurrences, .. } = self;
        let shown = variables.original(pivot);
        let shared = assignment.trail.len();
        let mut resolve = |candidate: &[Lit], group: &[Hint]| {
            let others = candidate.iter().copied().filter(|&lit| lit != !pivot);
            let outcome = match assignment.falsify(others) {
                Outcome::Conflict => Ok(Outcome::Conflict),
                Outcome::Open => assignment.follow(group, store),
            };
            assignment.undo_to(shared);
            outcome
        };
        let mut listed = Vec::new();
        for (index, hint) in hints.iter().enumerate().filter(|(_, hint)| hint.is_candidate()) {
            let candidate = hint.id();
            let clause = store.get(candidate).ok_or(Fault::UnknownHint(candidate))?;
            if !clause.contains(&!pivot) {
                return Err(Fault::NotACandidate { pivot: shown, candidate });
            }
            if resolve(clause, &hints[index + 1..])? == Outcome::Open {
                return Err(Fault::OpenGroup(candidate));
            }
            listed.push(candidate);
        }
        listed.sort_unstable();
        let occurrences = occurrences.get_or_insert_with(|| Occurrences::of(store));
        for (candidate, clause) in occurrences.holding(!pivot, store) {
            if listed.binary_search(&candidate).is_err() && resolve(clause, &[])? == Outcome::Open {
                return Err(Fault::MissingCandidate { pivot: shown, candidate });
            }
        }
        Ok(())
    }
}

/// For each literal, at least the live clauses that hold it.
#[derive(Default)]
struct Occurrences {
    lists: Vec<Vec<ClauseId>>,
    entries: usize,
}

impl Occurrences {
    fn of(store: &Store<'_>) -> Occurrences {
        let mut occurrences = Occurrences::default();
        for id in store.ids() {
            occurrences.add(id, store.get(id).unwrap_or_default());
        }
        occurrences
    }

    fn add(&mut self, id: ClauseId, clause: &[Lit]) {
        for lit in clause {
            if self.lists.len() <= lit.index() {
                self.lists.resize_with(lit.index() + 1, Vec::new);
            }
            self.lists[lit.index()].push(id);
        }
        self.entries += clause.len();
    }

    fn holding<'s>(&mut self, lit: Lit, store: &'s Store<'_>) -> Vec<(ClauseId, &'s [Lit])> {
        let mut found = Vec::new();
        if let Some(list) = self.lists.get_mut(lit.index()) {
            list.retain(|&id| {
                let clause = store.get(id).filter(|clause| clause.contains(&lit));
                found.extend(clause.map(|clause| (id, clause)));
                clause.is_some()
            });
        }
        found
    }
}
