//! An and-inverter graph (AIG) in which a new gate is merged into an earlier node that has the same truth
//! table on some [cut](super::cut). This does the work of CaDiCaL's congruence closure, and also merges XORs
//! and majorities that are built from different gates.
//!
//! A node also gets the cuts of the gates that are merged into it. Otherwise merging could hide an XOR.
//!
//! Invariant: a gate comes after its fanins, and no fanin is a merged gate.

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Lit, Var};

use super::cut_store::{CutId, CutStore};

/// The node of the literals `Lit::TRUE` and `Lit::FALSE`.
pub const CONSTANT: Var = Lit::TRUE.var();

#[derive(Clone, Copy)]
pub enum Node {
    Constant,
    /// An input, with its variable in the formula.
    Input(Var),
    And([Lit; 2]),
    /// A gate that equals an earlier literal, since the two have these cuts with the same leaves and table.
    Merged {
        fanins: [Lit; 2],
        into: Lit,
        cuts: [CutId; 2],
    },
}

pub struct Aig {
    nodes: Vec<Node>,
    pub cuts: CutStore,
    by_fanins: FxHashMap<[Lit; 2], Var>,
    /// The gates that have been asked for since the last [`Aig::take_trace`], whether new or not.
    trace: Vec<Var>,
}

impl Aig {
    pub fn new() -> Aig {
        Aig {
            nodes: vec![Node::Constant],
            cuts: CutStore::new(),
            by_fanins: FxHashMap::default(),
            trace: Vec::new(),
        }
    }

    /// Returns the number of nodes, with the constant.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Yields the nodes other than the constant, in topological order.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        Var::up_to(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, node: Var) -> Node {
        self.nodes[node.index()]
    }

    /// Returns the fanins of a gate that is not merged, and nothing for any other node.
    pub fn fanins(&self, node: Var) -> &[Lit] {
        if let Node::And(fanins) = &self.nodes[node.index()] { fanins } else { &[] }
    }

    /// Yields the leaves of all cuts on which a node is an XOR, with repeats.
    pub fn xor_operands(&self) -> impl Iterator<Item = Var> {
        self.nodes().flat_map(|node| self.cuts.xors(node)).flat_map(|(_, cut)| cut.leaves()).copied()
    }

    pub fn has_gate(&self, a: Lit, b: Lit) -> bool {
        self.by_fanins.contains_key(&[a.min(b), a.max(b)])
    }

    pub fn add_input(&mut self, var: Var) -> Lit {
        let node = self.cuts.add_node();
        self.nodes.push(Node::Input(var));
        node.lit(true)
    }

    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let fanins = match [a.min(b), a.max(b)] {
            [Lit::TRUE, other] => return other,
            [Lit::FALSE, _] => return Lit::FALSE,
            [a, b] if a.var() == b.var() => return if a == b { a } else { Lit::FALSE },
            fanins => fanins,
        };
        let gate = self.by_fanins.get(&fanins).copied().unwrap_or_else(|| self.add_gate(fanins));
        self.trace.push(gate);
        if let Node::Merged { into, .. } = self.node(gate) { into } else { gate.lit(true) }
    }

    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let (both, either) = (self.and(a, b), self.or(a, b));
        self.and(either, !both)
    }

    /// Returns the literal that is true if two or more of the two or three operands are.
    pub fn carry(&mut self, operands: &[Lit]) -> Lit {
        let both = self.and(operands[0], operands[1]);
        let Some(&third) = operands.get(2) else { return both };
        let either = self.or(operands[0], operands[1]);
        let with_third = self.and(either, third);
        self.or(both, with_third)
    }

    /// Returns the gates that were asked for since the last call. By unit propagation over their clauses,
    /// each literal that was returned follows from those that were given.
    pub fn take_trace(&mut self) -> Vec<Var> {
        std::mem::take(&mut self.trace)
    }

    fn add_gate(&mut self, fanins: [Lit; 2]) -> Var {
        let gate = self.cuts.add_node();
        self.nodes.push(match self.cuts.add_gate(gate, fanins) {
            Some((into, cuts)) => Node::Merged { fanins, into, cuts },
            None => Node::And(fanins),
        });
        self.by_fanins.insert(fanins, gate);
        gate
    }

    /// Returns up to about `most` nodes that the roots depend on, the roots included, from the nearest on.
    /// Beside them is the number of the first ones whose fanins are all among them.
    pub fn neighbourhood(&self, roots: impl IntoIterator<Item = Var>, most: usize) -> (Vec<Var>, usize) {
        let mut is_seen = FxHashSet::from_iter([CONSTANT]);
        let mut nodes: Vec<Var> = roots.into_iter().filter(|&root| is_seen.insert(root)).collect();
        let mut expanded = 0;
        while expanded < nodes.len() && nodes.len() < most {
            let fanins = self.fanins(nodes[expanded]).iter().map(|lit| lit.var());
            nodes.extend(fanins.filter(|&fanin| is_seen.insert(fanin)));
            expanded += 1;
        }
        (nodes, expanded)
    }
}
