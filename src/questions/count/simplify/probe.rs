//! Backbone fixing, and equivalent literal substitution by probing.
//!
//! The backbone is the set of literals that hold in every model. Each candidate is tested by assuming its
//! negation, with a limit on conflicts, so some may be missed. A literal is equivalent to a variable if
//! propagation gives it from the variable, and gives its negation from the variable's negation. SharpSAT-TD's
//! `MergeAdjEquivs` instead asks a SAT solver about each pair of variables that share a clause.

use tierce_checker::{Lit, Var};

use super::pass::end_of_pass;
use crate::base::stop::Stopped;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::{CdclSolver, Meter};

/// The limit on conflicts for testing one candidate for the backbone.
const MOST_CONFLICTS: u64 = 300;

pub fn fix_and_substitute(
    task: &mut CountingTask,
    model: &mut Vec<bool>,
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let used = task.formula.used_variables();
    let mut solver = CdclSolver::new(&task.formula, std::mem::take(model));
    fix_backbone(task, &used, &mut solver, meter)?;
    let representatives = find_equivalences(task, &used, &mut solver, meter)?;
    let representative = |lit: Lit| {
        let positive = representatives[lit.var().index()];
        if lit.is_positive() { positive } else { !positive }
    };
    let mut clauses = Vec::new();
    for clause in task.formula.clauses().filter(|clause| !clause.iter().any(|&lit| solver.is_true(lit))) {
        let open = clause.iter().copied().filter(|lit| solver.is_open(lit.var()));
        clauses.push(open.map(representative).collect());
    }
    for var in used {
        let representative = representative(var.lit(true));
        if !solver.is_open(var) {
            product.times_fixed(&std::mem::take(&mut task.roles[var.index()]), solver.in_model(var));
        } else if representative.var() != var {
            let role = std::mem::take(&mut task.roles[var.index()]);
            merge_roles(&mut task.roles[representative.var().index()], role, representative);
        }
    }
    *model = solver.into_model();
    task.set_clauses(clauses, product, meter)
}

fn fix_backbone(
    task: &CountingTask,
    used: &[Var],
    solver: &mut CdclSolver<'_>,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let end = end_of_pass(task, meter);
    for &var in used {
        if meter.spent() > end {
            break;
        }
        if solver.is_open(var) && !solver.has_changed(var) {
            let lit = solver.in_model(var);
            let can_change = solver.assume(!lit, used, MOST_CONFLICTS, meter)?;
            solver.retract();
            if can_change == Some(false) {
                solver.fix(lit);
            }
        }
    }
    Ok(())
}

/// Returns for each variable the literal that represents it. A representative is its own representative.
fn find_equivalences(
    task: &CountingTask,
    used: &[Var],
    solver: &mut CdclSolver<'_>,
    meter: &mut Meter,
) -> Result<Vec<Lit>, Stopped> {
    let end = end_of_pass(task, meter);
    let mut representatives: Vec<Lit> =
        [Lit::TRUE].into_iter().chain(task.variables().map(|var| var.lit(true))).collect();
    // This table has, for each literal, the last variable that implied it.
    let mut implied_by = vec![None; 2 * task.roles.len()];
    for &var in used {
        if meter.spent() > end {
            break;
        }
        if !solver.is_open(var) || representatives[var.index()].var() != var {
            continue;
        }
        solver.probe(var.lit(true));
        for lit in solver.consequences() {
            implied_by[lit.index()] = Some(var);
        }
        solver.retract();
        solver.probe(var.lit(false));
        for &lit in solver.consequences().iter().filter(|&&lit| implied_by[(!lit).index()] == Some(var)) {
            // An earlier variable may already represent others, so only later ones are substituted.
            if lit.var() > var && representatives[lit.var().index()].var() == lit.var() {
                representatives[lit.var().index()] = var.lit(!lit.is_positive());
            }
        }
        solver.retract();
        solver.pay(meter)?;
    }
    Ok(representatives)
}

/// Merges into `own` the role of a variable that is being replaced. `own` is the role of the variable of the
/// literal that replaces it.
fn merge_roles(own: &mut VariableRole, other: VariableRole, representative: Lit) {
    if matches!(other, VariableRole::Weighted(_)) {
        let merged = |value: bool| {
            let own_lit = representative.var().lit(value);
            let other_lit = if value { representative } else { !representative };
            Product::of(own.weight(own_lit).into_iter().chain(other.weight(other_lit)).cloned())
        };
        *own = VariableRole::weighted([false, true].map(merged));
    } else if own.is_hidden() {
        *own = other;
    }
}
