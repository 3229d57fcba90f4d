//! A lemma that repeats its first literal has a witness, or else is just a clause with a repeat: DRAT and
//! LRAT allow that. No single lemma shows which. So from the first such, two checkers take the proof, one in
//! each reading, for as long as both get on. Either reading is checked in full, so either may prove it.

use std::iter;

use tierce_checker::{Batch, Blame, Step, witness_parts};

use super::CheckError;
use super::feed::Feed;
use crate::formats::certificate::{Dialect, Kind, Rule};

/// A checker that has found no fault, and whether it has had enough steps.
pub(super) type Taken<C> = Result<(C, bool), Blame>;

pub(super) trait BatchChecker: Clone {
    /// Whether the lemmas are checked from the last.
    const IS_BACKWARD: bool = false;

    /// Takes batches until it needs no more, and hands each to `recycle`. A fault uses the checker up.
    fn take(self, batches: impl Iterator<Item = Batch>, recycle: impl Fn(Batch) + Sync) -> Taken<Self>;
}

/// A checker, or its fault, with the rule of the steps that it has been given.
struct Reading<C> {
    checker: Result<C, CheckError>,
    has_enough: bool,
    dialect: Dialect,
    reads_witnesses: bool,
}

/// The one or two readings of a proof whose steps have all been taken.
pub(super) struct Readings<C> {
    /// The readings, in the order in which they are to be finished.
    readings: Vec<Reading<C>>,
    /// Whether a witness looks like a symmetry, which mere repeats do not do by chance.
    has_symmetry: bool,
    interruption: Option<CheckError>,
}

impl<C: BatchChecker> Readings<C> {
    /// Gives the checker all the steps. If the dialect has a rule with witnesses, that is the only reading.
    pub fn of(checker: C, feed: &mut Feed<'_>, dialect: Dialect) -> Readings<C> {
        let recycle = feed.recycler();
        let plain = Dialect { rule: Rule::Rat, ..dialect };
        let mut witnessed =
            Reading { checker: Ok(checker), has_enough: false, dialect: plain, reads_witnesses: true };
        let mut batches = feed.by_ref().fuse().peekable();
        witnessed =
            witnessed.take(iter::from_fn(|| batches.next_if(|batch| !batch.has_witnesses())), &recycle);
        let (mut readings, mut has_symmetry) = (Vec::new(), false);
        if let (Ok(checker), true) = (&witnessed.checker, witnessed.wants_more())
            && dialect == plain
            && batches.peek().is_some()
        {
            let mut plain = Reading { checker: Ok(checker.clone()), reads_witnesses: false, ..witnessed };
            while plain.wants_more()
                && witnessed.wants_more()
                && let Some(batch) = batches.next()
            {
                has_symmetry |= batch.has_witnesses() && batch.steps().any(is_symmetry);
                plain = plain.take(iter::once(batch.clone()), drop);
                witnessed = witnessed.take(iter::once(batch), &recycle);
            }
            readings.push(plain.take(&mut batches, &recycle));
        }
        // The plain reading comes first, since more can be made of it. But a backward check may take long
        // to fail.
        readings.insert(if has_symmetry { 0 } else { readings.len() }, witnessed.take(batches, &recycle));
        Readings { readings, has_symmetry, interruption: feed.interruption.take() }
    }

    /// A wrong lemma mostly holds if its witness is read as further literals. So the plain reading shows
    /// nothing about the lemmas, and is dropped unless it reaches the empty clause.
    pub fn drop_open_plain_reading(&mut self) {
        self.readings.retain(|reading| reading.reads_witnesses || reading.has_enough);
    }

    /// Returns the result of the first reading that holds. An error tells the likelier reading's fault first.
    pub fn finish<T>(self, finish: impl Fn(C) -> Result<T, Blame>) -> Result<(T, Dialect), CheckError> {
        let mut faults = Vec::new();
        for Reading { checker, has_enough, dialect, .. } in self.readings {
            let fault = match (checker, &self.interruption) {
                (Err(fault), _) => fault,
                (Ok(_), Some(interruption)) if !has_enough => interruption.clone(),
                (Ok(checker), _) => match finish(checker) {
                    Ok(result) => return Ok((result, dialect)),
                    Err(blame) => CheckError::blamed(blame, dialect),
                },
            };
            faults.push((fault.in_kind(Kind::Proof(dialect)), dialect));
        }
        faults.sort_by_key(|(fault, dialect)| {
            let place = fault.line().or(fault.byte()).unwrap_or(u64::MAX);
            let progress = if C::IS_BACKWARD { u64::MAX - place } else { place };
            let is_symmetric = self.has_symmetry && dialect.rule == Rule::Sr;
            (!fault.is_rejection(), is_symmetric, progress, dialect.rule)
        });
        let (mut fault, _) = faults.pop().expect("there is a reading");
        // Only a symmetry leaves no doubt about the reading.
        if let (Some((other, dialect)), false) = (faults.pop(), self.has_symmetry) {
            if other.to_string() != fault.to_string() && other.is_rejection() {
                fault.reason += &format!(" (read as {}: {other})", dialect.name());
            } else if dialect.rule == Rule::Rat && fault.is_rejection() {
                fault = other;
            }
        }
        Err(fault)
    }
}

impl<C: BatchChecker> Reading<C> {
    fn wants_more(&self) -> bool {
        self.checker.is_ok() && !self.has_enough
    }

    fn take(mut self, batches: impl Iterator<Item = Batch>, recycle: impl Fn(Batch) + Sync) -> Reading<C> {
        let checker = match self.checker {
            Ok(checker) if !self.has_enough => checker,
            _ => return self,
        };
        let read = batches.map(|mut batch| {
            if !self.reads_witnesses {
                batch.join_witnesses();
            }
            self.dialect.rule = self.dialect.rule.max(Rule::of_batch(&batch));
            batch
        });
        match checker.take(read.fuse(), recycle) {
            Err(blame) => self.checker = Err(CheckError::blamed(blame, self.dialect)),
            Ok((checker, has_enough)) => (self.checker, self.has_enough) = (Ok(checker), has_enough),
        }
        self
    }
}

/// Whether a witness maps a literal to another, whose variable it maps too.
fn is_symmetry(step: Step<'_>) -> bool {
    let Step::Add(lemma) = step else { return false };
    let pairs = witness_parts(lemma.witness).1;
    matches!(pairs, [from, to, ..] if from != to && pairs.iter().step_by(2).any(|lit| lit.var() == to.var()))
}
