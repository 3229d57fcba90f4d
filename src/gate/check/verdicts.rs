//! Checking the claims of a formula's own verdict. They must agree, there must be a certificate, and every
//! certificate of that verdict must hold, whether an entry names it or it lies beside the formula or a log.

use std::io;
use std::path::Path;

use super::{CheckContext, FormulaReport};
use crate::base::files::Tree;
use crate::checking;
use crate::formats::dimacs::expectation;
use crate::gate::failure::{Failure, FailureCode, name, word};
use crate::gate::formula_claims::{FormulaClaims, LocatedObligation};
use crate::gate::{Role, logs};

/// A certificate, with the claim that names it if one does.
type Certificate<'a> = (&'a Path, Option<&'a LocatedObligation>);

/// Returns the certificates to check. Returns `None` if no verdict is claimed, or after reporting a failure
/// that shows without reading the formula.
pub fn certificates<'a>(
    claims: &'a FormulaClaims,
    tree: &Tree,
    report: &mut FormulaReport,
) -> Option<Vec<Certificate<'a>>> {
    let first = claims.verdicts.first()?;
    if let Some(other) = claims.verdicts.iter().find(|claim| claim.obligation != first.obligation) {
        report.failures.push(contradiction(claims, first, other));
        return None;
    }
    let is_satisfiable = first.obligation.implies_model();
    report.is_claimed_satisfiable = Some(is_satisfiable);
    let named = claims.verdicts.iter().filter_map(|claim| Some((claim.certificate.as_deref()?, Some(claim))));
    let mut certificates: Vec<_> = named.collect();
    for file in &claims.certificates {
        let is_new = certificates.iter().all(|(known, _)| known != file);
        if is_new && Role::of(file, tree) == (Role::Certificate { is_satisfiable }) {
            certificates.push((file, None));
        }
    }
    if certificates.is_empty() && claims.logs_with_models.is_empty() {
        let verdict = first.obligation.goal.kind();
        let message = format!("{} is claimed {verdict}, without a certificate", name(&claims.formula));
        let remedy = format!("run `{}`{}", claims.certify_command(Some(first)), way_out(claims, first));
        let failure = Failure::new(FailureCode::NoCertificate, &first.source, message, remedy);
        report.failures.push(failure.on_line(first.line));
        return None;
    }
    Some(certificates)
}

pub fn check(context: &CheckContext<'_>, certificates: Vec<Certificate<'_>>, report: &mut FormulaReport) {
    for certificate in certificates {
        report.add_checked(certificate.0, check_certificate(context, certificate));
    }
    for log in &context.claims.logs_with_models {
        report.add_checked(log, check_logged_models(context, log));
    }
}

fn check_certificate(context: &CheckContext<'_>, (file, claim): Certificate<'_>) -> Result<(), Failure> {
    let CheckContext { claims, options, formula_name, .. } = context;
    let obligation = &claims.verdicts[0].obligation;
    let flag = if obligation.implies_model() { "witness" } else { "proof" };
    let remedy = || match claim {
        _ if options.tree.is_folder(file) => "finish the folder with `tierce conquer`, or remove it".into(),
        Some(_) => format!("run `{}`", claims.certify_command(claim)),
        None => format!("run `tierce solve {} --{flag} {}`", word(&claims.formula), word(file)),
    };
    if options.tree.resolve(file).is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
        let message = format!("the certificate {} of {formula_name} is missing", name(file));
        let source = claim.map_or(&claims.formula, |claim| &claim.source);
        return Err(Failure::new(FailureCode::NoCertificate, source, message, remedy()));
    }
    let rejection = |rest: &str| {
        let message = format!("this does not prove {formula_name} {}{rest}", obligation.goal.kind());
        Failure::new(FailureCode::BadCertificate, file, message, remedy())
    };
    let entry = claim.and_then(|claim| claim.entry.as_ref());
    let proved = context.proved_goal(obligation, file, entry, rejection)?;
    if proved == obligation.goal { Ok(()) } else { Err(rejection(": it proves the opposite")) }
}

fn check_logged_models(context: &CheckContext<'_>, log: &Path) -> Result<(), Failure> {
    let CheckContext { claims, options, prepared, formula_name, .. } = context;
    let answer = context.read_log(log)?;
    let checked = match prepared.soft {
        Some(soft) => checking::check_cost(prepared.formula, soft, &answer).map(drop),
        None => checking::check_answer(prepared.formula, &answer, &options.stop()).map(drop),
    };
    let Err(error) = checked else { return Ok(()) };
    Err(context.unfinished(&error, log).unwrap_or_else(|| {
        let message = format!("this does not prove {formula_name} satisfiable: {error}");
        let verb = if prepared.soft.is_some() { "optimize" } else { "solve" };
        let command = format!("tierce {verb} {} > {}", word(&claims.formula), word(log));
        let remedy = format!("run `{command}`; {}", logs::HOW_TO_EXCLUDE);
        Failure::new(FailureCode::BadCertificate, log, message, remedy).on_line(error.line())
    }))
}

fn contradiction(claims: &FormulaClaims, first: &LocatedObligation, other: &LocatedObligation) -> Failure {
    let place = match first.line {
        Some(line) => format!("{}:{line}", name(&first.source)),
        None if first.source == other.source => "another entry".into(),
        None => name(&first.source),
    };
    let [here, there] = [other, first].map(|claim| claim.obligation.goal.kind());
    let message = format!("{} is claimed {here} here, but {there} in {place}", name(&claims.formula));
    let listed = claims.verdicts.iter().filter(|claim| claim.entry.is_some());
    let mut commands: Vec<String> = listed.map(|claim| claims.certify_command(Some(claim))).collect();
    commands.dedup();
    commands.extend(commands.is_empty().then(|| claims.certify_command(None)));
    let (commands, way_out) = (commands.join("; "), way_out(claims, other));
    let remedy = format!("run `{commands}` for the true verdict, and correct any other claim{way_out}");
    Failure::new(FailureCode::Contradiction, &other.source, message, remedy).on_line(other.line)
}

/// Returns the end of a remedy, for a line that may not be meant as a claim.
fn way_out(claims: &FormulaClaims, claim: &LocatedObligation) -> String {
    let how = if claim.source == claims.formula { expectation::HOW_TO_EXCLUDE } else { logs::HOW_TO_EXCLUDE };
    claim.line.map_or(String::new(), |_| format!("; {how}"))
}
