//! At-most-one detection: a greedy cover, by cliques, of the graph in which two literals are joined if they
//! exclude each other.

use std::cmp::Reverse;

use tierce_checker::Lit;

use super::implications::{Implications, Link};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::costs;
use crate::solving::kernel::Meter;

/// Two literals that exclude each other are just a clause.
const SMALLEST_GROUP: usize = 3;
/// A search along binary clauses stops once it has reached this many literals.
const MOST_REACHED: usize = 2000;

/// The graph of which literals exclude which. An edge may be missing in one direction.
pub struct Exclusions {
    /// The edges of each literal in turn, sorted by their other end.
    edges: Vec<ExclusionEdge>,
    starts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct ExclusionEdge {
    other: Lit,
    /// Whether the edge lies in a clique that has been found, or is not worth starting a clique from.
    is_covered: bool,
}

impl Exclusions {
    /// Returns the exclusions that take one binary clause.
    pub fn direct(implications: &Implications) -> Exclusions {
        let mut exclusions = Exclusions::empty();
        for lit in implications.each_literal() {
            let edge = |implied: Lit| ExclusionEdge { other: !implied, is_covered: false };
            exclusions.add_list(implications.consequences(lit).map(edge).collect());
        }
        exclusions
    }

    /// Returns the exclusions between wanted literals that take a chain of binary clauses.
    pub fn chained(
        implications: &Implications,
        is_wanted: &[bool],
        meter: &mut Meter,
    ) -> Result<Exclusions, Stopped> {
        let mut exclusions = Exclusions::empty();
        let mut reach = ImplicationSearch::new(implications);
        for lit in implications.each_literal() {
            let mut edges = Vec::new();
            if is_wanted[lit.index()] {
                meter.spend(reach.search(lit, MOST_REACHED, |_| false), costs::PER_LINK)?;
                for step in reach.steps.iter().filter(|step| is_wanted[(!step.lit).index()]) {
                    edges.push(ExclusionEdge { other: !step.lit, is_covered: step.from == 0 });
                }
                edges.retain(|edge| edge.other.var() != lit.var());
                meter.spend(edges.len(), costs::CLIQUES_PER_EDGE)?;
            }
            exclusions.add_list(edges);
        }
        Ok(exclusions)
    }

    fn empty() -> Exclusions {
        // The constants have no edges.
        Exclusions { edges: Vec::new(), starts: vec![0; 3] }
    }

    fn add_list(&mut self, mut edges: Vec<ExclusionEdge>) {
        edges.sort_unstable_by_key(|edge| edge.other);
        edges.dedup_by_key(|edge| edge.other);
        self.edges.extend(edges);
        self.starts.push(self.edges.len() as u32);
    }

    fn range(&self, lit: Lit) -> std::ops::Range<usize> {
        self.starts[lit.index()] as usize..self.starts[lit.index() + 1] as usize
    }

    fn position(&self, from: Lit, to: Lit) -> Option<usize> {
        let range = self.range(from);
        Some(range.start + self.edges[range].binary_search_by_key(&to, |edge| edge.other).ok()?)
    }

    /// Whether a clique that has been found has both literals.
    pub fn is_covered(&self, a: Lit, b: Lit) -> bool {
        self.position(a, b).is_some_and(|position| self.edges[position].is_covered)
    }

    /// Returns maximal cliques that cover every edge which is in a triangle.
    pub fn cover(&mut self, meter: &mut Meter) -> Result<Vec<Vec<Lit>>, Stopped> {
        let mut cliques = Vec::new();
        let mut is_marked = vec![false; self.starts.len()];
        for first in (2..self.starts.len() as u32 - 1).map(Lit::from_code) {
            for position in self.range(first) {
                if self.edges[position].is_covered {
                    continue;
                }
                let clique = self.grow([first, self.edges[position].other], &mut is_marked, meter)?;
                if clique.len() >= SMALLEST_GROUP {
                    self.mark_covered(&clique, meter)?;
                    cliques.push(clique);
                }
            }
        }
        Ok(cliques)
    }

    /// Returns triangles that have every literal which is in one. In a dense graph that is far quicker than a
    /// cover.
    pub fn triangles(&mut self, meter: &mut Meter) -> Result<Vec<Vec<Lit>>, Stopped> {
        let mut triangles = Vec::new();
        for first in (2..self.starts.len() as u32 - 1).map(Lit::from_code) {
            for edge in &self.edges[self.range(first)] {
                if let Some(third) = self.common_neighbours([first, edge.other], meter)?.next() {
                    triangles.push(vec![first, edge.other, third]);
                    break;
                }
            }
        }
        Ok(triangles)
    }

    fn common_neighbours(
        &self,
        seed: [Lit; 2],
        meter: &mut Meter,
    ) -> Result<impl Iterator<Item = Lit> + use<'_>, Stopped> {
        let [few, many] =
            if self.range(seed[0]).len() < self.range(seed[1]).len() { seed } else { [seed[1], seed[0]] };
        meter.spend(self.range(few).len(), costs::CLIQUES_PER_LOOKUP)?;
        let neighbours = self.edges[self.range(few)].iter().map(|edge| edge.other);
        Ok(neighbours.filter(move |&lit| self.position(many, lit).is_some()))
    }

    fn grow(&self, seed: [Lit; 2], is_marked: &mut [bool], meter: &mut Meter) -> Result<Vec<Lit>, Stopped> {
        let mut candidates: Vec<Lit> = self.common_neighbours(seed, meter)?.collect();
        self.rank(&mut candidates, is_marked, meter)?;
        let mut clique = seed.to_vec();
        while let Some(next) = candidates.pop() {
            if clique.iter().all(|lit| lit.var() != next.var()) {
                meter.spend(candidates.len(), costs::CLIQUES_PER_LOOKUP)?;
                candidates.retain(|&lit| self.position(next, lit).is_some());
                clique.push(next);
            }
        }
        Ok(clique)
    }

    /// Puts last the candidates that exclude most of the others, since they lead to a large clique.
    fn rank(&self, candidates: &mut [Lit], is_marked: &mut [bool], meter: &mut Meter) -> Result<(), Stopped> {
        meter.spend(candidates.iter().map(|&lit| self.range(lit).len()).sum(), costs::CLIQUES_PER_VISIT)?;
        for lit in candidates.iter() {
            is_marked[lit.index()] = true;
        }
        let degree =
            |lit| self.edges[self.range(lit)].iter().filter(|edge| is_marked[edge.other.index()]).count();
        candidates.sort_by_cached_key(|&lit| (degree(lit), Reverse(lit)));
        for lit in candidates.iter() {
            is_marked[lit.index()] = false;
        }
        Ok(())
    }

    fn mark_covered(&mut self, clique: &[Lit], meter: &mut Meter) -> Result<(), Stopped> {
        for &from in clique {
            meter.spend(clique.len(), costs::CLIQUES_PER_LOOKUP)?;
            for &to in clique {
                if let Some(position) = self.position(from, to) {
                    self.edges[position].is_covered = true;
                }
            }
        }
        Ok(())
    }
}

/// A breadth-first search along binary clauses.
pub struct ImplicationSearch<'a> {
    implications: &'a Implications,
    is_reached: Vec<bool>,
    /// The literals that the last search has reached, beginning with its start.
    steps: Vec<ReachedLiteral>,
}

#[derive(Clone, Copy)]
struct ReachedLiteral {
    lit: Lit,
    /// The index of the entry that implies this one by `clause`.
    from: usize,
    clause: u32,
}

impl<'a> ImplicationSearch<'a> {
    pub fn new(implications: &'a Implications) -> ImplicationSearch<'a> {
        Self { implications, is_reached: vec![false; implications.literals], steps: Vec::new() }
    }

    /// Searches until `is_done` accepts a literal, or `most_reached` are reached. Returns the number of links
    /// that it has visited.
    fn search(&mut self, start: Lit, most_reached: usize, mut is_done: impl FnMut(Lit) -> bool) -> usize {
        for step in self.steps.drain(..) {
            self.is_reached[step.lit.index()] = false;
        }
        self.is_reached[start.index()] = true;
        self.steps.push(ReachedLiteral { lit: start, from: 0, clause: 0 });
        let mut visits = 0;
        let mut from = 0;
        while from < self.steps.len() && self.steps.len() < most_reached {
            for &Link { others: [lit, _], clause } in self.implications.binaries(self.steps[from].lit) {
                visits += 1;
                if !std::mem::replace(&mut self.is_reached[lit.index()], true) {
                    self.steps.push(ReachedLiteral { lit, from, clause });
                    if is_done(lit) {
                        return visits;
                    }
                }
            }
            from += 1;
        }
        visits
    }

    /// Returns the binary clauses by which `member` excludes the other literals of its clique.
    pub fn trace(&mut self, member: Lit, clique: &[Lit], meter: &mut Meter) -> Result<Vec<u32>, Stopped> {
        debug_assert!(clique.is_sorted());
        let is_goal = |lit: Lit| !lit != member && clique.binary_search(&!lit).is_ok();
        let mut missing = clique.len() - 1;
        let visits = self.search(member, usize::MAX, |lit| {
            missing -= usize::from(is_goal(lit));
            missing == 0
        });
        meter.spend(visits, costs::CLIQUES_PER_LOOKUP)?;
        let mut is_needed = vec![false; self.steps.len()];
        let mut clauses = Vec::new();
        for (index, step) in self.steps.iter().enumerate().skip(1).rev() {
            if is_needed[index] || is_goal(step.lit) {
                is_needed[step.from] = true;
                clauses.push(step.clause);
            }
        }
        clauses.reverse();
        Ok(clauses)
    }
}
