//! Choosing the order in which the helpers of a constraint get their values. A clause is ready for a helper
//! once all its other variables have theirs. Each helper then gets the least value that its ready clauses
//! allow, for one of its two literals, which is called its head.
//!
//! That value is right, whatever comes later, in two cases. Either the ready clauses define the helper, as in
//! a circuit, or all the clauses of the head are ready, as in a sequential counter or a totalizer. Otherwise
//! the choice is a guess, which counterexamples may have to mend.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use tierce_checker::{Formula, Lit, Var};

use crate::base::cnf::Occurrences;
use crate::base::stop::Stopped;
use crate::solving::kernel::{GateFinder, MOST_GATE_CLAUSES, Meter};

pub struct Turn {
    pub head: Lit,
    /// The indices of the clauses that become ready with this turn.
    pub clauses: Vec<u32>,
    /// Those of them that define the helper, if any do.
    pub definition: Vec<u32>,
}

/// How many of a literal's clauses have no other open variable, one other, and more.
type Readiness = [u32; 3];

struct Ordering<'a> {
    formula: &'a Formula,
    occurrences: Occurrences,
    is_open: Vec<bool>,
    /// The number of open variables in each clause.
    open_counts: Vec<u32>,
    readiness: Vec<Readiness>,
    distances: Vec<u32>,
    /// The variables that have gained a ready clause.
    changed: VecDeque<Var>,
    /// Each open literal is here with its present promise, and perhaps with earlier ones.
    promising: BinaryHeap<(Promise, Lit)>,
}

/// A head is the more promising the earlier it meets one of these conditions. If nothing is sure, the guess
/// is made near the given variables, and for a helper that many others wait for, as the digits of a modulo
/// totalizer do for its carry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Promise {
    is_sure: bool,
    has_ready_clause: bool,
    waits_for_neighbours_only: bool,
    distance: Reverse<u32>,
    neighbours: u32,
    is_positive: bool,
    number: Reverse<Var>,
}

/// `is_open` says for each variable whether it needs a turn.
pub fn turns(formula: &Formula, is_open: Vec<bool>, meter: &mut Meter) -> Result<Vec<Turn>, Stopped> {
    let mut ordering = Ordering::new(formula, is_open);
    let (mut finder, mut turns) = (GateFinder::new(formula.max_var() as usize + 1), Vec::new());
    loop {
        let (head, definition) = match ordering.changed.pop_front() {
            Some(var) => match ordering.definition(var, &mut finder, meter)? {
                Some(defined) => defined,
                None => continue,
            },
            None => match ordering.most_promising() {
                Some(head) => (head, Vec::new()),
                None => return Ok(turns),
            },
        };
        turns.push(Turn { head, clauses: ordering.ready_clauses(head.var()), definition });
        ordering.close(head.var());
    }
}

impl<'a> Ordering<'a> {
    fn new(formula: &'a Formula, is_open: Vec<bool>) -> Ordering<'a> {
        let open_in = |clause: &[Lit]| clause.iter().filter(|lit| is_open[lit.var().index()]).count() as u32;
        let open_counts: Vec<u32> = formula.clauses().map(open_in).collect();
        let mut readiness = vec![Readiness::default(); 2 * is_open.len()];
        for (clause, &open) in formula.clauses().zip(&open_counts) {
            for lit in clause.iter().filter(|lit| is_open[lit.var().index()]) {
                readiness[lit.index()][open.min(3) as usize - 1] += 1;
            }
        }
        let changed: VecDeque<Var> =
            Var::up_to(formula.max_var()).filter(|var| is_open[var.index()]).collect();
        let lits = Vec::from_iter(changed.iter().flat_map(|var| [var.lit(true), var.lit(false)]));
        let occurrences = Occurrences::of(formula);
        let (distances, promising) = (distances(formula, &occurrences, &is_open), BinaryHeap::new());
        let mut ordering =
            Ordering { formula, occurrences, is_open, open_counts, readiness, distances, changed, promising };
        ordering.promising = lits.into_iter().map(|lit| (ordering.promise(lit), lit)).collect();
        ordering
    }

    fn promise(&self, head: Lit) -> Promise {
        let [ready, neighbours, others] = self.readiness[head.index()];
        Promise {
            is_sure: neighbours + others == 0,
            has_ready_clause: ready > 0,
            waits_for_neighbours_only: others == 0,
            distance: Reverse(self.distances[head.var().index()]),
            neighbours,
            is_positive: head.is_positive(),
            number: Reverse(head.var()),
        }
    }

    fn ready_clauses(&self, var: Var) -> Vec<u32> {
        let all = [true, false].into_iter().flat_map(|value| self.occurrences.holding(var.lit(value)));
        all.copied().filter(|&index| self.open_counts[index as usize] == 1).collect()
    }

    /// Returns the head and the clauses of a definition among the variable's ready clauses.
    fn definition(
        &self,
        var: Var,
        finder: &mut GateFinder,
        meter: &mut Meter,
    ) -> Result<Option<(Lit, Vec<u32>)>, Stopped> {
        let [positive, negative] = [true, false].map(|value| self.readiness[var.lit(value).index()][0]);
        if !self.is_open[var.index()]
            || positive.min(negative) == 0
            || positive + negative > MOST_GATE_CLAUSES as u32
        {
            return Ok(None);
        }
        let ready = self.ready_clauses(var);
        let clauses = Vec::from_iter(ready.iter().map(|&index| self.formula.clause(index as usize)));
        Ok(finder.gate(var, &clauses, meter)?.map(|gate| {
            let members = ready.iter().enumerate().filter(|(nth, _)| gate >> nth & 1 == 1);
            (var.lit(positive <= negative), members.map(|(_, &index)| index).collect())
        }))
    }

    fn most_promising(&mut self) -> Option<Lit> {
        while let Some((earlier, lit)) = self.promising.pop() {
            if self.is_open[lit.var().index()] && earlier == self.promise(lit) {
                let may_turn = !earlier.is_sure && self.promise(!lit).has_ready_clause;
                return Some(if may_turn && self.reach(!lit) < self.reach(lit) { !lit } else { lit });
            }
        }
        None
    }

    /// Returns how far from the given variables the helpers are for which the literal's clauses wait. A literal
    /// that reaches further than its negation is more likely an input of those clauses than their head.
    fn reach(&self, head: Lit) -> Option<u32> {
        let clauses = self.occurrences.holding(head).iter().map(|&index| self.formula.clause(index as usize));
        let awaited = clauses
            .flatten()
            .map(|lit| lit.var())
            .filter(|&var| var != head.var() && self.is_open[var.index()]);
        awaited.map(|var| self.distances[var.index()]).max()
    }

    fn close(&mut self, var: Var) {
        self.is_open[var.index()] = false;
        for &index in [true, false].into_iter().flat_map(|value| self.occurrences.holding(var.lit(value))) {
            self.open_counts[index as usize] -= 1;
            let open @ (1 | 2) = self.open_counts[index as usize] as usize else { continue };
            for &lit in
                self.formula.clause(index as usize).iter().filter(|lit| self.is_open[lit.var().index()])
            {
                let readiness = &mut self.readiness[lit.index()];
                readiness[open] -= 1;
                readiness[open - 1] += 1;
                self.promising.push((self.promise(lit), lit));
                self.changed.extend((open == 1).then(|| lit.var()));
            }
        }
    }
}

/// Returns for each variable the least number of clauses that connect it with one that is not open.
fn distances(formula: &Formula, occurrences: &Occurrences, is_open: &[bool]) -> Vec<u32> {
    let mut distances = Vec::from_iter(is_open.iter().map(|&is_open| if is_open { u32::MAX } else { 0 }));
    let mut queue = VecDeque::from_iter(Var::up_to(formula.max_var()).filter(|var| !is_open[var.index()]));
    let mut is_passed = vec![false; formula.clause_count()];
    while let Some(var) = queue.pop_front() {
        let clauses = [true, false].into_iter().flat_map(|value| occurrences.holding(var.lit(value)));
        let unpassed = clauses.filter(|&&index| !std::mem::replace(&mut is_passed[index as usize], true));
        for next in unpassed.flat_map(|&index| formula.clause(index as usize)).map(|lit| lit.var()) {
            if distances[next.index()] == u32::MAX {
                distances[next.index()] = distances[var.index()] + 1;
                queue.push_back(next);
            }
        }
    }
    distances
}
