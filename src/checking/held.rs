//! Writing the derivation of a simplified formula in a format that may not hold its witnesses. How they are
//! lowered depends on whether the derivation ends in the empty clause, so its steps are held until it ends.

use std::{io, mem};

use tierce_checker::{Batch, ClauseId, Fault, Formula, Lemma, Step};

use super::pipeline::{self, PipelineError};
use crate::base::progress::Progress;
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::{Derivation, Lowering, LoweringError, Map, Proof, Purpose, Rule, Sink};

/// A sink that holds any witness. It passes the steps on at once only if its writer does too.
pub struct HeldDerivation<W> {
    writer: W,
    batches: Vec<Batch>,
}

impl<W: Sink> Sink for &mut HeldDerivation<W> {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        if self.writer.strongest_rule() == Rule::Sr {
            return self.writer.write(batch);
        }
        self.batches.push(batch.clone());
        Ok(())
    }

    fn names_deletions(&self) -> bool {
        self.writer.names_deletions()
    }
}

impl<W: Sink> HeldDerivation<W> {
    pub fn new(writer: W) -> HeldDerivation<W> {
        HeldDerivation { writer, batches: Vec::new() }
    }

    /// Writes the steps that lead from `formula` to the map's simplified formula, which must have the same
    /// numbers for its variables. Steps that are lowered are checked again.
    pub fn release(
        self,
        formula: &Formula,
        map: &Map,
        stop: &Stop,
    ) -> Result<Result<(), Stopped>, PipelineError> {
        let HeldDerivation { mut writer, batches } = self;
        if batches.iter().all(|batch| Rule::of_batch(batch) <= writer.strongest_rule()) {
            for batch in &batches {
                writer.write(batch).map_err(PipelineError::Write)?;
            }
            return writer.finish().map(Ok).map_err(PipelineError::Write);
        }
        let last = batches.last().and_then(|batch| batch.steps().last());
        let written = if matches!(last, Some(Step::Add(Lemma { lits: [], .. }))) {
            write_refutation(formula, batches, &mut writer, stop)
        } else {
            write_derivation(formula, batches, map, &mut writer, stop)
        };
        if stop.has_fired() { Ok(Err(Stopped)) } else { written.map(Ok) }
    }
}

fn write_refutation(
    formula: &Formula,
    batches: Vec<Batch>,
    writer: &mut dyn Sink,
    stop: &Stop,
) -> Result<(), PipelineError> {
    let mut derivation = Derivation::default();
    for batch in batches {
        derivation.extend(&batch);
    }
    derivation = derivation.prepared(formula);
    pipeline::replay(formula, &derivation, writer, stop).map(drop)
}

fn write_derivation(
    formula: &Formula,
    batches: Vec<Batch>,
    map: &Map,
    writer: &mut dyn Sink,
    stop: &Stop,
) -> Result<(), PipelineError> {
    let lower = |proof: &mut Proof, stop: &Stop| -> Result<Vec<Option<ClauseId>>, LoweringError> {
        let out = mem::replace(proof, Proof::discarded());
        let mut lowering = Lowering::new(formula, Purpose::Derivation, out, stop);
        for batch in batches {
            lowering.write(&batch)?;
        }
        lowering.flush()?;
        Ok((0..map.simplified.clause_count()).map(|index| lowering.id_of(map.origin.id(index))).collect())
    };
    let (ids, mut checker) = pipeline::run(formula, Some(writer), stop, &Progress::default(), lower)?;
    let ids = ids.map_err(PipelineError::Lowering)?;
    for (index, (id, clause)) in ids.into_iter().zip(map.simplified.clauses()).enumerate() {
        if !id.zip(checker.as_mut()).is_some_and(|(id, checker)| checker.holds(id, clause)) {
            return Err(PipelineError::Rejected(Fault::NotDerived(ClauseId::of_input(index)).into()));
        }
    }
    Ok(())
}
