//! The claim of the least cost of a MaxSAT problem, as in `c expect optimum 5`. Its one obligation is
//! discharged by a model of that cost, and a proof that no model is cheaper.

use std::fmt;

use super::obligation::{CertificatePath, CertifyResult, CheckResult, CheckedGoal, Need};
use super::{Assignment, Claim, DecideResult, Disproof, Goal, GoalKind, Instance, Obligation, verdict};
use crate::base::stop::Stop;
use crate::checking::{self, CheckOptions};
use crate::formats::certificate::Scanner;
use crate::formats::certificate::extension::Label;
use crate::gate::certify::{Certifier, CertifyError, ClaimStatus};
use crate::questions::optimize::{Optimized, optimize};
use crate::solving::SolveOptions;

pub const OPTIMUM: &str = Label::Optimum.ending();

pub(super) fn claim(cost: u128) -> Claim {
    let goal = OptimumGoal(Some(cost));
    Claim {
        words: goal.to_string(),
        method: "checked",
        is_slow: true,
        assumed: Vec::new(),
        goals: vec![Goal::Optimum(goal)],
    }
}

impl Obligation {
    /// Without a cost, the obligation is met by whatever the optimum is. No entry or claim states that one.
    pub fn of_optimum(cost: Option<u128>) -> Obligation {
        Obligation { goal: Goal::Optimum(OptimumGoal(cost)), assumed: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OptimumGoal(pub(super) Option<u128>);

impl fmt::Display for OptimumGoal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(OPTIMUM)?;
        self.0.map_or(Ok(()), |cost| write!(f, " {cost}"))
    }
}

impl GoalKind for OptimumGoal {
    fn question(&self) -> String {
        OPTIMUM.into()
    }

    fn endings(&self) -> &'static [&'static str] {
        &[OPTIMUM]
    }

    fn implies_model(&self) -> bool {
        true
    }

    fn need(&self) -> Need<'_> {
        Need::SoftClauses
    }

    fn check(
        &self,
        instance: &Instance<'_>,
        certificate: CertificatePath<'_>,
        options: &CheckOptions,
    ) -> CheckResult {
        let scanner = Scanner::open(Box::new(certificate.tree.open(certificate.path)?))?;
        let goal = match checking::check_optimum(instance.formula(), instance.soft(), scanner, options)? {
            Some(optimum) => Goal::Optimum(OptimumGoal(Some(optimum.cost))),
            None => verdict::goal(false),
        };
        Ok(CheckedGoal { goal, format: None })
    }

    fn certify(&self, instance: &Instance<'_>, certifier: &Certifier<'_>) -> CertifyResult {
        let mut draft = certifier.draft(OPTIMUM)?;
        let found = optimize(
            instance.formula(),
            instance.soft(),
            certifier.options,
            Some(&mut draft.output),
            &mut |_| {},
        );
        let found = found.map_err(CertifyError::solving(&draft.path))?;
        match (self.disproof(&found, instance), found) {
            (Some(disproof), _) => Ok(ClaimStatus::False(disproof.reason(instance))),
            (None, Optimized::Optimum(optimum)) => {
                certifier.finish(Goal::Optimum(OptimumGoal(Some(optimum.cost))), draft, "cores")
            }
            (None, _) => Ok(ClaimStatus::Unknown("the search gave no optimum".into())),
        }
    }

    fn decide(&self, instance: &Instance<'_>, stop: &Stop) -> DecideResult {
        let found =
            optimize(instance.formula(), instance.soft(), &SolveOptions::until(stop), None, &mut |_| {})?;
        Ok(self
            .disproof(&found, instance)
            .map(Err)
            .or(matches!(found, Optimized::Optimum(_)).then_some(Ok(()))))
    }
}

impl OptimumGoal {
    /// A search that has not finished may still have found a cheaper model, or a higher bound.
    fn disproof(&self, found: &Optimized, instance: &Instance<'_>) -> Option<Disproof> {
        let (words, model) = match found {
            Optimized::Infeasible => return Some(Disproof::NoHardModel),
            Optimized::Optimum(optimum) if optimum.cost != self.0? => {
                (optimum.cost.to_string(), Some(&optimum.model))
            }
            Optimized::Unfinished { bound, .. } if *bound > self.0? => (format!("at least {bound}"), None),
            Optimized::Unfinished { best: Some(model), .. } if model.cost(instance.soft()) < self.0? => {
                (format!("at most {}", model.cost(instance.soft())), Some(model))
            }
            _ => return None,
        };
        Some(Disproof::Cost(words, model.map(Assignment::of)))
    }
}
