//! Branching priorities from a tree decomposition. The variables of its centroid bag come first, and the
//! others follow by their distance from it, so that the formula falls apart early.
//!
//! The weight of the priorities is that of SharpSAT-TD (`PrepareTWScore` in `instance.h`). That counter gets
//! its decomposition from FlowCutter, whereas this one uses min-fill.

use std::collections::VecDeque;

use super::constraints::Constraints;
use crate::base::stop::Stopped;
use crate::questions::count::costs;
use crate::questions::count::min_fill::{Bags, EliminationGraph};
use crate::solving::kernel::Meter;

/// A larger constraint becomes one vertex, joined to each of its variables.
const LARGEST_CLIQUE: usize = 100;

/// The centroid is worth this many constraints, times e^(n/w) / n for n variables and width w.
const CENTROID_WEIGHT: f64 = 100.0;
/// The weight is capped here, where the decomposition alone decides the order.
const LARGEST_WEIGHT: f64 = 1e7;

/// Returns for each variable what its place adds to its branching score, and the size of the largest bag.
pub fn priorities(
    constraints: &Constraints,
    size: usize,
    meter: &mut Meter,
) -> Result<(Vec<f64>, usize), Stopped> {
    let mut graph = EliminationGraph::new(size);
    let mut vertices = size;
    for index in constraints.indices() {
        let vars: Vec<u32> = constraints.lits(index).iter().map(|lit| lit.var().to_dimacs()).collect();
        if vars.len() <= LARGEST_CLIQUE {
            graph.add_clique(&vars, meter)?;
            continue;
        }
        let hub = graph.add_vertex();
        vertices += 1;
        for var in vars {
            graph.add_clique(&[hub, var], meter)?;
        }
    }
    let bags = graph.decompose(costs::LEAST_FILL + costs::FILL_PER_VERTEX * vertices as u64, meter)?;
    let width = bags.iter().map(Vec::len).max().unwrap_or(0);
    let depths = TreeDecomposition::of(bags, vertices).depths(width);
    let deepest = f64::from(depths.iter().copied().max().unwrap_or(0).max(1));
    let weight = LARGEST_WEIGHT.min(CENTROID_WEIGHT * (size as f64 / width as f64).exp() / size as f64);
    Ok((depths[..size].iter().map(|&depth| -weight * f64::from(depth) / deepest).collect(), width))
}

struct TreeDecomposition {
    bags: Bags,
    edges: Vec<Vec<usize>>,
    is_placed: Vec<bool>,
    vertex_depths: Vec<Option<u32>>,
}

impl TreeDecomposition {
    fn of(bags: Bags, vertices: usize) -> TreeDecomposition {
        // A vertex was eliminated at the last bag that has it.
        let mut last_bag_of = vec![0; vertices];
        for (index, bag) in bags.iter().enumerate() {
            for &vertex in bag {
                last_bag_of[vertex as usize] = index;
            }
        }
        let mut edges = vec![Vec::new(); bags.len()];
        for (index, bag) in bags.iter().enumerate() {
            let later = bag.iter().map(|&vertex| last_bag_of[vertex as usize]).filter(|&other| other > index);
            if let Some(parent) = later.min() {
                edges[index].push(parent);
                edges[parent].push(index);
            }
        }
        Self { is_placed: vec![false; bags.len()], bags, edges, vertex_depths: vec![None; vertices] }
    }

    /// Returns the depth of each vertex. Going outwards from one centroid makes the search quadratic in the
    /// length of a long, narrow formula. So a branch that has more bags than a boundary has assignments is
    /// entered at its own centroid.
    fn depths(mut self, width: usize) -> Vec<u32> {
        let long = 1usize.checked_shl(width as u32).unwrap_or(usize::MAX);
        for start in 0..self.bags.len() {
            let mut branches = if self.is_placed[start] { vec![] } else { vec![(start, 0, true)] };
            while let Some((mut entrance, depth, may_be_long)) = branches.pop() {
                let mut is_long = false;
                if may_be_long {
                    let (centroid, size) = self.centroid(entrance);
                    is_long = size > long;
                    if is_long || depth == 0 {
                        entrance = centroid;
                    }
                }
                let depth = depth + u32::from(self.place(entrance, depth));
                let next = self.edges[entrance].iter().filter(|&&bag| !self.is_placed[bag]);
                branches.extend(next.map(|&bag| (bag, depth, is_long)));
            }
        }
        self.vertex_depths.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// Gives this depth to the bag's vertices that have none, and returns whether there were any.
    fn place(&mut self, bag: usize, depth: u32) -> bool {
        self.is_placed[bag] = true;
        let mut has_new = false;
        for &vertex in &self.bags[bag] {
            has_new |= self.vertex_depths[vertex as usize].is_none();
            self.vertex_depths[vertex as usize].get_or_insert(depth);
        }
        has_new
    }

    /// Returns the centroid of the unplaced bags that are connected to `start`, and the number of those bags.
    /// The centroid leaves no more than half of them on any side.
    fn centroid(&self, start: usize) -> (usize, usize) {
        // Each entry is a bag, and the index in this list of the bag that led to it.
        let mut found: Vec<(usize, usize)> = Vec::new();
        let mut waiting = VecDeque::from([(start, 0)]);
        while let Some((bag, from)) = waiting.pop_front() {
            found.push((bag, from));
            let next = self.edges[bag].iter().filter(|&&next| !self.is_placed[next] && next != found[from].0);
            waiting.extend(next.map(|&next| (next, found.len() - 1)));
        }
        let mut sizes = vec![1; found.len()];
        for (place, &(bag, from)) in found.iter().enumerate().rev() {
            if 2 * sizes[place] > found.len() {
                return (bag, found.len());
            }
            sizes[from] += sizes[place];
        }
        (start, found.len())
    }
}
