//! Subsumption with self-subsuming resolution. It is the backward kind, which CaDiCaL's `subsume.cpp` credits
//! to SatELite: a clause is compared with the others that have its rarest variable.
//!
//! Invariant: a sweep ends with all its changes committed, and with all units propagated unless the formula
//! is refuted.

use tierce_checker::Lit;

use super::clauses::{ClauseDatabase, Ref};
use super::costs;
use super::shorten::propagate;

/// A clause is not tried if even its rarest variable is in more clauses than this.
const MOST_CANDIDATES: u32 = 2000;

/// A clause in the list of one of its variables.
#[derive(Clone, Copy)]
struct Entry {
    clause: Ref,
    /// Each variable of the clause sets one bit, so most candidates are ruled out without being read.
    signature: u32,
}

#[derive(Default)]
pub struct Subsumer {
    /// The clauses of each variable, ascending. Dead ones stay listed until the next sweep.
    lists: Vec<Vec<Entry>>,
    /// The live clauses before this one are listed.
    listed: Ref,
    /// The live clauses before this one have all been compared with each other.
    compared: Ref,
}

impl Subsumer {
    /// Deletes each clause that another subsumes, and strengthens clauses by self-subsuming resolution.
    pub fn sweep(&mut self, clauses: &mut ClauseDatabase<'_>) {
        self.lists.resize(clauses.variables.len(), Vec::new());
        for (list, variable) in self.lists.iter_mut().zip(&clauses.variables) {
            list.retain(|entry| clauses.is_live(entry.clause));
            list.reserve((variable.count as usize).saturating_sub(list.len()));
        }
        let compared = std::mem::replace(&mut self.compared, clauses.end());
        let mut is_own = vec![false; 2 * clauses.variables.len()];
        let mut short = 0;
        while short < clauses.end() && clauses.may_go_on() {
            self.list_new_clauses(clauses);
            if clauses.is_live(short) {
                let candidates = self.candidates(clauses, short, if short < compared { compared } else { 0 });
                if !candidates.is_empty() {
                    apply(clauses, short, &candidates, &mut is_own);
                }
            }
            short += 1;
        }
    }

    fn list_new_clauses(&mut self, clauses: &mut ClauseDatabase<'_>) {
        for clause in std::mem::replace(&mut self.listed, clauses.end())..clauses.end() {
            let lits = if clauses.is_live(clause) { clauses.lits(clause) } else { &[] };
            let entry = Entry { clause, signature: signature(lits) };
            for lit in lits {
                self.lists[lit.var().index()].push(entry);
            }
            clauses.meter.add(lits.len(), costs::SUBSUMPTION_PER_LISTING);
        }
    }

    /// Returns the live clauses from `first` on that may have all variables of `short`, the newest first.
    fn candidates(&self, clauses: &mut ClauseDatabase<'_>, short: Ref, first: Ref) -> Vec<Ref> {
        let count = |lit: &&Lit| clauses.variables[lit.var().index()].count;
        let rarest = clauses.lits(short).iter().min_by_key(count).filter(|lit| count(lit) <= MOST_CANDIDATES);
        let list = rarest.map_or(&[][..], |lit| &self.lists[lit.var().index()]);
        let list = &list[list.partition_point(|entry| entry.clause < first)..];
        let own = signature(clauses.lits(short));
        clauses
            .meter
            .add(1, costs::SUBSUMPTION_PER_CLAUSE + costs::SUBSUMPTION_PER_SIGNATURE * list.len() as u64);
        let possible =
            list.iter().rev().filter(|entry| own & !entry.signature == 0).map(|entry| entry.clause);
        possible.filter(|&long| long != short && clauses.is_live(long)).collect()
    }
}

fn signature(lits: &[Lit]) -> u32 {
    // Multiplying spreads variables that lie a power of two apart, as the cells of a matrix do.
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().to_dimacs().wrapping_mul(0x9e37_79b9) >> 27))
}

/// Deletes or strengthens the candidates by `short`. `is_own` is a table by literal, and is left all false.
fn apply(clauses: &mut ClauseDatabase<'_>, short: Ref, candidates: &[Ref], is_own: &mut [bool]) {
    let own_length = clauses.lits(short).len();
    for lit in clauses.lits(short) {
        is_own[lit.index()] = true;
    }
    for &long in candidates {
        let others = clauses.lits(long);
        let length = others.len();
        let shared = others.iter().filter(|lit| is_own[lit.index()]).count();
        if shared + 1 == own_length && others.iter().any(|&lit| is_own[(!lit).index()]) {
            let left: Vec<Lit> = others.iter().copied().filter(|&lit| !is_own[(!lit).index()]).collect();
            clauses.add(left, &[short, long]);
            clauses.delete(long);
        } else if shared == own_length {
            clauses.delete(long);
        }
        clauses
            .meter
            .add(1, costs::SUBSUMPTION_PER_CANDIDATE + costs::SUBSUMPTION_PER_LITERAL * length as u64);
    }
    for lit in clauses.lits(short) {
        is_own[lit.index()] = false;
    }
    clauses.commit();
    propagate(clauses);
}
