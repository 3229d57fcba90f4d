//! Joining the parts of a folder into one plain proof: the preprocessing, each cube's proof weakened to end
//! in the cube's negation, and the cover. The steps are checked as they stream, and none is held.

use std::io::Write;

use tierce_checker::{ClauseId, Formula, Lemma, Step, negations};

use super::FolderChecker;
use crate::base::stop::Stop;
use crate::checking::pipeline::{self, PipelineError};
use crate::checking::{Cause, CheckError, SecondChecker};
use crate::formats::certificate::{Dialect, Map, Proof, ProofReader, ProofWriter, Rule, Syntax};
use crate::formats::cubes::{CubeFolder, Leaf, Weakening, prove_cover};

const UNJOINABLE: &str = "the parts cannot be joined, since the proof of a cube has a step that is valid only for \
                          that cube; `--checker` takes the parts one by one";

impl FolderChecker<'_> {
    /// Writes text with hints, whose witnesses go no further than `rule`, and returns the dialect that it
    /// needed. The folder must have passed its check. The inner error is that of writing.
    pub fn join(&self, rule: Rule, out: impl Write + Send) -> Result<std::io::Result<Dialect>, CheckError> {
        let (formula, options) = (self.formula, self.options);
        options.progress.begin("joining");
        let mut writer = ProofWriter::new(out, Dialect::text(Syntax::Hinted, rule), formula.clause_count());
        let write = |proof: &mut Proof, stop: &Stop| self.write_parts(proof, stop);
        match pipeline::run(formula, Some(&mut writer), &options.stop, &options.progress, write) {
            Ok((written, checker)) => written.and_then(|()| Ok(pipeline::refutation(checker)?))?,
            Err(PipelineError::Write(error)) => return Ok(Err(error)),
            Err(PipelineError::Rejected(_)) => {
                return Err(CheckError::new(Cause::Unconfirmed, UNJOINABLE.into()));
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Ok(writer.written()))
    }

    pub(super) fn confirm_joined(&self, second: &SecondChecker) -> Result<(), CheckError> {
        second.confirm_written(self.formula, &self.options.stop, |out| {
            self.join(Rule::Rat, out).map_err(std::io::Error::other)?.map(drop)
        })
    }

    fn write_parts(&self, proof: &mut Proof, stop: &Stop) -> Result<(), CheckError> {
        let Map { simplified, origin, .. } = &self.folder.map;
        ProofReader::new(self.folder.derivation()?, Map::DERIVATION).for_each_batch(|batch| {
            for step in batch.steps() {
                match step {
                    Step::Add(Lemma { id, lits, witness, hints }) => {
                        proof.skip_to(id);
                        proof.add_with_witness(lits.iter().copied(), witness, hints.iter().copied());
                    }
                    Step::Delete { id, .. } => proof.delete(id, []),
                }
            }
            Ok::<(), CheckError>(stop.check()?)
        })?;
        let leaves = self.finished_leaves()?;
        proof.within(origin, |proof| {
            let negate = |leaf| self.write_cube(simplified, leaf, proof, stop);
            let ids: Vec<ClauseId> = leaves.iter().map(negate).collect::<Result<_, _>>()?;
            let negations = negations(leaves.iter().map(|leaf| &leaf.cube[..]));
            Ok(prove_cover(&negations, &|index| ids[index], proof, stop)?)
        })
    }

    fn write_cube(
        &self,
        base: &Formula,
        leaf: &Leaf,
        proof: &mut Proof,
        stop: &Stop,
    ) -> Result<ClauseId, CheckError> {
        let mut weakening = Weakening::new(base, &leaf.cube);
        ProofReader::new(self.folder.proof(&leaf.cube)?, CubeFolder::PROOFS).for_each_batch(|batch| {
            weakening.write(batch, proof);
            Ok::<(), CheckError>(stop.check()?)
        })?;
        // A case may need no lemma only if the preprocessing has ended the proof already.
        Ok(weakening.finish(proof).unwrap_or_default())
    }
}
