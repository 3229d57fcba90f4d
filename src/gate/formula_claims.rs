//! A formula with all that is claimed about it, and reading the claims of its comments and logs.

use std::io;
use std::path::{Path, PathBuf};

use super::claims::{Entry, Obligation};
use super::failure::{Failure, FailureCode, name, word};
use super::logs::{self, Log};
use super::options::GateOptions;
use crate::base::files::folder_of;
use crate::formats::dimacs::expectation::{self, Expectation};
use crate::formats::dimacs::grammar::Format;
use crate::formats::dimacs::query::WrittenQuery;
use crate::formats::dimacs::{self, WcnfPolicy};

/// An obligation, with the place that states it.
pub struct LocatedObligation {
    pub obligation: Obligation,
    pub source: PathBuf,
    pub line: Option<u64>,
    /// The entry that states it, if the source is a manifest.
    pub entry: Option<Entry>,
    /// The certificate that the entry names.
    pub certificate: Option<PathBuf>,
}

impl LocatedObligation {
    pub fn of_own_verdict(is_satisfiable: bool, source: &Path, line: Option<u64>) -> LocatedObligation {
        let obligation = Obligation::of_own_verdict(is_satisfiable);
        LocatedObligation { obligation, source: source.to_owned(), line, entry: None, certificate: None }
    }
}

/// What is said of a formula, and what is amiss with that. All paths are absolute.
#[derive(Default)]
pub struct FormulaClaims {
    /// The formula's path. A file that is at fault and belongs to no formula has its own path here.
    pub(super) formula: PathBuf,
    /// The outermost of the gate's paths that holds the file, if one does.
    pub(super) searched: Option<PathBuf>,
    /// Whether that file is a formula, and so has comments to read.
    pub(super) is_formula: bool,
    pub(super) logs: Vec<Log>,
    /// The claims of the formula's own verdict.
    pub(super) verdicts: Vec<LocatedObligation>,
    /// The verdicts that certificates claim by being named. They count only if no other verdict is claimed.
    pub(super) implied_verdicts: Vec<LocatedObligation>,
    /// The entries of manifests that say more than the formula's own verdict.
    pub(super) listed_queries: Vec<LocatedObligation>,
    /// The comments that say more than the formula's own verdict, with their lines.
    pub(super) written_queries: Vec<(WrittenQuery, u64)>,
    /// The certificates of its count or its optimum that were named on the command line. Each is a claim.
    pub(super) unlisted: Vec<PathBuf>,
    /// The certificates that no claim names.
    pub(super) certificates: Vec<PathBuf>,
    /// The logs that give models. They are read again with the formula at hand.
    pub(super) logs_with_models: Vec<PathBuf>,
    /// The logs that end a listing, or give a count or an optimum, each of which is a claim.
    pub(super) logs_with_queries: Vec<PathBuf>,
    pub(super) failures: Vec<Failure>,
}

impl FormulaClaims {
    /// Returns the files that the claims rest on.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let named = self.located().flat_map(|located| located.certificate.iter().chain([&located.source]));
        named.chain(&self.unlisted).chain([&self.formula]).chain(&self.certificates)
    }

    pub(super) fn located(&self) -> impl Iterator<Item = &LocatedObligation> {
        self.verdicts.iter().chain(&self.listed_queries)
    }

    pub(super) fn count(&self) -> usize {
        self.located().count()
            + self.written_queries.len()
            + self.unlisted.len()
            + self.logs_with_queries.len()
    }

    /// Returns the command that certifies the formula, into the manifest of this entry or else the usual one.
    pub(super) fn certify_command(&self, listed: Option<&LocatedObligation>) -> String {
        let folder =
            listed.filter(|listed| listed.entry.is_some()).map(|listed| word(folder_of(&listed.source)));
        let out = folder.filter(|folder| folder != "certs").map(|folder| format!(" --out {folder}"));
        format!("tierce certify {}{}", word(&self.formula), out.unwrap_or_default())
    }

    pub(super) fn add_verdict(&mut self, is_satisfiable: bool, source: &Path, line: u64) {
        self.verdicts.push(LocatedObligation::of_own_verdict(is_satisfiable, source, Some(line)));
    }

    pub(super) fn with_comments_and_logs(mut self, options: &GateOptions) -> FormulaClaims {
        if self.is_formula && options.tree.kind(&self.formula).is_some() {
            if let Err(error) = self.read_comments(options) {
                self.failures.push(options.unreadable(&self.formula, &error));
            }
            for log in std::mem::take(&mut self.logs) {
                if let Err(error) = self.read_log(&log, options) {
                    self.failures.push(options.unreadable(&log.path, &error));
                }
            }
        }
        // A solver leaves a proof file behind whatever its verdict.
        if self.verdicts.is_empty() {
            self.verdicts.append(&mut self.implied_verdicts);
        }
        self
    }

    /// Returns the format that the formula's name stands for.
    fn format(&self) -> Format {
        WcnfPolicy::Allowed.presumed(&name(&self.formula))
    }

    fn read_comments(&mut self, options: &GateOptions) -> io::Result<()> {
        let path = &self.formula.clone();
        for (expectation, line) in
            dimacs::expectations(Box::new(options.tree.open(path)?), self.format(), &options.stop())?
        {
            match expectation {
                Expectation::Query(query) => self.written_queries.push((query, line)),
                Expectation::Verdict { is_satisfiable, .. } => self.add_verdict(is_satisfiable, path, line),
                Expectation::Unclear => {
                    let failure =
                        Failure::of_problem(FailureCode::UnclearClaim, path, expectation::unclear());
                    self.failures.push(failure.on_line(line));
                }
            }
        }
        Ok(())
    }

    fn read_log(&mut self, log: &Log, options: &GateOptions) -> io::Result<()> {
        let answer = logs::read(&options.tree, &log.path, self.format(), &options.stop())?;
        let first_model = answer.models.first().map(|values| values.line);
        for (is_satisfiable, line) in [(true, answer.sat.or(first_model)), (false, answer.unsat)] {
            if let Some(line) = line {
                self.add_verdict(is_satisfiable, &log.path, line);
                self.certificates.extend_from_slice(&log.certificates);
            }
        }
        self.logs_with_models.extend(first_model.map(|_| log.path.clone()));
        let has_cost =
            !answer.costs.optima.is_empty() || answer.sat.is_some() && !answer.costs.lines.is_empty();
        if !answer.listings.is_empty() || !answer.counts.is_empty() || has_cost {
            self.logs_with_queries.push(log.path.clone());
        }
        Ok(())
    }
}
