//! The cuts of all nodes of an AIG, each with how it was made. That tells a proof which gates to use.

use std::ops::Index;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use tierce_checker::{Lit, Var};

use super::aig::CONSTANT;
use super::cut::Cut;
use crate::base::cnf::sorted_set;

/// Few nodes have more cuts than this that no other dominates.
const MOST_CUTS: usize = 16;

#[derive(Clone, Copy)]
pub struct CutId(u32);

#[derive(Clone, Copy)]
struct StoredCut {
    cut: Cut,
    /// The gate, and the cuts of its fanins. A node's trivial cut has none.
    made_from: Option<(Var, [CutId; 2])>,
}

pub struct CutStore {
    cuts: Vec<StoredCut>,
    /// The cuts of each node, the trivial one first.
    by_node: Vec<SmallVec<[CutId; 4]>>,
    /// The first literal for each table that is false at zero, with the cut of its node.
    by_table: FxHashMap<Cut, (Lit, CutId)>,
}

impl Index<CutId> for CutStore {
    type Output = Cut;

    fn index(&self, id: CutId) -> &Cut {
        &self.cuts[id.0 as usize].cut
    }
}

impl CutStore {
    pub fn new() -> CutStore {
        let constant = StoredCut { cut: Cut::trivial(CONSTANT), made_from: None };
        CutStore { cuts: vec![constant], by_node: vec![smallvec![CutId(0)]], by_table: FxHashMap::default() }
    }

    fn store(&mut self, cut: StoredCut) -> CutId {
        self.cuts.push(cut);
        CutId(self.cuts.len() as u32 - 1)
    }

    pub fn add_node(&mut self) -> Var {
        let node = Var::new(self.by_node.len() as u32);
        let trivial = self.store(StoredCut { cut: Cut::trivial(node), made_from: None });
        self.by_node.push(smallvec![trivial]);
        node
    }

    /// Gives the cuts of a new gate to its node. If an earlier literal has one of them, that literal's node
    /// gets them instead, and is returned with the gate's cut and its own.
    pub fn add_gate(&mut self, gate: Var, fanins: [Lit; 2]) -> Option<(Lit, [CutId; 2])> {
        let cuts = self.cuts_of_gate(gate, fanins);
        let equal = cuts.iter().find_map(|own| Some((*own, self.find(own.cut)?)));
        let lit = equal.map_or(gate.lit(true), |(_, (into, _))| into);
        for own in cuts.into_iter().filter(|_| lit.var() != CONSTANT) {
            self.give(lit.var(), StoredCut { cut: own.cut.with_sign(lit.is_positive()), ..own });
        }
        equal.map(|(own, (into, other))| (into, [self.store(own), other]))
    }

    fn cuts_of_gate(&self, gate: Var, fanins: [Lit; 2]) -> SmallVec<[StoredCut; 8]> {
        let signed = |lit: Lit| {
            self.by_node[lit.var().index()].iter().map(move |&id| (id, self[id].with_sign(lit.is_positive())))
        };
        let mut cuts = SmallVec::<[StoredCut; 8]>::new();
        for (first, a) in signed(fanins[0]) {
            for (second, cut) in signed(fanins[1]).filter_map(|(second, b)| Some((second, a.and(&b)?))) {
                if !cuts.iter().any(|other| other.cut.dominates(&cut)) {
                    cuts.retain(|other| !cut.dominates(&other.cut));
                    cuts.push(StoredCut { cut, made_from: Some((gate, [first, second])) });
                }
            }
        }
        cuts
    }

    fn give(&mut self, node: Var, own: StoredCut) {
        let earlier = &self.by_node[node.index()];
        if earlier.len() < MOST_CUTS && !earlier.iter().any(|&other| self[other].dominates(&own.cut)) {
            let (id, sign) = (self.store(own), !own.cut.value_at_zero());
            self.by_node[node.index()].push(id);
            self.by_table.entry(own.cut.with_sign(sign)).or_insert((node.lit(sign), id));
        }
    }

    /// Returns a literal that has this table, with the cut of its node.
    pub fn find(&self, cut: Cut) -> Option<(Lit, CutId)> {
        if let Some(lit) = cut.as_literal() {
            return Some((lit, self.by_node[lit.var().index()][0]));
        }
        let sign = !cut.value_at_zero();
        self.by_table.get(&cut.with_sign(sign)).map(|&(lit, id)| (if sign { lit } else { !lit }, id))
    }

    /// Yields the cuts on which the node is an XOR of earlier nodes.
    pub fn xors(&self, node: Var) -> impl Iterator<Item = (CutId, &Cut)> {
        let all = self.by_node[node.index()].iter().map(|&id| (id, &self[id]));
        all.filter(move |(_, cut)| cut.is_xor() && cut.leaves()[0] < node)
    }

    /// Whether the node is an XOR of three, as the sum of a full adder or of two half adders is.
    pub fn is_sum(&self, node: Var) -> bool {
        self.xors(node).any(|(_, cut)| cut.leaves().len() == 3)
    }

    /// Returns the gates by which the values of the leaves give those of the cuts' nodes, in topological
    /// order.
    pub fn gates(&self, cuts: &[CutId]) -> Vec<Var> {
        let (mut gates, mut pending, mut seen) = (Vec::new(), cuts.to_vec(), Vec::new());
        while let Some(CutId(id)) = pending.pop() {
            if let Some((gate, parts)) = self.cuts[id as usize].made_from.filter(|_| !seen.contains(&id)) {
                seen.push(id);
                gates.push(gate);
                pending.extend(parts);
            }
        }
        sorted_set(gates)
    }

    /// Returns the cuts of the fanins that a gate's cut was made from.
    pub fn parts(&self, cut: CutId) -> [CutId; 2] {
        self.cuts[cut.0 as usize].made_from.map_or([cut; 2], |(_, parts)| parts)
    }
}
