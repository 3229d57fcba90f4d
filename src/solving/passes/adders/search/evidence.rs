//! Choosing the adder that an XOR is the sum of.
//!
//! An XOR may have several cuts, and each operand may be negated. Any choice gives a true relation, since a
//! carry that the circuit lacks is added to it. The adder that the circuit was built from gives the shortest
//! proof, and shows itself by a carry that another XOR reads.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Lit, Var};

use super::adder::Adder;
use crate::base::cnf::{FlatLists, sorted_set};
use crate::solving::passes::adders::circuit::{Aig, CONSTANT, Cut, Fingerprint, Simulation};

/// The operands of a hidden XOR are looked for among so many nodes below it.
const NEAR_NODES: usize = 24;

/// What speaks for an adder, from the weakest on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    /// A gate outside the XOR reads an operand, and is true only where the carry is.
    PartOfCarry,
    /// The carry of the half adder was never true, so the XOR is a disjunction of exclusive cases.
    NoCarry,
    /// An XOR reads such a part of the carry.
    ReadPartOfCarry,
    /// An operand of an XOR agrees with the carry in all patterns, as those of a prefix adder do.
    LikeHalfCarry,
    LikeFullCarry,
    /// The circuit has the carry, but no XOR reads that.
    UnreadFullCarry,
    HalfCarry,
    FullCarry,
}

/// How the formula's own circuit uses its nodes, before the search adds any.
pub struct Usage {
    own_nodes: usize,
    /// For each node, the gates that have it as a fanin.
    readers: FlatLists<Var>,
    /// The operands of the nodes that are XORs in all patterns, but on no cut.
    hidden_xors: FxHashMap<Var, [Var; 2]>,
    read_by_xor: FxHashSet<Var>,
    fingerprints: FxHashSet<Fingerprint>,
}

impl Usage {
    pub fn new(aig: &Aig, simulation: &Simulation) -> Usage {
        let wires =
            || aig.nodes().flat_map(|gate| aig.fanins(gate).iter().map(move |fanin| (fanin.var(), gate)));
        let mut readers = FlatLists::with_room(aig.size(), CONSTANT, wires().map(|(fanin, _)| fanin.index()));
        for (fanin, gate) in wires() {
            readers.push(fanin.index(), gate);
        }
        let others = aig.nodes().filter(|&node| aig.cuts.xors(node).next().is_none());
        let hidden_xors: FxHashMap<Var, [Var; 2]> =
            others.filter_map(|node| Some((node, hidden_operands(node, aig, simulation)?))).collect();
        let read_by_xor: FxHashSet<Var> =
            aig.xor_operands().chain(hidden_xors.values().flatten().copied()).collect();
        let fingerprints = read_by_xor.iter().map(|&node| simulation.fingerprint(node)).collect();
        Usage { own_nodes: aig.size(), readers, hidden_xors, read_by_xor, fingerprints }
    }

    pub fn hidden_xor(&self, node: Var) -> Option<[Var; 2]> {
        self.hidden_xors.get(&node).copied()
    }

    /// Returns the adder of these leaves that has the best evidence. Their XOR is `parity`.
    pub fn best_adder(
        &self,
        leaves: &[Var],
        parity: Lit,
        aig: &Aig,
        simulation: &Simulation,
    ) -> (Adder, Evidence) {
        let weighed =
            Adder::choices(leaves, parity).map(|adder| (self.evidence(&adder, aig, simulation), adder));
        let (evidence, adder) =
            weighed.min_by_key(|(evidence, _)| Reverse(*evidence)).expect("there are four choices");
        (adder, evidence)
    }

    fn evidence(&self, adder: &Adder, aig: &Aig, simulation: &Simulation) -> Evidence {
        let own = aig.cuts.find(Cut::of_carry(&adder.operands)).map(|(lit, _)| lit.var());
        match own
            .filter(|carry| carry.index() < self.own_nodes)
            .map(|carry| self.read_by_xor.contains(&carry))
        {
            Some(true) if adder.is_full() => return Evidence::FullCarry,
            Some(true) => return Evidence::HalfCarry,
            Some(false) if adder.is_full() => return Evidence::UnreadFullCarry,
            _ => {}
        }
        let carry = adder.carry_signature(simulation);
        let fingerprint = Fingerprint::of(&carry);
        let is_operand = || adder.operands.iter().any(|lit| simulation.fingerprint(lit.var()) == fingerprint);
        let is_never_true = carry.iter().all(|&word| word == 0);
        let looks_read = !is_never_true && self.fingerprints.contains(&fingerprint) && !is_operand();
        match (adder.is_full(), looks_read) {
            (true, true) => Evidence::LikeFullCarry,
            (true, false) => Evidence::None,
            (false, true) => Evidence::LikeHalfCarry,
            (false, false) if is_never_true => Evidence::NoCarry,
            (false, false) => self.evidence_of_parts(adder, &carry, simulation),
        }
    }

    fn evidence_of_parts(&self, adder: &Adder, carry: &[u64], simulation: &Simulation) -> Evidence {
        let own = adder.operands.iter().map(|lit| lit.var()).filter(|node| node.index() < self.own_nodes);
        let is_part = |gate: &&Var| {
            let mut words = carry.iter().enumerate();
            words.all(|(index, carry)| simulation.word(index, gate.lit(true)) & !carry == 0)
                && !simulation.seems_constant(**gate)
        };
        let weigh = |part: &Var| match self.readers.get(part.index()) {
            _ if self.read_by_xor.contains(part) => Evidence::ReadPartOfCarry,
            readers if readers.iter().any(|&reader| reader != adder.sum.var()) => Evidence::PartOfCarry,
            _ => Evidence::None,
        };
        own.flat_map(|node| self.readers.get(node.index()))
            .filter(is_part)
            .map(weigh)
            .max()
            .unwrap_or(Evidence::None)
    }
}

/// Returns the deepest two nodes near this one that have it as their XOR in all patterns, and neither of
/// which implies a value of the other. Synthesis can spread an XOR over more leaves than a cut has.
fn hidden_operands(node: Var, aig: &Aig, simulation: &Simulation) -> Option<[Var; 2]> {
    if aig.fanins(node).iter().all(|fanin| fanin.is_positive()) {
        return None;
    }
    let near = sorted_set(aig.neighbourhood([node], NEAR_NODES).0);
    let digests: Vec<u64> = near.iter().map(|&own| simulation.digest(own)).collect();
    let target = simulation.digest(node);
    let pairs = (0..near.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let mut likely =
        pairs.filter(|&(a, b)| digests[a] ^ digests[b] == target).map(|(a, b)| [near[b], near[a]]);
    likely.find(|leaves| {
        let is_possible = |adder: Adder| adder.carry_signature(simulation).iter().any(|&word| word != 0);
        !leaves.contains(&node)
            && simulation.xor_of(leaves, node).is_some()
            && Adder::choices(leaves, Lit::TRUE).all(is_possible)
    })
}
