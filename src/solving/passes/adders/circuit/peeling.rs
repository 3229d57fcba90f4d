//! Recovering gates from clauses, from the outputs down. A variable is peeled off once the clauses that are
//! left of it are just its definition, and then those go. That settles which variable of an XOR is its
//! output, and gives an acyclic circuit. Iser, Manthey and Sinz describe the idea in "Recognition of Nested
//! Gates in CNF Formulas" (SAT 2015).
//!
//! A clause that belongs to no gate, such as the one that asks for some output to differ, is a constraint.
//! Constraints are set aside only when nothing else can be peeled.

use std::cmp::Reverse;
use std::collections::VecDeque;

use tierce_checker::{Formula, Lit, Var, as_set, is_tautology};

use super::gate::{Function, Gate, and_gate, table_gates, table_inputs};
use crate::base::cnf::{Occurrences, sorted_set};
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks};
use crate::solving::passes::adders::costs;

/// An XOR of five inputs has this many clauses.
const MOST_TABLE_CLAUSES: u32 = 32;

/// The ways to peel a variable, from the surest on.
#[derive(Clone, Copy)]
enum Rule {
    Alone,
    /// Compact encodings of a full adder define its sum and its carry by each other.
    WithAnother,
    OneSided,
    /// A variable that has a unit clause and is read by gates is mostly a constant input. Peeled early, it
    /// could pass for the output of an XOR that reads it.
    Fixed,
}

const RULES: [Rule; 4] = [Rule::Alone, Rule::WithAnother, Rule::OneSided, Rule::Fixed];

struct Peeler<'a> {
    formula: &'a Formula,
    occurrences: Occurrences,
    is_gone: Vec<bool>,
    /// For each literal, the number of clauses that are left with it.
    left: Vec<u32>,
    /// For each literal, whether a gate or a constraint that has been peeled has it.
    is_used: Vec<bool>,
    /// For each variable, whether it has a unit clause, and whether a longer clause with it has been peeled.
    has_unit: Vec<bool>,
    is_read: Vec<bool>,
    /// For each rule, the variables to try it on, and whether each variable is among them.
    queues: [(VecDeque<Var>, Vec<bool>); RULES.len()],
    gates: Vec<Gate>,
    /// Peeling ends when the meter has spent this much.
    most_work: Ticks,
}

/// Returns the gates, each after those that it reads.
pub fn recover_gates(input: &Formula, meter: &mut Meter) -> Result<Vec<Gate>, Stopped> {
    meter.spend(1, costs::first_look(input))?;
    let (mut formula, mut set) = (Formula::new(), Vec::new());
    for clause in input.clauses() {
        as_set(clause, &mut set);
        formula.add_clause(set.iter().copied().filter(|_| !is_tautology(&set)));
    }
    let mut peeler = Peeler::new(&formula, input.max_var());
    let indices = 0..formula.clause_count() as u32;
    let units: Vec<u32> = indices.clone().filter(|&index| peeler.clause(index).len() == 1).collect();
    for &unit in &units {
        peeler.remove(unit);
    }
    peeler.peel_all(meter)?;
    let mut left: Vec<u32> = indices.filter(|&index| !peeler.is_gone[index as usize]).collect();
    left.sort_by_key(|&index| Reverse(peeler.clause(index).len()));
    for index in left {
        if meter.spent() > peeler.most_work {
            break;
        }
        if !peeler.is_gone[index as usize] && !peeler.clashes_twice(index, meter)? {
            peeler.remove(index);
            peeler.peel_all(meter)?;
        }
    }
    Ok(peeler.finish(&units))
}

impl<'a> Peeler<'a> {
    fn new(formula: &'a Formula, max_var: u32) -> Peeler<'a> {
        let size = max_var as usize + 1;
        let mut left = vec![0; 2 * size];
        for lit in formula.literals() {
            left[lit.index()] += 1;
        }
        let mut queues = RULES.map(|_| (VecDeque::new(), vec![false; size]));
        queues[Rule::Alone as usize] = (Var::up_to(max_var).collect(), vec![true; size]);
        Peeler {
            formula,
            occurrences: Occurrences::up_to(formula, max_var),
            is_gone: vec![false; formula.clause_count()],
            left,
            is_used: vec![false; 2 * size],
            has_unit: vec![false; size],
            is_read: vec![false; size],
            queues,
            gates: Vec::new(),
            most_work: costs::most_peeling(formula),
        }
    }

    fn clause(&self, index: u32) -> &'a [Lit] {
        self.formula.clause(index as usize)
    }

    fn enqueue(&mut self, rule: Rule, var: Var) {
        let (queue, is_queued) = &mut self.queues[rule as usize];
        if !std::mem::replace(&mut is_queued[var.index()], true) {
            queue.push_back(var);
        }
    }

    fn remove(&mut self, index: u32) {
        if !std::mem::replace(&mut self.is_gone[index as usize], true) {
            let clause = self.clause(index);
            for &lit in clause {
                let marks = if clause.len() == 1 { &mut self.has_unit } else { &mut self.is_read };
                marks[lit.var().index()] = true;
                self.left[lit.index()] -= 1;
                self.is_used[lit.index()] = true;
                self.enqueue(Rule::Alone, lit.var());
            }
        }
    }

    /// Peels until no rule applies. A variable that a rule does not fit waits for the next rule.
    fn peel_all(&mut self, meter: &mut Meter) -> Result<(), Stopped> {
        while let Some(level) = self.queues.iter().position(|(queue, _)| !queue.is_empty())
            && meter.spent() <= self.most_work
        {
            let (queue, is_queued) = &mut self.queues[level];
            let var = queue.pop_front().expect("the queue is not empty");
            is_queued[var.index()] = false;
            let first_new = self.gates.len();
            let is_fixed = self.has_unit[var.index()] && self.is_read[var.index()];
            match RULES[level] {
                Rule::Alone | Rule::WithAnother if is_fixed => {}
                Rule::Fixed if !is_fixed => {}
                Rule::Alone | Rule::Fixed => self.try_alone(var, meter),
                Rule::WithAnother => self.try_with_another(var, meter),
                Rule::OneSided => self.try_one_sided(var, meter),
            }
            if let Some(gate) = self.gates.get(first_new) {
                for index in gate.clauses.clone() {
                    self.remove(index);
                }
            } else if let Some(&next) = RULES.get(level + 1).filter(|_| self.counts(var) != [0, 0]) {
                self.enqueue(next, var);
            }
            meter.spend(1, costs::PEELING_PER_VISIT)?;
        }
        Ok(())
    }

    /// Returns how many clauses are left with the variable's positive literal, and with its negative one.
    fn counts(&self, var: Var) -> [u32; 2] {
        [true, false].map(|value| self.left[var.lit(value).index()])
    }

    fn may_have_table(&self, var: Var) -> bool {
        (1..=MOST_TABLE_CLAUSES).contains(&self.counts(var).iter().sum())
    }

    fn clauses_left(&self, var: Var, meter: &mut Meter) -> Vec<u32> {
        let lists = [true, false].map(|value| self.occurrences.holding(var.lit(value)));
        let left: Vec<u32> =
            lists.into_iter().flatten().copied().filter(|&index| !self.is_gone[index as usize]).collect();
        meter.add(lists[0].len() + lists[1].len(), costs::PEELING_PER_OCCURRENCE);
        meter.add(left.len(), costs::PEELING_PER_CLAUSE);
        left
    }

    fn try_alone(&mut self, var: Var, meter: &mut Meter) {
        let [positive, negative] = self.counts(var);
        if self.may_have_table(var) || positive.min(negative) == 1 {
            let clauses = self.clauses_left(var, meter);
            match table_gates(self.formula, &clauses, &[var]) {
                Some(gates) => self.gates.extend(gates),
                None if positive.min(negative) == 1 => {
                    self.gates.extend(and_gate(self.formula, &clauses, var.lit(positive == 1)));
                }
                None => {}
            }
        }
    }

    fn try_with_another(&mut self, var: Var, meter: &mut Meter) {
        if !self.may_have_table(var) {
            return;
        }
        let own = self.clauses_left(var, meter);
        let neighbours = table_inputs(self.formula, &own, &[var]).unwrap_or_default();
        let gates = neighbours.into_iter().filter(|&other| self.may_have_table(other)).find_map(|other| {
            let clauses = sorted_set(own.iter().copied().chain(self.clauses_left(other, meter)));
            table_gates(self.formula, &clauses, &[var, other])
        });
        self.gates.extend(gates.into_iter().flatten());
    }

    fn try_one_sided(&mut self, var: Var, meter: &mut Meter) {
        let fits = |lit: &Lit| {
            let [own, opposite] = [*lit, !*lit].map(Lit::index);
            self.is_used[own] && !self.is_used[opposite] && self.left[own] == 0 && self.left[opposite] > 0
        };
        if let Some(output) = [var.lit(true), var.lit(false)].into_iter().find(fits) {
            let clauses = self.clauses_left(var, meter).into();
            self.gates.push(Gate { output, function: Function::OneSided, clauses });
        }
    }

    /// Whether another clause that is left has two of this one's literals negated. That holds for every
    /// clause of a gate that is not one-sided, and for few constraints.
    fn clashes_twice(&self, index: u32, meter: &mut Meter) -> Result<bool, Stopped> {
        let clause = self.clause(index);
        let commonest = clause.iter().max_by_key(|&&lit| self.occurrences.holding(!lit).len());
        for &lit in clause.iter().filter(|&lit| Some(lit) != commonest) {
            for &other in self.occurrences.holding(!lit) {
                let others = if self.is_gone[other as usize] { &[] } else { self.clause(other) };
                meter.spend(1 + others.len(), costs::PEELING_PER_OCCURRENCE)?;
                if others.iter().any(|&own| own != !lit && clause.binary_search(&!own).is_ok()) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Makes a constant of each input that has a unit clause, and returns the gates.
    fn finish(mut self, units: &[u32]) -> Vec<Gate> {
        let mut is_defined = vec![false; self.left.len() / 2];
        for gate in &self.gates {
            is_defined[gate.output.var().index()] = true;
        }
        for &unit in units {
            let var = self.clause(unit)[0].var();
            if !std::mem::replace(&mut is_defined[var.index()], true) {
                self.gates.extend(table_gates(self.formula, &[unit], &[var]).into_iter().flatten());
            }
        }
        self.gates.reverse();
        self.gates
    }
}
