//! Checking each part of a folder of cubes by itself. An error names the part.

use tierce_checker::{
    Batch, Blame, Case, ClauseId, Formula, LratChecker, Refutation, RefutedCube, Remainder, spelled,
};

use crate::base::progress::Progress;
use crate::base::stop::Stop;
use crate::base::text::with_slashes;
use crate::checking::{Cause, CheckError, CheckOptions, Model, check_witness, pipeline};
use crate::formats::certificate::{Derivation, Dialect, Map, Proof, ProofReader, Scanner, Witness};
use crate::formats::cubes::{CoverError, CubeFolder, Leaf, MAP, WITNESS, prove_cover};

pub struct FolderChecker<'a> {
    /// The original formula.
    pub formula: &'a Formula,
    pub folder: &'a CubeFolder,
    pub options: &'a CheckOptions,
}

impl<'a> FolderChecker<'a> {
    /// Checks the folder's witness, if it has one.
    pub fn model(&self) -> Result<Option<Model>, CheckError> {
        let Some(scanner) = self.folder.witness()? else { return Ok(None) };
        self.require_own_formula()?;
        let checked = Witness::read_json(scanner.rest()).map_err(CheckError::from).and_then(|witness| {
            check_witness(self.formula, witness).map_err(|why| CheckError::of_model(why.fault, self.formula))
        });
        checked.map(Some).map_err(|error| error.within(WITNESS))
    }

    /// Checks the preprocessing.
    pub fn remainder(&self) -> Result<Remainder<'a>, CheckError> {
        self.require_own_formula()?;
        let Map { simplified, origin, .. } = &self.folder.map;
        let followed = self.follow(self.formula, self.folder.derivation()?, Map::DERIVATION, |_| {});
        let checked =
            followed.and_then(|checker| Ok(Remainder::of(checker, simplified, |index| origin.id(index))?));
        checked.map_err(|error| error.within(MAP))
    }

    pub fn cube(&self, leaf: &Leaf) -> Result<RefutedCube, CheckError> {
        let case = Case::new(&self.folder.map.simplified, &leaf.cube);
        let checked = self.refute(case.formula(), self.folder.proof(&leaf.cube)?);
        let part =
            || format!("cube {} ({})", leaf.address, with_slashes(&self.folder.proof_name(&leaf.cube)));
        Ok(case.refuted_by(&checked.map_err(|error| error.within(&part()))?)?)
    }

    /// Refutes the negations of cubes, which shows that the cubes cover every assignment.
    pub fn cover(&self, negations: &Formula) -> Result<Refutation, CheckError> {
        let CheckOptions { stop, second_checker, .. } = self.options;
        let prove = |proof: &mut Proof, stop: &Stop| prove_cover(negations, &ClauseId::of_input, proof, stop);
        let mut derivation = Derivation::default();
        let copy = second_checker.is_some().then_some(&mut derivation as _);
        let (covered, checker) = pipeline::run(negations, copy, stop, &Progress::default(), prove)?;
        covered?;
        let refutation = checker.unwrap_or_else(|| LratChecker::new(negations)).finish()?;
        if let Some(second) = second_checker {
            second.confirm(negations, Some(&derivation), stop).map_err(|error| error.within("the cover"))?;
        }
        Ok(refutation)
    }

    fn refute(&self, case: &Formula, proof: Scanner<'_>) -> Result<Refutation, CheckError> {
        let CheckOptions { stop, second_checker, .. } = self.options;
        let mut derivation = Derivation::default();
        let copy = |batch: &Batch| {
            if second_checker.is_some() {
                derivation.extend(batch);
            }
        };
        let refutation = self.follow(case, proof, CubeFolder::PROOFS, copy)?.finish()?;
        if let Some(second) = second_checker {
            second.confirm(case, Some(&derivation), stop)?;
        }
        Ok(refutation)
    }

    /// Checks every step on this thread alone, since the other cores have cubes of their own.
    fn follow<'f>(
        &self,
        formula: &'f Formula,
        mut scanner: Scanner<'_>,
        dialect: Dialect,
        mut copy: impl FnMut(&Batch),
    ) -> Result<LratChecker<'f>, CheckError> {
        scanner.stop = self.options.stop.clone();
        let mut checker = LratChecker::new(formula);
        let followed = ProofReader::new(scanner, dialect).for_each_batch(|batch| {
            for (step, &place) in batch.steps().zip(&batch.places) {
                checker
                    .step(step)
                    .map_err(|fault| CheckError::blamed(Blame::of_step(fault, step, place), dialect))?;
            }
            copy(batch);
            Ok::<(), CheckError>(())
        });
        followed.map(|()| checker).map_err(|error| error.unless_stopped(&self.options.stop))
    }

    /// The hash only gives the better message, since every part is checked against the formula anyway.
    fn require_own_formula(&self) -> Result<(), CheckError> {
        if self.folder.map.hash == Map::hash_of(self.formula) {
            return Ok(());
        }
        Err(CheckError::new(Cause::Rejected, "the folder was split from another formula".into()))
    }
}

impl From<CoverError> for CheckError {
    fn from(error: CoverError) -> CheckError {
        let reason = match error {
            CoverError::Gap(cube) if cube.is_empty() => "the folder has no cube".into(),
            CoverError::Gap(cube) => format!("the cubes leave a gap, since none covers {}", spelled(&cube)),
            CoverError::Irregular => "the cubes overlap too irregularly for their cover to be proved".into(),
            CoverError::Stopped => return tierce_checker::Fault::Stopped.into(),
        };
        CheckError::new(Cause::Rejected, reason)
    }
}
