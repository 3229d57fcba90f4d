//! The flag `--soft`, which takes the costs of a formula from a file of their own.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{CommandError, ReadArgs, inputs};
use crate::formats::dimacs::Dimacs;

#[derive(Args, Clone, Default)]
pub struct SoftArgs {
    /// Take the formula for the hard clauses, and add the clauses of this WCNF file
    #[arg(long, value_name = "WCNF")]
    soft: Option<PathBuf>,
}

impl SoftArgs {
    /// Returns the paths with that of `--soft`, if it is given.
    pub fn beside<'a>(&'a self, paths: &[&'a Path]) -> Vec<&'a Path> {
        paths.iter().copied().chain(self.soft.as_deref()).collect()
    }

    /// Returns the CNF at `path` with the clauses of `--soft`, or `None` without that flag.
    pub fn joined_to(&self, path: &Path, reading: ReadArgs) -> Result<Option<Dimacs>, CommandError> {
        let Some(soft) = &self.soft else { return Ok(None) };
        let mut file = inputs::formula(path, reading)?;
        let mut costs = inputs::weighted(soft, reading)?;
        file.soft = costs.soft.take();
        file.append(costs);
        Ok(Some(file))
    }
}
