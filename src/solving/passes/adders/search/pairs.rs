//! Guessing which nodes are the same output of two sums.

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Lit, Var};

use super::adder::Adder;
use crate::base::cnf::sorted_set;
use crate::solving::passes::adders::circuit::{Aig, Cut, Fingerprint, Simulation, Translation};

/// The miter of two multipliers has an adder for every five nodes, and that of two processors one for
/// hundreds.
const MOST_NODES_PER_ADDER: usize = 50;
/// Sums of two numbers have an adder on each side, and SAT sweeping proves those equal.
const FEWEST_ADDERS_PER_PAIR: usize = 4;

pub struct Pairs {
    /// Literals that agree in all patterns, and that variables of the formula stand for. The shallowest come
    /// first, since a later column of a sum is mostly deeper.
    pub likely: Vec<[Lit; 2]>,
    /// Whether an XOR tree ends deeper than all of those, as one of further outputs would.
    pub has_deeper_outputs: bool,
}

/// How likely it is that the pairs are outputs of sums which a solver cannot prove equal by itself.
#[derive(PartialEq, Eq)]
pub enum Odds {
    None,
    /// The pairs have several adders each, but are a small part of the circuit.
    Slim,
    Good,
}

impl Pairs {
    /// Counts the adders in the XOR trees of the pairs. Counters and comparators have few.
    pub fn odds(&self, aig: &Aig, simulation: &Simulation) -> Odds {
        let is_of_sums = |pair: &&[Lit; 2]| {
            !simulation.seems_constant(pair[0].var()) && pair.iter().any(|lit| aig.cuts.is_sum(lit.var()))
        };
        let mut pending: Vec<Var> =
            self.likely.iter().filter(is_of_sums).flatten().map(|lit| lit.var()).collect();
        let (pairs, mut seen) = (pending.len() / 2, FxHashSet::default());
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                pending.extend(aig.cuts.xors(node).flat_map(|(_, cut)| cut.leaves()));
            }
        }
        match seen.into_iter().filter(|&node| aig.cuts.is_sum(node)).count() {
            _ if pairs == 0 || self.likely.len() < 2 => Odds::None,
            adders if adders * MOST_NODES_PER_ADDER >= aig.size() => Odds::Good,
            adders if adders >= FEWEST_ADDERS_PER_PAIR * pairs => Odds::Slim,
            _ => Odds::None,
        }
    }
}

/// Returns the operands of the XORs that compare, and the last XORs of trees that agree although nothing
/// compares them.
pub fn find_pairs(aig: &Aig, simulation: &Simulation, translation: &Translation) -> Pairs {
    let read_by_xor: FxHashSet<Var> = aig.xor_operands().collect();
    let is_last_xor = |node: &Var| !read_by_xor.contains(node) && aig.cuts.xors(*node).next().is_some();
    let (mut pairs, mut first_of_class) = (Vec::new(), FxHashMap::<Fingerprint, Var>::default());
    let (depths, mut deepest) = (depths(aig), 0);
    for xor in aig.nodes().filter(is_last_xor) {
        if simulation.seems_constant(xor) {
            pairs.extend(two_operands(xor, aig));
        } else {
            deepest = deepest.max(depths[xor.index()]);
            pairs.push([xor, *first_of_class.entry(simulation.fingerprint(xor)).or_insert(xor)]);
        }
    }
    pairs.retain(|[a, b]| a != b);
    for pair in &mut pairs {
        while let Some(below) = without_shared_operand(*pair, aig, &read_by_xor) {
            *pair = below;
        }
    }
    let signed =
        pairs.into_iter().map(|[a, b]| [a.max(b), a.min(b)].map(|node| simulation.in_first_pattern(node)));
    let is_named =
        |[a, b]: &[Lit; 2]| a != b && translation.original(*a).and(translation.original(*b)).is_some();
    let depth = |pair: &[Lit; 2]| depths[pair[0].var().index()].max(depths[pair[1].var().index()]);
    let mut likely = sorted_set(signed.filter(is_named));
    likely.sort_by_key(depth);
    Pairs { has_deeper_outputs: likely.last().is_some_and(|last| depth(last) < deepest), likely }
}

fn two_operands(xor: Var, aig: &Aig) -> Option<[Var; 2]> {
    aig.cuts.xors(xor).find_map(|(_, cut)| cut.leaves().try_into().ok())
}

fn depths(aig: &Aig) -> Vec<u32> {
    let mut depths = vec![0; aig.size()];
    for node in aig.nodes() {
        depths[node.index()] =
            aig.fanins(node).iter().map(|lit| depths[lit.var().index()] + 1).max().unwrap_or(0);
    }
    depths
}

/// Returns the other operands of two XORs that share one, unless the XORs are the sums of adders. Then they
/// only combine the outputs with a key, or compare them with a bound.
fn without_shared_operand(pair: [Var; 2], aig: &Aig, read_by_xor: &FxHashSet<Var>) -> Option<[Var; 2]> {
    let has_carry = |(_, cut): (_, &Cut)| {
        let mut carries = Adder::choices(cut.leaves(), Lit::TRUE)
            .filter_map(|adder| aig.cuts.find(Cut::of_carry(&adder.operands)));
        carries.any(|(carry, _)| read_by_xor.contains(&carry.var()))
    };
    let ([a, b], [c, d]) = (two_operands(pair[0], aig)?, two_operands(pair[1], aig)?);
    let (_, below) = [([a, c], [b, d]), ([a, d], [b, c]), ([b, c], [a, d]), ([b, d], [a, c])]
        .into_iter()
        .find(|([x, y], _)| x == y)?;
    (!pair.iter().any(|&node| aig.cuts.xors(node).any(has_carry))).then_some(below)
}
