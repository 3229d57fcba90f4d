//! Estimating the size of a proof before it is written.

use super::costs;
use super::premise::{CounterStage, Parts};
use super::sum::{Arithmetic, Sum};
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks};

/// The checker and the prover hold about this many bytes for each lemma of the largest addition.
const BYTES_PER_LIVE_LEMMA: u64 = 100;
/// New variables are fewer than lemmas, and must have numbers below 2^31.
const MOST_LEMMAS: u64 = 1 << 30;

/// An estimate of the number of lemmas in the proof.
#[derive(Clone, Copy, Default)]
pub struct ProofSize {
    pub lemmas: u64,
    /// The most lemmas in any one addition or premise.
    most_lemmas: u64,
}

impl ProofSize {
    /// Returns the estimated cost of making and checking the proof.
    pub fn ticks(&self) -> Ticks {
        self.lemmas * costs::PROOF_PER_LEMMA
    }

    /// Returns the bytes that making the proof will take, or `None` if it has too many lemmas to be made at
    /// all.
    pub fn memory(&self) -> Option<u64> {
        (self.lemmas <= MOST_LEMMAS).then_some(self.most_lemmas * BYTES_PER_LIVE_LEMMA)
    }

    pub fn count(&mut self, lemmas: u64) {
        self.lemmas += lemmas;
        self.most_lemmas = self.most_lemmas.max(lemmas);
    }

    /// Counts the lemmas of an addition, and returns the sum. Each new node of the sum's BDD needs its
    /// definition, and each pair of nodes that is reached together needs a lemma.
    pub(super) fn count_addition(
        &mut self,
        arithmetic: Arithmetic,
        a: &Sum,
        b: &Sum,
        meter: &mut Meter,
    ) -> Result<Sum, Stopped> {
        meter.spend(a.terms.len() + b.terms.len(), costs::PLAN_PER_TERM)?;
        let sum = a.plus(b, arithmetic);
        // Below the last variable of one part, the sum shares the levels of the other.
        let end = |sum: &Sum| sum.terms.last().map_or(0, |term| term.place);
        let shared_from = end(a).min(end(b));
        let mut widths = [a, b, &sum].map(LevelWidths::of);
        let mut lemmas = 0;
        for term in
            a.zip(b).filter_map(|[own, other]| own.or(other)).take_while(|term| term.place <= shared_from)
        {
            let [in_a, in_b, in_sum] = [0, 1, 2].map(|side| widths[side].at(term.place));
            lemmas += match arithmetic {
                Arithmetic::Parity => costs::LEMMAS_PER_PARITY_LEVEL,
                Arithmetic::Counting => {
                    (in_a * in_b).min(in_sum * in_a.min(in_b)) + in_sum * costs::LEMMAS_PER_NODE
                }
            };
        }
        self.count(lemmas);
        Ok(sum)
    }

    /// Counts the lemmas of adding two equations, and returns their sum. Both directions use the same nodes,
    /// which are most of the lemmas.
    pub fn count_equations(&mut self, a: &Sum, b: &Sum, meter: &mut Meter) -> Result<Sum, Stopped> {
        let mut one_way = ProofSize::default();
        let sum = one_way.count_addition(Arithmetic::Counting, a, b, meter)?;
        self.count(one_way.lemmas + one_way.lemmas / 3);
        Ok(sum)
    }

    pub(super) fn count_counter(
        &mut self,
        stages: &[CounterStage],
        places: &[u32],
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let mut sums: Vec<Sum> = Vec::new();
        for stage in stages {
            let mut sum = match stage.parts {
                Parts::Input(input) => Sum::of(input.map(|lit| !lit), 0).placed(places),
                Parts::Merged(parts) => {
                    let [a, b] = parts.map(|part| std::mem::take(&mut sums[part]));
                    self.count_addition(Arithmetic::Counting, &a, &b, meter)?
                }
            };
            let counts = stage.goals.iter().map(|goal| goal.bit.count - 1);
            sum.bound = sum.total() - i64::from(counts.max().unwrap_or(0));
            self.count(stage.goals.iter().map(|goal| 1 + goal.cases.len() as u64).sum());
            sums.push(sum);
        }
        Ok(())
    }
}

/// A cursor that gives the number of nodes at each level of a counting constraint's BDD, from the top down.
struct LevelWidths<'a> {
    sum: &'a Sum,
    passed: usize,
    /// The weight of the terms that have been passed.
    above: i64,
    /// The weight of the other terms.
    below: i64,
}

impl<'a> LevelWidths<'a> {
    fn of(sum: &'a Sum) -> LevelWidths<'a> {
        LevelWidths { sum, passed: 0, above: 0, below: sum.total() }
    }

    /// Returns how many thresholds can be left once the variables before this place have values.
    fn at(&mut self, place: u32) -> u64 {
        while let Some(term) = self.sum.terms.get(self.passed).filter(|term| term.place < place) {
            self.passed += 1;
            self.above += i64::from(term.weight);
            self.below -= i64::from(term.weight);
        }
        (self.sum.bound.min(self.below) - (self.sum.bound - self.above).max(0) + 1).max(1) as u64
    }
}
