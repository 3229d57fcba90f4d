//! Listing every MUS, in the way of the algorithm MARCO. A second solver holds a map of the subsets that are
//! yet to be explored, and gives a largest one. If that has a model, all that the model satisfies is struck
//! from the map. Otherwise it is shrunk to a MUS, and all its supersets are.
//!
//! Invariant: every MUS that has not been listed is still in the map.

use tierce_checker::{Formula, Var};

use super::core::{Core, decide};
use super::costs::MOST_CLAUSES_LISTED;
use super::groups::{self, distinct};
use super::mus::Minimality;
use crate::base::stop::Stop;
use crate::solving::engines::cadical::Oracle;
use crate::solving::{SolveError, SolveOptions, Verdict};

/// How many cores to list.
#[derive(Clone, Copy)]
pub enum CoreLimit {
    Cores(usize),
    /// The listing ends once the cores have [`MOST_CLAUSES_LISTED`] clauses in all.
    Default,
}

pub struct CoreList<T> {
    /// Each core is ascending, and has a checked refutation.
    pub cores: Vec<Vec<T>>,
    pub is_complete: bool,
}

/// Lists the minimal sets of clauses, starting with `first` if that is minimal.
pub fn of_clauses(
    formula: &Formula,
    first: &Core,
    limit: CoreLimit,
    stop: &Stop,
) -> Result<CoreList<usize>, SolveError> {
    let groups: Vec<u32> = (1..=formula.clause_count() as u32).collect();
    let as_groups = |core: &Core, groups: &[u32]| {
        (core.clauses.iter().map(|&index| groups[index]).collect(), core.minimality)
    };
    let shrink =
        |subset: &Formula, groups: &[u32], core: Core| Ok(as_groups(&core.minimised(subset, stop)?, groups));
    let CoreList { cores, is_complete } =
        list(formula, &groups, as_groups(first, &groups), limit, stop, shrink)?;
    let indices = |core: Vec<u32>| core.into_iter().map(|group| group as usize - 1).collect();
    Ok(CoreList { cores: cores.into_iter().map(indices).collect(), is_complete })
}

/// Lists the minimal sets of groups. `groups` has the group of each clause, and `first` is any core.
pub fn of_groups(
    formula: &Formula,
    groups: &[u32],
    first: &Core,
    limit: CoreLimit,
    stop: &Stop,
) -> Result<CoreList<u32>, SolveError> {
    let shrink = |subset: &Formula, groups: &[u32], core: Core| {
        groups::narrow(subset, groups, core, stop).map(|(found, _)| (found.groups, found.minimality))
    };
    list(formula, groups, shrink(formula, groups, first.clone())?, limit, stop, shrink)
}

type Shrunk = (Vec<u32>, Minimality);

/// The groups must be numbered without large gaps, since each is a variable of the map.
fn list(
    formula: &Formula,
    groups: &[u32],
    first: Shrunk,
    limit: CoreLimit,
    stop: &Stop,
    shrink: impl Fn(&Formula, &[u32], Core) -> Result<Shrunk, SolveError>,
) -> Result<CoreList<u32>, SolveError> {
    let all = distinct(groups.iter().copied());
    let mut map = Oracle::for_many_questions(all.last().copied().unwrap_or(0), stop);
    for &group in &all {
        map.prefer(Var::new(group).lit(true), true);
    }
    let (mut cores, mut clauses_listed, mut found) = (Vec::new(), 0, Some(first));
    let is_complete = loop {
        if let Some((core, minimality)) = found.take() {
            if minimality != Minimality::Minimal {
                break false;
            }
            map.push(core.iter().map(|&group| Var::new(group).lit(false)));
            clauses_listed += groups::members(groups, &core).len();
            cores.push(core);
        }
        let is_full = match limit {
            CoreLimit::Cores(most) => cores.len() >= most,
            CoreLimit::Default => clauses_listed >= MOST_CLAUSES_LISTED,
        };
        match map.is_satisfiable([]) {
            Ok(true) if !is_full => {}
            has_more => break has_more == Ok(false),
        }
        let seed: Vec<u32> = all.iter().copied().filter(|&group| map.value(Var::new(group))).collect();
        let clauses = groups::clauses_of(groups, &seed);
        let subset = formula.subset(&clauses);
        match decide(&subset, &SolveOptions::until(stop))? {
            (_, Some(core)) => {
                let own: Vec<u32> = clauses.iter().map(|&index| groups[index]).collect();
                found = Some(shrink(&subset, &own, core)?);
            }
            (Verdict::Satisfiable(_), None) => {
                let others = all.iter().filter(|group| seed.binary_search(group).is_err());
                map.push(others.map(|&group| Var::new(group).lit(true)));
            }
            (_, None) => break false,
        }
    };
    Ok(CoreList { cores, is_complete })
}
