//! What has become of a formula, and of each of its claims.

use std::path::PathBuf;
use std::time::Duration;

use super::tasks::TaskList;
use crate::base::text::verdict_word;
use crate::formats::dimacs::expectation::{self, Expectation, HOW_TO_EXCLUDE};
use crate::formats::dimacs::{BadLiteral, Dimacs};
use crate::gate::claims::{Claim, Entry, Obligation};

pub struct FormulaResults {
    pub file: PathBuf,
    pub time: Duration,
    /// The status of the formula's own verdict.
    pub verdict: ClaimStatus,
    /// Whether the manifest called the formula satisfiable, if it now has the other verdict.
    pub previous_verdict: Option<bool>,
    /// The claims that say more than the verdict, and those that are against it.
    pub claims: Vec<ClaimResult>,
}

pub struct ClaimResult {
    /// The line of the comment, or `None` for what only the manifest says.
    pub line: Option<u64>,
    /// The claim in words, if it is understood.
    pub claim: Option<String>,
    pub status: ClaimStatus,
}

/// Every status but the first holds the reason for it.
#[derive(Clone)]
pub enum ClaimStatus {
    Certified {
        entry: Box<Entry>,
        /// The engine that made the certificate, or `None` if that was there already.
        engine: Option<&'static str>,
    },
    False(String),
    /// The claim may be true.
    Unknown(String),
    /// The claim can never be certified as it stands.
    Refused(String),
    Unclear(String),
    /// The claim is true only because the formula has no model at all.
    Vacuous(String),
}

impl ClaimStatus {
    pub fn entry(&self) -> Option<&Entry> {
        if let ClaimStatus::Certified { entry, .. } = self { Some(entry) } else { None }
    }
}

impl FormulaResults {
    /// Returns results that have nothing but the status of the formula's own verdict.
    pub(super) fn of(verdict: ClaimStatus) -> FormulaResults {
        let (file, time) = (PathBuf::new(), Duration::ZERO);
        FormulaResults { file, time, verdict, previous_verdict: None, claims: Vec::new() }
    }

    /// Returns the formula's own verdict, if it is certified.
    pub fn is_satisfiable(&self) -> Option<bool> {
        self.verdict.entry().map(|entry| entry.obligation.implies_model())
    }

    pub fn is_all_certified(&self) -> bool {
        self.verdict.entry().is_some() && self.claims.iter().all(|claim| claim.status.entry().is_some())
    }
}

/// The claim of a comment that is a query, or `None` for any other expectation.
type ResolvedQuery = Option<Result<Claim, BadLiteral>>;

/// `claims` has an item for each of the file's expectations.
pub(super) fn of_tasks(file: &Dimacs, claims: Vec<ResolvedQuery>, list: &TaskList<'_>) -> FormulaResults {
    let own = &list.tasks[0];
    let mut results = FormulaResults::of(own.status.clone());
    let verdict = results.is_satisfiable();
    let earlier = own.earlier.map(|entry| entry.obligation.implies_model());
    results.previous_verdict = earlier.filter(|&earlier| verdict == Some(!earlier));
    let lacks_model = verdict == Some(false) && !file.expects_unsat();
    let vacuous = expectation::vacuous();
    let vacuous = ClaimStatus::Vacuous(format!("{}; {}", vacuous.message, vacuous.remedy));
    for ((expectation, line), claim) in file.expectations.iter().zip(claims) {
        let (claim, status) = match (expectation, claim) {
            (_, Some(Ok(claim))) if lacks_model && claim.may_be_vacuous() => {
                (Some(claim.describe(file)), vacuous.clone())
            }
            (_, Some(Ok(claim))) => {
                // The first obligation that is not discharged speaks for the claim, if there is one.
                let statuses = claim.obligations().map(|obligation| list.status_of(obligation));
                let status = statuses.min_by_key(|status| status.entry().is_some());
                let scope = claim.obligations().find_map(|obligation| list.scope_of(&obligation));
                let words =
                    claim.describe(file) + &scope.map_or(String::new(), |scope| format!(" ({scope})"));
                (Some(words), status.expect("a claim has an obligation").clone())
            }
            (_, Some(Err(BadLiteral { message, remedy }))) => {
                (None, ClaimStatus::Refused(format!("{message}; {remedy}")))
            }
            (&Expectation::Verdict { is_satisfiable, .. }, _) if verdict == Some(!is_satisfiable) => {
                let reason = format!("the formula is {}; {HOW_TO_EXCLUDE}", verdict_word(!is_satisfiable));
                (Some(verdict_word(is_satisfiable).into()), ClaimStatus::False(reason))
            }
            (Expectation::Verdict { .. }, _) => continue,
            (_, None) => {
                let problem = expectation::unclear();
                (None, ClaimStatus::Unclear(format!("{}; {}", problem.message, problem.remedy)))
            }
        };
        results.claims.push(ClaimResult { line: Some(*line), claim, status });
    }
    if let Some(status) = list.unclaimed_optimum().filter(|_| verdict != Some(false)) {
        let obligation =
            status.entry().map_or(Obligation::of_optimum(None), |entry| entry.obligation.clone());
        results.claims.push(ClaimResult {
            line: None,
            claim: Some(obligation.describe(file)),
            status: status.clone(),
        });
    }
    for task in &list.tasks {
        let Some(entry) = task.earlier.filter(|_| task.is_users) else { continue };
        let status = match &task.status {
            ClaimStatus::Certified { .. } if entry.is_plain_verdict => continue,
            _ if lacks_model && entry.obligation.may_be_vacuous() => vacuous.clone(),
            ClaimStatus::False(reason) => {
                ClaimStatus::False(format!("{reason}; correct or remove the entry"))
            }
            status => status.clone(),
        };
        results.claims.push(ClaimResult { line: None, claim: Some(entry.obligation.describe(file)), status });
    }
    results
}
