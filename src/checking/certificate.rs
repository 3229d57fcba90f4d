//! Checking whatever a user gives as a certificate: that of a verdict, a count or an optimum, or a
//! derivation.

use tierce_checker::{Formula, SoftClauses, Var};

use super::census::check_census;
use super::examine::{Checked, Followed, check_cost, check_lemmas, examine_from};
use super::{CheckError, CheckOptions, Proved, check_optimum};
use crate::formats::certificate::extension::Label;
use crate::formats::certificate::{Dialect, Kind, Malformed, Place, Scanner, census};

/// What an accepted certificate shows about its formula.
pub(crate) enum Established {
    Verdict(Box<Checked>),
    ModelCount(u64),
    /// The least cost of a model, or `None` if the hard clauses have no model.
    Optimum(Option<u128>),
    /// Some model of the hard clauses has this cost.
    Cost(Kind, u128),
    /// So many lemmas hold, and none is the empty clause, so there is no verdict.
    Lemmas(u64, Dialect),
}

/// Checks every lemma of a proof, which gives a verdict only if it reaches the empty clause.
pub(crate) fn check_derivation(
    formula: &Formula,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Established, CheckError> {
    let Followed { refutation, lemmas, dialect } = check_lemmas(formula, scanner, options)?;
    let Some(refutation) = refutation else { return Ok(Established::Lemmas(lemmas, dialect)) };
    let (proved, kind) = (Proved::Unsatisfiable(refutation), Kind::Proof(dialect));
    Ok(Established::Verdict(Box::new(Checked { proved, kind, answer: None, derivation: None })))
}

/// Checks the certificate of an optimum, or that of a verdict on the hard clauses.
pub(crate) fn check_weighted(
    hard: &Formula,
    soft: &SoftClauses,
    mut scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Established, CheckError> {
    if Label::ahead(&mut scanner)? == Some(Label::Optimum) {
        return Ok(Established::Optimum(
            check_optimum(hard, soft, scanner, options)?.map(|optimum| optimum.cost),
        ));
    }
    let checked = examine_from(hard, scanner, &CheckOptions { is_maxsat: true, ..options.clone() })?;
    let Proved::Satisfiable(model) = &checked.proved else {
        return Ok(Established::Verdict(Box::new(checked)));
    };
    let Some(answer) = &checked.answer else { return Ok(Established::Cost(checked.kind, model.cost(soft))) };
    let cost = check_cost(hard, soft, answer)?;
    let Some(&(line, _)) = answer.costs.optima.first() else {
        return Ok(Established::Cost(checked.kind, cost));
    };
    let reason = format!(
        "the model holds and costs {cost}, but is no proof that none is cheaper; `tierce optimize --certificate` writes one"
    );
    Err(Malformed::At(Place::Line(line), reason).into())
}

/// Checks the certificate of a verdict or of a count. Only a count calls `projection`, whose error is the
/// inner one.
pub(crate) fn check_verdict_or_count<E>(
    formula: &Formula,
    mut scanner: Scanner<'_>,
    options: &CheckOptions,
    projection: impl FnOnce() -> Result<Option<Vec<Var>>, E>,
) -> Result<Result<Established, E>, CheckError> {
    if options.expected.kind.is_some() || !census::is_ahead(&mut scanner)? {
        return Ok(Ok(Established::Verdict(Box::new(examine_from(formula, scanner, options)?))));
    }
    match projection() {
        Ok(shown) => {
            Ok(Ok(Established::ModelCount(check_census(formula, shown.as_deref(), scanner, options)?)))
        }
        Err(error) => Ok(Err(error)),
    }
}
