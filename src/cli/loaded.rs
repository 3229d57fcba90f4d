//! The formula that a session has loaded. A session's standard input carries its requests, so for the
//! commands that it runs, `-` stands for this formula.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use tierce_checker::{Formula, Var};

use super::error::CommandError;
use super::flags::ReadArgs;
use super::{console, inputs};
use crate::base::files::is_dash;
use crate::editor::analysis::{Citations, Heading};
use crate::formats::dimacs::Dimacs;

static LOADED: OnceLock<Mutex<LoadedFormula>> = OnceLock::new();

pub struct LoadedFormula {
    /// The formula of the text, followed by the clauses that have been added.
    pub file: Dimacs,
    /// The file that the text was read from, which no output may replace.
    pub path: Option<PathBuf>,
    /// The variables that the caller has names for, beside those that the text names.
    pub named: Vec<Var>,
    /// Only an explanation needs the places of clauses, so these bytes wait for the first one.
    bytes: Vec<u8>,
    citations: Option<Citations>,
    /// The runs of added clauses that `citations` does not have yet.
    added: Vec<(Heading, usize)>,
}

impl LoadedFormula {
    /// Reads the bytes of a file, and prints its warnings. Only the first call in a process has any effect.
    pub fn load(
        name: &str,
        path: Option<PathBuf>,
        bytes: Vec<u8>,
        reading: ReadArgs,
    ) -> Result<(), CommandError> {
        let file = Dimacs::read_named(name, Box::new(&bytes[..]), &reading.options())?;
        console::warn(&file.warnings);
        LOADED.get_or_init(|| {
            LoadedFormula { file, path, named: Vec::new(), bytes, citations: None, added: Vec::new() }.into()
        });
        Ok(())
    }

    /// Returns the formula, if this process is a session that has loaded one.
    pub fn get() -> Option<MutexGuard<'static, LoadedFormula>> {
        LOADED.get().map(|loaded| loaded.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Returns the formula if the path stands for it.
    pub fn at(path: &Path) -> Option<MutexGuard<'static, LoadedFormula>> {
        is_dash(path).then(LoadedFormula::get)?
    }

    pub fn add(&mut self, clauses: &Formula, heading: Heading) {
        for clause in clauses.clauses() {
            self.file.formula.add_clause(clause.iter().copied());
        }
        self.file.formula.declare_count(clauses.variable_count());
        self.added.push((heading, clauses.clause_count()));
    }

    pub fn citations(&mut self) -> Result<Citations, CommandError> {
        let citations = match &mut self.citations {
            Some(citations) => citations,
            none => none.insert(inputs::citations_in(&self.bytes)?),
        };
        for (heading, clauses) in self.added.drain(..) {
            citations.add(heading, clauses);
        }
        Ok(citations.clone())
    }
}
