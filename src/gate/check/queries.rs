//! Checking the claims that say more than the formula's own verdict.
//!
//! An entry of a manifest is checked for the obligation that it states. A claim in a comment is proved only
//! if there is an entry for each of its obligations, with the comment's names as they are now. A certificate
//! of a count or an optimum that no entry names is checked for whatever it proves, and then stands in for an
//! entry.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use tierce_checker::Lit;

use super::{CheckContext, FormulaReport};
use crate::base::files;
use crate::formats::diagnostic::Problem;
use crate::formats::dimacs::expectation::{self, HOW_TO_EXCLUDE};
use crate::formats::dimacs::{BadLiteral, Dimacs};
use crate::gate::claims::{CENSUS, Claim, Goal, OPTIMUM, Obligation};
use crate::gate::failure::{Failure, FailureCode, name, word};
use crate::gate::formula_claims::LocatedObligation;
use crate::gate::{Name, Role};

pub fn check(context: &CheckContext<'_>, file: &Dimacs, report: &mut FormulaReport) {
    let claims = context.claims;
    let mut check = QueryCheck { context, listed: HashMap::new(), unlisted: Vec::new() };
    for listed in &claims.listed_queries {
        check.listed.entry(listed.obligation.question()).or_default().push(listed);
        check.check_entry(listed, report);
    }
    let resolved = claims.written_queries.iter().map(|(written, line)| (file.resolve(written), *line));
    let comments: Vec<_> = resolved.map(|(query, line)| (query.map(Claim::new), line)).collect();
    let commented: HashSet<Obligation> =
        comments.iter().flat_map(|(claim, _)| claim).flat_map(Claim::obligations).collect();

    let mut unlisted: BTreeSet<PathBuf> = claims.unlisted.iter().cloned().collect();
    for (ending, role) in [(CENSUS, Role::Census), (OPTIMUM, Role::Optimum)] {
        if !claims.logs_with_queries.is_empty() || commented.iter().any(|claimed| answers(role, claimed)) {
            unlisted.extend(check.certificates_beside(ending));
        }
    }
    for certificate in unlisted {
        let proved = check.check_unlisted(&certificate);
        check.unlisted.push((certificate.clone(), proved.as_ref().ok().cloned()));
        report.add_checked(&certificate, proved.map(drop));
    }

    let lacks_model = !file.expects_unsat() && !check.has_claim_of_model();
    for (claim, line) in comments {
        report
            .failures
            .extend(check.comment_failure(claim, lacks_model).map(|failure| failure.on_line(line)));
    }
    for LocatedObligation { obligation, source, .. } in &claims.listed_queries {
        if lacks_model && obligation.may_be_vacuous() && !commented.contains(obligation) {
            report.failures.push(check.vacuous(obligation.describe(file), source));
        }
    }
    report.failures.extend(claims.logs_with_queries.iter().filter_map(|log| check.check_log(log).err()));
}

/// Whether a certificate of this role answers the obligation's question, though no entry names it.
fn answers(role: Role, obligation: &Obligation) -> bool {
    role.open_obligation().is_some_and(|open| open.question() == obligation.question())
}

pub struct QueryCheck<'a> {
    pub context: &'a CheckContext<'a>,
    /// The entries, by the question that they answer.
    listed: HashMap<(String, &'a [Lit]), Vec<&'a LocatedObligation>>,
    /// Each certificate that no entry names, with what it proves unless it has been rejected.
    unlisted: Vec<(PathBuf, Option<Goal>)>,
}

impl QueryCheck<'_> {
    fn check_entry(&self, listed: &LocatedObligation, report: &mut FormulaReport) {
        let LocatedObligation { obligation, source, entry, .. } = listed;
        let claim = || self.quoted(obligation.describe(self.context.prepared.names));
        let remedy = || format!("run `{}`", self.context.claims.certify_command(Some(listed)));
        let Some(certificate) = listed.certificate.as_ref().filter(|path| self.exists(path)) else {
            let message = format!("the certificate of {} is missing", claim());
            return report.failures.push(Failure::new(FailureCode::NoCertificate, source, message, remedy()));
        };
        let rejection = |rest: &str| {
            let message = format!("this does not prove {}{rest}", claim());
            Failure::new(FailureCode::BadCertificate, certificate, message, remedy())
        };
        let proved = self.context.proved_goal(obligation, certificate, entry.as_ref(), rejection);
        let outcome = match proved {
            Ok(goal) if goal != obligation.goal => Err(rejection(&format!(": it proves {}", goal.kind()))),
            proved => proved.map(drop),
        };
        report.add_checked(certificate, outcome);
    }

    fn certificates_beside(&self, own_ending: &'static str) -> impl Iterator<Item = PathBuf> {
        let path = &self.context.claims.formula;
        let keys = Name::of(path).keys().filter_map(|key| str::from_utf8(key).ok());
        let endings = || [""].into_iter().chain(files::ARCHIVE_ENDINGS);
        let names =
            keys.flat_map(move |key| endings().map(move |ending| format!("{key}.{own_ending}{ending}")));
        names.map(|name| path.with_file_name(name)).filter(|certificate| self.exists(certificate))
    }

    fn check_unlisted(&self, certificate: &Path) -> Result<Goal, Failure> {
        let (path, role) = (&self.context.claims.formula, Name::of(certificate).role);
        let (what, command) =
            if role == Role::Optimum { ("the optimum", "optimize") } else { ("a count", "models") };
        let obligation = role.open_obligation().expect("no other certificate is unlisted");
        self.context.proved_goal(&obligation, certificate, None, |rest| {
            let message = format!("this does not prove {what} of {}{rest}", name(path));
            let remedy = format!("run `tierce {command} {} --certificate {}`", word(path), word(certificate));
            Failure::new(FailureCode::BadCertificate, certificate, message, remedy)
        })
    }

    fn check_log(&self, log: &Path) -> Result<(), Failure> {
        let answer = self.context.read_log(log)?;
        self.check_counts(log, &answer).and_then(|()| self.check_optima(log, &answer))
    }

    /// Any claim of a model rules vacuity out, since the gate passes only if that claim is proved too.
    fn has_claim_of_model(&self) -> bool {
        let stated = self.context.claims.located().map(|located| &located.obligation.goal);
        let counted = self.unlisted.iter().flat_map(|(_, proved)| proved);
        stated.chain(counted).any(|goal| goal.kind().implies_model())
    }

    /// Reports a claim that may be vacuous, where no model is claimed. Any verdict there is "unsatisfiable".
    fn vacuous(&self, claim: String, source: &Path) -> Failure {
        let Problem { mut message, mut remedy, .. } = expectation::vacuous();
        if self.context.claims.verdicts.is_empty() {
            let command = self.certify_command();
            message = "nothing shows that the formula has a model, so this claim may test nothing".into();
            remedy = format!("run `{command}`; a proved `c expect sat assuming ...` will do too");
        }
        Failure::new(FailureCode::VacuousClaim, source, format!("{}: {message}", self.quoted(claim)), remedy)
    }

    fn comment_failure(&self, claim: Result<Claim, BadLiteral>, lacks_model: bool) -> Option<Failure> {
        let path = &self.context.claims.formula;
        let claim = match claim {
            Ok(claim) => claim,
            Err(BadLiteral { message, remedy }) => {
                let message = format!("in this claim, {message}");
                let remedy = format!("{remedy}; {HOW_TO_EXCLUDE}");
                return Some(Failure::new(FailureCode::UnclearClaim, path, message, remedy));
            }
        };
        if let Some(problem) = claim.beyond_limit() {
            return Some(Failure::of_problem(FailureCode::TooManyModels, path, problem));
        }
        let words = || claim.describe(self.context.prepared.names);
        let is_vacuous = lacks_model && claim.may_be_vacuous();
        match claim.obligations().find_map(|obligation| self.missing_proof(&obligation)) {
            // No certificate would mend a claim about a formula that has no model at all.
            Some((code, fault)) if !is_vacuous || self.context.claims.verdicts.is_empty() => {
                let command = self.certify_command();
                let remedy = format!("run `{command}`, which says if the claim is false; {HOW_TO_EXCLUDE}");
                Some(Failure::new(code, path, format!("{} {fault}", self.quoted(words())), remedy))
            }
            _ => is_vacuous.then(|| self.vacuous(words(), path)),
        }
    }

    /// Returns `None` if an entry or an unlisted certificate answers the obligation's question as it does. A bad certificate
    /// of those has a failure of its own. Otherwise it returns a code, and the end of a sentence about the
    /// claim.
    pub fn missing_proof(&self, obligation: &Obligation) -> Option<(FailureCode, String)> {
        let unlisted =
            Vec::from_iter(self.unlisted.iter().filter(|(path, _)| answers(Name::of(path).role, obligation)));
        for (certificate, proved) in &unlisted {
            if let Some(proved) = proved.as_ref().filter(|proved| **proved != obligation.goal) {
                let fault = format!("is against {}, which proves {}", name(certificate), proved.kind());
                return Some((FailureCode::Contradiction, fault));
            }
        }
        let entries = self.listed.get(&obligation.question()).map_or(&[][..], Vec::as_slice);
        if !unlisted.is_empty() || entries.iter().any(|listed| listed.obligation == *obligation) {
            return None;
        }
        Some(entries.first().map_or((FailureCode::NoCertificate, "has no certificate".into()), |rival| {
            let (said, source) = (rival.obligation.goal.kind(), name(&rival.source));
            (FailureCode::Contradiction, format!("is against {source}, which says {said}"))
        }))
    }

    pub fn certify_command(&self) -> String {
        self.context.claims.certify_command(self.context.claims.listed_queries.first())
    }

    fn quoted(&self, claim: String) -> String {
        format!("the claim \"{claim}\" about {}", self.context.formula_name)
    }

    fn exists(&self, path: &Path) -> bool {
        self.context.options.tree.kind(path).is_some()
    }
}
