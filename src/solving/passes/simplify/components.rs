//! Deciding whole components by bucket elimination. A satisfiable component is dropped, and its model goes on
//! the extension stack. An unsatisfiable one refutes the formula.

use super::clauses::ClauseDatabase;
use crate::base::cnf::{Origin, component_roots};
use crate::base::stop::Stopped;
use crate::solving::engines::buckets::{BucketElimination, EliminationStatus, Unfinished};
use crate::solving::kernel::Ticks;

/// Decides the components that have no frozen variable, within the allowance. `memory` is in bytes.
pub fn decide(clauses: &mut ClauseDatabase<'_>, memory: u64, allowance: Ticks) -> Result<(), Stopped> {
    let mut members = clauses.all_live();
    let roots = component_roots(&clauses.formula_of(&members));
    let mut is_pinned = vec![false; roots.len()];
    for (&root, variable) in roots.iter().zip(&clauses.variables) {
        is_pinned[root as usize] |= variable.is_frozen;
    }
    members.retain(|&clause| !is_pinned[roots[clauses.lits(clause)[0].var().index()] as usize]);
    let formula = clauses.formula_of(&members);
    let mut elimination = BucketElimination::new(&formula, memory, clauses.meter.fresh());
    if elimination.make_moves(allowance)? == EliminationStatus::Unsatisfiable {
        let origin = Origin { ids: Some(clauses.ids_of(&members)), ..Origin::default() };
        let refuted = clauses.proof.within(&origin, |proof| elimination.refute(&formula, proof));
        if refuted.is_ok() {
            clauses.note_refuted(clauses.proof.last_id());
        }
        return if refuted == Err(Unfinished::Stopped) { Err(Stopped) } else { Ok(()) };
    }
    let mut is_settled = vec![false; roots.len()];
    for &lit in elimination.model.iter().filter(|lit| lit.var().to_dimacs() <= formula.max_var()) {
        is_settled[lit.var().index()] = true;
        clauses.push_extension(lit, None);
    }
    for clause in members {
        if is_settled[clauses.lits(clause)[0].var().index()] {
            clauses.delete(clause);
        }
    }
    clauses.commit();
    Ok(())
}
