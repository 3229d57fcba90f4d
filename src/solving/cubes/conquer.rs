//! Working through the open cubes of a folder, and giving the verdict once there is none.
//!
//! The folder is the only state, so other processes may work on it too. A file that they have left is not
//! believed: a verdict needs every proof checked by this process.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use tierce_checker::{Lit, RefutedCube, Rejection};

use super::attempt::{Attempt, AttemptResult, attempt, original_formula};
use crate::base::pool::{Shard, WorkerPool, scattered};
use crate::base::text::{counted, rough_time};
use crate::checking::{Cause, CheckError, CheckOptions, FolderChecker};
use crate::formats::cubes::{Address, Cube, CubeFolder, FolderError, Leaf};
use crate::formats::dimacs::ReadError;
use crate::solving::kernel::Ticks;
use crate::solving::{SolveError, SolveOptions, Verdict};

/// The folder is asked this often whether another process has found a model.
const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

#[derive(Debug, thiserror::Error)]
pub enum ConquerError {
    #[error("{0}")]
    Read(FolderError),
    #[error("{0}")]
    Write(FolderError),
    #[error("{}", .0.0.problem.message)]
    Formula(#[from] ReadError),
    #[error("the map is damaged, since a lifted model fails its check: {0}")]
    Lift(Rejection),
    #[error(transparent)]
    Check(#[from] CheckError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error("there is no cube {0}")]
    NoCube(Address),
}

impl From<FolderError> for ConquerError {
    fn from(error: FolderError) -> ConquerError {
        ConquerError::Read(error)
    }
}

/// Where the folder, or the one cube that was asked for, stands at the end of a run.
pub struct Standing {
    pub verdict: Verdict,
    /// The literals that were assumed when the formula was split.
    pub assumed: Vec<Lit>,
    pub cubes: usize,
    pub open: Vec<Address>,
}

pub struct Conqueror<'a> {
    folder: &'a CubeFolder,
    options: &'a SolveOptions,
    budget: Ticks,
    pool: WorkerPool,
    pub attempts: Vec<Attempt>,
    /// The cubes whose proofs this process has checked.
    refuted: HashMap<Cube, RefutedCube>,
    /// The cubes whose stored proofs have failed their check, and were solved again.
    pub damaged: Vec<CheckError>,
}

impl<'a> Conqueror<'a> {
    /// A cube is split again after the work of about `patience`.
    pub fn new(folder: &'a CubeFolder, patience: Duration, options: &'a SolveOptions) -> Conqueror<'a> {
        let budget = u64::try_from(patience.as_nanos()).unwrap_or(Ticks::MAX);
        let (pool, (attempts, refuted, damaged)) =
            (WorkerPool::new(options.jobs.get(), "cube"), Default::default());
        Conqueror { folder, options, budget, pool, attempts, refuted, damaged }
    }

    /// Makes one attempt at one cube, unless it is done or split already. Only a model gives a verdict.
    pub fn one_cube(&mut self, address: &Address) -> Result<Standing, ConquerError> {
        self.folder.cube_at(address)?.ok_or_else(|| ConquerError::NoCube(address.clone()))?;
        let mut open = self.folder.open_leaves([address.clone()])?;
        open.retain(|leaf| leaf.address == *address);
        self.attempt_all(open)?;
        Ok(self.standing(self.verdict_by_model()?, self.folder.leaves([address.clone()])?))
    }

    /// Works until the shard's cubes are done. Cubes that come of a split stay with their shard.
    pub fn shard(&mut self, shard: Shard) -> Result<Standing, ConquerError> {
        let mut own = shard.share(self.folder.addresses());
        loop {
            while let open = self.folder.open_leaves(own.clone())?
                && !open.is_empty()
                && !self.is_over()
            {
                self.attempt_all(open)?;
            }
            let leaves = self.folder.leaves(self.folder.addresses())?;
            if self.is_over() || leaves.iter().any(|leaf| !leaf.has_proof) {
                return Ok(self.standing(self.verdict_by_model()?, leaves));
            }
            match self.check(&leaves) {
                Ok(Ok(verdict)) => return Ok(self.standing(verdict, leaves)),
                Ok(Err(reopened)) => own = reopened,
                Err(ConquerError::Check(error)) if error.cause == Cause::Stopped => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn standing(&self, verdict: Verdict, leaves: Vec<Leaf>) -> Standing {
        let (cubes, is_undecided) = (leaves.len(), matches!(verdict, Verdict::Unknown));
        let open = leaves.into_iter().filter(|leaf| is_undecided && !leaf.has_proof).map(|leaf| leaf.address);
        Standing { verdict, assumed: self.folder.assumed.clone(), cubes, open: open.collect() }
    }

    fn is_over(&self) -> bool {
        self.options.stop.has_fired() || self.folder.has_witness()
    }

    /// Takes the cubes in a scattered order, so that those which are done are a fair sample of the rest.
    fn attempt_all(&mut self, open: Vec<Leaf>) -> Result<(), ConquerError> {
        let options = &SolveOptions { stop: self.options.stop.child(None), ..self.options.clone() };
        let (started, all, done) = (Instant::now(), open.len(), AtomicUsize::new(0));
        let work = |leaf: Leaf| {
            let is_taken =
                options.stop.has_fired() || self.folder.has_witness() || self.folder.has_proof(&leaf.cube);
            let made = if is_taken {
                None
            } else {
                attempt(self.folder, &leaf, self.budget, options).inspect_err(|_| options.stop.request())?
            };
            if let Some(Attempt { result: AttemptResult::Model, .. }) = made {
                options.stop.request();
            }
            done.fetch_add(1, Ordering::Relaxed);
            Ok::<_, ConquerError>(made.map(|made| (leaf.cube, made)))
        };
        let mut next_look = started;
        let notice = || {
            options.progress.detail(describe(done.load(Ordering::Relaxed), all, started));
            if next_look <= Instant::now() {
                next_look = Instant::now() + BETWEEN_LOOKS;
                if self.folder.has_witness() {
                    options.stop.request();
                }
            }
        };
        options.progress.begin("conquering");
        for (cube, mut made) in self.pool.try_map(scattered(open), work, notice)?.into_iter().flatten() {
            self.refuted.extend(made.refuted.take().map(|refuted| (cube, refuted)));
            self.attempts.push(made);
        }
        Ok(())
    }

    fn verdict_by_model(&self) -> Result<Verdict, ConquerError> {
        if !self.folder.has_witness() {
            return Ok(Verdict::Unknown);
        }
        let (formula, options) = (&original_formula(self.folder)?, &CheckOptions::default());
        let model = FolderChecker { formula, folder: self.folder, options }.model()?;
        Ok(model.map_or(Verdict::Unknown, Verdict::Satisfiable))
    }

    /// Checks what this process has not. A proof that fails is removed, and the inner error has those cubes.
    fn check<'l>(&mut self, leaves: &'l [Leaf]) -> Result<Result<Verdict, Vec<Address>>, ConquerError> {
        let options = &CheckOptions { stop: self.options.stop.clone(), ..CheckOptions::default() };
        let checker =
            FolderChecker { formula: &original_formula(self.folder)?, folder: self.folder, options };
        self.options.progress.begin("checking the proofs of other runs");
        let remainder = checker.remainder()?;
        let unchecked: Vec<&Leaf> =
            leaves.iter().filter(|leaf| !self.refuted.contains_key(&leaf.cube)).collect();
        let check = |leaf: &'l Leaf| match checker.cube(leaf) {
            // Another run may have removed the proof meanwhile.
            Err(error) if !error.is_rejection() && self.folder.has_proof(&leaf.cube) => Err(error),
            checked => Ok((leaf, checked)),
        };
        let mut reopened = Vec::new();
        for (leaf, checked) in
            self.pool.try_map(unchecked, check, || self.options.progress.detail(self.pool.describe()))?
        {
            match checked {
                Ok(refuted) => drop(self.refuted.insert(leaf.cube.clone(), refuted)),
                Err(error) => {
                    self.folder.remove_proof(&leaf.cube).map_err(ConquerError::Write)?;
                    self.damaged.push(error);
                    reopened.push(leaf.address.clone());
                }
            }
        }
        if !reopened.is_empty() {
            return Ok(Err(reopened));
        }
        let refuted: Vec<&RefutedCube> = leaves.iter().map(|leaf| &self.refuted[&leaf.cube]).collect();
        Ok(Ok(Verdict::Unsatisfiable(
            remainder.refute_by_cases(&refuted, |negations| checker.cover(negations))?,
        )))
    }
}

fn describe(done: usize, all: usize, started: Instant) -> String {
    let count = format!("{done} of {} done", counted(all, "cube"));
    if done == 0 {
        return count;
    }
    format!(
        "{count}, about {} left",
        rough_time(started.elapsed().as_secs_f64() * (all - done) as f64 / done as f64)
    )
}
