//! Handing a certificate's bytes to the checker for its kind.

use std::io::Read;

use tierce_checker::{Fault, Formula, Refutation, SoftClauses};

use super::sniff::{self, CheckPurpose};
use super::{CheckError, CheckOptions, Model, check_model, check_witness, proofs};
use crate::base::files::Input;
use crate::base::stop::Stop;
use crate::formats::certificate::{
    Answer, Derivation, Dialect, Kind, Malformed, Place, Scanner, Values, Witness,
};

/// What a certificate has been checked to prove.
#[derive(Clone, Debug)]
pub enum Proved {
    /// The formula has this model.
    Satisfiable(Model),
    /// The formula has no model.
    Unsatisfiable(Refutation),
}

impl Proved {
    pub(crate) fn is_satisfiable(&self) -> bool {
        matches!(self, Proved::Satisfiable(_))
    }
}

pub(crate) struct Checked {
    pub proved: Proved,
    pub kind: Kind,
    /// What a solver has printed, if the certificate is that. All its models have been checked.
    pub answer: Option<Answer>,
    /// The lemmas of a proof with their hints, if the options ask for them.
    pub derivation: Option<Derivation>,
}

/// A proof whose lemmas all hold.
pub(crate) struct Followed {
    pub dialect: Dialect,
    pub lemmas: u64,
    /// The refutation, if the empty clause is among the lemmas.
    pub refutation: Option<Refutation>,
}

/// Checks a proof, a witness or a solver's model, compressed or not. A proof is RUP, DRAT, LRAT, DPR, LPR,
/// DSR, LSR or FRAT. The kind is known by content.
///
/// ```
/// use tierce::{CheckOptions, Formula, Proved};
///
/// let formula = Formula::from_clauses([[1, 2], [-1, 2], [1, -2], [-1, -2]]);
/// let options = CheckOptions::default();
/// assert!(matches!(tierce::check(&formula, &b"2 0\n0\n"[..], &options), Ok(Proved::Unsatisfiable(_))));
/// assert_eq!(tierce::check(&formula, &b"c no lemma\n0\n"[..], &options).unwrap_err().line(), Some(2));
/// ```
pub fn check(
    formula: &Formula,
    certificate: impl Read + Send,
    options: &CheckOptions,
) -> Result<Proved, CheckError> {
    examine(formula, Box::new(certificate), options).map(|checked| checked.proved)
}

pub(crate) fn examine(
    formula: &Formula,
    input: Input<'_>,
    options: &CheckOptions,
) -> Result<Checked, CheckError> {
    examine_from(formula, Scanner::open(input)?, options)
}

pub(crate) fn examine_from(
    formula: &Formula,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Checked, CheckError> {
    by_kind(formula, scanner, options, CheckPurpose::Verdict, |kind, scanner| {
        examine_as(kind, formula, scanner, options)
    })
}

/// Checks every lemma of a proof that need not reach the empty clause.
pub(crate) fn check_lemmas(
    formula: &Formula,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Followed, CheckError> {
    by_kind(formula, scanner, options, CheckPurpose::Lemmas, |kind, scanner| {
        let Kind::Proof(dialect) = kind else {
            let reason = format!("this is a {}, not a proof, so it has no lemmas to check", kind.name());
            return Err(Malformed::At(scanner.place(), reason).into());
        };
        let ((lemmas, refutation), dialect) = proofs::follow(formula, scanner, dialect, options)?;
        Ok(Followed { dialect, lemmas, refutation })
    })
}

fn by_kind<'a, T>(
    formula: &Formula,
    mut scanner: Scanner<'a>,
    options: &CheckOptions,
    goal: CheckPurpose,
    check_as: impl FnOnce(Kind, Scanner<'a>) -> Result<T, CheckError>,
) -> Result<T, CheckError> {
    scanner.stop = options.stop.clone();
    let kind = sniff::kind(&mut scanner, options.expected, formula, goal)
        .map_err(|error| CheckError::from(error).unless_stopped(&options.stop))?;
    check_as(kind, scanner).map_err(|error| error.unless_stopped(&options.stop).in_kind(kind))
}

fn examine_as(
    mut kind: Kind,
    formula: &Formula,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Checked, CheckError> {
    let mut derivation = None;
    let mut answer = None;
    let proved = match kind {
        Kind::Proof(dialect) => {
            let ((refutation, kept), dialect) = proofs::refute(formula, scanner, dialect, options)?;
            (kind, derivation) = (Kind::Proof(dialect), kept);
            Proved::Unsatisfiable(refutation)
        }
        Kind::Witness => {
            let witness = Witness::read_json(scanner.rest())?;
            let checked = check_witness(formula, witness);
            Proved::Satisfiable(checked.map_err(|rejection| CheckError::of_model(rejection.fault, formula))?)
        }
        Kind::Answer => Proved::Satisfiable(check_answer(
            formula,
            answer.insert(read_answer(scanner, options)?),
            &options.stop,
        )?),
    };
    Ok(Checked { proved, kind, answer, derivation })
}

fn read_answer(scanner: Scanner<'_>, options: &CheckOptions) -> std::io::Result<Answer> {
    Answer::default().of_maxsat_if(options.is_maxsat).read_on(scanner, |_, _, _| {})
}

/// Checks the models of a MaxSAT solver, and returns their least cost. Each must have the last cost before it,
/// and no cost may be lower than theirs.
pub(crate) fn check_cost(hard: &Formula, soft: &SoftClauses, answer: &Answer) -> Result<u128, CheckError> {
    let compare = |stated: Option<(u64, u128)>, cost: u128| match stated {
        Some((line, stated)) if stated != cost => Err(Malformed::At(
            Place::Line(line),
            format!("this gives the cost {stated}, but the model costs {cost}"),
        )),
        _ => Ok(cost),
    };
    answer.costs.require_whole_numbers()?;
    let mut least = u128::MAX;
    for values in answer.valid_models()? {
        least = least
            .min(compare(answer.costs.up_to(values.line), check_values(hard, values, true)?.cost(soft))?);
    }
    Ok(compare(answer.costs.least(), least)?)
}

/// Checks every model of a solver's answer, and returns the first.
pub(crate) fn check_answer(formula: &Formula, answer: &Answer, stop: &Stop) -> Result<Model, CheckError> {
    let models = answer.valid_models()?;
    let mut first = None;
    for values in models {
        stop.check().map_err(|_| Fault::Stopped)?;
        first.get_or_insert(check_values(formula, values, models.len() > 1)?);
    }
    Ok(first.expect("an answer without a model is malformed"))
}

/// Checks one model of a solver's answer. The error names its line if it `is_one_of_many`.
pub(crate) fn check_values(
    formula: &Formula,
    values: &Values,
    is_one_of_many: bool,
) -> Result<Model, CheckError> {
    check_model(formula, &values.lits)
        .map_err(|rejection| CheckError::of_values(rejection.fault, formula, values, is_one_of_many))
}
