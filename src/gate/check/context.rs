//! Checking one certificate for one obligation, and what the checks about one formula have in common.

use std::cell::OnceCell;
use std::path::Path;

use crate::base::files;
use crate::checking::{Cause, CheckError, CheckOptions, UNASKED_REMEDY};
use crate::formats::certificate::Answer;
use crate::formats::dimacs::Dimacs;
use crate::formats::dimacs::directives::BadDirective;
use crate::formats::dimacs::grammar::Format;
use crate::gate::claims::{
    CertificatePath, Entry, Goal, Need, Obligation, PreparedFormula, Refusal, Surroundings,
};
use crate::gate::failure::{Failure, FailureCode, name};
use crate::gate::formula_claims::FormulaClaims;
use crate::gate::manifest::sha256;
use crate::gate::{GateOptions, logs, project_of};

pub struct CheckContext<'a> {
    pub claims: &'a FormulaClaims,
    pub options: &'a GateOptions,
    pub prepared: PreparedFormula<'a>,
    pub formula_name: String,
    /// Only a failure's message needs the hash, which is then found once for all claims.
    formula_hash: OnceCell<Option<String>>,
}

impl<'a> CheckContext<'a> {
    pub fn new(claims: &'a FormulaClaims, options: &'a GateOptions, file: &'a Dimacs) -> CheckContext<'a> {
        let folder = files::folder_of(&claims.formula);
        let project = options
            .root
            .clone()
            .unwrap_or_else(|| project_of(folder, claims.searched.as_deref().unwrap_or(folder)));
        let surroundings = Surroundings {
            tree: options.tree.clone(),
            folder: folder.into(),
            project: Some(project),
            is_strict: options.is_strict,
            stop: options.cancel.clone(),
        };
        let prepared = PreparedFormula::of_file(file, surroundings);
        CheckContext {
            claims,
            options,
            prepared,
            formula_name: name(&claims.formula),
            formula_hash: OnceCell::new(),
        }
    }

    pub fn read_log(&self, log: &Path) -> Result<Answer, Failure> {
        let format = if self.prepared.soft.is_some() { Format::Wcnf } else { Format::Cnf };
        let answer = logs::read(&self.options.tree, log, format, &self.options.stop());
        answer.map_err(|error| self.options.unreadable(log, &error))
    }

    /// Returns the answer to the obligation's question that the certificate proves. `rejection` makes the
    /// failure of a bad certificate from the end of a sentence that opens with "this does not prove".
    pub fn proved_goal(
        &self,
        obligation: &Obligation,
        certificate: &Path,
        entry: Option<&Entry>,
        rejection: impl Fn(&str) -> Failure,
    ) -> Result<Goal, Failure> {
        let rejected = |reason| rejection(&format!("{}: {reason}", self.what_changed(certificate, entry)));
        let instance = self.prepared.instance_of(obligation).map_err(|refusal| match refusal {
            Refusal::Lacking(reason) => rejection(&format!(": {reason}")),
            Refusal::BadProjection(bad) => self.bad_projection(bad),
        })?;
        let options = CheckOptions {
            strict: self.options.is_strict,
            stop: self.options.stop(),
            second_checker: self.options.second_checker.clone(),
            jobs: Some(self.options.jobs),
            ..CheckOptions::default()
        };
        let checked = obligation.goal.kind().check(
            &instance,
            CertificatePath { tree: &self.options.tree, path: certificate },
            &options,
        );
        checked.map(|checked| checked.goal).map_err(|error| {
            self.unfinished(&error, certificate)
                .unwrap_or_else(|| rejected(error.to_string()).on_line(error.line()))
        })
    }

    pub fn bad_projection(&self, bad: &BadDirective) -> Failure {
        Failure::of_problem(FailureCode::Unreadable, &self.claims.formula, bad.problem.clone())
            .on_line(bad.excerpt.line)
    }

    /// Returns the failure of a check that has ended with no fault found in the certificate.
    pub fn unfinished(&self, error: &CheckError, certificate: &Path) -> Option<Failure> {
        let formula = &self.formula_name;
        let unconfirmed = |remedy| {
            let message = format!("the proof for {formula} is not confirmed: {error}");
            Some(Failure::new(FailureCode::Unconfirmed, certificate, message, remedy))
        };
        match error.cause {
            Cause::Stopped => {
                let seconds = self.options.timeout_in_seconds();
                let message = format!("the check against {formula} timed out after {seconds} s");
                let remedy = "raise the limit with `tierce gate --timeout`, or give the proof hints with \
                              `tierce check --emit-lrat`";
                Some(Failure::new(FailureCode::Timeout, certificate, message, remedy))
            }
            Cause::Unconfirmed => unconfirmed(
                "to see what the checker is given, gate this formula with `--checker 'cp {cnf} {proof} FOLDER'`",
            ),
            Cause::Unasked => unconfirmed(UNASKED_REMEDY),
            Cause::Rejected | Cause::Unreadable => None,
        }
    }

    fn what_changed(&self, certificate: &Path, entry: Option<&Entry>) -> &'static str {
        let Some(Entry { formula_sha256, certificate_sha256, obligation, .. }) = entry else { return "" };
        let hash = |path: &Path| self.options.tree.open(path).and_then(sha256).ok();
        let formula_hash = || self.formula_hash.get_or_init(|| hash(&self.claims.formula));
        if formula_sha256.is_some() && formula_sha256 != formula_hash() {
            " (the formula has changed since it was certified)"
        } else if certificate_sha256.is_some() && *certificate_sha256 != hash(certificate) {
            " (the certificate has changed since it was written)"
        } else if matches!(obligation.goal.kind().need(), Need::OtherFormula(_)) {
            " (the other formula may have changed since it was certified)"
        } else {
            ""
        }
    }
}
