//! Why a formula has its verdict: a minimal core if it is unsatisfiable, and the forced variables
//! if it is not.

mod forced;
mod rotation;
mod shrink;
#[cfg(test)]
mod tests;
mod trace;

pub use self::forced::forced_literals;
use self::shrink::Effort;
pub use self::shrink::Minimality;
use self::trace::Trace;
use crate::cnf::{Formula, Renumbering};
use crate::solve::{self, Outcome, SolveError, SolveOptions, Verdict};
use crate::stop::Stop;
use crate::sums::{Argument, Finding};
use crate::triplet::{self, Order};

/// The part of the time that is kept for checking the smaller core.
const TIME_FOR_CHECKING: f64 = 0.25;
/// A smaller core is read sooner than an argument about it.
const FEWEST_CLAUSES_TO_ARGUE: usize = 20;

/// Clauses that have been checked to be unsatisfiable together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    /// Indices, ascending.
    pub clauses: Vec<usize>,
    pub minimality: Minimality,
    /// A sum that refutes them, if one is known.
    pub argument: Option<Argument>,
}

/// The checked verdict and, if it is "unsatisfiable", the clauses that its proof uses.
pub fn decide(formula: &Formula, options: &SolveOptions) -> Result<(Outcome, Option<Core>), SolveError> {
    let mut trace = Trace::new(formula.clause_count());
    let outcome = solve::decide(formula, options, Some(&mut trace))?;
    let core = matches!(outcome.verdict, Verdict::Unsatisfiable(_)).then(|| {
        let argument = outcome.argument().cloned();
        // A long proof has no trace. An argument after simplifying names no clauses.
        let named = argument.as_ref().map(Argument::clauses).filter(|clauses| !clauses.is_empty());
        Core {
            clauses: named.unwrap_or_else(|| trace.used_inputs()),
            minimality: Minimality::Unfinished,
            argument,
        }
    });
    Ok((outcome, core))
}

impl Core {
    pub fn is_minimal(&self) -> bool {
        self.minimality == Minimality::Minimal
    }

    /// A core within this one, as small as time allows. Some of the time is kept for checking it.
    pub fn minimised(self, formula: &Formula, stop: &Stop) -> Result<Core, SolveError> {
        let subset = formula.subset(&self.clauses);
        let (dense, _) = Renumbering::of(&subset);
        let searching = stop.sparing(TIME_FOR_CHECKING);
        let by_tiers = triplet::minimal_core(&dense, &Order::of_numbering(&dense))
            .or_else(|| triplet::minimal_core(&dense, &triplet::find_order(&dense, &searching).ok()??));
        let effort = if self.argument.is_some() { Effort::Rationed } else { Effort::Unlimited };
        let (kept, minimality) = by_tiers
            .map_or_else(|| shrink::shrink(&dense, effort, &searching), |all| (all, Minimality::Minimal));
        let is_checked = kept.len() == self.clauses.len() || {
            let outcome = solve::solve(&subset.subset(&kept), &SolveOptions::until(stop))?;
            matches!(outcome.verdict, Verdict::Unsatisfiable(_))
        };
        if !is_checked {
            return Ok(self);
        }
        let clauses: Vec<usize> = kept.iter().map(|&index| self.clauses[index]).collect();
        let argument = match self.argument {
            Some(argument) if argument.clauses() == clauses => Some(argument),
            None if clauses.len() < FEWEST_CLAUSES_TO_ARGUE => None,
            earlier => argument_about(formula, &clauses, stop).or(earlier),
        };
        Ok(Core { clauses, minimality, argument })
    }
}

fn argument_about(formula: &Formula, clauses: &[usize], stop: &Stop) -> Option<Argument> {
    let (core, variables) = formula.subset(clauses).compacted();
    let Ok(Finding::Contradiction(found)) = shrink::look_for_sums(&core, stop) else { return None };
    Some(found.argument.translated(|index| clauses[index], |var| variables[var.index() - 1]))
}
