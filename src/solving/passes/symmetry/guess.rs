//! Guessing a symmetry from two partitions that have refined alike.
//!
//! A literal that has the same cell on both sides is guessed to stay put. The others are told apart by
//! hashing their clauses, in which each literal that stays put counts as itself. That is much cheaper than
//! singling them out one by one, and it finds the symmetries that swap two rows of a matrix at the first try.

use tierce_checker::Lit;

use super::budget::Budget;
use super::costs;
use super::graph::{Graph, Vertex};
use super::partition::{Partition, mixed};
use super::permutation::Permutation;
use crate::base::stop::Stopped;

const MOST_ROUNDS: usize = 4;

/// A variable's two labels, the lesser first, and the literal that has that one.
type Key = (u64, u64, Lit);

#[derive(Default)]
pub struct Guesser {
    /// The label of each literal on each side. Between two guesses each literal has a label of its own.
    labels: [Vec<u64>; 2],
}

impl Guesser {
    /// `moved` has the positive literals whose cells differ between the sides.
    pub fn guess(
        &mut self,
        moved: &[Lit],
        sides: [&Partition; 2],
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Option<Permutation>, Stopped> {
        let vertices = Vec::from_iter(moved.iter().flat_map(|&lit| [lit.code(), (!lit).code()]));
        for (labels, partition) in self.labels.iter_mut().zip(sides) {
            labels.extend((labels.len() as Vertex..graph.first_clause).map(own_label));
            for &vertex in &vertices {
                labels[vertex as usize] = mixed(!u64::from(partition.cell_of(vertex)));
            }
        }
        let mut rounds = 0;
        let guess = loop {
            budget.spend(moved.len(), costs::GUESS_PER_VARIABLE)?;
            let [from, to] = self.labels.each_ref().map(|labels| sorted_keys(moved, labels));
            let is_tie = |a: &Key, b: &Key| (a.0, a.1) == (b.0, b.1);
            if !from.iter().zip(&to).all(|(a, b)| is_tie(a, b)) {
                break None;
            }
            if rounds == MOST_ROUNDS
                || from.is_sorted_by(|a, b| !is_tie(a, b)) && from.iter().all(|a| a.0 != a.1)
            {
                break Some(Permutation::of(from.iter().zip(&to).map(|(a, b)| (a.2, b.2))));
            }
            for labels in &mut self.labels {
                let next = vertices.iter().map(|&vertex| next_label(vertex, labels, graph, budget));
                let next: Vec<u64> = next.collect::<Result<_, _>>()?;
                for (&vertex, label) in vertices.iter().zip(next) {
                    labels[vertex as usize] = label;
                }
            }
            rounds += 1;
        };
        for labels in &mut self.labels {
            for &vertex in &vertices {
                labels[vertex as usize] = own_label(vertex);
            }
        }
        Ok(guess)
    }
}

fn own_label(vertex: Vertex) -> u64 {
    mixed(mixed(vertex.into()))
}

/// Equal labels are left in the order of their variables, which is right if the formula is not shuffled.
fn sorted_keys(moved: &[Lit], labels: &[u64]) -> Vec<Key> {
    let key = |lit: Lit| (labels[lit.index()], labels[(!lit).index()], lit);
    let mut keys = Vec::from_iter(moved.iter().map(|&lit| key(lit).min(key(!lit))));
    keys.sort_unstable();
    keys
}

fn next_label(lit: Vertex, labels: &[u64], graph: &Graph, budget: &mut Budget) -> Result<u64, Stopped> {
    let mut sum = mixed(labels[lit as usize] ^ mixed(labels[lit as usize ^ 1]));
    for neighbour in graph.neighbours(lit) {
        let others = if graph.is_literal(*neighbour) {
            std::slice::from_ref(neighbour)
        } else {
            graph.neighbours(*neighbour)
        };
        budget.spend(others.len(), costs::GUESS_PER_EDGE)?;
        let clause = others.iter().fold(0u64, |sum, &other| sum.wrapping_add(labels[other as usize]));
        sum = sum.wrapping_add(mixed(clause));
    }
    Ok(sum)
}
