//! The BDDs of linear constraints, with an extension variable for each node. A level has one term, and stands
//! for the sum of that term and all below it. A counting level has a node for each threshold that is needed,
//! and a parity level has one node. Unlike in a general BDD package, a node is found by its level and
//! threshold and not by its children. Constraints that end in the same terms share those levels, even if one
//! has them with twice the weights, or all negated. So halving or negating a constraint takes no step.
//!
//! Invariant: a node's literal is true exactly if the sum from its level down reaches its threshold, or is
//! odd. A level's thresholds have no gap, and each but the lowest has a lemma that it implies the one before.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use tierce_checker::Lit;

use super::prover::{AndGate, Fact, Prover};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::sum::{Arithmetic, Term};

/// Names the sum from a stored level down, with its weights multiplied by a power of two, and perhaps with
/// its literals negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LevelId {
    index: u32,
    doublings: u8,
    pub is_negated: bool,
}

/// The terminal level, which is the sum of no terms.
pub const END: LevelId = LevelId { index: 0, doublings: 0, is_negated: false };

impl LevelId {
    /// Returns the level of the same terms with their literals negated. That is only for counting.
    pub fn negated(self) -> LevelId {
        if self == END { END } else { LevelId { is_negated: !self.is_negated, ..self } }
    }
}

/// A level as its id shows it.
#[derive(Clone, Copy)]
pub struct BddLevel {
    pub term: Term,
    pub below: LevelId,
    /// The weight of all terms from here down.
    pub total: i64,
}

/// A level whose weights from here down are not all even.
struct StoredLevel {
    shape: BddLevel,
    /// The reference count: how many constraints start at this level, and how many levels are directly above
    /// it.
    references: u32,
    /// The threshold of the first node. The others follow without a gap.
    first: i64,
    nodes: VecDeque<BddNode>,
}

#[derive(Clone, Copy)]
struct BddNode {
    /// The gates that define the node. The output of the last is the node's literal.
    gates: [AndGate; 3],
    /// The lemma that this node implies the node of the next lower threshold.
    step_down: Fact,
}

pub struct Bdd {
    pub arithmetic: Arithmetic,
    levels: Vec<StoredLevel>,
    by_content: FxHashMap<(Term, LevelId), u32>,
    free: Vec<u32>,
}

impl StoredLevel {
    fn new(term: Term, below: LevelId, total: i64) -> StoredLevel {
        StoredLevel {
            shape: BddLevel { term, below, total },
            references: 0,
            first: 1,
            nodes: VecDeque::new(),
        }
    }

    fn last(&self) -> i64 {
        self.first + self.nodes.len() as i64 - 1
    }

    /// Returns a counting node that has been defined, or `None` if the threshold is met by all values or by
    /// none.
    fn node(&self, threshold: i64) -> Option<&BddNode> {
        (1..=self.shape.total).contains(&threshold).then(|| &self.nodes[(threshold - self.first) as usize])
    }
}

impl Bdd {
    pub fn new(arithmetic: Arithmetic) -> Bdd {
        let end = StoredLevel::new(Term { place: u32::MAX, lit: Lit::FALSE, weight: 0 }, END, 0);
        Bdd { arithmetic, levels: vec![end], by_content: FxHashMap::default(), free: Vec::new() }
    }

    fn stored(&self, id: LevelId) -> &StoredLevel {
        &self.levels[id.index as usize]
    }

    fn stored_mut(&mut self, id: LevelId) -> &mut StoredLevel {
        &mut self.levels[id.index as usize]
    }

    #[inline]
    pub fn level(&self, id: LevelId) -> BddLevel {
        let BddLevel { mut term, mut below, total } = self.stored(id).shape;
        term.weight <<= id.doublings;
        if below != END {
            below.doublings += id.doublings;
        }
        if id.is_negated {
            (term.lit, below) = (!term.lit, below.negated());
        }
        BddLevel { term, below, total: total << id.doublings }
    }

    /// Returns the stored level's threshold whose node says the same, or for a negated level the opposite.
    #[inline]
    fn stored_threshold(&self, id: LevelId, threshold: i64) -> i64 {
        let rounded_up = -(-threshold >> id.doublings);
        if id.is_negated { self.stored(id).shape.total + 1 - rounded_up } else { rounded_up }
    }

    /// Returns the lowest threshold that has a node.
    pub fn first_threshold(&self, id: LevelId) -> i64 {
        let level = self.stored(id);
        let skipped = if id.is_negated { level.shape.total - level.last() } else { level.first - 1 };
        (skipped << id.doublings) + 1
    }

    /// Returns the top level for these terms, which lives until it is [released](Bdd::release).
    pub fn acquire(&mut self, terms: &[Term]) -> LevelId {
        let (mut top, mut all_bits) = (END, 0);
        for &term in terms.iter().rev() {
            all_bits |= term.weight;
            let doublings = all_bits.trailing_zeros() as u8;
            let term = Term { weight: term.weight >> doublings, ..term };
            let below =
                if top == END { END } else { LevelId { doublings: top.doublings - doublings, ..top } };
            let index =
                self.by_content.get(&(term, below)).copied().unwrap_or_else(|| self.store(term, below));
            top = LevelId { index, doublings, is_negated: false };
        }
        self.stored_mut(top).references += 1;
        top
    }

    fn store(&mut self, term: Term, below: LevelId) -> u32 {
        self.stored_mut(below).references += 1;
        let level = StoredLevel::new(term, below, self.level(below).total + i64::from(term.weight));
        let index = self.free.pop().unwrap_or(self.levels.len() as u32);
        match self.levels.get_mut(index as usize) {
            Some(free) => *free = level,
            None => self.levels.push(level),
        }
        self.by_content.insert((term, below), index);
        index
    }

    pub fn release(&mut self, mut id: LevelId, prover: &mut Prover<'_>) {
        loop {
            let level = &mut self.levels[id.index as usize];
            level.references -= 1;
            if level.references > 0 || id == END {
                return;
            }
            for node in std::mem::take(&mut level.nodes) {
                prover.delete_gates(&node.gates);
                prover.delete_fact(&node.step_down);
            }
            self.by_content.remove(&(level.shape.term, level.shape.below));
            self.free.push(id.index);
            id = level.shape.below;
        }
    }

    /// Yields the levels from `top` down, without the terminal one.
    pub fn downward(&self, top: LevelId) -> impl Iterator<Item = LevelId> {
        std::iter::successors(Some(top), |&id| Some(self.level(id).below)).take_while(|&id| id != END)
    }

    /// Returns a node that has been defined, or `None` if the threshold is met by all values or by none.
    #[inline]
    fn node(&self, id: LevelId, threshold: i64) -> Option<&BddNode> {
        match self.arithmetic {
            Arithmetic::Parity => self.stored(id).nodes.front(),
            Arithmetic::Counting => self.stored(id).node(self.stored_threshold(id, threshold)),
        }
    }

    /// Returns the literal that says that the sum from this level down reaches the threshold, or has its
    /// parity.
    #[inline]
    pub fn lit(&self, id: LevelId, threshold: i64) -> Lit {
        let own = self.node(id, threshold).map(|node| node.gates[2].output);
        match (self.arithmetic, own) {
            (Arithmetic::Parity, _) if threshold % 2 == 0 => !own.unwrap_or(Lit::FALSE),
            (Arithmetic::Counting, None) if threshold < 1 => Lit::TRUE,
            (_, None) => Lit::FALSE,
            (_, Some(own)) if id.is_negated => !own,
            (_, Some(own)) => own,
        }
    }

    pub fn gates(&self, id: LevelId, threshold: i64) -> &[AndGate] {
        self.node(id, threshold).map_or(&[], |node| &node.gates)
    }

    /// Returns a counting node's inner literal, which says that the term is true or that the sum below
    /// reaches the threshold without it. The level must not be negated.
    pub fn term_or_rest(&self, id: LevelId, threshold: i64) -> Lit {
        self.node(id, threshold).map_or(Lit::TRUE, |node| !node.gates[1].output)
    }

    /// Gives the prover the gates of all nodes of the level.
    pub fn give_level(&self, id: LevelId, prover: &mut Prover<'_>) {
        for node in &self.stored(id).nodes {
            prover.give_gates(&node.gates);
        }
    }

    /// Gives the prover the lemmas by which the threshold `high` implies `low`.
    #[inline]
    pub fn give_steps_down(&self, id: LevelId, high: i64, low: i64, prover: &mut Prover<'_>) {
        if high > low {
            let [a, b] = [high, low].map(|threshold| self.stored_threshold(id, threshold));
            for node in (a.min(b) + 1..=a.max(b)).rev().filter_map(|own| self.stored(id).node(own)) {
                prover.give_fact(&node.step_down);
            }
        }
    }

    /// Defines the nodes for these thresholds, and all nodes below that they rest on. The level must not be
    /// negated.
    pub fn define_nodes(
        &mut self,
        top: LevelId,
        thresholds: RangeInclusive<i64>,
        prover: &mut Prover<'_>,
    ) -> Result<(), Stopped> {
        let (mut low, mut high) = thresholds.into_inner();
        let (mut id, mut wanted) = (top, Vec::new());
        while id != END {
            let level = self.stored(id);
            (low, high) = match self.arithmetic {
                Arithmetic::Parity => (1, 1),
                Arithmetic::Counting => (
                    self.stored_threshold(id, low).max(1),
                    self.stored_threshold(id, high).min(level.shape.total),
                ),
            };
            if low > high || (level.first <= low && high <= level.last()) {
                break;
            }
            if !level.nodes.is_empty() {
                (low, high) = (low.min(level.first), high.max(level.last()));
            }
            wanted.push((LevelId { doublings: 0, ..id }, low, high));
            low -= i64::from(level.shape.term.weight);
            id = level.shape.below;
        }
        for (id, low, high) in wanted.into_iter().rev() {
            self.extend(id, low, high, prover)?;
        }
        Ok(())
    }

    fn extend(&mut self, id: LevelId, low: i64, high: i64, prover: &mut Prover<'_>) -> Result<(), Stopped> {
        if self.stored(id).nodes.is_empty() {
            let node = self.define(id, low, prover);
            let level = self.stored_mut(id);
            level.first = low;
            level.nodes.reserve_exact((high - low + 1) as usize);
            level.nodes.push_back(node);
        }
        for threshold in (low..self.stored(id).first).rev() {
            let node = self.define(id, threshold, prover);
            self.stored_mut(id).first = threshold;
            self.stored_mut(id).nodes.push_front(node);
            self.derive_step_down(id, threshold + 1, prover)?;
        }
        for threshold in self.stored(id).last() + 1..=high {
            let node = self.define(id, threshold, prover);
            self.stored_mut(id).nodes.push_back(node);
            self.derive_step_down(id, threshold, prover)?;
        }
        Ok(())
    }

    fn define(&self, id: LevelId, threshold: i64, prover: &mut Prover<'_>) -> BddNode {
        let BddLevel { term, below, .. } = self.level(id);
        let without = self.lit(below, threshold);
        let neither = prover.and(!term.lit, !without);
        let gates = match self.arithmetic {
            Arithmetic::Parity => {
                let both = prover.and(term.lit, without);
                [both, neither, prover.and(!both.output, !neither.output)]
            }
            Arithmetic::Counting => {
                let with = self.lit(below, threshold - i64::from(term.weight));
                [AndGate::NONE, neither, prover.and(with, !neither.output)]
            }
        };
        BddNode { gates, step_down: Fact::NONE }
    }

    fn derive_step_down(
        &mut self,
        id: LevelId,
        threshold: i64,
        prover: &mut Prover<'_>,
    ) -> Result<(), Stopped> {
        let (BddLevel { term, below, .. }, first) = (self.level(id), self.stored(id).first);
        prover.give_gates(self.gates(id, threshold));
        for own in [threshold - i64::from(term.weight), threshold] {
            self.give_steps_down(below, own, own - 1, prover);
        }
        prover.give_gates(self.gates(id, threshold - 1));
        let lits = [!self.lit(id, threshold), self.lit(id, threshold - 1), Lit::FALSE];
        self.stored_mut(id).nodes[(threshold - first) as usize].step_down = prover.derive_fact(lits, &[])?;
        Ok(())
    }
}
