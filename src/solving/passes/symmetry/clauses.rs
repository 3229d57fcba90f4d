//! The clauses of the pass, with their history. A clause that is removed stays stored, and so does the reason
//! for each lemma. Nothing reaches the proof until the pass knows which lemmas it needs.
//!
//! Invariant: no live clause repeats a literal, is a tautology or has the literals of another.

use rustc_hash::FxHashMap;
use tierce_checker::{Formula, Lit, Var, as_set, is_tautology};

use super::budget::Budget;
use super::costs;
use super::permutation::Permutation;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::solving::engines::sums::scattered;

/// The index of a clause. The input's clauses keep theirs, and lemmas follow in the order of derivation.
pub type Ref = u32;
const NEVER: Ref = Ref::MAX;
/// A longer clause is not searched once for each of its literals, since that is quadratic.
pub const SHORT: usize = 16;

/// Why a lemma may be added.
pub struct Reason {
    pub hints: Vec<Ref>,
    /// A symmetry of the live clauses that maps the lemma's first literal to one that is true, if the lemma
    /// is false and the hints have been propagated. Without it the lemma is RUP.
    pub symmetry: Option<Permutation>,
}

pub struct Clauses {
    stored: Formula,
    /// For each clause, the number of clauses that were stored when it was removed.
    removed_at: Vec<Ref>,
    reasons: Vec<Reason>,
    /// The clauses that hold each literal. Removed ones may still be listed.
    holding: Vec<Vec<Ref>>,
    /// The number of live clauses that hold each literal.
    counts: Vec<u32>,
    /// The last clause with each hash, and for each clause the one before it with the same hash.
    last_with_hash: FxHashMap<u64, Ref>,
    earlier_with_hash: Vec<Ref>,
    /// The number of literals in the live clauses.
    size: usize,
    /// The number of literals in the witnesses of all lemmas.
    witness_size: usize,
}

impl Clauses {
    pub fn new(formula: &Formula, budget: &mut Budget) -> Result<Clauses, Stopped> {
        let literals = 2 * formula.max_var() as usize + 2;
        let mut counts = vec![0; literals];
        for lit in formula.literals() {
            counts[lit.index()] += 1;
        }
        let mut clauses = Clauses {
            stored: Formula::new(),
            removed_at: Vec::new(),
            reasons: Vec::new(),
            holding: counts.into_iter().map(Vec::with_capacity).collect(),
            counts: vec![0; literals],
            last_with_hash: FxHashMap::default(),
            earlier_with_hash: Vec::new(),
            size: 0,
            witness_size: 0,
        };
        clauses.last_with_hash.reserve(formula.clause_count());
        let mut set = Vec::new();
        for lits in formula.clauses() {
            budget.spend(lits.len(), costs::STORE_PER_LITERAL)?;
            as_set(lits, &mut set);
            // The literals keep the order that they have in the proof, where only a clean copy is sorted.
            let lits = if set.len() == lits.len() { lits } else { &set };
            let is_needless = is_tautology(&set) || clauses.find(lits, clauses.end()).is_some();
            let clause = clauses.store(lits);
            if is_needless {
                clauses.remove(clause);
            }
        }
        Ok(clauses)
    }

    fn store(&mut self, lits: &[Lit]) -> Ref {
        let clause = self.end();
        self.stored.add_clause(lits.iter().copied());
        self.removed_at.push(NEVER);
        self.earlier_with_hash.push(self.last_with_hash.insert(hash(lits), clause).unwrap_or(NEVER));
        for lit in lits {
            self.holding[lit.index()].push(clause);
            self.counts[lit.index()] += 1;
        }
        self.size += lits.len();
        clause
    }

    /// Adds a lemma, unless a live clause has its literals. Returns the one or the other.
    pub fn add(&mut self, lits: &[Lit], reason: Reason) -> Ref {
        self.find(lits, self.end()).unwrap_or_else(|| {
            self.witness_size += reason.symmetry.as_ref().map_or(0, |symmetry| symmetry.pairs().len());
            self.reasons.push(reason);
            self.store(lits)
        })
    }

    pub fn remove(&mut self, clause: Ref) {
        self.removed_at[clause as usize] = self.end();
        let lits = self.stored.clause(clause as usize);
        for lit in lits {
            self.counts[lit.index()] -= 1;
        }
        self.size -= lits.len();
    }

    /// Returns the clause with these literals that was live just before the clause `when` was stored.
    #[inline]
    pub fn find(&self, lits: &[Lit], when: Ref) -> Option<Ref> {
        let mut clause = *self.last_with_hash.get(&hash(lits))?;
        while clause != NEVER {
            if clause < when && self.removed_at[clause as usize] > when && same_set(self.lits(clause), lits) {
                return Some(clause);
            }
            clause = self.earlier_with_hash[clause as usize];
        }
        None
    }

    #[inline]
    pub fn lits(&self, clause: Ref) -> &[Lit] {
        self.stored.clause(clause as usize)
    }

    /// Returns the reason for a lemma, or `None` for a clause of the input.
    pub fn reason(&self, clause: Ref) -> Option<&Reason> {
        self.reasons.get(clause.checked_sub(self.first_lemma())? as usize)
    }

    pub fn first_lemma(&self) -> Ref {
        self.end() - self.reasons.len() as Ref
    }

    pub fn end(&self) -> Ref {
        self.removed_at.len() as Ref
    }

    #[inline]
    pub fn is_live(&self, clause: Ref) -> bool {
        self.removed_at[clause as usize] == NEVER
    }

    pub fn live(&self) -> impl Iterator<Item = Ref> + Clone {
        (0..self.end()).filter(|&clause| self.is_live(clause))
    }

    /// Returns the live clauses that hold the literal.
    pub fn holding(&self, lit: Lit) -> impl Iterator<Item = Ref> {
        self.holding[lit.index()].iter().copied().filter(|&clause| self.is_live(clause))
    }

    /// Takes the removed clauses out of the lists of [`Clauses::holding`].
    pub fn tidy(&mut self) {
        for (list, &count) in self.holding.iter_mut().zip(&self.counts) {
            if list.len() > count as usize {
                list.retain(|&clause| self.removed_at[clause as usize] == NEVER);
            }
        }
    }

    /// Returns the number of live clauses that hold the literal.
    #[inline]
    pub fn count(&self, lit: Lit) -> u32 {
        self.counts[lit.index()]
    }

    pub fn occurrences(&self, var: Var) -> u32 {
        self.count(var.lit(true)) + self.count(var.lit(false))
    }

    pub fn uses(&self, var: Var) -> bool {
        self.occurrences(var) > 0
    }

    /// Whether no other live clause has a literal of this one, as with the choice of a vertex's colour.
    pub fn is_choice(&self, clause: Ref) -> bool {
        self.lits(clause).iter().all(|&lit| self.count(lit) == 1)
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + Clone + use<> {
        Var::up_to(self.literal_codes() as u32 / 2 - 1)
    }

    /// Returns the length of a table that is indexed by literal.
    pub fn literal_codes(&self) -> usize {
        self.counts.len()
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Returns the number of literals in all clauses and witnesses, the removed ones included.
    pub fn stored_size(&self) -> usize {
        self.stored.literals().len() + self.witness_size
    }
}

/// The hash is a sum, so that the order of the literals does not matter.
#[inline]
pub fn hash(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |sum, lit| sum.wrapping_add(scattered(lit.code())))
}

#[inline]
pub fn same_set(first: &[Lit], second: &[Lit]) -> bool {
    match first.len() {
        length if length != second.len() => false,
        ..=SHORT => first.iter().all(|lit| second.contains(lit)),
        _ => sorted_set(first) == sorted_set(second),
    }
}
