//! Checking a proof while it is being made. Its steps flow from their maker to the checker to the writer,
//! each on its own thread. The queues are short, so memory follows the live clauses, and only checked steps
//! are written.
//!
//! From the first step whose witness the writer cannot hold, the steps are lowered before the checker.

use std::borrow::Borrow;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::{panic, thread};

use tierce_checker::{Batch, Fault, Formula, LratChecker, Refutation, Rejection, Step};

use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::formats::certificate::{
    Derivation, Dialect, Lowering, LoweringError, Proof, ProofWriter, Purpose, Rule, Sink, Syntax,
};

/// One thread may be this many batches ahead of the next.
const QUEUE: usize = 8;

#[derive(Debug)]
pub enum PipelineError {
    Rejected(Rejection),
    Write(io::Error),
    Lowering(LoweringError),
}

/// Checks the refutation that `write` makes of `formula`, and passes it on to `writer`.
#[cfg(test)]
pub fn write_refutation(
    formula: &Formula,
    writer: &mut dyn Sink,
    write: impl FnOnce(&mut Proof),
) -> Result<Refutation, PipelineError> {
    refutation(run(formula, Some(writer), &Stop::new(), &Progress::default(), |proof, _| write(proof))?.1)
}

/// Checks a derivation of the empty clause, and passes it on to `writer` trimmed.
pub fn replay(
    formula: &Formula,
    derivation: &Derivation,
    writer: &mut dyn Sink,
    stop: &Stop,
) -> Result<Refutation, PipelineError> {
    let write = |proof: &mut Proof, _: &Stop| derivation.replay(formula, proof);
    refutation(run(formula, Some(writer), stop, &Progress::default(), write)?.1)
}

/// Writes a derivation as text with hints, and with no more lemmas, literals and hints than it needs. It has
/// no witnesses beyond `rule`, and the dialect that is returned tells which it has.
pub fn write_trimmed(
    formula: &Formula,
    derivation: impl Borrow<Derivation>,
    rule: Rule,
    out: impl Write + Send,
    stop: &Stop,
) -> Result<Dialect, PipelineError> {
    let is_plain = rule == Rule::Rat || derivation.borrow().needs_lowering(formula, rule, true);
    let mut tight =
        if is_plain { derivation.borrow().prepared(formula) } else { derivation.borrow().tightened(formula) };
    drop(derivation);
    if is_plain && tight.has_witnesses() {
        let mut lowered = Derivation::default();
        replay(formula, &std::mem::take(&mut tight), &mut lowered, stop)?;
        tight = lowered.tightened(formula);
    }
    let mut writer = ProofWriter::new(out, Dialect::text(Syntax::Hinted, rule), formula.clause_count());
    replay(formula, &tight, &mut writer, stop)?;
    Ok(writer.written())
}

/// Runs `prove`, and returns its result with the checker, which exists only if there were any steps. A bad
/// step or a failed write fires the stop that `prove` is given. A stop also ends the lowering, so that the
/// checker may then lack steps that `prove` has made.
pub fn run<'f, T>(
    formula: &'f Formula,
    writer: Option<&mut dyn Sink>,
    stop: &Stop,
    progress: &Progress,
    prove: impl FnOnce(&mut Proof, &Stop) -> T,
) -> Result<(T, Option<LratChecker<'f>>), PipelineError> {
    let stop = &stop.child(None);
    let names_deletions = writer.as_ref().is_some_and(|writer| writer.names_deletions());
    let strongest_rule = writer.as_ref().map_or(Rule::Sr, |writer| writer.strongest_rule());
    let (to_checker, unchecked) = sync_channel::<Batch>(QUEUE);
    let (to_writer, checked) = sync_channel::<Batch>(QUEUE);
    let spare = &SpareBatches::default();
    let stage = CheckingStage { formula, strongest_rule, names_deletions, spare, stop, progress };
    thread::scope(|scope| {
        let checking = scope.spawn(move || stage.run(unchecked, &to_writer).inspect_err(|_| stop.request()));
        let writing = scope
            .spawn(move || write(checked, writer, |batch| spare.put(batch)).inspect_err(|_| stop.request()));
        let mut proof = stage.proof_to(to_checker);
        let result = prove(&mut proof, stop);
        proof.flush();
        drop(proof);
        let checker = join(checking)?;
        join(writing).map_err(PipelineError::Write)?;
        Ok((result, checker))
    })
}

/// The batches whose steps have been used, and that may be filled again.
#[derive(Clone, Default)]
struct SpareBatches(Arc<Mutex<Vec<Batch>>>);

impl SpareBatches {
    fn put(&self, batch: Batch) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(batch);
    }

    fn take(&self) -> Batch {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
struct CheckingStage<'f, 'a> {
    formula: &'f Formula,
    strongest_rule: Rule,
    names_deletions: bool,
    spare: &'a SpareBatches,
    stop: &'a Stop,
    progress: &'a Progress,
}

impl<'f> CheckingStage<'f, '_> {
    fn proof_to(self, queue: SyncSender<Batch>) -> Proof {
        let spare = self.spare.clone();
        let mut proof = Proof::new(self.formula, move |batch| {
            // Sending fails only if a later stage has ended, and its thread returns the reason.
            let _ = queue.send(std::mem::replace(batch, spare.take()));
        });
        proof.names_deletions = self.names_deletions;
        proof
    }

    fn run(
        self,
        unchecked: Receiver<Batch>,
        to_writer: &SyncSender<Batch>,
    ) -> Result<Option<LratChecker<'f>>, PipelineError> {
        let (mut checker, mut last_variable) = (None, 0);
        while let Ok(batch) = unchecked.recv() {
            let checker = checker.get_or_insert_with(|| LratChecker::new(self.formula));
            if Rule::of_batch(&batch) > self.strongest_rule {
                self.lower_and_check(checker, last_variable, batch, unchecked, to_writer)?;
                break;
            }
            if self.strongest_rule < Rule::Sr {
                last_variable =
                    batch.lits.iter().map(|lit| lit.var().to_dimacs()).fold(last_variable, u32::max);
            }
            self.check(checker, batch, to_writer)?;
        }
        Ok(checker)
    }

    fn check(
        self,
        checker: &mut LratChecker<'_>,
        batch: Batch,
        to_writer: &SyncSender<Batch>,
    ) -> Result<(), PipelineError> {
        for step in batch.steps() {
            checker.step(step).map_err(|fault| PipelineError::Rejected(fault.into()))?;
        }
        self.progress.count_steps(batch.len());
        // Sending fails only if the writer has failed, and its thread returns that error.
        let _ = to_writer.send(batch);
        Ok(())
    }

    /// Lowers `first` and all later batches on another thread, and checks what comes of them.
    fn lower_and_check(
        self,
        checker: &mut LratChecker<'_>,
        last_variable: u32,
        first: Batch,
        later: Receiver<Batch>,
        to_writer: &SyncSender<Batch>,
    ) -> Result<(), PipelineError> {
        let (to_checker, lowered) = sync_channel::<Batch>(QUEUE);
        let mut out = self.proof_to(to_checker);
        if let Some(Step::Add(lemma)) = first.steps().find(|step| matches!(step, Step::Add(_))) {
            out.skip_to(lemma.id);
        }
        let purpose = if self.names_deletions { Purpose::Drat } else { Purpose::Lrat };
        let mut lowering =
            Lowering::midway(self.formula, checker.live_clauses(), last_variable, purpose, out, self.stop);
        thread::scope(|scope| {
            let lowerer = scope.spawn(move || {
                for batch in std::iter::once(first).chain(later) {
                    lowering.write(&batch)?;
                    self.spare.put(batch);
                }
                lowering.flush()
            });
            for batch in lowered {
                self.check(checker, batch, to_writer).inspect_err(|_| self.stop.request())?;
            }
            match join(lowerer) {
                Ok(()) | Err(LoweringError::Stopped) => Ok(()),
                Err(error) => Err(PipelineError::Lowering(error)),
            }
        })
    }
}

pub fn refutation(checker: Option<LratChecker<'_>>) -> Result<Refutation, PipelineError> {
    let finished = checker.map_or(Err(Fault::NoEmptyClause), LratChecker::finish);
    finished.map_err(|fault| PipelineError::Rejected(fault.into()))
}

fn write(
    checked: Receiver<Batch>,
    mut writer: Option<&mut dyn Sink>,
    recycle: impl Fn(Batch),
) -> io::Result<()> {
    for batch in checked {
        if let Some(writer) = &mut writer {
            writer.write(&batch)?;
        }
        recycle(batch);
    }
    writer.map_or(Ok(()), Sink::finish)
}

fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
