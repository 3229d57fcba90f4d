//! Shrinking an unsatisfiable formula to a minimal one by deletion.
//!
//! Each clause gets a selector. If the others conflict without it, all that the conflict does not
//! use go at once. If they have a model, the clause is needed, and [`rotation`](super::rotation) often
//! shows others to be.

use super::rotation::{Role, Rotation};
use crate::cdcl::Oracle;
use crate::cnf::{Formula, Lit, Occurrences, Var};
use crate::meter::Meter;
use crate::stop::{Stop, Stopped};
use crate::sums::{self, Finding};
use crate::ticks::Ticks;

/// Under [`Effort::Rationed`], what CaDiCaL gets for a question before sums are tried, and after.
const FEW_CONFLICTS: i32 = 300;
const MANY_CONFLICTS: i32 = 20_000;
/// A second: for a core that sums have refuted, a search takes a small part of that.
const MOST_FOR_SUMS: Ticks = 1_000_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Unlimited,
    /// The formula needed a sum, and CaDiCaL may never answer for a part of it.
    Rationed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Minimality {
    Minimal,
    /// Time has not been enough to tell.
    Unfinished,
    /// For some clause, neither sums nor a short search can tell.
    TooHard,
}

/// What is known of the other clauses without one.
enum Reply {
    /// A value for each variable.
    Model(Vec<bool>),
    /// These of the open ones, with those that are needed, conflict. Ascending.
    Conflict(Vec<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    Search { conflicts: Option<i32> },
    Sums,
}

/// The indices of the clauses that are left.
pub fn shrink(formula: &Formula, effort: Effort, stop: &Stop) -> (Vec<usize>, Minimality) {
    let search = |conflicts| Means::Search { conflicts };
    let mut shrinker = Shrinker {
        formula,
        effort,
        means: match effort {
            Effort::Unlimited => vec![search(None)],
            Effort::Rationed => vec![Means::Sums, search(Some(FEW_CONFLICTS)), search(Some(MANY_CONFLICTS))],
        },
        occurrences: Occurrences::of(formula),
        roles: vec![Role::Open; formula.clause_count()],
        oracle: Oracle::new(formula.max_var() + formula.clause_count() as u32, stop),
        stop,
    };
    let minimality = shrinker.run().unwrap_or(Minimality::Unfinished);
    (shrinker.kept(), minimality)
}

/// The formula must not be sparse.
pub fn look_for_sums(formula: &Formula, stop: &Stop) -> Result<Finding, Stopped> {
    let found = sums::search(formula, crate::wide::DEFAULT_MEMORY, &mut Meter::until(MOST_FOR_SUMS, stop));
    stop.check()?;
    Ok(found.unwrap_or(Finding::Nothing))
}

struct Shrinker<'a> {
    formula: &'a Formula,
    effort: Effort,
    /// In the order in which they are tried.
    means: Vec<Means>,
    occurrences: Occurrences,
    roles: Vec<Role>,
    oracle: Oracle,
    stop: &'a Stop,
}

impl Shrinker<'_> {
    fn selector(&self, index: usize) -> Lit {
        Var::new(self.formula.max_var() + 1 + index as u32).lit(true)
    }

    fn kept(&self) -> Vec<usize> {
        (0..self.roles.len()).filter(|&index| self.roles[index] != Role::Dropped).collect()
    }

    fn run(&mut self) -> Result<Minimality, Stopped> {
        for (index, clause) in self.formula.clauses().enumerate() {
            self.oracle.add(clause.iter().copied().chain([!self.selector(index)]))?;
        }
        let mut open: Vec<usize> = (0..self.roles.len()).collect();
        while let Some(tried) = open.pop() {
            match self.ask(tried, &open)? {
                Some(Reply::Model(values)) => self.rotate(tried, values)?,
                Some(Reply::Conflict(used)) => {
                    self.roles[tried] = Role::Dropped;
                    for &index in open.iter().filter(|index| used.binary_search(index).is_err()) {
                        self.roles[index] = Role::Dropped;
                    }
                }
                None => return Ok(Minimality::TooHard),
            }
            let settled = open.extract_if(.., |index| self.roles[*index] != Role::Open);
            for index in settled.chain([tried]).collect::<Vec<_>>() {
                let selector = self.selector(index);
                self.oracle.add([if self.roles[index] == Role::Needed { selector } else { !selector }])?;
            }
        }
        Ok(Minimality::Minimal)
    }

    fn ask(&mut self, tried: usize, open: &[usize]) -> Result<Option<Reply>, Stopped> {
        for position in 0..self.means.len() {
            let reply = match self.means[position] {
                Means::Search { conflicts } => self.ask_search(tried, open, conflicts)?,
                Means::Sums => self.ask_sums(tried)?,
            };
            if reply.is_some() {
                // Of the two cheap means, the one that has answered is likely to again.
                if position == 1 {
                    self.means.swap(0, 1);
                }
                return Ok(reply);
            }
        }
        Ok(None)
    }

    fn ask_search(
        &mut self,
        tried: usize,
        open: &[usize],
        conflicts: Option<i32>,
    ) -> Result<Option<Reply>, Stopped> {
        let selectors: Vec<Lit> = open.iter().map(|&index| self.selector(index)).collect();
        // A model of the others makes the clause false. In a tight count, that shows where the slack is.
        let shown = if self.effort == Effort::Rationed { self.formula.clause(tried) } else { &[] };
        let assumptions = selectors.iter().copied().chain(shown.iter().map(|&lit| !lit));
        let Some(is_satisfiable) = self.oracle.is_satisfiable_within(assumptions, conflicts)? else {
            return Ok(None);
        };
        if is_satisfiable {
            let values = Var::up_to(self.formula.max_var()).map(|var| self.oracle.value(var));
            return Ok(Some(Reply::Model([false].into_iter().chain(values).collect())));
        }
        // Then the conflict shows only that the others imply the clause.
        if shown.iter().any(|&lit| self.oracle.has_failed(!lit)) {
            return Ok(Some(Reply::Conflict(open.to_vec())));
        }
        let failed = open.iter().zip(selectors).filter(|&(_, selector)| self.oracle.has_failed(selector));
        Ok(Some(Reply::Conflict(failed.map(|(&index, _)| index).collect())))
    }

    fn ask_sums(&self, tried: usize) -> Result<Option<Reply>, Stopped> {
        let mut others = self.kept();
        others.retain(|&index| index != tried);
        let mut rest = self.formula.subset(&others);
        if let Finding::Contradiction(found) = look_for_sums(&rest, self.stop)? {
            return Ok(Some(Reply::Conflict(
                found.argument.clauses().iter().map(|&index| others[index]).collect(),
            )));
        }
        // A model of the others makes the clause false. Saying so turns what is left of its parity into units.
        for &lit in self.formula.clause(tried) {
            rest.add_clause([!lit]);
        }
        let Finding::Model(lits) = look_for_sums(&rest, self.stop)? else { return Ok(None) };
        let mut values = vec![false; self.formula.max_var() as usize + 1];
        for lit in lits {
            values[lit.var().index()] = lit.is_positive();
        }
        Ok(Some(Reply::Model(values)))
    }

    /// `needed` is the one clause that the values falsify.
    fn rotate(&mut self, needed: usize, values: Vec<bool>) -> Result<(), Stopped> {
        let mut rotation = Rotation {
            formula: self.formula,
            occurrences: &self.occurrences,
            roles: &mut self.roles,
            values,
        };
        rotation.spread(needed, self.stop)?;
        if self.effort == Effort::Rationed {
            rotation.wander(needed, self.stop)?;
        }
        Ok(())
    }
}
