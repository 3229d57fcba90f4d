//! A tree decomposition by the min-fill heuristic: always eliminate the vertex whose neighbours lack the
//! fewest edges, as NetworkX's `treewidth_min_fill_in` does. Here the fill-in is not counted afresh at each
//! step, a vertex is ranked again only when it loses a neighbour, and the work is limited.
//!
//! Invariant: the stored fill-in of each vertex that is left is exact, though its rank in the heap may be
//! old.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::costs;
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks};

pub struct EliminationGraph {
    neighbours: Vec<FxHashSet<u32>>,
    /// For each vertex, its fill-in: the number of pairs of its neighbours that are not joined.
    fill_ins: Vec<u64>,
    lookups: usize,
}

/// The bags in the order of elimination. Each is a vertex, followed by the neighbours that it had then.
pub type Bags = Vec<Vec<u32>>;

impl EliminationGraph {
    pub fn new(vertices: usize) -> EliminationGraph {
        let neighbours = vec![FxHashSet::default(); vertices];
        EliminationGraph { neighbours, fill_ins: vec![0; vertices], lookups: 0 }
    }

    pub fn add_vertex(&mut self) -> u32 {
        self.neighbours.push(FxHashSet::default());
        self.fill_ins.push(0);
        self.fill_ins.len() as u32 - 1
    }

    /// Joins each two of the vertices by an edge.
    pub fn add_clique(&mut self, vertices: &[u32], meter: &mut Meter) -> Result<(), Stopped> {
        for (nth, &a) in vertices.iter().enumerate() {
            for &b in &vertices[..nth] {
                self.join(a, b);
            }
            meter.spend(std::mem::take(&mut self.lookups), costs::FILL_PER_LOOKUP)?;
        }
        Ok(())
    }

    fn join(&mut self, a: u32, b: u32) {
        let mut sets = [&self.neighbours[a as usize], &self.neighbours[b as usize]];
        self.lookups += 1;
        if sets[0].contains(&b) {
            return;
        }
        sets.sort_by_key(|set| set.len());
        self.lookups += sets[0].len();
        let mut common = 0;
        for &vertex in sets[0].iter().filter(|vertex| sets[1].contains(vertex)) {
            self.fill_ins[vertex as usize] -= 1;
            common += 1;
        }
        for (from, to) in [(a, b), (b, a)] {
            self.fill_ins[from as usize] += (self.neighbours[from as usize].len() - common) as u64;
            self.neighbours[from as usize].insert(to);
        }
    }

    /// When `allowance` is spent, all the vertices that are left make the last bag.
    pub fn decompose(mut self, allowance: Ticks, meter: &mut Meter) -> Result<Bags, Stopped> {
        let end = meter.spent() + allowance;
        let rank = |graph: &EliminationGraph, vertex: u32| {
            Reverse((graph.fill_ins[vertex as usize], graph.neighbours[vertex as usize].len(), vertex))
        };
        let vertices = 0..self.fill_ins.len() as u32;
        let mut queue: BinaryHeap<_> = vertices.clone().map(|vertex| rank(&self, vertex)).collect();
        let mut is_eliminated = vec![false; self.fill_ins.len()];
        let mut bags = Bags::new();
        while let Some(entry @ Reverse((_, _, vertex))) = queue.pop() {
            // A vertex enters again whenever it loses a neighbour, and only then can its rank get worse.
            if is_eliminated[vertex as usize] || entry > rank(&self, vertex) {
                continue;
            }
            if meter.spent() > end {
                bags.push(vertices.filter(|&vertex| !is_eliminated[vertex as usize]).collect());
                break;
            }
            let mut bag: Vec<u32> = self.neighbours[vertex as usize].iter().copied().collect();
            bag.sort_unstable();
            self.add_clique(&bag, meter)?;
            for &other in &bag {
                self.fill_ins[other as usize] -= (self.neighbours[other as usize].len() - bag.len()) as u64;
                self.neighbours[other as usize].remove(&vertex);
                queue.push(rank(&self, other));
            }
            self.neighbours[vertex as usize] = FxHashSet::default();
            is_eliminated[vertex as usize] = true;
            bag.insert(0, vertex);
            meter.spend(bag.len(), costs::FILL_PER_MEMBER)?;
            bags.push(bag);
        }
        Ok(bags)
    }
}
