//! Explaining a conflict in the user's own constraints, each of which is a group of clauses with a title.
//! The constraints that conflict come first, with a least set to remove. The clauses are then sought within
//! those, so that both views tell of the same conflict.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Formula, Var};

use super::core::Core;
use super::costs::TIME_FOR_CLAUSES;
use super::groups::{self, GroupCore};
use super::removal::{self, Removal};
use super::shared_helpers::{self, SharedHelper};
use super::suspects::{CorrectionSets, SuspectOptions};
use crate::base::stop::Stop;
use crate::solving::SolveError;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Constraints {
    /// The group of each clause. The clauses of group 0 belong to no constraint, and always hold.
    pub groups: Vec<u32>,
    /// The titles of the groups from 1 on.
    titles: Vec<Arc<str>>,
    /// This is empty until [`Constraints::with_shared_helpers`] has looked.
    pub shared_helpers: Vec<SharedHelper>,
}

impl Constraints {
    /// Takes runs of clauses, each as its length and its title. Runs with one title are one constraint.
    pub fn of_runs(runs: impl Iterator<Item = (usize, Option<Arc<str>>)>) -> Constraints {
        let (mut all, mut numbers) = (Constraints::default(), FxHashMap::default());
        for (length, title) in runs.filter(|&(length, _)| length > 0) {
            let group = title.map_or(0, |title| {
                *numbers.entry(title).or_insert_with_key(|title| {
                    all.titles.push(Arc::clone(title));
                    all.titles.len() as u32
                })
            });
            all.groups.extend(std::iter::repeat_n(group, length));
        }
        all
    }

    /// Takes the group of each clause of a `p gcnf` file, whose number is its title.
    pub fn of_groups(groups: &[u32]) -> Constraints {
        let numbers = groups::distinct(groups.iter().copied());
        let groups = groups.iter().map(|group| numbers.partition_point(|other| other <= group) as u32);
        Constraints {
            groups: groups.collect(),
            titles: numbers.iter().map(|number| number.to_string().into()).collect(),
            shared_helpers: Vec::new(),
        }
    }

    /// Looks for constraints that share helpers by mistake. All variables but the user's `own` are helpers.
    pub fn with_shared_helpers(self, formula: &Formula, own: impl FnOnce() -> FxHashSet<Var>) -> Constraints {
        let shared_helpers =
            if self.count() > 1 { shared_helpers::find(formula, &self, &own()) } else { Vec::new() };
        Constraints { shared_helpers, ..self }
    }

    /// Returns the group of each clause of the formula. The assumptions at its end are in group 0.
    pub(super) fn groups_in(&self, formula: &Formula) -> Vec<u32> {
        self.groups.iter().copied().chain(std::iter::repeat(0)).take(formula.clause_count()).collect()
    }

    /// Returns the indices of the clauses of each group, from group 0 on.
    pub fn clauses_by_group(&self) -> Vec<Vec<usize>> {
        let mut clauses = vec![Vec::new(); self.count() + 1];
        for (index, &group) in self.groups.iter().enumerate() {
            clauses[group as usize].push(index);
        }
        clauses
    }

    pub fn count(&self) -> usize {
        self.titles.len()
    }

    pub fn title(&self, group: u32) -> &Arc<str> {
        &self.titles[group as usize - 1]
    }

    pub fn titles(&self, groups: &[u32]) -> Vec<Arc<str>> {
        groups.iter().map(|&group| Arc::clone(self.title(group))).collect()
    }
}

pub struct ConstraintConflict {
    pub core: GroupCore,
    pub removal: Option<Removal>,
}

/// All that is said of a conflict.
pub struct Diagnosis {
    /// This is `None` if the conflict needs no constraint.
    pub constraints: Option<ConstraintConflict>,
    pub core: Core,
    pub remedies: CorrectionSets,
}

impl Core {
    /// Finds as much as time allows.
    pub fn diagnosed(
        self,
        formula: &Formula,
        constraints: &Constraints,
        options: SuspectOptions<'_>,
        stop: &Stop,
    ) -> Result<Diagnosis, SolveError> {
        let groups = &constraints.groups_in(formula);
        let (by_groups, core) = groups::narrow(formula, groups, self, &stop.sparing(TIME_FOR_CLAUSES))?;
        let core = core.minimised(formula, stop)?;
        let mut remedies = core.suspects(formula, options, stop)?;
        let blamed = remedies.suspects.iter().map(|suspect| groups[suspect.clause]).find(|&group| group != 0);
        let removal = match blamed {
            _ if by_groups.groups.is_empty() => None,
            Some(group) => Some(Removal::of_one(group)),
            None => removal::find(formula, constraints, &by_groups, &stop.sparing(TIME_FOR_CLAUSES))?,
        };
        let removable = removal.as_ref().map(|removal| groups::members(groups, &removal.groups));
        remedies.add_correction(formula, &core, removable, options, stop)?;
        let constraints =
            (!by_groups.groups.is_empty()).then_some(ConstraintConflict { core: by_groups, removal });
        Ok(Diagnosis { constraints, core, remedies })
    }
}
