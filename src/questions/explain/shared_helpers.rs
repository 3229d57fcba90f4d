//! Finding constraints that were encoded with the same helper variables by mistake, as when each call of an
//! encoder starts its helpers at the same number.
//!
//! Sharing a helper proves nothing, since one constraint may define what another uses. But an encoder that
//! starts again at the same number also writes the same clauses over helpers alone. Two constraints that have
//! such a clause in common, and none of the user's own variables, cannot both mean it.

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Formula, Lit, Var};

use super::constraints::Constraints;
use crate::base::text::printable;
use crate::formats::dimacs::Vocabulary;
use crate::formats::dimacs::directives::Directives;

/// A clause is compared with this many earlier constraints that have it.
const MOST_OWNERS: usize = 8;
pub const HOW_TO_KEEP_HELPERS_APART: &str =
    "give each constraint helpers of its own; in PySAT, pass one `vpool` to every encoder, or raise `top_id`";

/// Two clauses over helpers alone, which are the same though their constraints have nothing else in common.
#[derive(Clone, PartialEq, Eq)]
pub struct SharedHelper {
    pub var: Var,
    pub earlier: usize,
    pub clause: usize,
}

impl SharedHelper {
    pub fn describe(&self, constraints: &Constraints) -> String {
        let [own, other] =
            [self.clause, self.earlier].map(|at| printable(constraints.title(constraints.groups[at])));
        format!(
            "`{own}` shares the helper variable {} with `{other}`, though they have none of your own variables in common",
            self.var
        )
    }
}

/// Returns the variables of the clauses that have a name, or are in the projection.
pub fn own_variables(formula: &Formula, names: &dyn Vocabulary, directives: &Directives) -> FxHashSet<Var> {
    let named = formula.used_variables().into_iter().filter(|&var| names.shown_name(var).is_some());
    named.chain(directives.projection(formula.variable_count()).into_iter().flatten().flatten()).collect()
}

/// Returns one finding for each constraint that repeats an earlier one's helpers. All variables but the
/// user's `own` are helpers.
pub(super) fn find(formula: &Formula, constraints: &Constraints, own: &FxHashSet<Var>) -> Vec<SharedHelper> {
    let grouped =
        || formula.clauses().zip(&constraints.groups).map(|(clause, &group)| (clause, group as usize));
    let mut variables = vec![FxHashSet::default(); constraints.count() + 1];
    for (clause, group) in grouped().filter(|&(_, group)| group != 0) {
        variables[group].extend(clause.iter().map(|lit| lit.var()).filter(|var| own.contains(var)));
    }
    let mut is_open: Vec<bool> = variables.iter().map(|vars| !vars.is_empty()).collect();
    let mut owners = FxHashMap::<&[Lit], Vec<usize>>::default();
    let (mut compared, mut found) = (FxHashSet::default(), Vec::new());
    for (index, (clause, group)) in grouped().enumerate() {
        if variables[group].is_empty()
            || clause.len() < 2
            || clause.iter().any(|lit| own.contains(&lit.var()))
        {
            continue;
        }
        let owners = owners.entry(clause).or_default();
        let is_stranger = |&&earlier: &&usize| {
            let other = constraints.groups[earlier] as usize;
            is_open[group]
                && compared.insert((group, other))
                && variables[group].is_disjoint(&variables[other])
        };
        if let Some(&earlier) = owners.iter().find(is_stranger) {
            is_open[group] = false;
            found.push(SharedHelper { var: clause[0].var(), earlier, clause: index });
        }
        if owners.len() < MOST_OWNERS {
            owners.push(index);
        }
    }
    found
}
