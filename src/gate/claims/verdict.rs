//! The claim of a verdict, perhaps under assumptions, as in `c expect unsat assuming a, -b`. Its one
//! obligation is discharged by a model or a refutation.

use std::fmt;

use super::obligation::{CertificatePath, CertifyResult, CheckResult, CheckedGoal, Truth};
use super::{Claim, DecideResult, Disproof, Goal, GoalKind, Instance, Obligation};
use crate::base::stop::Stop;
use crate::base::text::verdict_word;
use crate::checking::{self, CheckOptions, Model, Proved, pipeline};
use crate::formats::certificate::{Derivation, ProofWriter, Sink};
use crate::gate::certify::{Certifier, CertifyError, ClaimStatus};
use crate::questions::explain;
use crate::solving::{self, Answer, SolveError, SolveOptions, Verdict};

const WITNESS: &str = "witness.json";

pub(super) fn claim(is_satisfiable: bool) -> Claim {
    let (words, goals) = (verdict_word(is_satisfiable).into(), vec![goal(is_satisfiable)]);
    Claim { words, method: "checked", is_slow: false, assumed: Vec::new(), goals }
}

pub(super) fn goal(is_satisfiable: bool) -> Goal {
    Goal::Verdict(VerdictGoal { is_satisfiable })
}

impl Obligation {
    pub fn of_own_verdict(is_satisfiable: bool) -> Obligation {
        Obligation { goal: goal(is_satisfiable), assumed: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VerdictGoal {
    pub(super) is_satisfiable: bool,
}

impl fmt::Display for VerdictGoal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(verdict_word(self.is_satisfiable))
    }
}

impl GoalKind for VerdictGoal {
    fn question(&self) -> String {
        "verdict".into()
    }

    fn endings(&self) -> &'static [&'static str] {
        if self.is_satisfiable { &[WITNESS] } else { &["lrat", "drat", "lpr", "dpr", "lsr", "dsr"] }
    }

    fn implies_model(&self) -> bool {
        self.is_satisfiable
    }

    fn check(
        &self,
        instance: &Instance<'_>,
        certificate: CertificatePath<'_>,
        options: &CheckOptions,
    ) -> CheckResult {
        let CertificatePath { tree, path } = certificate;
        if tree.is_folder(path) {
            let proved = checking::check_folder(instance.formula(), tree, path, options)?;
            return Ok(CheckedGoal { goal: discharged(instance, &proved), format: None });
        }
        let checked = checking::examine(instance.formula(), Box::new(tree.open(path)?), options)?;
        Ok(CheckedGoal { goal: discharged(instance, &checked.proved), format: Some(checked.kind) })
    }

    fn certify(&self, instance: &Instance<'_>, certifier: &Certifier<'_>) -> CertifyResult {
        certify_verdict(instance, Some(self.is_satisfiable), certifier)
    }

    fn decide(&self, instance: &Instance<'_>, stop: &Stop) -> DecideResult {
        let agrees =
            |model: &&Model| instance.assumed.iter().all(|lit| model.value(lit.var()) == lit.is_positive());
        if let Some(model) = instance.prepared.model.filter(agrees) {
            return Ok(Some(if self.is_satisfiable { Ok(()) } else { Err(Disproof::of_model(model)) }));
        }
        if stop.has_fired() {
            return Ok(None);
        }
        match (ask_session(instance, stop)?, self.is_satisfiable) {
            (Answer::Satisfiable(_), true) | (Answer::Unsatisfiable(_), false) => return Ok(Some(Ok(()))),
            (Answer::Satisfiable(model), false) => return Ok(Some(Err(Disproof::of_model(&model)))),
            (Answer::Unsatisfiable(_), true) | (Answer::Unknown, _) => {}
        }
        let (formula, options) = (instance.formula(), &SolveOptions::until(stop));
        // A core costs time, and is needed only to show why a claim of a model fails.
        let decided = if self.is_satisfiable {
            explain::decide(formula, options)?
        } else {
            (solving::solve(formula, options)?.verdict, None)
        };
        Ok(match decided {
            (_, Some(core)) => Some(Err(Disproof::Core(core.minimised(formula, stop)?.clauses))),
            (verdict, None) => proved(verdict).map(|proved| truth(instance, self.is_satisfiable, &proved)),
        })
    }
}

/// Puts a question with assumptions to the session, which answers if it is easy.
fn ask_session(instance: &Instance<'_>, stop: &Stop) -> Result<Answer, SolveError> {
    match instance.assumed {
        [] => Ok(Answer::Unknown),
        assumed => instance.prepared.session().solve_if_easy(assumed, stop),
    }
}

/// Decides the obligation by the session, if that can. Its answer is checked again as a certificate of the
/// obligation's own formula, and a proof goes to `writer`.
fn by_session(
    instance: &Instance<'_>,
    writer: &mut dyn Sink,
    stop: &Stop,
) -> Result<Option<Proved>, SolveError> {
    let formula = instance.formula();
    Ok(match ask_session(instance, stop)? {
        Answer::Satisfiable(model) => {
            let lits = formula.used_variables().into_iter().map(|var| var.lit(model.value(var)));
            let model = checking::check_witness(formula, solving::witness(formula, lits.collect()));
            Some(Proved::Satisfiable(model.map_err(SolveError::Internal)?))
        }
        Answer::Unsatisfiable(_) => {
            let derivation = instance.prepared.session().derivation(instance.assumed);
            let replay =
                |found: Derivation| pipeline::replay(formula, &found.tightened(formula), writer, stop);
            derivation.map(replay).transpose()?.map(Proved::Unsatisfiable)
        }
        Answer::Unknown => None,
    })
}

/// Certifies the formula's verdict, unless the other one is `claimed`.
pub fn certify_verdict(
    instance: &Instance<'_>,
    claimed: Option<bool>,
    certifier: &Certifier<'_>,
) -> CertifyResult {
    let dialect = certifier.dialect();
    let mut proof = certifier.draft(&dialect.ending())?;
    let (formula, options) = (instance.formula(), certifier.options);
    let mut writer = ProofWriter::new(&mut proof.output, dialect, formula.clause_count());
    let quick = options.uses_cadical().then(|| by_session(instance, &mut writer, certifier.formula_stop));
    let failed = || CertifyError::solving(&proof.path);
    let (proved, engine) = match quick.transpose().map_err(failed())?.flatten() {
        Some(proved) => (proved, "cdcl"),
        None => {
            let outcome = solving::decide(formula, options, Some(&mut writer)).map_err(failed())?;
            let (engine, detail) = (outcome.engine().unwrap_or_default(), outcome.detail());
            let Some(proved) = proved(outcome.verdict) else { return Ok(ClaimStatus::Unknown(detail)) };
            (proved, engine)
        }
    };
    if let Err(disproof) = truth(instance, claimed.unwrap_or(proved.is_satisfiable()), &proved) {
        return Ok(ClaimStatus::False(disproof.reason(instance)));
    }
    let Proved::Satisfiable(model) = proved else {
        return certifier.finish(goal(false), proof, engine);
    };
    let mut witness = certifier.draft(WITNESS)?;
    model.witness().write_json(&mut witness.output).map_err(CertifyError::writing(&witness.path))?;
    certifier.finish(goal(true), witness, engine)
}

fn proved(verdict: Verdict) -> Option<Proved> {
    match verdict {
        Verdict::Satisfiable(model) => Some(Proved::Satisfiable(model)),
        Verdict::Unsatisfiable(refutation) => Some(Proved::Unsatisfiable(refutation)),
        Verdict::Unknown => None,
    }
}

fn truth(instance: &Instance<'_>, is_claimed_satisfiable: bool, proved: &Proved) -> Truth {
    match proved {
        _ if discharged(instance, proved) == goal(is_claimed_satisfiable) => Ok(()),
        Proved::Satisfiable(model) => Err(Disproof::of_model(model)),
        Proved::Unsatisfiable(_) => Err(Disproof::Core(Vec::new())),
    }
}

/// Returns the goal that a checked certificate discharges. Every refutation of a verdict goal passes here.
///
/// # Panics
///
/// If the refutation was checked against any other formula. No input can cause that, only a fault in Tierce.
pub(super) fn discharged(instance: &Instance<'_>, proved: &Proved) -> Goal {
    if let Proved::Unsatisfiable(refutation) = proved {
        assert!(refutation.refutes(instance.formula()), "the refutation is of another formula");
    }
    goal(proved.is_satisfiable())
}
