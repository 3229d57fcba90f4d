//! Group MUSes: minimal sets of groups of clauses that are unsatisfiable together with group 0, which always
//! holds. Belov and Marques-Silva's MUSer2 works on groups throughout (`mus_data.hh`), whereas here they are
//! reduced to a plain [MUS](super::mus). Each group gets a selector variable that switches its clauses on,
//! and a unit clause that sets the selector. Only those units may be deleted.
//!
//! Invariant: the formula with some of the units is satisfiable exactly if those groups and group 0 are.

use tierce_checker::{Formula, Lit, Var};

use super::core::{Core, decide};
use super::costs::TIME_FOR_CHECKING;
use super::deletion::Effort;
use super::mus::{Minimality, shrink};
use super::suspects::SuspectOptions;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stop;
use crate::solving::kernel::Subproblem;
use crate::solving::{SolveError, SolveOptions};

/// Groups that have been checked to be unsatisfiable together with group 0.
pub struct GroupCore {
    /// The numbers of the groups, ascending.
    pub groups: Vec<u32>,
    pub minimality: Minimality,
    pub(super) effort: Effort,
}

/// Shrinks any core of the formula to a group MUS, and returns that with a core of its clauses. `groups` has
/// the group of each clause.
pub fn narrow(
    formula: &Formula,
    groups: &[u32],
    core: Core,
    stop: &Stop,
) -> Result<(GroupCore, Core), SolveError> {
    narrow_with(core.effort, formula, groups, core, stop)
}

pub fn narrow_with(
    effort: Effort,
    formula: &Formula,
    groups: &[u32],
    core: Core,
    stop: &Stop,
) -> Result<(GroupCore, Core), SolveError> {
    let used = distinct(core.clauses.iter().map(|&index| groups[index]));
    if used.is_empty() {
        return Ok((GroupCore { groups: used, minimality: Minimality::Minimal, effort }, core));
    }
    let selectable = Selectable::of(&Subproblem::of(formula), groups, used);
    let searching = stop.sparing(TIME_FOR_CHECKING);
    let (kept, minimality) = shrink(&selectable.formula, selectable.first_unit, effort, &searching);
    let fewer: Vec<u32> = kept[selectable.first_unit..].iter().map(|&unit| selectable.group(unit)).collect();
    if fewer.len() == selectable.groups.len() {
        return Ok((GroupCore { groups: fewer, minimality, effort }, core));
    }
    let clauses = clauses_of(groups, &fewer);
    let (_, within) = decide(&formula.subset(&clauses), &SolveOptions::until(stop))?;
    Ok(match within.and_then(|within| within.moved(|index| clauses.get(index).copied())) {
        Some(within) => (GroupCore { groups: fewer, minimality, effort }, within),
        None => (GroupCore { groups: selectable.groups, minimality: Minimality::Unfinished, effort }, core),
    })
}

impl GroupCore {
    /// Returns the groups whose removal alone leaves a model, and whether there is known to be no other.
    pub fn suspects(
        &self,
        formula: &Formula,
        groups: &[u32],
        stop: &Stop,
    ) -> Result<(Vec<u32>, bool), SolveError> {
        let selectable = Selectable::of_all(&Subproblem::of(formula), groups);
        let core = Core { effort: self.effort, ..Core::of(selectable.units(&self.groups)) };
        let found = core.suspects(&selectable.formula, SuspectOptions::ALL, stop)?;
        Ok((
            found.suspects.iter().map(|suspect| selectable.group(suspect.clause)).collect(),
            found.is_complete,
        ))
    }
}

/// Returns the indices of the clauses of group 0 and of the chosen groups.
pub fn clauses_of(groups: &[u32], chosen: &[u32]) -> Vec<usize> {
    members(groups, &[&[0], chosen].concat())
}

/// Returns the indices of the clauses of the chosen groups.
pub fn members(groups: &[u32], chosen: &[u32]) -> Vec<usize> {
    debug_assert!(chosen.is_sorted());
    (0..groups.len()).filter(|&index| chosen.binary_search(&groups[index]).is_ok()).collect()
}

/// Returns the groups other than 0, ascending and each once.
pub fn distinct(groups: impl Iterator<Item = u32>) -> Vec<u32> {
    sorted_set(groups.filter(|&group| group != 0))
}

pub struct Selectable {
    /// The clauses of group 0 and of the chosen groups, followed by a unit for each of those.
    pub formula: Formula,
    pub first_unit: usize,
    pub groups: Vec<u32>,
}

impl Selectable {
    pub fn of_all(dense: &Formula, groups: &[u32]) -> Selectable {
        Selectable::of(dense, groups, distinct(groups.iter().copied()))
    }

    fn of(dense: &Formula, groups: &[u32], chosen: Vec<u32>) -> Selectable {
        let selector = |place: usize| Var::new(dense.max_var() + 1 + place as u32).lit(true);
        let mut formula = Formula::new();
        for index in clauses_of(groups, &chosen) {
            let off = chosen.binary_search(&groups[index]).ok().map(|place| !selector(place));
            formula.add_clause(dense.clause(index).iter().copied().chain(off));
        }
        let first_unit = formula.clause_count();
        for place in 0..chosen.len() {
            formula.add_clause([selector(place)]);
        }
        Selectable { formula, first_unit, groups: chosen }
    }

    /// Returns the group of the unit at this index.
    pub fn group(&self, unit: usize) -> u32 {
        self.groups[unit - self.first_unit]
    }

    /// Returns the indices of the units of these groups.
    pub fn units(&self, groups: &[u32]) -> Vec<usize> {
        groups
            .iter()
            .map(|group| self.first_unit + self.groups.partition_point(|other| other < group))
            .collect()
    }

    pub fn selector(&self, unit: usize) -> Lit {
        self.formula.clause(unit)[0]
    }
}
