//! A contradiction in the user's terms.

use tierce_checker::Var;

use super::premise::{Justification, Premise, used_clauses};
use super::sides::Sides;
use super::sum::Sum;
use crate::base::cnf::sorted_set;
use crate::base::text::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    /// The argument in one sentence, without its full stop.
    pub summary: String,
    /// The variables that the argument counts, ascending.
    pub variables: Vec<Var>,
    pub parts: Vec<ClauseRole>,
    /// The number of constraints that the summary speaks of.
    pub constraints: usize,
}

/// Clauses that have one role in the argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClauseRole {
    /// The name that the user sees, such as "12 at-most-one groups".
    pub name: String,
    /// The indices of the clauses, ascending.
    pub clauses: Vec<usize>,
}

impl Argument {
    pub(super) fn of_parities(premises: &[Premise]) -> Argument {
        let name = counted(premises.len(), "parity constraint");
        let summary = match premises.len() {
            1 => "the clauses over a few variables allow no assignment".into(),
            _ => format!(
                "{name} add up to an odd sum, but each of these variables is in an even number of them"
            ),
        };
        Argument::of_one_part(summary, name, premises)
    }

    pub(super) fn of_counts(premises: &[Premise], sides: Option<&Sides>) -> Argument {
        sides.and_then(|sides| Argument::of_sides(premises, sides)).unwrap_or_else(|| {
            let name = counted(premises.len(), "counting constraint");
            let summary = format!("the sum of {name} needs more of these variables than there are");
            Argument::of_one_part(summary, name, premises)
        })
    }

    fn of_one_part(summary: String, name: String, premises: &[Premise]) -> Argument {
        let variables = variables(premises.iter().map(|premise| &premise.sum));
        Argument {
            summary,
            variables,
            parts: vec![ClauseRole::new(name, premises.iter())],
            constraints: premises.len(),
        }
    }

    /// Returns `None` unless the totals of the two sides alone show the contradiction.
    fn of_sides(premises: &[Premise], sides: &Sides) -> Option<Argument> {
        let [needs, limits] = [&sides.needs, &sides.limits].map(|side| Side::new(premises, sides, side));
        let needed: i64 = needs.sums.iter().map(|sum| sum.bound).sum();
        let allowed: i64 = limits.sums.iter().map(|sum| sum.slack()).sum();
        let seen = variables(needs.sums.iter().copied());
        let is_each_once =
            |side: &Side<'_>| side.sums.iter().map(|sum| sum.total()).sum::<i64>() == seen.len() as i64;
        if !is_each_once(&needs) || !is_each_once(&limits) || variables(limits.sums.iter().copied()) != seen {
            return None;
        }
        let are_clauses = needs.premises.len() == needs.sums.len()
            && needs.premises.iter().all(|premise| matches!(premise.justification, Justification::Clause(_)));
        let need_name = if are_clauses {
            counted(needs.sums.len(), "clause")
        } else {
            needs.name("at-least", |sum| sum.bound)
        };
        let limit_name = limits.name("at-most", Sum::slack);
        let need = match needs.sums.len() {
            1 => format!("needs {needed} of these variables"),
            groups if groups as i64 == needed => "each need one of these variables".into(),
            _ => format!("need {needed} of these variables in all"),
        };
        let allow = if limits.sums.len() == 1 { "allows" } else { "allow" };
        Some(Argument {
            summary: format!("{need_name} {need}, and {limit_name} {allow} {allowed}"),
            variables: seen,
            constraints: needs.sums.len() + limits.sums.len(),
            parts: vec![
                ClauseRole::new(need_name, needs.premises.into_iter()),
                ClauseRole::new(limit_name, limits.premises.into_iter()),
            ],
        })
    }

    /// Returns the indices of all clauses that the argument rests on, ascending.
    pub fn clauses(&self) -> Vec<usize> {
        sorted_set(self.parts.iter().flat_map(|part| part.clauses.iter().copied()))
    }

    /// Returns the argument for a formula that has this one's clause i at `clause(i)`, and its variable v as
    /// `variable(v)`. The list of variables stays ascending if `variable` keeps their order.
    pub fn translated(mut self, clause: impl Fn(usize) -> usize, variable: impl Fn(Var) -> Var) -> Argument {
        for ClauseRole { clauses, .. } in &mut self.parts {
            *clauses = sorted_set(clauses.iter().map(|&index| clause(index)));
        }
        for var in &mut self.variables {
            *var = variable(*var);
        }
        self
    }
}

struct Side<'a> {
    /// The sum of each group on this side.
    sums: Vec<&'a Sum>,
    premises: Vec<&'a Premise>,
}

impl<'a> Side<'a> {
    fn new(premises: &'a [Premise], sides: &'a Sides, groups: &[usize]) -> Side<'a> {
        debug_assert!(groups.is_sorted());
        let own = sides.forest.roots().filter(|(index, _)| groups.binary_search(index).is_ok());
        let members = groups.iter().flat_map(|&group| sides.forest.premises_of(group));
        Side {
            sums: own.map(|(_, sum)| sum).collect(),
            premises: members.map(|index| &premises[index]).collect(),
        }
    }

    fn name(&self, kind: &str, bound: impl Fn(&Sum) -> i64) -> String {
        let first = self.sums.first().map(|sum| bound(sum));
        let noun = match first.filter(|&first| self.sums.iter().all(|sum| bound(sum) == first)) {
            Some(1) => format!("{kind}-one group"),
            Some(common) => format!("{kind}-{common} group"),
            None => format!("{kind} group"),
        };
        counted(self.sums.len(), &noun)
    }
}

impl ClauseRole {
    fn new<'a>(name: String, premises: impl Iterator<Item = &'a Premise>) -> ClauseRole {
        ClauseRole { name, clauses: used_clauses(premises).into_iter().map(|index| index as usize).collect() }
    }
}

fn variables<'a>(sums: impl Iterator<Item = &'a Sum>) -> Vec<Var> {
    sorted_set(sums.flat_map(Sum::variables))
}
