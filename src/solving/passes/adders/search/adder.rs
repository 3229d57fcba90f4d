//! Half and full adders, and their relations.

use smallvec::SmallVec;
use tierce_checker::{Lit, Var};

use crate::solving::passes::adders::circuit::{Aig, Signature, Simulation};
use crate::solving::passes::adders::facts::{Facts, Multiple, Reasons};
use crate::solving::passes::adders::form::LinearForm;

pub struct Adder {
    pub operands: SmallVec<[Lit; 3]>,
    pub sum: Lit,
}

impl Adder {
    /// Yields the adders of two or three leaves, whose XOR is `parity`. Any operand may be negated, but
    /// negating all three of a full adder gives the same adder.
    pub fn choices(leaves: &[Var], parity: Lit) -> impl Iterator<Item = Adder> {
        (0..4).map(move |negated: u32| Adder {
            operands: leaves.iter().zip(0..).map(|(leaf, at)| leaf.lit(negated >> at & 1 == 0)).collect(),
            sum: if negated.count_ones().is_multiple_of(2) { parity } else { !parity },
        })
    }

    pub fn is_full(&self) -> bool {
        self.operands.len() == 3
    }

    pub fn carry_signature(&self, simulation: &Simulation) -> Signature {
        let word = |index: usize| {
            let [a, b, c] =
                [0, 1, 2].map(|at| self.operands.get(at).map_or(0, |&lit| simulation.word(index, lit)));
            a & b | c & (a | b)
        };
        (0..simulation.word_count()).map(word).collect()
    }

    /// Adds the carry to the graph, and the adder's relation to the facts. `gates` give the sum from the
    /// operands.
    pub fn relate(&self, mut gates: Vec<Var>, aig: &mut Aig, facts: &mut Facts) -> (Lit, Multiple) {
        let carry = aig.carry(&self.operands);
        gates.extend(aig.take_trace());
        let splits = self.operands.iter().map(|lit| lit.var()).collect();
        let form =
            LinearForm::of(self.operands.iter().map(|&lit| (lit, -1)).chain([(self.sum, 1), (carry, 2)]));
        (carry, facts.add_relation(form, Reasons { gates, splits, ..Reasons::default() }))
    }
}
