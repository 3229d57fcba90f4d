//! The pass that preprocesses in the manner of SatELite: bounded variable elimination, subsumption,
//! equivalent literal substitution and unit propagation. CaDiCaL's `elim.cpp` describes the usual technique,
//! and credits the SAT 2005 paper that introduced SatELite.
//!
//! This pass differs in three ways. It keeps the resolvents of a variable free of subsumed and strengthenable
//! clauses while it makes them. It may add clauses for a while in a narrow region, and takes them back unless
//! they pay. It also clears sliding windows and, when it preprocesses for another solver, decides whole
//! components by bucket elimination.
//!
//! Invariant: every new clause is a RUP lemma, the extension stack turns any model of the live clauses into
//! one of the subproblem that agrees on the frozen variables, and no committed elimination adds to the number
//! of clauses.

mod chains;
mod clauses;
mod clearing;
mod components;
mod costs;
mod eliminate;
mod packed;
mod shorten;
#[cfg(test)]
mod tests;

use self::chains::{Scope, scope_that_pays};
use self::clauses::ClauseDatabase;
use self::eliminate::Eliminator;
use crate::solving::kernel::Status;
use crate::solving::technique::{Output, Reduction, Task, Technique, Turn, TurnResult};

pub const PASS: Technique = Technique { name: "simplify", is_rup: true, start: |_| Box::new(simplify) };

fn simplify(turn: &mut Turn<'_>) -> TurnResult {
    let Task { problem, frozen, options, stop } = turn.task;
    // Before a search of our own, the pass runs only where it is faster than CaDiCaL would be.
    let scope = match frozen {
        Some(_) => Some(Scope::All),
        None if turn.notes.has_refutation => None,
        None => scope_that_pays(problem),
    };
    let Some(scope) = scope else { return Ok(Status::GaveUp) };
    options.progress.begin("simplifying");
    let budget = costs::BUDGET + costs::BUDGET_PER_LITERAL * problem.literals().len() as u64;
    let meter = turn.meter().until(budget - 1);
    let mut clauses = ClauseDatabase::new(problem, frozen.unwrap_or_default(), meter, turn.take_proof());
    to_fixed_point(&mut clauses, scope, Eliminator::new(problem.max_var()));
    // When solving, bucket elimination is an engine of its own.
    if frozen.is_some() && !clauses.is_refuted() {
        components::decide(&mut clauses, options.table_memory)?;
    }
    stop.check()?;
    let problem = clauses.finish(problem.variable_count());
    Ok(Status::Finished(Output::Reduced(Reduction { problem, how: "simplifying", symmetries: Vec::new() })))
}

/// Applies the rules until none changes anything, or the budget has run out.
fn to_fixed_point(clauses: &mut ClauseDatabase<'_>, scope: Scope, mut eliminator: Eliminator) {
    shorten::propagate(clauses);
    if scope == Scope::Chains {
        // Equivalent copies make any variable look like part of a chain, so they are merged first.
        let mut before = None;
        while before.replace(clauses.changes) != Some(clauses.changes) && clauses.may_go_on() {
            shorten::substitute_equivalences(clauses);
        }
        chains::spare_the_rest(clauses);
    }
    // Each rule runs only when the cheaper ones before it have nothing left to do.
    let mut rule = 0;
    while clauses.may_go_on() {
        let before = clauses.changes;
        match rule {
            0 => eliminator.shrink(clauses),
            1 => shorten::substitute_equivalences(clauses),
            2 => shorten::subsume(clauses),
            3 => clearing::clear(clauses),
            4 => eliminator.collapse_regions(clauses),
            _ => break,
        }
        rule = if clauses.changes == before || rule == 0 { rule + 1 } else { 0 };
    }
}
