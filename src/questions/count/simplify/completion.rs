//! Giving a definition to hidden variables that lack one. Most encodings of cardinality only say when a
//! helper must be true, and leave it free otherwise. A search may not branch on such a helper, so it never
//! gets the formula to fall apart.
//!
//! Take a hidden literal whose clauses have no other hidden variable. It can be made true just when one of
//! those clauses needs it, which is Clark's completion of a logic program. The variable is then a function of
//! counted ones, and may be counted too. That may do the same for the next helper.
//!
//! Invariant: the projected models stay the same. Making the literal false where no clause needs it breaks
//! neither a clause nor an earlier definition, which has only variables that were counted before.

use tierce_checker::Lit;

use super::pass::new_counted;
use crate::base::cnf::Occurrences;
use crate::base::stop::Stopped;
use crate::questions::count::tally::Product;
use crate::questions::count::task::{CountingTask, VariableRole};
use crate::solving::kernel::Meter;

pub fn complete(
    task: &mut CountingTask,
    model: &mut Vec<bool>,
    product: &mut Product,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    if !task.has_hidden() {
        return Ok(());
    }
    let occurrences = Occurrences::of(&task.formula);
    let order = definable(task, &occurrences);
    if order.is_empty() {
        return Ok(());
    }
    let clauses = task.formula.clauses().map(<[Lit]>::to_vec).collect();
    let mut completion = Completion { roles: &mut task.roles, model, clauses };
    for head in order {
        let body = |&index: &u32| {
            task.formula.clause(index as usize).iter().filter(|&&lit| lit != head).map(|&lit| !lit).collect()
        };
        completion.define(head, occurrences.holding(head).iter().map(body).collect());
    }
    let clauses = completion.clauses;
    task.set_clauses(clauses, product, meter)
}

/// Returns hidden literals in an order in which the clauses of each have no hidden variable but earlier ones.
pub fn definable(task: &CountingTask, occurrences: &Occurrences) -> Vec<Lit> {
    let mut is_hidden: Vec<bool> = task.roles.iter().map(VariableRole::is_hidden).collect();
    let hidden_in = |clause: &[Lit]| clause.iter().filter(|lit| is_hidden[lit.var().index()]).count();
    let mut hidden_counts: Vec<usize> = task.formula.clauses().map(hidden_in).collect();
    // This table has, for each hidden literal, the number of its clauses with another hidden variable.
    let mut obstacles = vec![0; 2 * task.roles.len()];
    let mut ready = Vec::new();
    for var in task.formula.used_variables().into_iter().filter(|var| is_hidden[var.index()]).rev() {
        for lit in [var.lit(false), var.lit(true)] {
            let clauses = occurrences.holding(lit).iter();
            obstacles[lit.index()] = clauses.filter(|&&index| hidden_counts[index as usize] > 1).count();
            ready.extend((obstacles[lit.index()] == 0).then_some(lit));
        }
    }
    let mut order = Vec::new();
    // Taking the latest first follows a counter from one end to the other.
    while let Some(head) = ready.pop() {
        if !std::mem::take(&mut is_hidden[head.var().index()]) {
            continue;
        }
        order.push(head);
        for index in occurrences.holding(!head).iter().map(|&index| index as usize) {
            hidden_counts[index] -= 1;
            if hidden_counts[index] == 1
                && let Some(&last) =
                    task.formula.clause(index).iter().find(|lit| is_hidden[lit.var().index()])
            {
                obstacles[last.index()] -= 1;
                ready.extend((obstacles[last.index()] == 0).then_some(last));
            }
        }
    }
    order
}

struct Completion<'a> {
    roles: &'a mut Vec<VariableRole>,
    model: &'a mut Vec<bool>,
    clauses: Vec<Vec<Lit>>,
}

impl Completion<'_> {
    /// Adds that the head is true only if one of the bodies is. A body is a conjunction.
    fn define(&mut self, head: Lit, mut bodies: Vec<Vec<Lit>>) {
        self.roles[head.var().index()] = VariableRole::Counted;
        self.model[head.var().index()] = bodies.iter().any(|body| self.holds(body)) == head.is_positive();
        // Multiplying out one body takes no new variable, and is all that a sequential counter needs.
        bodies.sort_by_key(Vec::len);
        let longest = bodies.pop().unwrap_or_else(|| vec![!head]);
        let others: Vec<Lit> = bodies.iter().map(|body| self.conjunction(body)).collect();
        self.clauses.extend(longest.into_iter().map(|lit| [&[!head, lit], &others[..]].concat()));
    }

    fn holds(&self, body: &[Lit]) -> bool {
        body.iter().all(|lit| self.model[lit.var().index()] == lit.is_positive())
    }

    /// Returns a literal that is true just when the body is.
    fn conjunction(&mut self, body: &[Lit]) -> Lit {
        if let [only] = *body {
            return only;
        }
        let value = self.holds(body);
        let all = new_counted(self.roles, self.model, value);
        self.clauses.push(body.iter().map(|&lit| !lit).chain([all]).collect());
        self.clauses.extend(body.iter().map(|&lit| vec![!all, lit]));
        all
    }
}
