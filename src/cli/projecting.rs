//! `--project` and `--all-variables` choose the variables on which models must differ to count as two.

use std::path::Path;

use clap::Args;
use tierce_checker::Var;

use super::error::{CommandError, ErrorKind};
use super::{console, sharing};
use crate::base::text::{counted, path_name, printable};
use crate::formats::dimacs::{Dimacs, SharedVariables};

#[derive(Args, Clone, Default)]
pub struct ProjectArgs {
    /// Count over these variables, whatever the file says: numbers, ranges such as 3-9, and names, with
    /// commas between
    #[arg(long, value_name = "VARS")]
    project: Vec<String>,
    /// Count over all variables, whatever `c p show` and `c ind` lines say
    #[arg(long, conflicts_with = "project")]
    all_variables: bool,
}

impl ProjectArgs {
    /// Returns the variables that two files share, by these flags.
    pub fn shared_by(&self, files: [&Dimacs; 2]) -> Result<SharedVariables, CommandError> {
        sharing::shared_variables(files, &self.project, self.all_variables)
    }

    pub fn is_left_to_file(&self) -> bool {
        self.project.is_empty() && !self.all_variables
    }

    /// Returns the projection in ascending order, or `None` for all variables. Prints a note if the
    /// projection comes from the file.
    pub fn of(&self, file: &Dimacs, path: &Path) -> Result<Option<Vec<Var>>, CommandError> {
        if self.all_variables {
            return Ok(None);
        }
        if self.project.iter().any(|list| list.trim().is_empty()) {
            return Err(ErrorKind::Usage.error("--project is empty", "give variables, as in `--project 1-8`"));
        }
        if !self.project.is_empty() {
            return variables(file, &self.project, "project onto").map(Some);
        }
        let projection = file.directives.projection(file.formula.variable_count());
        let projection = projection.map_err(|bad| bad.in_file(&path_name(path)))?;
        if let Some(shown) = &projection {
            console::note(&format!(
                "note: using the file's projection, onto {} of {}; `--all-variables` ignores it",
                shown.len(),
                counted(file.formula.variable_count(), "variable")
            ));
        }
        Ok(projection)
    }
}

/// Resolves the variables that a flag has been given. `verb` says in an error what was to be done with them.
pub fn variables(file: &Dimacs, lists: &[String], verb: &str) -> Result<Vec<Var>, CommandError> {
    file.select(lists).map_err(|item| {
        let last = file.formula.variable_count();
        ErrorKind::Usage.error(
            format!("cannot {verb} `{}`: the formula has no such variable", printable(item)),
            format!("give numbers or ranges within 1-{last}, or names from comments such as `c 7 name`"),
        )
    })
}
