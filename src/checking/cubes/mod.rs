//! Checking a folder of cubes. Nothing in it is trusted, and the checker's `cases.rs` has the argument.

mod implication;
mod join;
mod parts;

use std::path::Path;

use tierce_checker::{Formula, RefutedCube, negations};

pub(crate) use self::parts::FolderChecker;
use super::{Cause, CheckError, CheckOptions, Proved};
use crate::base::files::Tree;
use crate::base::pool::{Shard, WorkerPool};
use crate::base::text::counted;
use crate::formats::cubes::{CubeFolder, Leaf};

/// What one shard has checked, which is no verdict.
pub(crate) struct CheckedShard {
    pub shard: Shard,
    pub own_cubes: usize,
    pub cubes: usize,
    /// Shards add up to a whole check only if they have seen the same cubes, and so have the same hash.
    pub hash: String,
    /// Whether there is a second checker that could not be given the preprocessing.
    pub lacks_second_check: bool,
}

pub(crate) fn check_folder(
    formula: &Formula,
    tree: &Tree,
    path: &Path,
    options: &CheckOptions,
) -> Result<Proved, CheckError> {
    FolderChecker { formula, folder: &CubeFolder::open(tree, path)?, options }.check_all()
}

impl FolderChecker<'_> {
    pub fn check_all(&self) -> Result<Proved, CheckError> {
        if let Some(model) = self.model()? {
            return Ok(Proved::Satisfiable(model));
        }
        let remainder = self.remainder()?;
        let leaves = self.finished_leaves()?;
        let refuted = self.cubes(leaves.iter().collect())?;
        let refutation =
            remainder.refute_by_cases(&Vec::from_iter(&refuted), |negations| self.cover(negations))?;
        if let Some(second) = &self.options.second_checker
            && !self.confirm_preprocessing(second)?
        {
            self.confirm_joined(second)?;
        }
        Ok(Proved::Unsatisfiable(refutation))
    }

    /// Checks the preprocessing, the cover and the shard's own cubes.
    pub fn check_shard(&self, shard: Shard) -> Result<CheckedShard, CheckError> {
        self.remainder()?;
        let leaves = self.finished_leaves()?;
        let negations = negations(leaves.iter().map(|leaf| &leaf.cube[..]));
        self.cover(&negations)?;
        let own_cubes = self.cubes(shard.share(&leaves))?.len();
        let second = self.options.second_checker.as_ref();
        let lacks_second_check =
            second.map(|second| self.confirm_preprocessing(second)).transpose()? == Some(false);
        let hash = self.folder.hash(negations.clauses());
        Ok(CheckedShard { shard, own_cubes, cubes: leaves.len(), hash, lacks_second_check })
    }

    /// Returns all the leaves, unless one is still open.
    fn finished_leaves(&self) -> Result<Vec<Leaf>, CheckError> {
        let leaves = self.folder.leaves(self.folder.addresses())?;
        let mut open = leaves.iter().filter(|leaf| !leaf.has_proof);
        let Some(Leaf { address, .. }) = open.next() else { return Ok(leaves) };
        let (count, all) = (1 + open.count(), counted(leaves.len(), "cube"));
        let reason = format!("there is no proof for {count} of {all}, first for cube {address}");
        Err(CheckError::new(Cause::Rejected, format!("{reason}; run `tierce conquer` on the folder")))
    }

    fn cubes(&self, leaves: Vec<&Leaf>) -> Result<Vec<RefutedCube>, CheckError> {
        let CheckOptions { jobs, progress, .. } = self.options;
        progress.begin("checking");
        let pool = WorkerPool::new(jobs.map_or(1, usize::from), "cube");
        pool.try_map(leaves, |leaf| self.cube(leaf), || progress.detail(pool.describe()))
    }
}
