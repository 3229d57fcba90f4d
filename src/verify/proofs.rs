//! A proof is read on one thread while others check it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::{panic, thread};

use super::{CheckError, CheckOptions};
use crate::certificate::{Batch, Derivation, Malformed, ProofFormat, ProofReader, Step};
use crate::check::{BackwardChecker, Fault, Partner, Refutation, SharedBatch, StrictChecker};
use crate::cnf::Formula;
use crate::stop::Stop;

const QUEUE: usize = 3;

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
        let feed = Feed { batches, to_reader, format, stop: &options.stop };
        *derivation = options.keeps_derivation.then(if format.is_lrat() {
            Derivation::default
        } else {
            Derivation::reversed
        });
        let result = if format.is_lrat() {
            feed.lrat(formula, derivation)
        } else {
            feed.drat(formula, options.strict, derivation)
        };
        let first_repeat = join(reading);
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

fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

fn blame(format: ProofFormat, batch: &Batch, (index, fault): (usize, Fault)) -> CheckError {
    let (Step::Add { lits, .. } | Step::Delete { lits, .. }) = batch.step(index);
    CheckError::at(fault, lits.to_vec(), format.place(batch.places[index]))
}

struct Feed<'a> {
    batches: Receiver<(Batch, Option<Malformed>)>,
    to_reader: Sender<Batch>,
    format: ProofFormat,
    stop: &'a Stop,
}

impl Feed<'_> {
    /// Passes each batch to `take`, until that returns true or the proof ends.
    fn run(self, mut take: impl FnMut(Batch) -> Result<bool, CheckError>) -> Result<(), CheckError> {
        for (batch, malformed) in &self.batches {
            self.stop.check().map_err(|_| Fault::Stopped)?;
            if take(batch)? {
                return Ok(());
            }
            malformed.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    fn lrat(self, formula: &Formula, derivation: &mut Option<Derivation>) -> Result<Refutation, CheckError> {
        let (format, to_reader) = (self.format, self.to_reader.clone());
        let take = move |partner: &mut Partner<'_>, shared: Arc<SharedBatch>| {
            let result = partner.take(&shared).map_err(|fault| blame(format, shared.batch(), fault));
            Arc::into_inner(shared).into_iter().for_each(|shared| drop(to_reader.send(shared.into_batch())));
            result
        };
        thread::scope(|scope| {
            let (mut queues, mut threads) = (Vec::new(), Vec::new());
            let fed = self.run(|batch| {
                // With few hints a lemma, keeping the clauses twice would cost more than it saves.
                let wants_two = batch.is_full() && batch.hints.len() > 3 * batch.len();
                let new_partners = if queues.is_empty() { 1 + usize::from(wants_two) } else { 0 };
                for _ in 0..new_partners {
                    let ((queue, batches), take) = (sync_channel(QUEUE), take.clone());
                    queues.push(queue);
                    threads.push(scope.spawn(move || {
                        let mut partner = Partner::new(formula);
                        let end = batches
                            .into_iter()
                            .map(|shared| take(&mut partner, shared))
                            .find(|end| !matches!(end, Ok(false)));
                        end.transpose().map(|_| partner)
                    }));
                }
                derivation.iter_mut().for_each(|derivation| derivation.extend(&batch));
                let shared = Arc::new(SharedBatch::new(batch));
                // A partner leaves at the empty clause or a fault, and the other has that batch too.
                let sent: Vec<_> = queues.iter().map(|queue| queue.send(Arc::clone(&shared))).collect();
                Ok(sent.iter().any(Result::is_err))
            });
            drop(queues);
            let (mut partners, mut errors) = (Vec::new(), Vec::new());
            threads.into_iter().for_each(|thread| {
                join(thread).map_or_else(|error| errors.push(error), |partner| partners.push(partner))
            });
            if let Some(first) = errors.into_iter().min_by_key(|error| error.line().or(error.byte())) {
                return Err(first);
            }
            // What follows the empty clause is ignored, even if it cannot be read.
            let finished =
                partners.pop().map_or(Err(Fault::NoEmptyClause), |last| last.finish(partners.pop()));
            finished.map_err(|fault| fed.err().unwrap_or(fault.into()))
        })
    }

    /// Hints come from the backward check, so a strict check that must give them is both.
    fn drat(
        self,
        formula: &Formula,
        is_strict: bool,
        derivation: &mut Option<Derivation>,
    ) -> Result<Refutation, CheckError> {
        let (format, stop, to_reader) = (self.format, self.stop, self.to_reader.clone());
        let mut strict = is_strict.then(|| StrictChecker::new(formula)).transpose()?;
        let mut backward =
            (!is_strict || derivation.is_some()).then(|| BackwardChecker::new(formula)).transpose()?;
        self.run(|batch| {
            for (index, (step, &place)) in batch.steps().zip(&batch.places).enumerate() {
                if index % 64 == 0 && stop.has_fired() {
                    return Err(Fault::Stopped.into());
                }
                let applied = strict.iter_mut().try_for_each(|checker| checker.step(step));
                let applied = applied
                    .and_then(|()| backward.iter_mut().try_for_each(|checker| checker.step(step, place)));
                applied.map_err(|fault| blame(format, &batch, (index, fault)))?;
                if strict.as_ref().map_or(
                    backward.as_ref().is_some_and(BackwardChecker::has_conflict),
                    StrictChecker::is_refuted,
                ) {
                    return Ok(true);
                }
            }
            drop(to_reader.send(batch));
            Ok(false)
        })?;
        let strict = strict.map(StrictChecker::finish).transpose()?;
        match (strict, backward.map(|checker| checker.finish(derivation.as_mut(), stop)).transpose()) {
            (strict, Ok(backward)) => Ok(strict.or(backward).ok_or(Fault::NoEmptyClause)?),
            // A proof that rests on deleting a unit is valid, but cannot be given hints.
            (Some(refutation), Err(_)) => {
                *derivation = None;
                Ok(refutation)
            }
            (None, Err((fault, Some((lits, place))))) => {
                Err(CheckError::at(fault, lits, format.place(place)))
            }
            (None, Err((fault, None))) => Err(fault.into()),
        }
    }
}
