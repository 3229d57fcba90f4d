//! Reduced ordered binary decision diagrams (BDDs), with just what bucket elimination needs. Every step is
//! metered, which bounds both time and memory.
//!
//! Invariant: no two nodes are equal, and a node comes after its children, which are on deeper levels.

use rustc_hash::FxHashMap;

use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::solving::kernel::Meter;

pub type NodeId = u32;
pub const FALSE: NodeId = 0;
pub const TRUE: NodeId = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    /// The top level is 0, and the two terminals are below all others.
    pub level: u32,
    /// The nodes that follow if the level's variable is false, and if it is true.
    pub children: [NodeId; 2],
}

pub struct Bdds {
    /// Each node, with the deepest level that it depends on.
    nodes: Vec<(Node, Option<u32>)>,
    ids: FxHashMap<Node, NodeId>,
    conjunctions: FxHashMap<[NodeId; 2], NodeId>,
    quantified: FxHashMap<(NodeId, u32), NodeId>,
}

impl Bdds {
    pub fn new() -> Bdds {
        let terminal = |id| (Node { level: u32::MAX, children: [id; 2] }, None);
        Bdds {
            nodes: vec![terminal(FALSE), terminal(TRUE)],
            ids: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            quantified: FxHashMap::default(),
        }
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize].0
    }

    pub fn deepest_level(&self, id: NodeId) -> Option<u32> {
        self.nodes[id as usize].1
    }

    fn branch(&mut self, level: u32, children @ [low, high]: [NodeId; 2]) -> NodeId {
        if low == high {
            return low;
        }
        let deepest = self.deepest_level(low).max(self.deepest_level(high)).or(Some(level));
        *self.ids.entry(Node { level, children }).or_insert_with_key(|&node| {
            self.nodes.push((node, deepest));
            self.nodes.len() as NodeId - 1
        })
    }

    /// Takes each literal as its level and the value that makes it true. No level may come twice.
    pub fn clause(&mut self, mut lits: Vec<(u32, bool)>) -> NodeId {
        lits.sort_unstable();
        lits.into_iter().rfold(FALSE, |rest, (level, value)| {
            self.branch(level, if value { [rest, TRUE] } else { [TRUE, rest] })
        })
    }

    pub fn and(&mut self, a: NodeId, b: NodeId, meter: &mut Meter) -> Result<NodeId, Stopped> {
        let pair @ [first, second] = [a.min(b), a.max(b)];
        if first == FALSE || first == second {
            return Ok(first);
        }
        if first == TRUE {
            return Ok(second);
        }
        if let Some(&known) = self.conjunctions.get(&pair) {
            return Ok(known);
        }
        meter.spend(1, costs::PER_BDD_STEP)?;
        let level = self.node(a).level.min(self.node(b).level);
        let [a, b] =
            pair.map(|id| if self.node(id).level == level { self.node(id).children } else { [id; 2] });
        let children = [self.and(a[0], b[0], meter)?, self.and(a[1], b[1], meter)?];
        let result = self.branch(level, children);
        self.conjunctions.insert(pair, result);
        Ok(result)
    }

    /// Returns the function that is true where some values of the levels from `cut` down make this one true.
    pub fn above(&mut self, id: NodeId, cut: u32, meter: &mut Meter) -> Result<NodeId, Stopped> {
        let Node { level, children: [low, high] } = self.node(id);
        if self.deepest_level(id) < Some(cut) {
            return Ok(id);
        }
        if level >= cut {
            return Ok(TRUE);
        }
        if let Some(&known) = self.quantified.get(&(id, cut)) {
            return Ok(known);
        }
        meter.spend(1, costs::PER_BDD_STEP)?;
        let children = [self.above(low, cut, meter)?, self.above(high, cut, meter)?];
        let result = self.branch(level, children);
        self.quantified.insert((id, cut), result);
        Ok(result)
    }

    /// Returns the root and all the nodes below it, ascending, without the terminals.
    pub fn reached_from(&self, root: NodeId) -> Vec<NodeId> {
        let mut is_reached = vec![false; self.nodes.len()];
        is_reached[root as usize] = true;
        for id in (0..=root).rev() {
            for child in self.node(id).children {
                is_reached[child as usize] |= is_reached[id as usize];
            }
        }
        (TRUE + 1..=root).filter(|&id| is_reached[id as usize]).collect()
    }
}
