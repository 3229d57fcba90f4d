//! Handing a proof to the checker for its dialect.

use std::cell::Cell;
use std::thread;

use tierce_checker::{
    BackwardChecker, Batch, Blame, Fault, Formula, LratChecker, Refutation, Spare, Step, StrictChecker,
    check_batches,
};

use super::feed::Feed;
use super::readings::{BatchChecker, Readings, Taken};
use super::{CheckError, CheckOptions};
use crate::base::stop::Stop;
use crate::formats::certificate::{Derivation, Dialect, Kind, ProofReader, Rule, Scanner, Syntax};

/// A step without hints may take long, so the stop is looked at more often than once a batch. It is also
/// looked at before each lemma with a witness.
const STEPS_PER_STOP_CHECK: usize = 64;

/// The result of a check, together with the dialect in which the proof holds.
type InDialect<T> = Result<(T, Dialect), CheckError>;

/// Checks that a proof refutes the formula. Also returns its derivation, if the options need one and the
/// proof can be given hints.
pub(super) fn refute(
    formula: &Formula,
    scanner: Scanner<'_>,
    dialect: Dialect,
    options: &CheckOptions,
) -> InDialect<(Refutation, Option<Derivation>)> {
    let Some(checker) = &options.second_checker else {
        return refute_alone(formula, scanner, dialect, options);
    };
    let keeping = CheckOptions { keeps_derivation: true, ..options.clone() };
    let ((refutation, derivation), dialect) = refute_alone(formula, scanner, dialect, &keeping)?;
    checker
        .confirm(formula, derivation.as_ref(), &options.stop)
        .map_err(|error| error.in_kind(Kind::Proof(dialect)))?;
    Ok(((refutation, derivation), dialect))
}

fn refute_alone(
    formula: &Formula,
    scanner: Scanner<'_>,
    dialect: Dialect,
    options: &CheckOptions,
) -> InDialect<(Refutation, Option<Derivation>)> {
    let stop = &options.stop;
    let backward = |checker: BackwardChecker| {
        let mut lemmas = options.keeps_derivation.then(Batch::default);
        Ok((checker.finish(lemmas.as_mut(), || stop.has_fired())?, lemmas.map(Derivation::reversed)))
    };
    if dialect.is_hinted() {
        let (readings, mut derivation) = read(LratChecker::new(formula), scanner, dialect, options);
        let (refutation, dialect) = readings.finish(|checker| Ok(checker.finish()?))?;
        if let (Some(derivation), Rule::Rat) = (&mut derivation, dialect.rule) {
            derivation.join_witnesses();
        }
        Ok(((refutation, derivation), dialect))
    } else if options.strict {
        let hinting = options.keeps_derivation.then(|| BackwardChecker::new(formula)).transpose()?;
        let checker = Strict { checker: StrictChecker::new(formula, Spare::Nothing)?, hinting, stop };
        read(checker, scanner, dialect, options).0.finish(|Strict { checker, hinting, .. }| {
            // A proof that rests on deleting a unit is valid, but cannot be given hints.
            Ok((checker.finish()?, hinting.and_then(|hinting| backward(hinting).ok()?.1)))
        })
    } else {
        let deletes_units = &Cell::new(false);
        let checker = Backward { checker: BackwardChecker::new(formula)?, stop, deletes_units };
        let outcome = read(checker, scanner, dialect, options).0.finish(|taken| backward(taken.checker));
        outcome.map_err(|mut error| {
            if deletes_units.get() && error.lemma.as_ref().is_some_and(|lemma| !lemma.is_empty()) {
                error.reason += "; the proof deletes units, which counts only with `--strict`";
            }
            error
        })
    }
}

/// Checks every lemma, and gives their number, and the refutation if they make one.
pub(super) fn follow(
    formula: &Formula,
    scanner: Scanner<'_>,
    dialect: Dialect,
    options: &CheckOptions,
) -> InDialect<(u64, Option<Refutation>)> {
    if dialect.is_hinted() {
        let readings = read_open(LratChecker::new(formula), scanner, dialect, options);
        return readings.finish(|checker| Ok((checker.lemmas(), checker.finish().ok())));
    }
    // satsuma, for one, deletes units that its later lemmas need.
    let spare = if options.strict { Spare::Nothing } else { Spare::UnitsAndReasons };
    let checker = Strict { checker: StrictChecker::new(formula, spare)?, hinting: None, stop: &options.stop };
    let readings = read_open(checker, scanner, dialect, options);
    readings.finish(|Strict { checker, .. }| Ok((checker.lemmas(), checker.finish().ok())))
}

/// Reads a proof that need not reach the empty clause. A repeat is taken for a witness, unless the user has
/// called the proof DRAT or LRAT.
fn read_open<C: BatchChecker>(
    checker: C,
    scanner: Scanner<'_>,
    dialect: Dialect,
    options: &CheckOptions,
) -> Readings<C> {
    let mut readings = read(checker, scanner, dialect, options).0;
    if options.expected.kind.is_none() || dialect.syntax == Syntax::Frat {
        readings.drop_open_plain_reading();
    }
    readings
}

/// Gives the checker the proof's steps. Also returns a copy of the lemmas, if they have hints and the options
/// ask for a derivation.
fn read<C: BatchChecker>(
    checker: C,
    scanner: Scanner<'_>,
    dialect: Dialect,
    options: &CheckOptions,
) -> (Readings<C>, Option<Derivation>) {
    Feed::of(ProofReader::new(scanner, dialect), &options.stop, |mut feed| {
        feed.copy = (dialect.is_hinted() && options.keeps_derivation).then(Derivation::default);
        let readings = Readings::of(checker, &mut feed, dialect);
        (readings, feed.copy)
    })
}

impl BatchChecker for LratChecker<'_> {
    fn take(self, batches: impl Iterator<Item = Batch>, recycle: impl Fn(Batch) + Sync) -> Taken<Self> {
        let has_cores = thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        let checker = check_batches(self, batches, has_cores, recycle)?;
        let is_refuted = checker.is_refuted();
        Ok((checker, is_refuted))
    }
}

#[derive(Clone)]
struct Backward<'a> {
    checker: BackwardChecker,
    stop: &'a Stop,
    deletes_units: &'a Cell<bool>,
}

impl BatchChecker for Backward<'_> {
    const IS_BACKWARD: bool = true;

    fn take(mut self, batches: impl Iterator<Item = Batch>, recycle: impl Fn(Batch) + Sync) -> Taken<Self> {
        let has_enough = apply_steps(batches, recycle, self.stop, |step, place| {
            if let Step::Delete { lits: [_], .. } = step {
                self.deletes_units.set(true);
            }
            self.checker.step(step, place)?;
            Ok(self.checker.has_conflict())
        })?;
        Ok((self, has_enough))
    }
}

#[derive(Clone)]
struct Strict<'a> {
    checker: StrictChecker,
    /// Hints come from the backward check, so a strict check that must give them is both.
    hinting: Option<BackwardChecker>,
    stop: &'a Stop,
}

impl BatchChecker for Strict<'_> {
    fn take(mut self, batches: impl Iterator<Item = Batch>, recycle: impl Fn(Batch) + Sync) -> Taken<Self> {
        let has_enough = apply_steps(batches, recycle, self.stop, |step, place| {
            self.checker.step(step)?;
            if let Some(hinting) = &mut self.hinting {
                hinting.step(step, place)?;
            }
            Ok(self.checker.is_refuted())
        })?;
        Ok((self, has_enough))
    }
}

/// Passes each step with its place to `apply`, until that says that it has enough.
fn apply_steps(
    batches: impl Iterator<Item = Batch>,
    recycle: impl Fn(Batch),
    stop: &Stop,
    mut apply: impl FnMut(Step<'_>, u64) -> Result<bool, Fault>,
) -> Result<bool, Blame> {
    for batch in batches {
        for (index, (step, &place)) in batch.steps().zip(&batch.places).enumerate() {
            if (index % STEPS_PER_STOP_CHECK == 0 || Rule::of(step) > Rule::Rat) && stop.has_fired() {
                return Err(Fault::Stopped.into());
            }
            if apply(step, place).map_err(|fault| Blame::of_step(fault, step, place))? {
                return Ok(true);
            }
        }
        recycle(batch);
    }
    Ok(false)
}
