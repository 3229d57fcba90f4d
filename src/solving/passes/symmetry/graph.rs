//! The graph whose automorphisms are the symmetries of the live clauses.
//!
//! A literal is the vertex of its code. A binary clause is an edge between its literals, and a longer one is
//! a vertex with an edge to each. The edges between opposite literals are of another kind, and are not
//! stored.

use tierce_checker::Lit;

use super::clauses::Clauses;
use crate::base::cnf::FlatLists;

pub type Vertex = u32;

pub struct Graph {
    neighbours: FlatLists<Vertex>,
    /// The vertices from this one on are clauses.
    pub first_clause: Vertex,
    pub vertex_count: usize,
}

impl Graph {
    pub fn of(clauses: &Clauses) -> Graph {
        let first_clause = clauses.literal_codes() as Vertex;
        let live = Vec::from_iter(clauses.live().map(|clause| clauses.lits(clause)));
        let degree = |code| if code < 2 { 0 } else { clauses.count(Lit::from_code(code)) };
        let lengths = live.iter().map(|lits| lits.len() as u32).filter(|&length| length != 2);
        let mut neighbours = FlatLists::with_sizes(0, (0..first_clause).map(degree).chain(lengths));
        let mut next = first_clause;
        for lits in live {
            if let [a, b] = *lits {
                neighbours.push(a.index(), b.code());
                neighbours.push(b.index(), a.code());
                continue;
            }
            for lit in lits {
                neighbours.push(lit.index(), next);
                neighbours.push(next as usize, lit.code());
            }
            next += 1;
        }
        Graph { neighbours, first_clause, vertex_count: next as usize }
    }

    #[inline]
    pub fn neighbours(&self, vertex: Vertex) -> &[Vertex] {
        self.neighbours.get(vertex as usize)
    }

    #[inline]
    pub fn is_literal(&self, vertex: Vertex) -> bool {
        vertex < self.first_clause
    }
}
