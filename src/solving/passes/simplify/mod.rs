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
mod subsume;
#[cfg(test)]
mod tests;
mod trial;

use self::chains::{Scope, scope_that_pays};
use self::clauses::ClauseDatabase;
use self::eliminate::Eliminator;
use self::subsume::Subsumer;
pub use self::trial::TRIAL;
use crate::solving::conclusion::Discoveries;
use crate::solving::engines::sums;
use crate::solving::kernel::{Status, Subproblem};
use crate::solving::technique::{Output, Reduction, SumsNote, Task, Technique, Turn, TurnResult};

/// The whole pass, for another solver.
pub const PASS: Technique = Technique { name: "simplify", is_rup: true, start: |_| Box::new(everything) };

/// Before a search of our own, the pass runs only where it is faster than CaDiCaL would be.
pub const WHERE_IT_PAYS: Technique = Technique { start: |_| Box::new(where_it_pays), ..PASS };

/// Long chains hide sums and symmetries, so in preprocessing they go before those are looked for.
pub const CHAINS: Technique =
    Technique { name: "simplify-chains", is_rup: true, start: |_| Box::new(long_chains) };

fn everything(turn: &mut Turn<'_>) -> TurnResult {
    let Task { problem, options, .. } = turn.task;
    if !options.new_variables {
        // The engine of sums has not run, but the next solver may be allowed to use one.
        turn.notes.sums = sums::look_without_proving(problem, options.table_memory, &turn.meter())?;
    }
    // A sum that has not been used is handed on untouched, since even propagating units can hide it.
    let is_free = matches!(turn.notes.sums, SumsNote::Unfinished | SumsNote::Nothing);
    simplify(turn, is_free.then_some(Scope::All))
}

fn where_it_pays(turn: &mut Turn<'_>) -> TurnResult {
    let scope = if turn.notes.sums == SumsNote::Waiting { None } else { scope_that_pays(turn.task.problem) };
    simplify(turn, scope)
}

fn long_chains(turn: &mut Turn<'_>) -> TurnResult {
    simplify(turn, scope_that_pays(turn.task.problem).filter(|&scope| scope == Scope::Chains))
}

fn simplify(turn: &mut Turn<'_>, scope: Option<Scope>) -> TurnResult {
    let Task { problem, frozen, options, stop } = turn.task;
    let Some(scope) = scope else { return Ok(Status::GaveUp) };
    let is_whole = frozen.is_some() && scope == Scope::All;
    options.progress.begin("simplifying");
    let literals = problem.literals().len() as u64;
    let budget = costs::BUDGET + costs::BUDGET_PER_LITERAL * literals;
    let meter = turn.meter().until(budget - 1);
    // A later search may find a sum that ours has not, or one that needs values of the frozen variables.
    let may_hide_sum = is_whole && (turn.notes.sums != SumsNote::Nothing || turn.task.has_frozen());
    let spared = if may_hide_sum { sums::counting_variables(problem, &meter)? } else { Some(Vec::new()) };
    // In a formula that is full of such constraints, only the chains are safe to eliminate.
    let scope = if spared.is_some() { scope } else { Scope::Chains };
    let mut clauses = ClauseDatabase::new(problem, frozen.unwrap_or_default(), meter, turn.take_proof());
    for var in spared.into_iter().flatten() {
        clauses.variables[var.index()].is_spared = true;
    }
    to_fixed_point(
        &mut clauses,
        scope,
        Eliminator::new(problem.max_var(), costs::for_regions(problem, scope)),
    );
    // When solving, bucket elimination is an engine of its own.
    if is_whole && !clauses.is_refuted() {
        let allowance = costs::COMPONENTS_BUDGET + costs::COMPONENTS_BUDGET_PER_LITERAL * literals;
        components::decide(&mut clauses, options.table_memory, allowance)?;
    }
    stop.check()?;
    reduced(clauses.finish(problem.variable_count()))
}

fn reduced(problem: Subproblem<'static>) -> TurnResult {
    Ok(Status::Finished(Output::Reduced(Reduction {
        problem,
        how: "simplifying",
        discoveries: Discoveries::default(),
    })))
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
    let (mut rule, mut subsumer) = (0, Subsumer::default());
    while clauses.may_go_on() {
        let before = clauses.changes;
        match rule {
            0 => eliminator.shrink(clauses),
            1 => shorten::substitute_equivalences(clauses),
            2 => subsumer.sweep(clauses),
            3 => clearing::clear(clauses),
            4 => eliminator.collapse_regions(clauses),
            _ => break,
        }
        rule = if clauses.changes == before || rule == 0 { rule + 1 } else { 0 };
    }
}
