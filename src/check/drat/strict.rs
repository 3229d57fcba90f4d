//! DRAT by the definition: every lemma is RUP, or RAT on its first literal, over exactly the live
//! clauses; every deletion counts; and the empty clause is a lemma or an input.

use super::clauses::{DELETED, Holders, NONE, Ref};
use super::propagation::{Conflict, Propagator};
use crate::certificate::Step;
use crate::check::{Fault, Refutation};
use crate::cnf::{Formula, Lit};

pub struct StrictChecker {
    /// Between steps its trail holds what the live clauses imply, unless `is_outdated`.
    propagator: Propagator,
    is_outdated: bool,
    /// A live clause that the trail falsifies, or `NONE`.
    conflict: Ref,
    /// The clauses too short to be watched.
    short: Vec<Ref>,
    /// Built at the first RAT step.
    holders: Option<Holders>,
    lemmas: u64,
    is_refuted: bool,
}

impl StrictChecker {
    pub fn new(formula: &Formula) -> Result<StrictChecker, Fault> {
        let mut propagator = Propagator::new(formula)?;
        let mut short: Vec<Ref> = propagator.clauses.before(propagator.clauses.end()).collect();
        short.iter().for_each(|&clause| propagator.attach(clause));
        short.retain(|&clause| propagator.clauses.codes(clause).len() < 2);
        Ok(StrictChecker {
            propagator,
            is_outdated: true,
            conflict: NONE,
            short,
            holders: None,
            lemmas: 0,
            is_refuted: formula.clauses().any(<[Lit]>::is_empty),
        })
    }

    pub fn step(&mut self, step: Step<'_>) -> Result<(), Fault> {
        match step {
            _ if self.is_refuted => {}
            Step::Add { lits, .. } => self.add(lits)?,
            Step::Delete { lits, .. } => {
                if let Some(clause) = self.propagator.delete(lits, false) {
                    self.is_outdated |=
                        clause == self.conflict || self.propagator.implied_by(clause).is_some();
                }
            }
        }
        Ok(())
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    pub fn finish(self) -> Result<Refutation, Fault> {
        if self.is_refuted { Ok(Refutation { lemmas: self.lemmas }) } else { Err(Fault::NoEmptyClause) }
    }

    fn add(&mut self, lits: &[Lit]) -> Result<(), Fault> {
        if std::mem::take(&mut self.is_outdated) {
            self.propagator.undo_to(0);
            self.conflict = NONE;
            self.short.retain(|&clause| !self.propagator.clauses.has(clause, DELETED));
            (0..self.short.len()).for_each(|index| self.apply(self.short[index]));
        }
        let lemma = self.propagator.store(lits)?;
        if self.conflict == NONE {
            let top = self.propagator.trail.len();
            let checked = self.check(lemma);
            self.propagator.undo_to(top);
            checked?;
        }
        self.propagator.attach(lemma);
        self.holders.iter_mut().for_each(|holders| holders.add(&self.propagator.clauses, lemma));
        if self.propagator.clauses.codes(lemma).len() < 2 {
            self.short.push(lemma);
        }
        self.apply(lemma);
        self.lemmas += 1;
        self.is_refuted = lits.is_empty();
        Ok(())
    }

    fn apply(&mut self, clause: Ref) {
        if self.conflict != NONE {
            return;
        }
        if let Err(Conflict::Falsified(conflict)) = self.propagator.apply(clause) {
            self.conflict = conflict;
        } else if let [unit] = *self.propagator.clauses.codes(clause) {
            self.propagator.prefer_reason(Lit::from_code(unit), clause);
        }
    }

    fn check(&mut self, lemma: Ref) -> Result<(), Fault> {
        let propagator = &mut self.propagator;
        let lits = propagator.clauses.pivot_first(lemma);
        if propagator.refute(lits.iter().copied()).is_err() {
            return Ok(());
        }
        let pivot = *lits.first().ok_or(Fault::NoPropagationConflict)?;
        let (clauses, shared) = (&propagator.clauses, propagator.trail.len());
        let holders = self.holders.get_or_insert_with(|| Holders::of(clauses, clauses.before(lemma)));
        for candidate in holders.holding(!pivot, |clause| !clauses.has(clause, DELETED)) {
            let others: Vec<Lit> = propagator.clauses.lits(candidate).filter(|&lit| lit != !pivot).collect();
            if propagator.refute(others).is_ok() {
                let clauses = &propagator.clauses;
                return Err(Fault::NotRedundant {
                    pivot: clauses.variables.original(pivot),
                    candidate: Some(clauses.shown(candidate)),
                });
            }
            propagator.undo_to(shared);
        }
        Ok(())
    }
}
