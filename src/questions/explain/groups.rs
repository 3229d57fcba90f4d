//! Group MUSes: minimal sets of groups of clauses that are unsatisfiable together with group 0, which always
//! holds. Belov and Marques-Silva's MUSer2 works on groups throughout (`mus_data.hh`), whereas here they are
//! reduced to a plain [MUS](super::mus). Each group gets a selector variable that switches its clauses on,
//! and a unit clause that sets the selector. Only those units may be deleted.
//!
//! Invariant: the formula with some of the units is satisfiable exactly if those groups and group 0 are.

use tierce_checker::{Formula, Var};

use super::core::{Core, by_core};
use super::costs::TIME_FOR_CHECKING;
use super::mus::{Minimality, shrink};
use super::suspects::{self, CorrectionSets, SuspectOptions};
use crate::base::cnf::sorted_set;
use crate::base::stop::Stop;
use crate::solving::SolveError;
use crate::solving::kernel::Subproblem;

/// Groups that have been checked to be unsatisfiable together with group 0.
pub struct GroupCore {
    /// The numbers of the groups, ascending.
    pub groups: Vec<u32>,
    pub minimality: Minimality,
    /// The remedies, which have the numbers of groups in place of the indices of clauses.
    pub remedies: CorrectionSets,
}

/// Shrinks any core of the formula to a group MUS, and finds its remedies. `groups` has the group of each
/// clause.
pub fn group_core(
    formula: &Formula,
    groups: &[u32],
    core: &Core,
    stop: &Stop,
) -> Result<GroupCore, SolveError> {
    let dense = Subproblem::of(formula);
    let effort = core.effort;
    let mut used = distinct(core.clauses.iter().map(|&index| groups[index]));
    let (selectable, first) = with_selectors(&dense, groups, &used);
    let (kept, mut minimality) = shrink(&selectable, first, effort, &stop.sparing(TIME_FOR_CHECKING));
    let fewer: Vec<u32> = kept[first..].iter().map(|index| used[index - first]).collect();
    if fewer.len() == used.len() || by_core(formula, Core::of(clauses_of(groups, &fewer)), stop)?.is_some() {
        used = fewer;
    } else {
        minimality = Minimality::Unfinished;
    }

    let all = distinct(groups.iter().copied());
    let (formula, first) = with_selectors(&dense, groups, &all);
    let units = used.iter().map(|group| first + all.partition_point(|other| other < group));
    let core = Core { effort, ..Core::of(units.collect()) };
    let mut remedies = suspects::remedies(&formula, first, &core, SuspectOptions::ALL, stop)?;
    let group = |unit: usize| all[unit - first] as usize;
    for suspect in &mut remedies.suspects {
        suspect.clause = group(suspect.clause);
        suspect.clues.clear();
    }
    for index in remedies.correction.iter_mut().flat_map(|correction| &mut correction.clauses) {
        *index = group(*index);
    }
    Ok(GroupCore { groups: used, minimality, remedies })
}

/// Returns the indices of the clauses of group 0 and of the chosen groups.
pub fn clauses_of(groups: &[u32], chosen: &[u32]) -> Vec<usize> {
    debug_assert!(chosen.is_sorted());
    let is_chosen = |group: u32| group == 0 || chosen.binary_search(&group).is_ok();
    (0..groups.len()).filter(|&index| is_chosen(groups[index])).collect()
}

/// Returns the groups other than 0, ascending and each once.
fn distinct(groups: impl Iterator<Item = u32>) -> Vec<u32> {
    sorted_set(groups.filter(|&group| group != 0))
}

/// Returns the clauses of group 0 and the chosen groups, followed by the units, and the index of the first
/// unit.
fn with_selectors(formula: &Formula, groups: &[u32], chosen: &[u32]) -> (Formula, usize) {
    let selector = |place: usize| Var::new(formula.max_var() + 1 + place as u32).lit(true);
    let mut selectable = Formula::new();
    for index in clauses_of(groups, chosen) {
        let off = chosen.binary_search(&groups[index]).ok().map(|place| !selector(place));
        selectable.add_clause(formula.clause(index).iter().copied().chain(off));
    }
    let first = selectable.clause_count();
    for place in 0..chosen.len() {
        selectable.add_clause([selector(place)]);
    }
    (selectable, first)
}
