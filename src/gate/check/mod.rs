//! Checking the claims about each formula against their certificates, each of which is checked afresh.

mod context;
mod logged_counts;
mod logged_optima;
mod queries;
mod single;
mod verdicts;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use self::context::CheckContext;
pub use self::single::check_one_certificate;
use super::GateOptions;
use super::failure::{Failure, FailureCode, name, word};
use super::formula_claims::FormulaClaims;
use crate::base::files::{self, Tree};
use crate::base::pool::WorkerPool;
use crate::base::stop::Stopped;
use crate::formats::dimacs::{Dimacs, ReadOptions, Warning, WcnfPolicy};

/// The claims about a formula hold if it has no failure. Paths are as the user would write them.
#[derive(Default)]
pub struct FormulaReport {
    pub formula: PathBuf,
    pub claims: usize,
    /// The verdict that is claimed, unless the claims disagree or were not checked.
    pub is_claimed_satisfiable: Option<bool>,
    /// The certificates that were accepted.
    pub certificates: Vec<PathBuf>,
    pub failures: Vec<Failure>,
    /// The warnings from reading the formula.
    pub warnings: Vec<Warning>,
}

impl FormulaReport {
    fn add_checked(&mut self, certificate: &Path, outcome: Result<(), Failure>) {
        match outcome {
            Ok(()) => self.certificates.push(files::from_here(certificate)),
            Err(failure) => self.failures.push(failure),
        }
    }
}

/// Checks what [`find_claims`](super::find_claims) has found. Of the formulas that have a claim or a
/// failure, `share` picks those that this run checks.
pub fn check_claims(
    mut formulas: Vec<FormulaClaims>,
    share: impl FnOnce(Vec<FormulaClaims>) -> Vec<FormulaClaims>,
    options: &GateOptions,
    pool: &WorkerPool,
) -> Vec<FormulaReport> {
    formulas.retain(|claims| claims.count() > 0 || !claims.failures.is_empty());
    let mut reports = if formulas.is_empty() && !options.allows_empty {
        vec![no_claims(options)]
    } else {
        pool.map(share(formulas), |claims| check_formula(&claims, options), || {})
    };
    // With only tracked files in sight, the certificate that a remedy asks for may be there already.
    if matches!(options.tree, Tree::Staged(_)) {
        for failure in reports.iter_mut().flat_map(|report| &mut report.failures) {
            if matches!(failure.code, FailureCode::NoCertificate | FailureCode::NoClaims) {
                failure.remedy += "; a certificate counts only after `git add`";
            }
        }
    }
    reports
}

fn no_claims(options: &GateOptions) -> FormulaReport {
    let path = files::located(&options.paths[0]).unwrap_or_else(|_| options.paths[0].clone());
    let message = "there are no claims, so nothing was checked";
    let remedy = "run `tierce certify PATH` on your formulas, or `tierce gate --allow-empty`";
    let failure = Failure::new(FailureCode::NoClaims, &path, message, remedy);
    FormulaReport { formula: failure.file.clone(), failures: vec![failure], ..FormulaReport::default() }
}

fn check_formula(claims: &FormulaClaims, options: &GateOptions) -> FormulaReport {
    // The search passes over untracked files, but a manifest, a link or the command may name some.
    let untracked: BTreeSet<_> =
        claims.files().filter_map(|file| options.tree.untracked_part(file)).collect();
    let mut failures: Vec<_> = untracked.iter().map(|file| Failure::untracked(&options.tree, file)).collect();
    failures.retain(|failure| !claims.failures.contains(failure));
    failures.extend_from_slice(&claims.failures);
    let formula = files::from_here(&claims.formula);
    let mut report = FormulaReport { formula, claims: claims.count(), failures, ..FormulaReport::default() };
    if report.failures.is_empty()
        && let Err(failure) = check_certificates(claims, options, &mut report)
    {
        report.failures.push(failure);
    }
    report
}

/// An error says that the formula is missing or cannot be read. Other failures go into the report.
fn check_certificates(
    claims: &FormulaClaims,
    options: &GateOptions,
    report: &mut FormulaReport,
) -> Result<(), Failure> {
    let formula_name = name(&claims.formula);
    if let Some(first) = claims.located().next()
        && options.tree.resolve(&claims.formula).is_err()
    {
        let folder = word(files::folder_of(&first.source));
        let remedy = format!("restore it, or drop its entry with `tierce certify --prune --out {folder}`");
        let message = format!("the formula {formula_name} is missing");
        return Err(Failure::new(FailureCode::MissingFormula, &first.source, message, remedy));
    }
    let certificates = verdicts::certificates(claims, &options.tree, report);
    if certificates.is_none() && claims.count() == claims.verdicts.len() {
        return Ok(());
    }
    let file = read_formula(&claims.formula, options, report)?;
    let context = CheckContext::new(claims, options, &file);
    if let Some(certificates) = certificates {
        verdicts::check(&context, certificates, report);
    }
    queries::check(&context, &file, report);
    Ok(())
}

fn read_formula(path: &Path, options: &GateOptions, report: &mut FormulaReport) -> Result<Dimacs, Failure> {
    let input = options.tree.open(path).map_err(|error| options.unreadable(path, &error))?;
    let reading = ReadOptions::until(&options.stop()).with_wcnf(WcnfPolicy::Allowed);
    let mut file = Dimacs::read_named(&name(path), Box::new(input), &reading).map_err(|error| {
        if reading.stop.has_fired() {
            return options.unreadable(path, &Stopped.into());
        }
        let remedy = format!("mend what `tierce lint {}` shows", word(path));
        Failure::new(FailureCode::Unreadable, path, &error.0.problem.message, remedy).on_line(error.line())
    })?;
    let ambiguous = |message: &str, warning: &Warning| {
        Failure::new(FailureCode::AmbiguousFormula, path, message, &warning.0.problem.remedy)
            .on_line(warning.line())
    };
    if let Some(cut) = &file.cut {
        return Err(ambiguous("the last clause does not end in 0, so the formula may be cut short", cut));
    }
    report.warnings = std::mem::take(&mut file.warnings);
    for warning in &report.warnings {
        let problem = &warning.0.problem;
        if options.is_strict && warning.is_ambiguity() {
            let message = format!("other tools would read the formula differently: {}", problem.message);
            report.failures.push(ambiguous(&message, warning));
        }
    }
    Ok(file)
}
