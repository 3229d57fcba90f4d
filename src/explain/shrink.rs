//! Shrinking an unsatisfiable formula to a minimal one by deletion.
//!
//! Each clause gets a selector. If the others conflict without it, all that the conflict does not
//! use go at once. If they have a model, the clause is needed, and flipping one of its variables
//! often shows another to be needed without asking again (Belov and Marques-Silva's model rotation).

use crate::cdcl::Oracle;
use crate::cnf::{Formula, Lit, Occurrences, Var};
use crate::stop::{Stop, Stopped};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Open,
    Needed,
    Dropped,
}

/// The indices of the clauses that are left, and whether none of them can go.
pub fn shrink(formula: &Formula, stop: &Stop) -> (Vec<usize>, bool) {
    let mut shrinker = Shrinker {
        formula,
        occurrences: Occurrences::of(formula),
        roles: vec![Role::Open; formula.clause_count()],
        oracle: Oracle::new(formula.max_var() + formula.clause_count() as u32, stop),
    };
    let is_minimal = shrinker.run(stop).is_ok();
    (
        (0..formula.clause_count()).filter(|&index| shrinker.roles[index] != Role::Dropped).collect(),
        is_minimal,
    )
}

struct Shrinker<'a> {
    formula: &'a Formula,
    occurrences: Occurrences,
    roles: Vec<Role>,
    oracle: Oracle,
}

impl Shrinker<'_> {
    fn selector(&self, index: usize) -> Lit {
        Var::new(self.formula.max_var() + 1 + index as u32).lit(true)
    }

    fn run(&mut self, stop: &Stop) -> Result<(), Stopped> {
        for (index, clause) in self.formula.clauses().enumerate() {
            self.oracle.add(clause.iter().copied().chain([!self.selector(index)]))?;
        }
        let mut open: Vec<usize> = (0..self.roles.len()).collect();
        while let Some(tried) = open.pop() {
            let assumptions: Vec<Lit> = open.iter().map(|&index| self.selector(index)).collect();
            if self.oracle.is_satisfiable(assumptions)? {
                let values = Var::up_to(self.formula.max_var()).map(|var| self.oracle.value(var));
                let model = [false].into_iter().chain(values).collect();
                self.rotate(tried, model, stop)?;
            } else {
                self.roles[tried] = Role::Dropped;
                for &index in &open {
                    if !self.oracle.has_failed(self.selector(index)) {
                        self.roles[index] = Role::Dropped;
                    }
                }
            }
            for index in open
                .extract_if(.., |index| self.roles[*index] != Role::Open)
                .chain([tried])
                .collect::<Vec<_>>()
            {
                let selector = self.selector(index);
                self.oracle.add([if self.roles[index] == Role::Needed { selector } else { !selector }])?;
            }
        }
        Ok(())
    }

    /// Marks `needed`, the one clause that `model` falsifies, and all that flips lead to from it.
    fn rotate(&mut self, needed: usize, mut model: Vec<bool>, stop: &Stop) -> Result<(), Stopped> {
        self.roles[needed] = Role::Needed;
        // A clause, its next literal to flip, and the flip that led to it.
        let mut stack = vec![(needed, 0, 0)];
        let mut rounds = 0;
        while let Some((clause, next, entry)) = stack.pop() {
            rounds += 1;
            stop.poll(rounds)?;
            let Some(&lit) = self.formula.clause(clause).get(next) else {
                model[entry] ^= true;
                continue;
            };
            stack.push((clause, next + 1, entry));
            model[lit.var().index()] ^= true;
            let holds = |lit: &Lit| model[lit.var().index()] == lit.is_positive();
            let mut broken =
                self.occurrences.holding(!lit).iter().map(|&other| other as usize).filter(|&other| {
                    self.roles[other] != Role::Dropped && !self.formula.clause(other).iter().any(holds)
                });
            match (broken.next(), broken.next()) {
                (Some(other), None) if self.roles[other] == Role::Open => {
                    self.roles[other] = Role::Needed;
                    stack.push((other, 0, lit.var().index()));
                }
                _ => model[lit.var().index()] ^= true,
            }
        }
        Ok(())
    }
}
