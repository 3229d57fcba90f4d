//! Simplifying on trial, in the race. It takes a narrow circuit apart much faster than CaDiCaL searches it.
//!
//! A smaller formula is no reliable gain for CaDiCaL, which eliminates variables itself, and it may hide a
//! sum or a symmetry. So the trial works on a draft, and counts only if it decides the formula.

use tierce_checker::Formula;

use super::chains::Scope;
use super::clauses::ClauseDatabase;
use super::eliminate::Eliminator;
use super::{PASS, components, costs, reduced, shorten, to_fixed_point};
use crate::solving::kernel::{Status, Ticks};
use crate::solving::technique::{Advance, Task, Technique, Turn, TurnResult};

/// The trial has the name of the pass, so it is not made on what the pass has left.
pub const TRIAL: Technique = Technique { start: |_| Box::new(Trial), ..PASS };

/// The output of a gate that feeds one or two others is in at most so many clauses.
const FEW_OCCURRENCES: u8 = 8;
/// At most one clause in so many may lack such a variable.
const CLAUSES_PER_DENSE_ONE: usize = 10;

struct Trial;

impl Advance for Trial {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let Task { problem, options, stop, .. } = turn.task;
        let literals = problem.literals().len() as u64;
        let needs = costs::TRIAL_WAIT + costs::TRIAL_WAIT_PER_LITERAL * literals;
        if allowance < needs {
            return Ok(Status::Pending { needs });
        }
        if !is_sparse(problem) {
            return Ok(Status::GaveUp);
        }
        let budget = costs::TRIAL_PER_LITERAL * literals;
        let mut draft = turn.draft();
        let mut clauses = ClauseDatabase::new(problem, &[], turn.meter().until(budget), &mut draft.proof);
        let mut eliminator = Eliminator::new(problem.max_var(), costs::for_regions(problem, Scope::All));
        shorten::propagate(&mut clauses);
        eliminator.shrink(&mut clauses);
        // A formula that is going to fall apart loses most of its clauses at once.
        if 5 * clauses.live <= 2 * problem.clause_count() {
            to_fixed_point(&mut clauses, Scope::All, eliminator);
            if !clauses.is_refuted() {
                components::decide(&mut clauses, options.table_memory, budget)?;
            }
        }
        stop.check()?;
        if !clauses.is_refuted() && clauses.live > 0 {
            return Ok(Status::GaveUp);
        }
        let problem = clauses.finish(problem.variable_count());
        draft.publish(turn.take_proof());
        reduced(problem)
    }
}

/// Whether nearly every clause has a variable that occurs seldom, as those of a circuit do.
fn is_sparse(formula: &Formula) -> bool {
    let mut occurrences = vec![0u8; formula.max_var() as usize + 1];
    for lit in formula.literals() {
        occurrences[lit.var().index()] = occurrences[lit.var().index()].saturating_add(1);
    }
    let dense = formula
        .clauses()
        .filter(|clause| clause.iter().all(|lit| occurrences[lit.var().index()] > FEW_OCCURRENCES));
    CLAUSES_PER_DENSE_ONE * dense.count() <= formula.clause_count()
}
