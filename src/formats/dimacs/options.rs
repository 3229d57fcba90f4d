//! The options of the DIMACS reader.

use std::path::Path;

use super::grammar::Format;
use super::sniff::{FORMULA_ENDINGS, WCNF_ENDING};
use crate::base::files;
use crate::base::stop::Stop;

/// The text that ends the remedy for missing clauses.
pub const RELAXED_HINT: &str = "; `--relaxed` reads the file as it is";

/// How to read a formula.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Read a file with fewer clauses than its header declares, with a warning.
    pub relaxed: bool,
    /// Ends the reading with an error when it fires.
    pub(crate) stop: Stop,
    pub(crate) wcnf: WcnfPolicy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WcnfPolicy {
    #[default]
    Refused,
    Allowed,
    /// A file is WCNF unless its header or its name says that it is CNF.
    Expected,
}

impl WcnfPolicy {
    /// Returns the format of a file that has this name, unless its text shows another.
    pub fn presumed(self, name: &str) -> Format {
        let ending = files::ending(Path::new(name));
        let is_expected = self == WcnfPolicy::Expected && !FORMULA_ENDINGS.contains(&&*ending);
        if is_expected || ending == WCNF_ENDING { Format::Wcnf } else { Format::Cnf }
    }
}

impl ReadOptions {
    pub(crate) fn relaxed_if(relaxed: bool) -> ReadOptions {
        ReadOptions { relaxed, ..ReadOptions::default() }
    }

    pub(crate) fn with_wcnf(self, wcnf: WcnfPolicy) -> ReadOptions {
        ReadOptions { wcnf, ..self }
    }

    pub(crate) fn until(stop: &Stop) -> ReadOptions {
        ReadOptions { stop: stop.clone(), ..ReadOptions::default() }
    }
}
