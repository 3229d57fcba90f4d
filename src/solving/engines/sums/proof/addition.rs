//! Proving that two constraints imply their sum, by walking down all three BDDs together.
//!
//! A state is a node of each BDD, after the same values of the variables above. Its lemma is "if the first
//! two hold, so does the third", which follows from the lemmas of the two states below it. The states are
//! found from the top down, and proved from the bottom up.

use rustc_hash::FxHashMap;
use tierce_checker::{Lit, Var};

use super::bdd::{Bdd, END, LevelId};
use super::prover::{Fact, Prover};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::sum::{Arithmetic, Term};

/// The thresholds of the two parts, and of their sum.
pub type Thresholds = [i64; 3];

/// The states at one variable.
struct Layer {
    levels: [LevelId; 3],
    states: Vec<NodeTriple>,
}

/// A state, given by its threshold in each of the three BDDs.
struct NodeTriple {
    thresholds: Thresholds,
    /// For each value of the variable, the index of the next state, or `None` if its lemma is trivial.
    next: [Option<u32>; 2],
}

/// Returns the lemma for each of `starts`. A start has thresholds for the two parts and the threshold that
/// adding them gives, and the nodes for all three have been defined.
pub fn add(
    bdd: &Bdd,
    tops: [LevelId; 3],
    starts: &[Thresholds],
    prover: &mut Prover<'_>,
) -> Result<Vec<Fact>, Stopped> {
    let states = starts.iter().map(|&thresholds| NodeTriple { thresholds, next: [None; 2] }).collect();
    let mut layers = vec![Layer { levels: tops, states }];
    let mut numbers = FxHashMap::default();
    while let Some(layer) = layers.last_mut().filter(|layer| !layer.states.is_empty()) {
        let next = layer.expand(bdd, &mut numbers);
        layers.push(next);
    }
    let mut below = Vec::new();
    while let Some(layer) = layers.pop() {
        let facts = layer.prove(bdd, &below, prover)?;
        for fact in &std::mem::replace(&mut below, facts) {
            prover.delete_fact(fact);
        }
    }
    Ok(below)
}

/// Returns the unit for the sum's threshold, from the `units` for those of the parts. These are deleted.
pub fn add_units(
    bdd: &Bdd,
    tops: [LevelId; 3],
    thresholds: Thresholds,
    units: [Fact; 2],
    prover: &mut Prover<'_>,
) -> Result<Fact, Stopped> {
    let used = [units[0], units[1], add(bdd, tops, &[thresholds], prover)?[0]];
    prover.give_facts(&used);
    let unit = prover.derive_unit(bdd.lit(tops[2], thresholds[2]), &[])?;
    for fact in &used {
        prover.delete_fact(fact);
    }
    Ok(unit)
}

fn lemma(bdd: &Bdd, ids: [LevelId; 3], thresholds: Thresholds) -> [Lit; 3] {
    let [a, b, sum] = [0, 1, 2].map(|side| bdd.lit(ids[side], thresholds[side]));
    [!a, !b, sum]
}

fn is_trivial([a, b, c]: [Lit; 3]) -> bool {
    [a, b, c].contains(&Lit::TRUE) || a == !b || a == !c || b == !c
}

/// The move past one variable, which takes each BDD that has it to its next level.
struct Descent<'a> {
    bdd: &'a Bdd,
    from: [LevelId; 3],
    to: [LevelId; 3],
    /// The term at the top of each BDD, whether it has the variable or a later one.
    terms: [Term; 3],
    /// The variable that is passed, or `None` once all three BDDs have ended.
    var: Option<Var>,
}

impl<'a> Descent<'a> {
    fn new(bdd: &'a Bdd, from: [LevelId; 3]) -> Descent<'a> {
        let terms = from.map(|id| bdd.level(id).term);
        let first = (0..3).filter(|&side| from[side] != END).min_by_key(|&side| terms[side].place);
        let var = first.map(|side| terms[side].lit.var());
        let to = from.map(|id| Some(bdd.level(id)).filter(|level| Some(level.term.lit.var()) == var));
        Descent {
            bdd,
            from,
            to: [0, 1, 2].map(|side| to[side].map_or(from[side], |level| level.below)),
            terms,
            var,
        }
    }

    /// Returns the variable's weight in the sum if the parts have it with opposite signs, and otherwise 0. A
    /// node needs its lower threshold under both values, and in that case the parts give it under one only.
    fn remainder(&self) -> i64 {
        let [a, b, sum] = self.terms;
        if a.lit == !b.lit && sum.lit.var() == a.lit.var() { sum.weight.into() } else { 0 }
    }

    /// Prepares the lemma for parts that are negated and both have the variable, and returns a further
    /// variable to split on. A negated node is a disjunction, so neither part then implies a node below it.
    fn give_disjuncts(&self, thresholds: Thresholds, prover: &mut Prover<'_>) -> Option<Var> {
        if !self.from[0].is_negated || self.terms[0].place != self.terms[1].place {
            return None;
        }
        let lower = |side: usize| thresholds[side] - i64::from(self.terms[side].weight);
        for side in [0, 1] {
            self.bdd.give_steps_down(self.to[side], thresholds[side], lower(side), prover);
        }
        Some(self.bdd.lit(self.to[0], lower(0)).var())
    }

    /// Returns the thresholds that are left to reach once the variable has this value.
    fn reached(&self, thresholds: Thresholds, value: bool) -> Thresholds {
        [0, 1, 2].map(|side| {
            let term = self.terms[side];
            let counts = self.to[side] != self.from[side] && term.lit.is_positive() == value;
            let left = thresholds[side] - if counts { i64::from(term.weight) } else { 0 };
            if self.bdd.arithmetic == Arithmetic::Parity { left.rem_euclid(2) } else { left }
        })
    }

    /// Returns a state whose lemma implies that of this one. Once a part has passed its threshold, it does
    /// not matter by how much, and that saves most states. The excess lowers the other part's threshold as
    /// far as it has nodes, and the rest raises the sum's.
    fn without_excess(&self, mut thresholds: Thresholds) -> Thresholds {
        for (own, other) in [(0, 1), (1, 0)] {
            if thresholds[own] < 0 {
                let excess = -std::mem::take(&mut thresholds[own]);
                let lowered = excess.min(thresholds[other] - self.bdd.first_threshold(self.to[other]));
                thresholds[other] -= lowered;
                thresholds[2] += excess - lowered;
            }
        }
        thresholds
    }
}

impl Layer {
    /// Finds the states at the next variable.
    fn expand(&mut self, bdd: &Bdd, numbers: &mut FxHashMap<[i64; 2], u32>) -> Layer {
        let descent = Descent::new(bdd, self.levels);
        let mut states = Vec::new();
        numbers.clear();
        for state in &mut self.states {
            if descent.var.is_none() || is_trivial(lemma(bdd, self.levels, state.thresholds)) {
                continue;
            }
            state.next = [false, true].map(|value| {
                let reached = descent.reached(state.thresholds, value);
                if is_trivial(lemma(bdd, descent.to, reached)) {
                    return None;
                }
                let thresholds = descent.without_excess(reached);
                Some(*numbers.entry([thresholds[0], thresholds[1]]).or_insert_with(|| {
                    states.push(NodeTriple { thresholds, next: [None; 2] });
                    states.len() as u32 - 1
                }))
            });
        }
        Layer { levels: descent.to, states }
    }

    /// Derives the lemma of each state. `below` has the lemmas of the states at the next variable.
    fn prove(&self, bdd: &Bdd, below: &[Fact], prover: &mut Prover<'_>) -> Result<Vec<Fact>, Stopped> {
        let descent = Descent::new(bdd, self.levels);
        let remainder = descent.remainder();
        let mut facts = Vec::with_capacity(self.states.len());
        for state in &self.states {
            let give_gates = |side: usize, prover: &mut Prover<'_>| {
                if descent.to[side] != descent.from[side] {
                    prover.give_gates(bdd.gates(self.levels[side], state.thresholds[side]));
                }
            };
            give_gates(0, prover);
            give_gates(1, prover);
            for (value, next) in [false, true].into_iter().zip(state.next) {
                let Some(next) = next else { continue };
                let reached = descent.reached(state.thresholds, value);
                let used = descent.without_excess(reached);
                for side in [0, 1] {
                    bdd.give_steps_down(descent.to[side], reached[side], used[side], prover);
                }
                prover.give_fact(&below[next as usize]);
                bdd.give_steps_down(descent.to[2], used[2], reached[2], prover);
            }
            let threshold = state.thresholds[2];
            bdd.give_steps_down(descent.to[2], threshold, threshold - remainder, prover);
            give_gates(2, prover);
            let lits = lemma(bdd, self.levels, state.thresholds);
            let second_split =
                if is_trivial(lits) { None } else { descent.give_disjuncts(state.thresholds, prover) };
            facts.push(match descent.var.zip(second_split) {
                Some((var, second)) => prover.derive_fact(lits, &[var, second])?,
                None => prover.derive_fact(lits, descent.var.as_slice())?,
            });
        }
        Ok(facts)
    }
}
