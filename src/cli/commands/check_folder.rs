//! `tierce check` on a folder of cubes.

use std::path::Path;

use tierce_checker::Formula;

use crate::base::files::Tree;
use crate::base::pool::Shard;
use crate::base::text::path_name;
use crate::checking::{CheckError, CheckOptions, FolderChecker};
use crate::cli::reports::check::{CheckReport, NO_LRAT_OF_MODEL};
use crate::cli::{Assumptions, CommandError, ErrorKind, NamedOutput, console, inputs};
use crate::formats::certificate::Rule;
use crate::formats::cubes::CubeFolder;

pub struct FolderCheck<'a> {
    pub path: &'a Path,
    pub formula: &'a Formula,
    pub assumed: &'a Assumptions,
    pub options: &'a CheckOptions,
}

impl FolderCheck<'_> {
    /// Returns the report, and the joined proof if that is ready to be put in place.
    pub fn run(
        &self,
        shard: Option<Shard>,
        lrat: Option<(NamedOutput, Rule)>,
    ) -> Result<(CheckReport, Option<NamedOutput>), CommandError> {
        let folder = match CubeFolder::open(&Tree::Disk, self.path) {
            Ok(folder) => folder,
            Err(error) => return self.rejected(error.into()),
        };
        let checker = FolderChecker { formula: self.formula, folder: &folder, options: self.options };
        // A model leaves nothing to divide.
        if let Some(shard) = shard.filter(|_| !folder.has_witness()) {
            let report = |checked| Ok((CheckReport::of_shard(&checked, self.assumed), None));
            return checker.check_shard(shard).map_or_else(|error| self.rejected(error), report);
        }
        let proved = match checker.check_all() {
            Ok(proved) => proved,
            Err(error) => return self.rejected(error),
        };
        let mut report = CheckReport::of_folder(&proved, self.assumed);
        let Some((mut lrat, rule)) = lrat else { return Ok((report, None)) };
        if proved.is_satisfiable() {
            console::note(NO_LRAT_OF_MODEL);
            return Ok((report, None));
        }
        let joined = checker.join(rule, &mut lrat.output);
        let written =
            joined.map_err(|error| ErrorKind::Usage.error(error.to_string(), "leave out --emit-lrat"))?;
        report.add_lrat(
            "joined",
            &lrat.name,
            written.map_err(|error| CommandError::write(&lrat.name, &error))?,
        );
        Ok((report, Some(lrat)))
    }

    fn rejected(&self, error: CheckError) -> Result<(CheckReport, Option<NamedOutput>), CommandError> {
        inputs::require_judged(self.path, &error)?;
        Ok((CheckReport::rejected(&path_name(self.path), &error), None))
    }
}
