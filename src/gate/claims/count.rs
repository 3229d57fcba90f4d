//! The claim of a number of models over the file's projection, as in `c expect 92 models`. Its one obligation
//! is discharged by a census, which lists the models and refutes the formula without them.

use std::fmt;
use std::io::Sink;
use std::time::Duration;

use num_bigint::{BigInt, BigUint};
use tierce_checker::{MOST_MODELS, Var};

use super::disproof::CountEvidence;
use super::obligation::{CertificatePath, CertifyResult, CheckResult, CheckedGoal, Need};
use super::{Assignment, Claim, DecideResult, Disproof, Goal, GoalKind, Instance, Obligation, verdict};
use crate::base::decimal::Exact;
use crate::base::stop::Stop;
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::Scanner;
use crate::formats::diagnostic::{Code, Problem};
use crate::gate::certify::{Certifier, CertifyError, ClaimStatus};
use crate::questions::count::{self, Listed, ListingEnd, Measure};
use crate::solving::{SolveError, SolveOptions};

/// The ending of a census's file, and the name of the engine that writes it.
pub const CENSUS: &str = "census";
/// A claim of too few models is false whatever their number, which is counted only for the message.
const TIME_TO_COUNT: Duration = Duration::from_secs(10);
/// The editor counts for this long before it lists models, and looks for this long for evidence against a
/// claim that it knows to be false.
const MOMENT: Duration = Duration::from_millis(300);
/// The remedy for a count that is beyond the limit.
const FEWER: &str = "count fewer, with a projection or `assuming`; or start the comment with `c # `, and \
                     compare the output of `tierce count` in a script";

pub(super) fn claim(models: &BigUint) -> Claim {
    let goal = CountGoal(models.clone());
    let (words, goals) = (goal.to_string(), vec![Goal::Count(goal)]);
    Claim { words, method: "counted", is_slow: true, assumed: Vec::new(), goals }
}

pub(super) fn goal(models: u64) -> Goal {
    Goal::Count(CountGoal(models.into()))
}

impl Obligation {
    pub fn of_own_count(models: u64) -> Obligation {
        Obligation { goal: goal(models), assumed: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CountGoal(pub(super) BigUint);

impl fmt::Display for CountGoal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, if self.0 == 1u8.into() { "model" } else { "models" })
    }
}

impl GoalKind for CountGoal {
    fn question(&self) -> String {
        "count".into()
    }

    fn endings(&self) -> &'static [&'static str] {
        &[CENSUS]
    }

    fn implies_model(&self) -> bool {
        self.0 != BigUint::ZERO
    }

    fn need(&self) -> Need<'_> {
        Need::Projection
    }

    fn beyond_limit(&self) -> Option<Problem> {
        (self.0 > MOST_MODELS.into()).then(|| {
            let limit = format!("a certificate lists at most {MOST_MODELS} models");
            Problem::new(Code::TooManyModels, format!("this claim cannot be certified, since {limit}"), FEWER)
        })
    }

    fn check(
        &self,
        instance: &Instance<'_>,
        certificate: CertificatePath<'_>,
        options: &CheckOptions,
    ) -> CheckResult {
        let scanner = Scanner::open(Box::new(certificate.tree.open(certificate.path)?))?;
        let models = checking::check_census(instance.formula(), instance.projection, scanner, options)?;
        Ok(CheckedGoal { goal: goal(models), format: None })
    }

    fn certify(&self, instance: &Instance<'_>, certifier: &Certifier<'_>) -> CertifyResult {
        let claimed = u64::try_from(&self.0).expect("a goal beyond the limit is refused first");
        let (formula, options) = (instance.formula(), certifier.options);
        let mut census = certifier.draft(CENSUS)?;
        let listed = count::write_census(formula, instance.projection, claimed, options, &mut census.output);
        let models = match listed.map_err(CertifyError::solving(&census.path))? {
            Listed::All(models) if models == claimed => {
                return certifier.finish(goal(models), census, CENSUS);
            }
            Listed::Unknown => return Ok(ClaimStatus::Unknown("the engine gave no verdict".into())),
            Listed::All(models) => models.to_string(),
            Listed::MoreExist => {
                let stop = options.stop.child(Some(TIME_TO_COUNT));
                let models = count_models(instance, &SolveOptions { stop, ..options.clone() });
                models.map_err(CertifyError::Solve)?.map_or(format!("more than {claimed}"), |all| all.brief())
            }
        };
        Ok(ClaimStatus::False(Disproof::Count(models, None).reason(instance)))
    }

    /// One model more than the claim allows refutes it, however hard they all are to count. But counting is
    /// often much faster than listing, so it has a turn before and a turn after.
    fn decide(&self, instance: &Instance<'_>, stop: &Stop) -> DecideResult {
        let count_until = |stop: &Stop| count_models(instance, &SolveOptions::until(stop));
        let mut counted = None;
        if let Some(claimed) = u64::try_from(&self.0).ok().filter(|&claimed| claimed <= MOST_MODELS as u64) {
            counted = count_until(&stop.sparing(0.75).child(Some(MOMENT)))?;
            if counted.is_none() {
                match list_models(instance, claimed + 1, &stop.sparing(0.5))? {
                    (Some(models), evidence) if models > claimed => {
                        return Ok(Some(Err(Disproof::Count(format!("more than {claimed}"), evidence))));
                    }
                    (models, _) => counted = models.map(|models| BigInt::from(models).into()),
                }
            }
        }
        if counted.is_none() {
            counted = count_until(stop)?;
        }
        let Some(models) = counted else { return Ok(None) };
        if models.equals(&self.models()) {
            return Ok(Some(Ok(())));
        }
        let evidence = self.evidence(instance, &models, &stop.child(Some(MOMENT)))?;
        Ok(Some(Err(Disproof::Count(models.brief(), evidence))))
    }
}

impl CountGoal {
    fn models(&self) -> Exact {
        BigInt::from(self.0.clone()).into()
    }

    /// Looks for something to show of a formula that has another number of `models`.
    fn evidence(
        &self,
        instance: &Instance<'_>,
        models: &Exact,
        stop: &Stop,
    ) -> Result<Option<CountEvidence>, SolveError> {
        if models.equals(&BigInt::ZERO.into()) {
            let Some(Err(Disproof::Core(core))) = verdict::goal(true).kind().decide(instance, stop)? else {
                return Ok(None);
            };
            return Ok(Some(CountEvidence::Core(core)));
        }
        let wanted = if self.0 == BigUint::ZERO { 1 } else { 2 };
        Ok(if models.exceeds(&self.models()) { list_models(instance, wanted, stop)?.1 } else { None })
    }
}

/// Lists up to `most` models. Returns their number, unless time runs out, and the first ones as evidence
/// that there are too many.
fn list_models(
    instance: &Instance<'_>,
    most: u64,
    stop: &Stop,
) -> Result<(Option<u64>, Option<CountEvidence>), SolveError> {
    let mut first = Vec::new();
    let (formula, options) = (instance.formula(), &SolveOptions::until(stop));
    let no_census = None::<&mut count::CensusWriter<'_, Sink>>;
    let end = count::list_models(formula, instance.projection, most, options, no_census, |model, _| {
        first.extend((first.len() < 2).then(|| Assignment::of(model)));
        true
    })?;
    let evidence = match &first[..] {
        [one] if most == 1 => Some(CountEvidence::Model(one.clone())),
        [one, another] => Some(CountEvidence::TwoModels([one.clone(), another.clone()])),
        _ => None,
    };
    Ok((if let ListingEnd::Done(models) = end { Some(models) } else { None }, evidence))
}

/// Counts without a certificate, and so without a limit. Returns `None` if time runs out.
fn count_models(instance: &Instance<'_>, options: &SolveOptions) -> Result<Option<Exact>, SolveError> {
    let measure = Measure { projection: instance.projection.map(<[Var]>::to_vec), ..Measure::default() };
    Ok(count::count(instance.formula(), &measure, options)?.map(|count| count.value))
}
