//! Simplifying a formula for another solver. The checker sees the derivation as it is made.

use tierce_checker::{Formula, Lit, LratChecker, Remainder, Var};

use super::conclusion::{Discoveries, Unchecked};
use super::kernel::Subproblem;
use super::schedule::{self, Stage};
use super::{SolveError, SolveOptions, lift_model};
use crate::base::cnf::{Origin, sorted_set};
use crate::base::stop::Stopped;
use crate::checking::{check_model, pipeline};
use crate::formats::certificate::{Map, Proof, Sink};

/// Returns the map with what the passes have found, or `None` if the run was stopped. The map's
/// simplified formula has been checked to follow from `formula` by the steps that were written.
pub fn preprocess(
    formula: &Formula,
    frozen: &[Var],
    compact: bool,
    options: &SolveOptions,
    writer: &mut dyn Sink,
) -> Result<Option<(Map, Discoveries)>, SolveError> {
    preprocess_by(&schedule::for_preprocessing(options), formula, frozen, compact, options, writer)
}

pub(super) fn preprocess_by(
    stages: &[Stage],
    formula: &Formula,
    frozen: &[Var],
    compact: bool,
    options: &SolveOptions,
    writer: &mut dyn Sink,
) -> Result<Option<(Map, Discoveries)>, SolveError> {
    assert!(frozen.is_sorted());
    let (followed, checker) =
        pipeline::run(formula, Some(writer), &options.stop, &options.progress, |proof, stop| {
            let problem = Subproblem::for_proving(formula);
            let (problem, conclusion) =
                schedule::follow(stages, problem, Some(frozen), options, stop, proof)?;
            Ok::<_, Stopped>((remainder(problem, conclusion.verdict, proof), conclusion.method.discoveries))
        })?;
    let Ok((problem, discoveries)) = followed else { return Ok(None) };
    let mut simplified = problem.mapped(|lit| problem.origin.lit(lit));
    let mut origin = Origin { variables: None, ..problem.origin };
    let checker = checker.unwrap_or_else(|| LratChecker::new(formula));
    Remainder::of(checker, &simplified, |index| origin.id(index))
        .map_err(|fault| SolveError::Internal(fault.into()))?;
    simplified.declare_count(formula.variable_count());
    if compact {
        let variables = sorted_set([&simplified.used_variables(), frozen].concat());
        let (renumbered, numbering) = Origin::renumber(&simplified, variables, simplified.variable_count());
        (simplified, origin) = (renumbered, origin.compose(numbering));
    }
    Ok(Some((Map { hash: Map::hash_of(formula), simplified, origin }, discoveries)))
}

/// Returns what is left of a subproblem after the verdict on it: the empty clause, no clause, or all of it.
fn remainder<'a>(problem: Subproblem<'a>, verdict: Unchecked, proof: &Proof) -> Subproblem<'a> {
    let (mut left, mut ids, mut extension) = (Formula::new(), Vec::new(), Formula::new());
    match verdict {
        Unchecked::Unsatisfiable => {
            left.add_clause([]);
            ids.push(proof.last_id());
        }
        Unchecked::Satisfiable(model) => {
            for lit in model {
                extension.add_clause([lit]);
            }
        }
        _ => return problem,
    }
    let origin = Origin { ids: Some(ids), extension: Some(extension), ..Origin::default() };
    let left = Subproblem::compact(&left, origin, problem.variable_count());
    problem.compose(left)
}

/// What simplifying alone has shown.
#[derive(Clone, Copy)]
pub enum Settled {
    Satisfiable,
    Unsatisfiable,
    Open,
}

/// Takes a map that [`preprocess`] has just made, so the checker has seen any empty clause derived. If only
/// units are left, the model that they give is checked here.
pub fn settled(formula: &Formula, map: &Map) -> Result<Settled, SolveError> {
    let left = &map.simplified;
    if left.clauses().any(<[Lit]>::is_empty) {
        return Ok(Settled::Unsatisfiable);
    }
    if left.clauses().any(|clause| clause.len() > 1) {
        return Ok(Settled::Open);
    }
    let model = check_model(left, left.literals()).map_err(SolveError::Internal)?;
    lift_model(formula, map, &model).map_err(SolveError::Internal)?;
    Ok(Settled::Satisfiable)
}
