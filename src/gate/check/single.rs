//! Checking one certificate for whatever it is meant to prove, whether or not the other claims about its
//! formula hold.

use std::path::Path;

use super::{CheckContext, FormulaReport, read_formula};
use crate::base::files;
use crate::gate::claims::Obligation;
use crate::gate::failure::{Failure, FailureCode, name, word};
use crate::gate::{FormulaClaims, GateOptions, Name, Role};

/// Checks the certificate that is the one path of `options`, among what
/// [`find_claims`](crate::gate::find_claims) has found for it. Returns a sentence that says what it proves.
pub fn check_one_certificate(found: &[FormulaClaims], options: &GateOptions) -> Result<String, Failure> {
    let path = &options.paths[0];
    let certificate = files::located(path).map_err(|error| options.unreadable(path, &error))?;
    let formulas =
        found.iter().filter(|claims| claims.is_formula && claims.files().any(|file| *file == certificate));
    let proved: Vec<String> =
        formulas.map(|claims| proved_of(claims, &certificate, options)).collect::<Result<_, _>>()?;
    if proved.is_empty() {
        let no_formula = || {
            let remedy = format!("run `tierce check FORMULA {}`", word(&certificate));
            Failure::new(FailureCode::MissingFormula, &certificate, "its formula cannot be found", remedy)
        };
        return Err(found
            .iter()
            .flat_map(|claims| &claims.failures)
            .next()
            .cloned()
            .unwrap_or_else(no_formula));
    }
    Ok(format!("{} proves {}", name(&certificate), proved.join(", and ")))
}

fn proved_of(claims: &FormulaClaims, certificate: &Path, options: &GateOptions) -> Result<String, Failure> {
    if options.tree.resolve(&claims.formula).is_err() {
        let message = format!("the formula {} is missing", name(&claims.formula));
        return Err(Failure::new(FailureCode::MissingFormula, certificate, message, "restore it"));
    }
    let file = read_formula(&claims.formula, options, &mut FormulaReport::default())?;
    let context = CheckContext::new(claims, options, &file);
    let listed = claims.located().find(|located| located.certificate.as_deref() == Some(certificate));
    let role = Name::of(certificate).role;
    // A certificate that no entry names assumes nothing. Its name gives the verdict, unless it says
    // itself what it proves.
    let stated = listed.map(|listed| listed.obligation.clone()).or_else(|| role.open_obligation());
    let obligation = stated.unwrap_or_else(|| Obligation::of_own_verdict(role == Role::WITNESS));
    let rejection = |rest: &str| {
        let message = format!("this does not check against {}{rest}", context.formula_name);
        let remedy = format!("run `{}`", claims.certify_command(listed));
        Failure::new(FailureCode::BadCertificate, certificate, message, remedy)
    };
    let entry = listed.and_then(|listed| listed.entry.as_ref());
    let goal = context.proved_goal(&obligation, certificate, entry, rejection)?;
    if goal != obligation.goal && (listed.is_some() || role.open_obligation().is_none()) {
        let claimant = if listed.is_some() { "entry" } else { "name" };
        let (proved, claimed) = (goal.kind(), obligation.goal.kind());
        return Err(rejection(&format!(": it proves {proved}, and its {claimant} says {claimed}")));
    }
    Ok(format!("\"{}\" about {}", Obligation { goal, ..obligation }.describe(&file), context.formula_name))
}
