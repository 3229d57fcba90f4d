//! Why a formula has its verdict: a minimal core if it is unsatisfiable, and the forced variables
//! if it is not.

mod forced;
mod shrink;
#[cfg(test)]
mod tests;
mod trace;

pub use self::forced::forced_literals;
use self::trace::Trace;
use crate::cnf::{Formula, Renumbering};
use crate::solve::{self, Outcome, SolveError, SolveOptions, Verdict};
use crate::stop::Stop;
use crate::triplet::{self, Order};

/// The part of the time that is kept for checking the smaller core.
const TIME_FOR_CHECKING: f64 = 0.25;

/// Clauses that have been checked to be unsatisfiable together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    /// Indices, ascending.
    pub clauses: Vec<usize>,
    /// False if time ran out.
    pub is_minimal: bool,
}

/// The checked verdict and, if it is "unsatisfiable", the clauses that its proof uses.
pub fn decide(formula: &Formula, options: &SolveOptions) -> Result<(Outcome, Option<Core>), SolveError> {
    let mut trace = Trace::new(formula.clause_count());
    let outcome = solve::decide(formula, options, Some(&mut trace))?;
    let is_refuted = matches!(outcome.verdict, Verdict::Unsatisfiable(_));
    Ok((outcome, is_refuted.then(|| Core { clauses: trace.used_inputs(), is_minimal: false })))
}

impl Core {
    /// A core within this one, as small as time allows. Some of the time is kept for checking it.
    pub fn minimised(self, formula: &Formula, stop: &Stop) -> Result<Core, SolveError> {
        let subset = formula.subset(&self.clauses);
        let (dense, _) = Renumbering::of(&subset);
        let searching = stop.sparing(TIME_FOR_CHECKING);
        let by_tiers = triplet::minimal_core(&dense, &Order::of_numbering(&dense))
            .or_else(|| triplet::minimal_core(&dense, &triplet::find_order(&dense, &searching).ok()??));
        let (kept, is_minimal) =
            by_tiers.map_or_else(|| shrink::shrink(&dense, &searching), |all| (all, true));
        let smaller = Core { clauses: kept.iter().map(|&index| self.clauses[index]).collect(), is_minimal };
        let is_checked = smaller.clauses.len() == self.clauses.len() || {
            let outcome = solve::solve(&subset.subset(&kept), &SolveOptions::until(stop))?;
            matches!(outcome.verdict, Verdict::Unsatisfiable(_))
        };
        Ok(if is_checked { smaller } else { self })
    }
}
