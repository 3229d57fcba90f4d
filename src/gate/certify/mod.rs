//! `tierce certify`: filling a folder with a certificate for each obligation of each formula, and with the
//! manifest that lists them.

mod certifier;
mod cubes;
mod error;
mod folder;
mod paths;
mod results;
mod tasks;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use self::certifier::Certifier;
pub use self::error::CertifyError;
pub use self::folder::CertificateFolder;
pub use self::results::{ClaimResult, ClaimStatus, FormulaResults};
use self::tasks::{FormulaRun, TaskList};
use super::claims::{Claim, PreparedFormula, Surroundings};
use super::manifest;
use crate::base::files;
use crate::base::pool::WorkerPool;
use crate::base::text::path_name;
use crate::formats::dimacs::expectation::Expectation;
use crate::formats::dimacs::{Dimacs, ReadError, ReadOptions, Warning, WcnfPolicy};
use crate::solving::SolveOptions;

pub struct CertifyOptions {
    pub solving: SolveOptions,
    /// The time for one formula with all its claims.
    pub timeout: Option<Duration>,
    /// Whether to drop the entries of formulas that no longer exist.
    pub prunes: bool,
    /// This function gets the warnings from reading each file.
    pub warn: fn(&[Warning]),
    /// This function words the error of a file that cannot be certified at all.
    pub describe_error: fn(CertifyError) -> String,
}

/// Returns the results of each file, and the number of entries that were pruned.
pub fn certify_all(
    paths: Vec<PathBuf>,
    folder: &CertificateFolder,
    options: &CertifyOptions,
    pool: &WorkerPool,
) -> Result<(Vec<FormulaResults>, usize), CertifyError> {
    let jobs = pool.jobs_for_each_of(paths.len());
    let options = &CertifyOptions { solving: SolveOptions { jobs, ..options.solving.clone() }, ..*options };
    let certify = |file: PathBuf| {
        let started = Instant::now();
        let results = certify_formula(&file, folder, options).unwrap_or_else(|error| {
            FormulaResults::of(ClaimStatus::Refused((options.describe_error)(error)))
        });
        FormulaResults { file, time: started.elapsed(), ..results }
    };
    let results = pool.map(paths, certify, || folder.save_if_due());
    Ok((results, folder.finish(options.prunes)?))
}

fn certify_formula(
    path: &Path,
    folder: &CertificateFolder,
    options: &CertifyOptions,
) -> Result<FormulaResults, CertifyError> {
    let solving =
        SolveOptions { stop: options.solving.stop.child(options.timeout), ..options.solving.clone() };
    let unreadable = |error| ReadError::unreadable(&path_name(path), &error);
    if files::is_dash(path) || !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Err(CertifyError::NotAFile);
    }
    let relative = files::relative(&files::located(path).map_err(unreadable)?, &folder.located);
    let formula_sha256 = Some(File::open(path).and_then(manifest::sha256).map_err(unreadable)?);
    let stored_path = manifest::stored(&relative).ok_or(CertifyError::NameNotUtf8)?;
    let file = Dimacs::open(path, &ReadOptions::until(&solving.stop).with_wcnf(WcnfPolicy::Allowed))?;
    // The gate would refuse any certificate of a formula that may have lost literals.
    if let Some(cut) = file.cut {
        return Err(ReadError(Box::new(cut.0)).into());
    }
    (options.warn)(&file.warnings);
    let resolve = |(expectation, _): &(Expectation, u64)| match expectation {
        Expectation::Query(written) => Some(file.resolve(written).map(Claim::new)),
        _ => None,
    };
    let claims: Vec<_> = file.expectations.iter().map(resolve).collect();
    let prepared =
        PreparedFormula::of_file(&file, Surroundings::on_disk(files::folder_of(path), &options.solving.stop));
    let run = FormulaRun { folder, prepared, stored_path, formula_sha256 };
    let mut list = TaskList::new(&run, claims.iter().flatten().flatten().flat_map(Claim::obligations));
    list.work_through(&solving)?;
    if let Some(limit) = options.timeout.filter(|_| solving.stop.has_fired()) {
        for task in list.tasks.iter_mut().filter(|task| matches!(task.status, ClaimStatus::Unknown(_))) {
            task.status = ClaimStatus::Unknown(format!("timed out after {} s", limit.as_secs_f64()));
        }
    }
    Ok(results::of_tasks(&file, claims, &list))
}
