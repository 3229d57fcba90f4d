//! Simulating an AIG on 64 input patterns to a word. Nothing is proved here: simulation only guesses which
//! nodes are equal, and a counterexample to a guess becomes further patterns.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use tierce_checker::{Lit, Var};

use super::aig::{Aig, CONSTANT, Node};
use crate::solving::engines::sums::scattered;

/// For each of the first words, an input is true in all but one of 2^n patterns, or in just one if n is
/// negative. The upper bits of a sum are seldom true unless most of its inputs are.
const BIASES: [i32; 16] = [1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6, -2, -3, -5];

/// The values of a literal under all patterns so far.
pub type Signature = SmallVec<[u64; BIASES.len()]>;

/// A hash of the values under the first patterns, which is the same for a literal and its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(signature: &[u64]) -> Fingerprint {
        let flip = (signature[0] & 1).wrapping_neg();
        Fingerprint(
            FxBuildHasher.hash_one(std::array::from_fn::<_, { BIASES.len() }, _>(|at| signature[at] ^ flip)),
        )
    }
}

pub struct Simulation {
    /// For each word of patterns, the values of the nodes.
    words: Vec<Vec<u64>>,
    /// For each input, the literal that the gates take for a bit of a number.
    inputs: Vec<Lit>,
}

impl Simulation {
    /// The graph must have all its inputs, before any gate.
    pub fn new(aig: &Aig) -> Simulation {
        let mut simulation = Simulation { words: Vec::new(), inputs: natural_signs(aig) };
        let mut draws = 0u32;
        let mut random = || {
            draws = draws.wrapping_add(2);
            scattered(draws) >> 32 | scattered(draws + 1) << 32
        };
        for bias in BIASES {
            simulation.add_word(aig, |input| {
                let seldom = (0..bias.abs()).fold(u64::MAX, |word, _| word & random());
                if (bias < 0) == input.is_positive() { seldom } else { !seldom }
            });
        }
        simulation
    }

    fn add_word(&mut self, aig: &Aig, values: impl FnMut(Lit) -> u64) {
        let mut word = Vec::with_capacity(aig.size());
        word.push(u64::MAX);
        word.extend(self.inputs.iter().copied().map(values));
        simulate(&mut word, aig);
        self.words.push(word);
    }

    /// Adds a pattern in which these literals of inputs are true, and 63 that differ from it in a few inputs.
    pub fn add_counterexample(&mut self, aig: &Aig, true_ones: &[Lit]) {
        let mut values = self.words[0][..=self.inputs.len()].to_vec();
        for (lit, nth) in true_ones.iter().zip(self.words.len()..) {
            let flipped = 2 << (nth % 63);
            values[lit.var().index()] = if lit.is_positive() { !flipped } else { flipped };
        }
        self.add_word(aig, |input| values[input.var().index()]);
    }

    /// Simulates the gates that the graph has gained.
    pub fn catch_up(&mut self, aig: &Aig) {
        for word in &mut self.words {
            simulate(word, aig);
        }
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn word(&self, index: usize, lit: Lit) -> u64 {
        value(&self.words[index], lit)
    }

    pub fn signature(&self, lit: Lit) -> Signature {
        self.words.iter().map(|word| value(word, lit)).collect()
    }

    pub fn fingerprint(&self, node: Var) -> Fingerprint {
        Fingerprint::of(&self.signature(node.lit(true)))
    }

    /// Returns the literal of the node that is true in the first pattern.
    pub fn in_first_pattern(&self, node: Var) -> Lit {
        node.lit(self.words[0][node.index()] & 1 == 1)
    }

    pub fn seem_equal(&self, a: Lit, b: Lit) -> bool {
        self.words.iter().all(|word| value(word, a) == value(word, b))
    }

    /// Returns the literal of the node that is the XOR of the leaves in all patterns, if one is.
    pub fn xor_of(&self, leaves: &[Var], node: Var) -> Option<Lit> {
        let xor = |word: &Vec<u64>| leaves.iter().fold(0, |xor, leaf| xor ^ word[leaf.index()]);
        let agrees = |lit: &Lit| self.words.iter().all(|word| xor(word) == value(word, *lit));
        [node.lit(true), node.lit(false)].into_iter().find(agrees)
    }

    /// Returns one word that is the same for a node and its negation, and adds up over an XOR.
    pub fn digest(&self, node: Var) -> u64 {
        self.words[..BIASES.len()].iter().fold(0, |digest, word| digest ^ word[node.index()])
    }

    pub fn seems_constant(&self, node: Var) -> bool {
        self.seem_equal(self.in_first_pattern(node), CONSTANT.lit(true))
    }

    /// Returns the literal of an input that stands for a bit of a number.
    pub fn natural_literal(&self, input: Var) -> Lit {
        self.inputs[input.index() - 1]
    }
}

fn value(word: &[u64], lit: Lit) -> u64 {
    word[lit.var().index()] ^ u64::from(!lit.is_positive()).wrapping_neg()
}

fn simulate(word: &mut Vec<u64>, aig: &Aig) {
    for node in (word.len()..aig.size()).map(|index| Var::new(index as u32)) {
        word.push(aig.fanins(node).iter().fold(u64::MAX, |both, &fanin| both & value(word, fanin)));
    }
}

/// Guesses for each input which sign stands for a one, since a file may have negated any variable. Partial
/// products and carries are conjunctions of ones, and are read more often than the gates inside an XOR.
fn natural_signs(aig: &Aig) -> Vec<Lit> {
    let (mut readers, mut votes) = (vec![0u32; aig.size()], vec![0u64; 2 * aig.size()]);
    for node in aig.nodes().rev() {
        for fanin in aig.fanins(node) {
            readers[fanin.var().index()] += 1;
            votes[fanin.index()] += u64::from(readers[node.index()]);
        }
    }
    let inputs = aig.nodes().take_while(|&node| matches!(aig.node(node), Node::Input(_)));
    inputs.map(|input| input.lit(votes[input.lit(true).index()] >= votes[input.lit(false).index()])).collect()
}
