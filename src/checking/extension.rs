//! Reading the certificate of an optimum or of an equivalence, and handing its steps to the checker.

use tierce_checker::{Extended, Fault, Formula, Implication, Lit, LowerBound, Refutation, SoftClauses};

use super::{Cause, CheckError, CheckOptions, Model, check_true_ones, proofs};
use crate::formats::certificate::extension::{self, ExtensionStep, Label};
use crate::formats::certificate::{ProofFormat, Scanner};

/// A model of the hard clauses, which has been checked to cost as little as any.
pub struct Optimum {
    pub cost: u128,
    pub model: Model,
}

impl Optimum {
    /// `bound` must have been made for the problem that has these soft clauses, and `model` checked for it.
    pub fn of(model: Model, soft: &SoftClauses, bound: u128) -> Result<Optimum, Fault> {
        let cost = model.cost(soft);
        if cost == bound { Ok(Optimum { cost, model }) } else { Err(Fault::NotOptimal { cost, bound }) }
    }
}

/// Returns the checked optimum, or `None` if the certificate proves that the hard clauses have no model.
pub fn check_optimum(
    hard: &Formula,
    soft: &SoftClauses,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<Option<Optimum>, CheckError> {
    let mut steps = Steps::open(Label::Optimum, scanner, options)?;
    let mut bound = LowerBound::new(hard, soft)?;
    let last = steps.follow(&mut bound, |bound, step| match step {
        ExtensionStep::Counter { weight, inputs } => Some(bound.add_counter(*weight, inputs).map(drop)),
        ExtensionStep::Output(counter) => Some(bound.define_output(*counter).map(drop)),
        _ => None,
    })?;
    match (bound.value(), last) {
        (None, None) => Ok(None),
        (Some(value), Some(ExtensionStep::Model(true_ones)))
            if ExtensionStep::read(&mut steps.scanner)?.is_none() =>
        {
            let model =
                check_true_ones(hard, true_ones).map_err(|fault| CheckError::of_model(fault, hard))?;
            Ok(Some(Optimum::of(model, soft, value)?))
        }
        _ => Err(steps.rejection("the certificate must end with its model, and may be cut short")),
    }
}

/// Checks that the second formula allows every assignment to the shared variables that the first allows, and
/// if `is_mutual` also the converse. Each of the `pairs` has a literal of the first and one of the second.
pub fn check_implication(
    [first, second]: [&Formula; 2],
    pairs: &[[Lit; 2]],
    is_mutual: bool,
    scanner: Scanner<'_>,
    options: &CheckOptions,
) -> Result<(), CheckError> {
    let mut steps = Steps::open(Label::Equivalence, scanner, options)?;
    if !matches!(ExtensionStep::read(&mut steps.scanner)?, Some((ExtensionStep::Forward, _))) {
        return Err(
            steps.rejection("the certificate does not show that the first formula implies the second")
        );
    }
    let last = match steps.follow_implication(Implication::new(first, second, pairs)?)? {
        Some(ExtensionStep::Backward) => {
            let swapped = Vec::from_iter(pairs.iter().map(|&[first, second]| [second, first]));
            steps.follow_implication(Implication::new(second, first, &swapped)?)?
        }
        None if is_mutual => {
            return Err(
                steps.rejection("the certificate does not show that the second formula implies the first")
            );
        }
        other => other,
    };
    last.map_or(Ok(()), |_| {
        Err(steps.rejection("this step has no place in the certificate of an equivalence"))
    })
}

struct Steps<'a> {
    scanner: Scanner<'a>,
    options: &'a CheckOptions,
}

impl<'a> Steps<'a> {
    fn open(label: Label, mut scanner: Scanner<'a>, options: &'a CheckOptions) -> Result<Self, CheckError> {
        scanner.stop = options.stop.clone();
        label.read(&mut scanner)?;
        Ok(Steps { scanner, options })
    }

    fn rejection(&self, reason: &str) -> CheckError {
        CheckError { place: Some(self.scanner.place()), ..CheckError::new(Cause::Rejected, reason.into()) }
    }

    /// Checks one direction, and returns the step after it.
    fn follow_implication(
        &mut self,
        mut implication: Implication<'_>,
    ) -> Result<Option<ExtensionStep>, CheckError> {
        let next = self.follow(&mut implication, |implication, step| match step {
            ExtensionStep::And(inputs) => Some(implication.define_and(inputs).map(drop)),
            ExtensionStep::Image { helper, image } => Some(implication.set_image(*helper, *image)),
            _ => None,
        })?;
        implication.check().map_err(|fault| self.rejection(&fault.to_string()))?;
        Ok(next)
    }

    /// Checks the lemmas, and gives `define` every other step. Returns the first step that it does not take.
    fn follow<T: Extended>(
        &mut self,
        subject: &mut T,
        define: impl Fn(&mut T, &ExtensionStep) -> Option<Result<(), Fault>>,
    ) -> Result<Option<ExtensionStep>, CheckError> {
        let mut lemmas = Formula::new();
        while let Some((step, place)) = ExtensionStep::read(&mut self.scanner)? {
            self.options.stop.check()?;
            let taken = match step {
                ExtensionStep::Lemma(lits) => {
                    lemmas.add_clause(lits);
                    continue;
                }
                ExtensionStep::Proof => {
                    subject.extension().add_proved(&std::mem::take(&mut lemmas), |denial| self.refute(denial))
                }
                step => match define(subject, &step) {
                    Some(defined) => defined.map_err(CheckError::from),
                    None => return Ok(Some(step)),
                },
            };
            taken.map_err(|error| CheckError { place: error.place.or(Some(place)), ..error })?;
        }
        Ok(None)
    }

    fn refute(&mut self, denial: &Formula) -> Result<Refutation, CheckError> {
        let check =
            |proof: Scanner<'_>| proofs::refute(denial, proof, ProofFormat::Lrat.into(), self.options);
        match extension::read_proof(&mut self.scanner, check) {
            Ok(((refutation, _), _)) => Ok(refutation),
            // The proof is only a part of the file, whose format is not in doubt.
            Err(error) => Err(CheckError { kind: None, ..error.unless_stopped(&self.options.stop) }),
        }
    }
}
