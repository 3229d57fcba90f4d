//! A proof is read on one thread while others check it.

use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::{iter, panic, thread};

use super::{CheckError, CheckOptions};
use crate::certificate::{Batch, Derivation, Malformed, ProofFormat, ProofReader, Step};
use crate::check::{BackwardChecker, Blame, Fault, Refutation, StrictChecker, check_batches};
use crate::cnf::Formula;
use crate::stop::Stop;

/// How many batches the reader may be ahead.
const QUEUE: usize = 3;
/// One DRAT step may take long, so the clock is read more often than once a batch.
const STEPS_PER_LOOK: usize = 64;

pub(super) fn check(
    formula: &Formula,
    mut reader: ProofReader<'_>,
    format: ProofFormat,
    options: &CheckOptions,
    derivation: &mut Option<Derivation>,
) -> Result<Refutation, CheckError> {
    let (to_checker, batches) = sync_channel(QUEUE);
    let (to_reader, spare) = channel::<Batch>();
    thread::scope(|scope| {
        let reading = scope.spawn(move || {
            loop {
                let mut batch = spare.try_recv().unwrap_or_default();
                batch.clear();
                let has_more = reader.fill(&mut batch);
                let is_last = !matches!(has_more, Ok(true));
                if to_checker.send((batch, has_more.err())).is_err() || is_last {
                    return reader.first_repeat;
                }
            }
        });
        let feed = Feed { batches, to_reader, format, stop: &options.stop, setback: None };
        let mut result = if format.is_lrat() {
            *derivation = options.keeps_derivation.then(Derivation::default);
            feed.lrat(formula, derivation)
        } else {
            *derivation = options.keeps_derivation.then(Derivation::reversed);
            feed.drat(formula, options.strict, derivation)
        };
        let first_repeat = reading.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
        if let (Err(error), Some(place)) = (&mut result, first_repeat)
            && error.is_rejection()
        {
            error.reason += &format!(
                "; this looks like a PR proof (DPR or LPR), since the lemma at {place} repeats its first \
                 literal, and only DRAT, RUP and LRAT are checked"
            );
        }
        result
    })
}

struct Feed<'a> {
    batches: Receiver<(Batch, Option<Malformed>)>,
    to_reader: Sender<Batch>,
    format: ProofFormat,
    stop: &'a Stop,
    /// Why the batches end early. It counts only if the empty clause does not come before.
    setback: Option<CheckError>,
}

impl Feed<'_> {
    fn next(&mut self) -> Option<Batch> {
        let (batch, malformed) = self.batches.recv().ok()?;
        if self.stop.has_fired() {
            self.setback = Some(Fault::Stopped.into());
            return None;
        }
        self.setback = malformed.map(CheckError::from);
        Some(batch)
    }

    fn lrat(
        mut self,
        formula: &Formula,
        derivation: &mut Option<Derivation>,
    ) -> Result<Refutation, CheckError> {
        let to_reader = self.to_reader.clone();
        let batches = iter::from_fn(|| {
            let batch = self.next()?;
            if let Some(derivation) = derivation {
                derivation.extend(&batch);
            }
            Some(batch)
        });
        let has_cores = thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        let checked = check_batches(formula, batches, has_cores, |spent| drop(to_reader.send(spent)));
        checked.map_err(|blame| match self.setback {
            Some(setback) if blame.step.is_none() => setback,
            _ => CheckError::blamed(blame, self.format),
        })
    }

    /// Hints come from the backward check, so a strict check that must give them is both.
    fn drat(
        mut self,
        formula: &Formula,
        is_strict: bool,
        derivation: &mut Option<Derivation>,
    ) -> Result<Refutation, CheckError> {
        let (format, stop) = (self.format, self.stop);
        let blamed = |blame| CheckError::blamed(blame, format);
        if !is_strict {
            let mut backward = BackwardChecker::new(formula)?;
            self.apply_steps(|step, place| {
                backward.step(step, place)?;
                Ok(backward.has_conflict())
            })?;
            drop(self);
            return backward.finish(derivation.as_mut(), stop).map_err(blamed);
        }
        let mut strict = StrictChecker::new(formula)?;
        let mut backward = if derivation.is_some() { Some(BackwardChecker::new(formula)?) } else { None };
        self.apply_steps(|step, place| {
            strict.step(step)?;
            if let Some(backward) = &mut backward {
                backward.step(step, place)?;
            }
            Ok(strict.is_refuted())
        })?;
        drop(self);
        let refutation = strict.finish()?;
        // A proof that rests on deleting a unit is valid, but cannot be given hints.
        if let Some(backward) = backward
            && backward.finish(derivation.as_mut(), stop).is_err()
        {
            *derivation = None;
        }
        Ok(refutation)
    }

    /// Passes each step with its place to `apply`, until that says that it has enough.
    fn apply_steps(
        &mut self,
        mut apply: impl FnMut(Step<'_>, u64) -> Result<bool, Fault>,
    ) -> Result<(), CheckError> {
        while let Some(batch) = self.next() {
            for (index, (step, &place)) in batch.steps().zip(&batch.places).enumerate() {
                if index % STEPS_PER_LOOK == 0 && self.stop.has_fired() {
                    return Err(Fault::Stopped.into());
                }
                match apply(step, place) {
                    Ok(true) => return Ok(()),
                    Ok(false) => {}
                    Err(fault) => {
                        return Err(CheckError::blamed(Blame::of_step(fault, step, place), self.format));
                    }
                }
            }
            // After the last batch nobody wants it back.
            let _ = self.to_reader.send(batch);
        }
        self.setback.take().map_or(Ok(()), Err)
    }
}
