//! Finding a smallest set of groups whose removal leaves a model, which is MaxSAT with a soft unit for each
//! group. The search is guided by cores, in the way of the algorithm OLL: one member of each core has to go,
//! so the core gives way to the soft constraint that no more than one does. If that is too hard, the greedy
//! search of [`mcs`] gives a minimal set that may be larger.
//!
//! Invariant: the cores that have been relaxed are as many as the groups that must go at least. So a model of
//! all the soft constraints leaves out a smallest set.

use tierce_checker::{Formula, Lit, Var};

use super::constraints::Constraints;
use super::costs::{FEW_CONFLICTS, MANY_CONFLICTS, MOST_ASSUMPTIONS, MOST_COUNTED};
use super::deletion::{Effort, look_for_sums};
use super::groups::{GroupCore, Selectable, clauses_of, distinct};
use super::mcs;
use super::ranking::Ranking;
use super::suspects::check_without;
use crate::base::cnf::sorted_set;
use crate::base::stop::{Stop, Stopped};
use crate::solving::SolveError;
use crate::solving::engines::cadical::Oracle;
use crate::solving::engines::sums::SumSearchResult;
use crate::solving::kernel::Subproblem;

/// Groups without which the formula has a checked model.
pub struct Removal {
    /// The numbers of the groups, ascending.
    pub groups: Vec<u32>,
    /// Whether each of them is known to have to go.
    pub is_minimal: bool,
    /// Whether the set is known to be a smallest one.
    pub is_least: bool,
}

impl Removal {
    pub fn of_one(group: u32) -> Removal {
        Removal { groups: vec![group], is_minimal: true, is_least: true }
    }
}

/// Returns `None` if no set is found in time, or if group 0 has no model.
pub fn find(
    formula: &Formula,
    constraints: &Constraints,
    core: &GroupCore,
    stop: &Stop,
) -> Result<Option<Removal>, SolveError> {
    let groups = &constraints.groups_in(formula);
    let dense = Subproblem::of(formula);
    let selectable = Selectable::of_all(&dense, groups);
    let units = selectable.first_unit..selectable.formula.clause_count();
    let culprits = distinct(constraints.shared_helpers.iter().map(|shared| groups[shared.clause]));
    // Where the mistakes are known, a smallest set would blame sound constraints in place of some of them.
    let least = culprits
        .is_empty()
        .then(|| CoreGuided::new(&dense, groups, &selectable, &stop.sparing(0.5)).run(core));
    let (mut values, is_minimal, is_least) = if let Some(Ok(Some(values))) = least {
        (values, true, true)
    } else {
        let likeliest: Vec<(usize, usize)> =
            selectable.units(&culprits).into_iter().map(|unit| (unit, 0)).collect();
        let ranking = Ranking::new(&selectable.formula, &likeliest);
        let found = mcs::find(&Subproblem::of(&selectable.formula), units.collect(), &ranking, stop);
        let Ok(Some((found, values))) = found else { return Ok(None) };
        (values, found.is_minimal, found.clauses.len() == 1)
    };
    values.truncate(dense.max_var() as usize + 1);
    let is_false =
        |&index: &usize| dense.clause(index).iter().all(|lit| values[lit.var().index()] != lit.is_positive());
    let falsified: Vec<usize> =
        (0..groups.len()).filter(is_false).filter(|&index| groups[index] != 0).collect();
    check_without(formula, &falsified, &dense.origin, &values)?;
    Ok(Some(Removal { groups: distinct(falsified.iter().map(|&index| groups[index])), is_minimal, is_least }))
}

/// A soft constraint, as the literal that is assumed and then those that take its place one after another.
struct Soft {
    lits: Vec<Lit>,
    /// Whether the literals end before the constraint has become true of every assignment.
    is_cut_short: bool,
}

struct CoreGuided<'a> {
    dense: &'a Formula,
    groups: &'a [u32],
    selectable: &'a Selectable,
    stop: Stop,
    oracle: Oracle,
    last_variable: u32,
}

impl<'a> CoreGuided<'a> {
    fn new(dense: &'a Formula, groups: &'a [u32], selectable: &'a Selectable, stop: &Stop) -> CoreGuided<'a> {
        let last_variable = selectable.formula.max_var();
        let oracle = Oracle::for_many_questions(last_variable, stop);
        CoreGuided { dense, groups, selectable, stop: stop.clone(), oracle, last_variable }
    }

    /// Returns values, indexed by variable, that falsify as few groups as can be.
    fn run(mut self, first: &GroupCore) -> Result<Option<Vec<bool>>, Stopped> {
        for clause in self.selectable.formula.clauses().take(self.selectable.first_unit) {
            self.oracle.add(clause.iter().copied())?;
        }
        let all = self.selectors(&self.selectable.groups).into_iter();
        let mut softs: Vec<Soft> = all.map(|lit| Soft { lits: vec![lit], is_cut_short: false }).collect();
        // New soft constraints wait until the others have a model, which gives many small cores first.
        let mut waiting = Vec::new();
        let mut core = self.selectors(&first.groups);
        for _ in 0..=MOST_ASSUMPTIONS / softs.len() {
            for mut soft in softs.extract_if(.., |soft| core.binary_search(&soft.lits[0]).is_ok()) {
                soft.lits.remove(0);
                match soft.lits[..] {
                    [] if soft.is_cut_short => return Ok(None),
                    [] => {}
                    _ => waiting.push(soft),
                }
            }
            waiting.extend(self.at_most_one_false(&core));
            let assumed: Vec<Lit> = softs.iter().map(|soft| soft.lits[0]).collect();
            core = match self.solve(&assumed, first.effort)? {
                Solved::Model if waiting.is_empty() => {
                    let values = Var::up_to(self.dense.max_var()).map(|var| self.oracle.value(var));
                    return Ok(Some([false].into_iter().chain(values).collect()));
                }
                Solved::Model => {
                    softs.append(&mut waiting);
                    Vec::new()
                }
                Solved::Core(core) if !core.is_empty() => core,
                Solved::Core(_) | Solved::TooHard => break,
            };
        }
        Ok(None)
    }

    fn selectors(&self, groups: &[u32]) -> Vec<Lit> {
        self.selectable.units(groups).into_iter().map(|unit| self.selectable.selector(unit)).collect()
    }

    fn solve(&mut self, assumed: &[Lit], effort: Effort) -> Result<Solved, Stopped> {
        let mut answer = self.oracle.is_satisfiable_within(assumed.iter().copied(), Some(FEW_CONFLICTS))?;
        if answer.is_none() {
            if effort == Effort::WithSums
                && let Some(core) = self.core_by_sums(assumed)?
            {
                return Ok(Solved::Core(core));
            }
            answer = self.oracle.is_satisfiable_within(assumed.iter().copied(), Some(MANY_CONFLICTS))?;
        }
        Ok(match answer {
            Some(true) => Solved::Model,
            Some(false) => {
                Solved::Core(sorted_set(assumed.iter().copied().filter(|&lit| self.oracle.has_failed(lit))))
            }
            None => Solved::TooHard,
        })
    }

    /// Looks for a parity or counting argument against the groups whose own selectors are assumed.
    fn core_by_sums(&self, assumed: &[Lit]) -> Result<Option<Vec<Lit>>, Stopped> {
        let (all, assumed) = (&self.selectable.groups, sorted_set(assumed.iter().copied()));
        let chosen =
            all.iter().zip(self.selectors(all)).filter(|(_, lit)| assumed.binary_search(lit).is_ok());
        let clauses = clauses_of(self.groups, &chosen.map(|(&group, _)| group).collect::<Vec<_>>());
        let SumSearchResult::Contradiction(found) = look_for_sums(&self.dense.subset(&clauses), &self.stop)?
        else {
            return Ok(None);
        };
        let used = found.argument.clauses().into_iter().map(|index| self.groups[clauses[index]]);
        Ok(Some(self.selectors(&distinct(used))))
    }

    /// Returns the soft constraint that at most one of the literals is false, and failing that two, and so
    /// on.
    fn at_most_one_false(&mut self, core: &[Lit]) -> Option<Soft> {
        (core.len() > 1).then(|| {
            let at_least = self.totalizer(&core.iter().map(|&lit| !lit).collect::<Vec<_>>());
            Soft {
                lits: at_least[1..].iter().map(|&lit| !lit).collect(),
                is_cut_short: at_least.len() < core.len(),
            }
        })
    }

    /// Returns literals of which the nth, counting from 1, is true if n of the inputs are.
    fn totalizer(&mut self, inputs: &[Lit]) -> Vec<Lit> {
        if inputs.len() == 1 {
            return inputs.to_vec();
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let [left, right] = [left, right].map(|half| self.totalizer(half));
        let first = self.last_variable + 1;
        self.last_variable += inputs.len().min(MOST_COUNTED) as u32;
        let outputs: Vec<Lit> =
            (first..=self.last_variable).map(|number| Var::new(number).lit(true)).collect();
        let fewer_than = |lits: &[Lit], count: usize| count.checked_sub(1).map(|last| !lits[last]);
        for (a, b) in (0..=left.len()).flat_map(|a| (0..=right.len()).map(move |b| (a, b))).skip(1) {
            if let Some(&sum) = outputs.get(a + b - 1) {
                self.oracle
                    .push([fewer_than(&left, a), fewer_than(&right, b), Some(sum)].into_iter().flatten());
            }
        }
        outputs
    }
}

enum Solved {
    Model,
    /// These assumptions fail, which are ascending.
    Core(Vec<Lit>),
    TooHard,
}
