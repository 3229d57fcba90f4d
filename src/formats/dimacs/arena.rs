//! The clauses that have been read so far.

use tierce_checker::{Formula, Lit, SoftClauses};

use super::grammar::{Header, Weight};
use super::mismatch::ClauseCounts;

pub struct ClauseArena {
    pub lits: Vec<Lit>,
    /// Clause i is `lits[bounds[i]..bounds[i + 1]]`. Any literals after the last bound belong to a clause
    /// that is still open.
    pub bounds: Vec<u32>,
    pub max_var: u32,
    pub empty_clauses: u64,
    /// In WCNF, the weight of each clause that has begun.
    pub weights: Vec<Weight>,
}

impl ClauseArena {
    pub fn new() -> ClauseArena {
        ClauseArena { lits: Vec::new(), bounds: vec![0], max_var: 0, empty_clauses: 0, weights: Vec::new() }
    }

    pub fn push(&mut self, lit: Lit) {
        self.max_var = self.max_var.max(lit.var().to_dimacs());
        self.lits.push(lit);
    }

    pub fn close_clause(&mut self) {
        // After a weight, an empty clause is no slip of the pen.
        if !self.is_in_clause() && self.weights.is_empty() {
            self.empty_clauses += 1;
        }
        self.bounds.push(self.lits.len() as u32);
    }

    pub fn clause_count(&self) -> u64 {
        self.bounds.len() as u64 - 1
    }

    pub fn is_in_clause(&self) -> bool {
        self.bounds.last() != Some(&(self.lits.len() as u32))
    }

    /// Whether a literal or a 0 has been read.
    pub fn has_begun(&self) -> bool {
        !self.lits.is_empty() || self.clause_count() > 0
    }

    /// Returns the hard clauses, which declare every variable, and the soft ones.
    pub fn parted(&self, header: Option<Header>) -> (Formula, SoftClauses) {
        let (mut hard, mut soft) = (Formula::new(), SoftClauses::default());
        for (weight, bounds) in self.weights.iter().zip(self.bounds.windows(2)) {
            let clause = self.lits[bounds[0] as usize..bounds[1] as usize].iter().copied();
            match weight.cost(header) {
                Some(cost) => soft.add(cost, clause),
                None => hard.add_clause(clause),
            }
        }
        hard.declare_count(self.max_var.max(header.map_or(0, |header| header.variables)));
        (hard, soft)
    }

    pub fn counts(&self, header: Header) -> ClauseCounts {
        ClauseCounts {
            declared: header.clauses,
            found: self.clause_count(),
            empty: self.empty_clauses,
            last_is_empty: matches!(self.bounds[..], [.., start, end] if start == end),
        }
    }
}
