//! Giving logs and certificates to the formulas that they are about.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::ClaimFinder;
use super::lookup::{LookupResult, LookupScope, MatchedFormulas};
use crate::base::files;
use crate::base::text::printable;
use crate::formats::dimacs::grammar::Format;
use crate::gate::failure::{Failure, FailureCode, word};
use crate::gate::formula_claims::LocatedObligation;
use crate::gate::logs::{self, HOW_TO_EXCLUDE, Log, UnmatchedLog};
use crate::gate::{GateOptions, MANIFEST, Name, Role};

impl ClaimFinder<'_> {
    /// Gives a log to its formula. A log that has a verdict and no formula is reported.
    pub(super) fn place_log(&mut self, file: &Path, project: &Path) {
        let role = Name::of(file).role;
        let is_named = self.named.contains(file);
        let options = self.options;
        let lookup = self.formulas_of(file, project, |project| match role {
            // Text files are too many to read, and a repository is small enough to be searched.
            Role::Text if !is_named => project.join(".git").exists(),
            _ => is_named || may_have_claims(options, file),
        });
        let ambiguity = match lookup {
            Ok(Some(matched)) => return self.give_log(file, &matched),
            Ok(None) if role == Role::Text && !is_named => return,
            lookup => lookup.err(),
        };
        let UnmatchedLog { first_verdict, mentions } =
            match logs::read_unmatched(&options.tree, file, &options.stop()) {
                Ok(log) => log,
                Err(error) => return self.report(file, options.unreadable(file, &error)),
            };
        let is_named_output =
            is_named && file.extension().is_some_and(|ending| ending == "out" || ending == "sol");
        let is_about_formula = is_named && role != Role::Other || ambiguity.is_some();
        if first_verdict.is_some() || is_named_output || is_about_formula && may_have_claims(options, file) {
            self.report(file, ambiguity.unwrap_or_else(|| no_formula(file)).on_line(first_verdict));
        } else if is_named && role != Role::Log {
            // The file may be a formula without a header.
            self.formula(file);
        } else {
            for ((written, is_satisfiable), line) in mentions {
                self.place_mention(file, project, &written, is_satisfiable, line);
            }
        }
    }

    /// Gives a log's verdict to the formula whose path it names, from the log's folder or one above it.
    fn place_mention(&mut self, log: &Path, project: &Path, written: &Path, is_satisfiable: bool, line: u64) {
        let tree = &self.options.tree;
        let folders = log.ancestors().skip(1).take_while(|folder| folder.starts_with(project));
        let mut candidates = folders.filter_map(|folder| tree.located(&folder.join(written)).ok());
        match candidates.find(|path| path.starts_with(project) && tree.kind(path).is_some()) {
            Some(formula) => self.formula(&formula).add_verdict(is_satisfiable, log, line),
            None => {
                let written = printable(&written.to_string_lossy());
                let message = format!("this is not checked, since the project has no formula `{written}`");
                let remedy = format!("restore the formula, or correct its path; {HOW_TO_EXCLUDE}");
                self.report(
                    log,
                    Failure::new(FailureCode::MissingFormula, log, message, remedy).on_line(line),
                );
            }
        }
    }

    /// Unless the formula is beside the file, the whole project decides, so that the paths given do not
    /// change which formula the file is about. For a file that fits no formula under the paths, the project
    /// is searched only if that `is_worth_it`.
    fn formulas_of(
        &mut self,
        file: &Path,
        project: &Path,
        is_worth_it: impl FnOnce(&Path) -> bool,
    ) -> LookupResult {
        let near = self.lookup.find(file, LookupScope::Paths);
        let is_beside = |formula: &PathBuf| formula.parent() == file.parent();
        // Outside git the project may be the current folder, and that may be the root of a container.
        let is_settled = self.named.contains(project) || project.parent().is_none();
        match &near {
            _ if is_settled => near,
            Ok(Some(matched)) if matched.formulas.iter().any(is_beside) => near,
            Ok(None) if !is_worth_it(project) => near,
            _ => self.lookup.find(file, LookupScope::Project(project, &self.options.exclusions)),
        }
    }

    fn give_log(&mut self, file: &Path, matched: &MatchedFormulas) {
        let folder = files::folder_of(file);
        let is_named = self.named.contains(file);
        let stems = Name::of(file).stems().take_while(|stem| stem.len() >= matched.stem);
        let mut certificates = self.lookup.listing(folder).certificates(stems);
        for formula in &matched.formulas {
            if is_named || self.claims.contains_key(formula) || !self.options.exclusions.cover(formula, false)
            {
                certificates.extend(self.lookup.listing(folder).certificates(Name::of(formula).keys()));
                let log = Log { path: file.to_owned(), certificates: certificates.clone() };
                self.formula(formula).logs.push(log);
            }
        }
    }

    /// Notes the formulas too, so that the manifests above the paths are asked about them.
    pub(super) fn formulas_of_certificate(&mut self, file: &Path, project: &Path) -> LookupResult {
        let matched = self.formulas_of(file, project, |_| true)?;
        for formula in matched.iter().flat_map(|matched| &matched.formulas) {
            self.formula(formula);
        }
        Ok(matched)
    }

    pub(super) fn place_certificate(&mut self, file: &Path, lookup: LookupResult) {
        if Name::of(file).role == Role::Equivalence {
            let message =
                "this is not checked, since no entry of a manifest says which two formulas it is about";
            let remedy = format!("run `tierce check FIRST {} --against SECOND`", word(file));
            return self.report(file, Failure::new(FailureCode::MissingFormula, file, message, remedy));
        }
        let matched = match lookup.and_then(|matched| matched.ok_or_else(|| no_formula(file))) {
            Ok(matched) => matched,
            Err(failure) => return self.report(file, failure),
        };
        let tree = &self.options.tree;
        for formula in matched.formulas {
            let claims = self.formula(&formula);
            if let Role::Certificate { is_satisfiable } = Role::of(file, tree) {
                claims.certificates.push(file.to_owned());
                claims.implied_verdicts.push(LocatedObligation::of_own_verdict(is_satisfiable, file, None));
            } else {
                claims.unlisted.push(file.to_owned());
            }
        }
    }

    /// Finds the certificates beside each formula, and the logs there that the paths did not reach.
    pub(super) fn look_beside_formulas(&mut self, placed: &BTreeMap<PathBuf, PathBuf>) {
        let mut folders = BTreeSet::new();
        for claims in self.claims.values_mut().filter(|claims| claims.is_formula) {
            let folder = files::folder_of(&claims.formula);
            let listing = self.lookup.listing(folder);
            claims.certificates.extend(listing.certificates(Name::of(&claims.formula).keys()));
            claims.failures.extend(listing.error.iter().map(|error| self.options.unreadable(folder, error)));
            folders.insert(folder.to_owned());
        }
        for folder in folders {
            for log in self.lookup.listing(&folder).logs.clone() {
                if placed.contains_key(&log)
                    || log.ends_with(MANIFEST)
                    || self.claims.contains_key(&log)
                    || self.options.exclusions.cover(&log, false)
                {
                    continue;
                }
                if let Ok(Some(mut matched)) = self.lookup.find(&log, LookupScope::NoOthers) {
                    matched.formulas.retain(|formula| self.claims.contains_key(formula));
                    self.give_log(&log, &matched);
                }
            }
        }
    }
}

/// Whether the file would make a claim as the log of a formula.
fn may_have_claims(options: &GateOptions, log: &Path) -> bool {
    let answer = logs::read(&options.tree, log, Format::Cnf, &options.stop());
    !answer.is_ok_and(|answer| answer.first_claim().is_none() && answer.models.is_empty())
}

fn no_formula(file: &Path) -> Failure {
    let stem = Name::of(file).stems().filter(|stem| !stem.is_empty()).last().unwrap_or_default();
    let formula = printable(&format!("{}.cnf", String::from_utf8_lossy(stem)));
    let message = format!("this is not checked, since no formula has its name, as `{formula}` would");
    let remedy = format!(
        "restore the formula, or start this file's name with the formula's and a dot; {HOW_TO_EXCLUDE}"
    );
    Failure::new(FailureCode::MissingFormula, file, message, remedy)
}
