//! Finding sets of weighted literals of which at most one is false, as when soft clauses ask for things that
//! exclude each other. Cores would take such a set apart pair by pair. RC2 calls these sets intrinsic
//! at-most-one constraints, and finds them in the same way: as cliques of the graph that propagation gives.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tierce_checker::{Extended, Lit, LowerBound, Renumbering, Var};

use crate::base::cnf::sorted_set;
use crate::base::stop::{Stop, Stopped};
use crate::checking::Model;
use crate::solving::kernel::CdclSolver;

/// Probing ends once it has assigned this many literals in all.
const MOST_PROPAGATED: usize = 10_000_000;

/// Returns sets that have no literal in common, each with its heaviest literal first.
pub fn find(bound: &LowerBound, lits: &[Lit], model: &Model, stop: &Stop) -> Result<Vec<Vec<Lit>>, Stopped> {
    let neighbours = exclusions(bound, lits, model, stop)?;
    let mut is_taken = vec![false; lits.len()];
    let mut order = Vec::from_iter(0..lits.len());
    order.sort_by_key(|&node| neighbours[node].len());
    let mut cliques = Vec::new();
    for first in order {
        stop.check()?;
        let mut candidates =
            Vec::from_iter(neighbours[first].iter().copied().filter(|&node| !is_taken[node]));
        if is_taken[first] || candidates.is_empty() {
            continue;
        }
        candidates.sort_by_key(|&node| Reverse(neighbours[node].len()));
        let mut clique = vec![first];
        while let Some(node) = candidates.pop() {
            candidates.retain(|other| neighbours[node].binary_search(other).is_ok());
            clique.push(node);
        }
        for &node in &clique {
            is_taken[node] = true;
        }
        clique.sort_by_key(|&node| Reverse(bound.weight(lits[node])));
        cliques.push(clique.into_iter().map(|node| lits[node]).collect());
    }
    Ok(cliques)
}

/// Returns for each literal, ascending, the indices of those that cannot be false together with it.
fn exclusions(
    bound: &LowerBound,
    lits: &[Lit],
    model: &Model,
    stop: &Stop,
) -> Result<Vec<Vec<usize>>, Stopped> {
    let (formula, mut numbering) = Renumbering::of(bound.formula());
    let dense = Vec::from_iter(lits.iter().map(|&lit| numbering.dense(lit)));
    let nodes: FxHashMap<Lit, usize> = dense.iter().copied().zip(0..).collect();
    let values =
        Var::up_to(numbering.count()).map(|var| model.value(numbering.original(var.lit(true)).var()));
    let values = [false].into_iter().chain(values).collect();
    let mut solver = CdclSolver::of_input(&formula, formula.clause_count(), values, None);
    let (mut neighbours, mut propagated) = (vec![Vec::new(); lits.len()], 0);
    for (node, &lit) in dense.iter().enumerate() {
        stop.check()?;
        if propagated > MOST_PROPAGATED || !solver.is_open(lit.var()) {
            continue;
        }
        if solver.probe(!lit) {
            for &other in solver.consequences().iter().filter_map(|implied| nodes.get(implied)) {
                neighbours[node].push(other);
                neighbours[other].push(node);
            }
        }
        propagated += solver.consequences().len();
        solver.retract();
    }
    Ok(neighbours.into_iter().map(sorted_set).collect())
}
