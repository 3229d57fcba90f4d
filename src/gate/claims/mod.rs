//! The one model of claims that the gate, `certify` and the editor share.
//!
//! The grammar reads a comment as a `Prediction` with assumptions, which becomes a [`Claim`]. That expands to
//! [`Obligation`]s, and holds when all of them are discharged. An obligation is a [`Goal`] with assumptions.
//! Its formula is the [`Instance`]: the file's clauses, and a unit for each assumption. `certify` writes one
//! certificate and one manifest [`Entry`] for each obligation, and the gate checks every one that it finds.
//!
//! Each kind of claim is a module here, which words the claim and lists its goals. If the kind needs a new
//! goal, the module implements [`GoalKind`] too. The users of this model treat all kinds alike, with two
//! exceptions. The formula's plain verdict is always found, claimed or not, and so has a path of its own,
//! as has the optimum of WCNF in `certify`;
//! they call every other obligation a query. And the gate knows that logs, and certificates that no
//! entry names, can speak of a count or an optimum.

mod assignment;
mod comparison;
mod count;
mod disproof;
mod entry;
mod obligation;
mod optimum;
#[cfg(test)]
mod tests;
mod verdict;

use tierce_checker::Lit;

pub use self::assignment::Assignment;
pub use self::comparison::Surroundings;
pub use self::count::CENSUS;
pub use self::disproof::{Disproof, Explanation};
pub use self::entry::Entry;
pub use self::obligation::{
    CertificatePath, DecideResult, GoalKind, Instance, Need, Obligation, PreparedFormula, Refusal,
};
pub use self::optimum::OPTIMUM;
pub use self::verdict::certify_verdict;
use crate::formats::diagnostic::Problem;
use crate::formats::dimacs::Vocabulary;
use crate::formats::dimacs::query::{Prediction, Query};

/// What a comment claims, with its names resolved to literals.
pub struct Claim {
    /// The claim without its assumptions. `simplify` writes it after `c expect`, so it must read as the same
    /// claim.
    pub words: String,
    /// The editor's word for how it knows that the claim holds.
    pub method: &'static str,
    /// Whether deciding the claim tends to take much longer than solving the formula.
    pub is_slow: bool,
    pub assumed: Vec<Lit>,
    goals: Vec<Goal>,
}

/// What an obligation must prove of its formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Verdict(verdict::VerdictGoal),
    Count(count::CountGoal),
    Optimum(optimum::OptimumGoal),
    Comparison(comparison::ComparisonGoal),
}

impl Goal {
    pub fn kind(&self) -> &dyn GoalKind {
        match self {
            Goal::Verdict(goal) => goal,
            Goal::Count(goal) => goal,
            Goal::Optimum(goal) => goal,
            Goal::Comparison(goal) => goal,
        }
    }
}

impl Claim {
    pub fn without_assumptions(prediction: &Prediction) -> Claim {
        match prediction {
            Prediction::Verdict { is_satisfiable } => verdict::claim(*is_satisfiable),
            Prediction::Models(count) => count::claim(count),
            Prediction::Optimum(cost) => optimum::claim(*cost),
            Prediction::Implies { path, is_mutual } => comparison::claim(path, *is_mutual),
        }
    }

    pub fn new(query: Query) -> Claim {
        Claim { assumed: query.assumed, ..Claim::without_assumptions(&query.prediction) }
    }

    /// Returns one obligation or more.
    pub fn obligations(&self) -> impl Iterator<Item = Obligation> {
        assert!(!self.goals.is_empty(), "a claim without a goal would hold unproved");
        self.goals.iter().map(|goal| Obligation { goal: goal.clone(), assumed: self.assumed.clone() })
    }

    /// Whether the claim is conditional, and so would hold in any formula that has no model at all.
    pub fn may_be_vacuous(&self) -> bool {
        self.obligations().all(|obligation| obligation.may_be_vacuous())
    }

    /// Says why the claim can have no certificate, if that is so even when it is true.
    pub fn beyond_limit(&self) -> Option<Problem> {
        self.goals.iter().find_map(|goal| goal.kind().beyond_limit())
    }

    /// Returns what the claim rests on beside the clauses.
    pub fn needs(&self) -> impl Iterator<Item = Need<'_>> {
        self.goals.iter().map(|goal| goal.kind().need())
    }

    /// Returns words such as `unsatisfiable assuming pump`, or `92 models`.
    pub fn describe(&self, names: &dyn Vocabulary) -> String {
        format!("{}{}", self.words, condition(&self.assumed, names))
    }
}

/// Returns words such as ` assuming pump, not valve`, or nothing if nothing is assumed.
pub fn condition(assumed: &[Lit], names: &dyn Vocabulary) -> String {
    let words: Vec<String> = assumed.iter().map(|&lit| names.word(lit)).collect();
    if words.is_empty() { String::new() } else { format!(" assuming {}", words.join(", ")) }
}
