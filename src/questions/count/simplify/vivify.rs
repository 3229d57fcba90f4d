//! Vivification: falsify a clause's literals one by one, and propagate over the other clauses. The clause is
//! dropped if they imply it, and otherwise loses the literals that became false unasked. Both changes keep
//! the models, and untie variables that may then be counted apart. CaDiCaL's `vivify.cpp` also analyses the
//! conflicts and reuses decisions between clauses, which this does not.

use tierce_checker::Lit;

use super::pass::end_of_pass;
use crate::base::stop::Stopped;
use crate::questions::count::tally::Product;
use crate::questions::count::task::CountingTask;
use crate::solving::kernel::{CdclSolver, Meter};

/// A binary clause is left alone if both its literals are in more binary clauses than this, as those of a
/// large at-most-one group are.
const MOST_BINARY_DEGREE: usize = 30;

pub fn vivify(
    task: &mut CountingTask,
    model: &[bool],
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let end = end_of_pass(task, meter);
    let mut solver = CdclSolver::new(&task.formula, model.to_vec());
    let mut clauses = Vec::new();
    let (binary, long): (Vec<&[Lit]>, Vec<&[Lit]>) =
        task.formula.clauses().partition(|clause| clause.len() == 2);
    for (nth, clause) in long.into_iter().enumerate() {
        if meter.spent() > end {
            clauses.push(clause.to_vec());
            continue;
        }
        solver.disable_long(nth, true);
        let needed = needed_part(&mut solver, clause);
        solver.disable_long(nth, needed.is_none());
        clauses.extend(needed);
        solver.pay(meter)?;
    }
    for clause in binary {
        let mut pair = [clause[0], clause[1]];
        pair.sort_by_key(|&lit| solver.binary_degree(lit));
        if meter.spent() > end || solver.binary_degree(pair[0]) > MOST_BINARY_DEGREE {
            clauses.push(clause.to_vec());
            continue;
        }
        solver.disable_binary(pair, true);
        if let Some(needed) = needed_part(&mut solver, &pair) {
            solver.disable_binary(pair, false);
            clauses.push(needed);
        }
        solver.pay(meter)?;
    }
    task.set_clauses(clauses, product, meter)
}

/// Returns the literals that a disabled clause needs, or `None` if the other clauses imply it.
fn needed_part(solver: &mut CdclSolver<'_>, clause: &[Lit]) -> Option<Vec<Lit>> {
    let mut needed = Vec::new();
    let is_implied = clause.iter().any(|&lit| {
        if !solver.is_open(lit.var()) {
            return solver.is_true(lit);
        }
        needed.push(lit);
        !solver.probe(!lit)
    });
    solver.retract_all();
    (!is_implied).then_some(needed)
}
