//! A proof is read on one thread while another checks it.

use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::{panic, thread};

use super::{CheckError, CheckOptions};
use crate::certificate::{Batch, Derivation, Malformed, ProofFormat, ProofReader, Step};
use crate::check::{BackwardChecker, Fault, LratChecker, Refutation, StrictChecker};
use crate::cnf::Formula;
use crate::stop::Stop;

const QUEUE: usize = 4;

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
                let is_last = !matches!(has_more, Ok(true)) || options.stop.has_fired();
                if to_checker.send((batch, has_more.err())).is_err() || is_last {
                    return reader.first_repeat;
                }
            }
        });
        let steps = Steps { batches, to_reader, format, stop: &options.stop };
        let result = match format.is_lrat() {
            true => lrat(
                formula,
                steps,
                options.keeps_derivation.then(|| derivation.insert(Derivation::default())),
            ),
            false => drat(formula, steps, options, derivation),
        };
        let first_repeat = reading.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
        result.map_err(|mut error| {
            if let Some(place) = first_repeat.filter(|_| error.is_rejection()) {
                error.reason += &format!(
                    "; this looks like a PR proof (DPR or LPR), since the lemma at {place} repeats its first \
                     literal, and only DRAT, RUP and LRAT are checked"
                );
            }
            error
        })
    })
}

struct Steps<'a> {
    batches: Receiver<(Batch, Option<Malformed>)>,
    to_reader: Sender<Batch>,
    format: ProofFormat,
    stop: &'a Stop,
}

impl Steps<'_> {
    /// Passes each step and its place to `take`, until that returns true or the proof ends.
    fn feed(self, mut take: impl FnMut(Step<'_>, u64) -> Result<bool, Fault>) -> Result<(), CheckError> {
        for (batch, malformed) in &self.batches {
            for (index, (step, &place)) in batch.steps().zip(&batch.places).enumerate() {
                if index % 256 == 0 && self.stop.has_fired() {
                    return Err(Fault::Stopped.into());
                }
                let (Step::Add { lits, .. } | Step::Delete { lits, .. }) = step;
                if take(step, place)
                    .map_err(|fault| CheckError::at(fault, lits.to_vec(), self.format.place(place)))?
                {
                    return Ok(());
                }
            }
            malformed.map_or(Ok(()), Err)?;
            // A reader that has ended needs no more.
            let _ = self.to_reader.send(batch);
        }
        if self.stop.has_fired() { Err(Fault::Stopped.into()) } else { Ok(()) }
    }
}

fn lrat(
    formula: &Formula,
    steps: Steps<'_>,
    mut derivation: Option<&mut Derivation>,
) -> Result<Refutation, CheckError> {
    let mut checker = LratChecker::new(formula);
    steps.feed(|step, _| {
        if let (Some(derivation), Step::Add { id, lits, hints }) = (&mut derivation, step) {
            derivation.push(id, lits.iter().copied(), hints);
        }
        checker.step(step).map(|()| checker.is_refuted())
    })?;
    Ok(checker.finish()?)
}

/// Hints come from the backward check, so a strict check that must give them is both.
fn drat(
    formula: &Formula,
    steps: Steps<'_>,
    options: &CheckOptions,
    derivation: &mut Option<Derivation>,
) -> Result<Refutation, CheckError> {
    let format = steps.format;
    *derivation = options.keeps_derivation.then(Derivation::reversed);
    let mut strict = options.strict.then(|| StrictChecker::new(formula)).transpose()?;
    let mut backward =
        (!options.strict || derivation.is_some()).then(|| BackwardChecker::new(formula)).transpose()?;
    steps.feed(|step, place| {
        strict.iter_mut().try_for_each(|checker| checker.step(step))?;
        backward.iter_mut().try_for_each(|checker| checker.step(step, place))?;
        Ok(strict
            .as_ref()
            .map_or(backward.as_ref().is_some_and(BackwardChecker::has_conflict), StrictChecker::is_refuted))
    })?;
    let strict = strict.map(StrictChecker::finish).transpose()?;
    let backward = backward.map(|checker| checker.finish(derivation.as_mut(), &options.stop)).transpose();
    // A proof that rests on deleting a unit is valid, but cannot be given hints.
    if let (Some(refutation), Err(_)) = (&strict, &backward) {
        *derivation = None;
        return Ok(refutation.clone());
    }
    let backward = backward.map_err(|(fault, lemma)| match lemma {
        Some((lits, place)) => CheckError::at(fault, lits, format.place(place)),
        None => fault.into(),
    })?;
    Ok(strict.or(backward).ok_or(Fault::NoEmptyClause)?)
}
