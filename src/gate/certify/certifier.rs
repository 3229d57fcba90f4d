//! Putting the certificate of one obligation in place, unless a good one is there.

use std::fs::{self, File};
use std::path::PathBuf;

use super::tasks::{CertifyTask, FormulaRun};
use super::{CertifyError, ClaimStatus, paths};
use crate::base::files::{self, Output, Tree};
use crate::base::stop::Stop;
use crate::base::text::{path_name, printable};
use crate::checking::CheckOptions;
use crate::formats::certificate::{Dialect, Kind, ProofReader};
use crate::gate::claims::{self, CertificatePath, Entry, Goal, Instance, Obligation, Refusal};
use crate::gate::manifest::sha256;
use crate::solving::SolveOptions;

/// One attempt at one task. A goal gets its files from it, and hands the finished certificate back.
pub struct Certifier<'a> {
    pub(super) run: &'a FormulaRun<'a>,
    pub(super) task: &'a CertifyTask<'a>,
    pub options: &'a SolveOptions,
    /// This stop ends the work on the whole formula, and not just the task's turn. A session obeys this one,
    /// or the clock would decide what it has learned, and so what later certificates say.
    pub formula_stop: &'a Stop,
}

/// A certificate that is being written. It appears in the folder only once it is whole.
pub struct CertificateDraft {
    pub output: Output,
    pub path: PathBuf,
    ending: String,
}

impl Certifier<'_> {
    pub(super) fn certify(&self) -> Result<ClaimStatus, CertifyError> {
        let (prepared, CertifyTask { query, earlier, is_users, .. }) = (&self.run.prepared, self.task);
        let instance = match query.as_ref().map(|query| prepared.instance_of(query)) {
            None => prepared.own_instance(),
            Some(Ok(instance)) => instance,
            Some(Err(Refusal::Lacking(reason))) => return Ok(ClaimStatus::Refused(reason)),
            Some(Err(Refusal::BadProjection(bad))) => {
                let (line, message, remedy) = (bad.excerpt.line, &bad.problem.message, &bad.problem.remedy);
                return Ok(ClaimStatus::Refused(format!("line {line}: {message}; {remedy}")));
            }
        };
        if let Some(entry) = earlier.filter(|entry| self.can_stay(entry, &instance)) {
            return Ok(ClaimStatus::Certified { entry: Box::new(entry.clone()), engine: None });
        }
        let Some(Obligation { goal, .. }) = query else {
            let claimed = earlier.filter(|_| *is_users).map(|entry| entry.obligation.implies_model());
            let by_cubes = self.certify_by_cubes(&instance, claimed);
            return by_cubes.map_or_else(|| claims::certify_verdict(&instance, claimed, self), Ok);
        };
        match goal.kind().beyond_limit() {
            Some(problem) => Ok(ClaimStatus::Refused(format!("{}; {}", problem.message, problem.remedy))),
            None => goal.kind().certify(&instance, self),
        }
    }

    /// Whether the entry's certificate checks and, unless it is a user's, is for the file as it is now and
    /// has the format that was asked for. Matching hashes would not do, since no verdict is given without a
    /// check.
    fn can_stay(&self, entry: &Entry, instance: &Instance<'_>) -> bool {
        if !self.task.is_users && entry.formula_sha256 != self.run.formula_sha256 {
            return false;
        }
        let Some(path) = entry.certificate.as_ref().map(|name| self.run.folder.path.join(name)) else {
            return false;
        };
        let goal = &entry.obligation.goal;
        let certificate = CertificatePath { tree: &Tree::Disk, path: &path };
        let checked = goal.kind().check(instance, certificate, &self.check_options()).ok();
        let keeps_to_variables = |dialect| {
            let last = files::open_regular(&path)
                .ok()
                .and_then(|file| ProofReader::last_variable(Box::new(file), dialect).ok());
            last.is_some_and(|last| last <= self.run.prepared.formula.variable_count())
        };
        checked.filter(|checked| checked.goal == *goal).is_some_and(|checked| match checked.format {
            _ if self.task.is_users => true,
            Some(Kind::Proof(dialect)) => {
                self.dialect().includes(dialect)
                    && (self.options.new_variables || keeps_to_variables(dialect))
            }
            format => format.is_none_or(|format| format == Kind::Witness),
        })
    }

    pub(super) fn check_options(&self) -> CheckOptions {
        CheckOptions {
            stop: self.options.stop.clone(),
            jobs: Some(self.options.jobs),
            ..CheckOptions::default()
        }
    }

    /// Returns the format in which a proof is wanted.
    pub fn dialect(&self) -> Dialect {
        self.run.folder.dialect
    }

    fn name(&self, ending: &str) -> String {
        format!("{}.{ending}", paths::stem(&self.run.stored_path, self.task.query.as_ref()))
    }

    pub fn draft(&self, ending: &str) -> Result<CertificateDraft, CertifyError> {
        let path = self.run.folder.path.join(self.name(ending));
        let output = fs::create_dir_all(files::folder_of(&path)).and_then(|()| Output::replace(&path));
        Ok(CertificateDraft {
            output: output.map_err(CertifyError::writing(&path))?,
            path,
            ending: ending.into(),
        })
    }

    /// Puts the certificate of the goal in place, under the ending that the draft has now.
    pub fn finish(
        &self,
        goal: Goal,
        mut draft: CertificateDraft,
        engine: &'static str,
    ) -> Result<ClaimStatus, CertifyError> {
        let CertifyTask { query, earlier, is_users, .. } = self.task;
        let name = self.name(&draft.ending);
        let path = self.run.folder.path.join(&name);
        if let Some(other) = self.run.folder.other_user_of(&name, &self.run.stored_path, query.as_ref()) {
            let (path, formula) = (path_name(&path), printable(&other.formula));
            return Ok(ClaimStatus::Refused(format!(
                "its certificate would replace {path}, which the manifest names for a claim about {formula}; \
                 give that file another name, in the folder and in the manifest"
            )));
        }
        if path != draft.path {
            draft.output.redirect(&path);
        }
        draft.output.commit_durably().map_err(CertifyError::writing(&path))?;
        let assumed = query.as_ref().map(|query| query.assumed.clone()).unwrap_or_default();
        let entry = Entry {
            formula: self.run.stored_path.clone(),
            // Without the hash, the entry stays the user's although its certificate is now ours.
            formula_sha256: self.run.formula_sha256.clone().filter(|_| !is_users),
            obligation: Obligation { goal, assumed },
            is_plain_verdict: query.is_none(),
            certificate: Some(name),
            certificate_sha256: File::open(&path).and_then(sha256).ok(),
            others: earlier.map(|earlier| earlier.others.clone()).unwrap_or_default(),
        };
        Ok(ClaimStatus::Certified { entry: Box::new(entry), engine: Some(engine) })
    }
}
