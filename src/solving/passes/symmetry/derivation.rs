//! The SR steps of the pass, trimmed to what its result needs.
//!
//! A step with a witness has a group of hints for every live clause that the witness changes, which is just
//! the id of that clause's image. So the fewer clauses are live, the shorter is the proof. Going back from
//! the result, a clause is kept only up to its last use, as a hint or as the image of a clause that is kept.
//! If the pass refutes a colouring by a clique, its proof is then about that clique alone.

use rustc_hash::FxHashMap;
use tierce_checker::{ClauseId, Formula, Hint, Lit};

use super::clauses::{Clauses, Ref, hash, same_set};
use super::costs;
use super::permutation::{ImageTable, Permutation};
use crate::base::cnf::sorted_set;
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::kernel::{Meter, Ticks};

/// The hint of a group whose image holds as soon as the lemma is false.
const NO_HINT: Ref = Ref::MAX;

struct NeededLemma {
    lemma: Ref,
    /// Each clause that the witness changes, with its image.
    groups: Vec<(Ref, Ref)>,
    /// The clauses that this step is the last to use.
    spent: Vec<Ref>,
}

pub struct Derivation {
    clauses: Clauses,
    /// The clauses that are derived.
    result: Vec<Ref>,
    /// The last lemma comes first.
    lemmas: Vec<NeededLemma>,
    /// For each clause of the input, whether anything uses it.
    is_needed: Vec<bool>,
}

impl Derivation {
    /// Returns the derivation of `result`, unless its groups take more than `memory` bytes. Writing a
    /// group costs `per_group`. That is counted at once, so that a quicker rival wins before much is done.
    pub fn of(
        clauses: Clauses,
        result: Vec<Ref>,
        memory: u64,
        per_group: Ticks,
        meter: &mut Meter,
    ) -> Result<Option<Derivation>, Stopped> {
        let mut trimmer = Trimmer {
            is_needed: vec![false; clauses.end() as usize],
            holding: vec![Vec::new(); clauses.literal_codes()],
            images: ImageTable::new(clauses.literal_codes()),
            by_hash: FxHashMap::default(),
            spent: Vec::new(),
            clauses: &clauses,
        };
        for &clause in &result {
            trimmer.need(clause);
        }
        trimmer.spent.clear();
        let (mut lemmas, mut total) = (Vec::new(), 0);
        for lemma in (clauses.first_lemma()..clauses.end()).rev() {
            let Some(reason) = clauses.reason(lemma).filter(|_| trimmer.is_needed[lemma as usize]) else {
                continue;
            };
            for &hint in &reason.hints {
                trimmer.need(hint);
            }
            let groups = match &reason.symmetry {
                Some(symmetry) => trimmer.groups(lemma, symmetry, meter)?,
                None => Vec::new(),
            };
            meter.spend(trimmer.spent.len(), costs::TRIM_PER_CLAUSE)?;
            meter.spend(groups.len(), per_group)?;
            total += groups.len();
            if (total * size_of::<(Ref, Ref)>()) as u64 > memory {
                return Ok(None);
            }
            lemmas.push(NeededLemma { lemma, groups, spent: std::mem::take(&mut trimmer.spent) });
        }
        let is_needed = trimmer.is_needed;
        Ok(Some(Derivation { clauses, result, lemmas, is_needed }))
    }

    /// Returns the number of groups of hints, which is what the size of the proof follows.
    #[cfg(test)]
    pub fn groups(&self) -> usize {
        self.lemmas.iter().map(|lemma| lemma.groups.len()).sum()
    }

    /// Writes the steps about `input`, and returns the derived clauses with their ids. No other clause stays
    /// live.
    pub fn write(
        &self,
        input: &Formula,
        proof: &mut Proof,
        stop: &Stop,
    ) -> Result<(Formula, Vec<ClauseId>), Stopped> {
        let clauses = &self.clauses;
        let mut ids = vec![ClauseId::default(); clauses.end() as usize];
        for (index, lits) in input.clauses().enumerate() {
            if self.is_needed[index] {
                ids[index] = proof.input(input, index);
            }
            if ids[index] != proof.input_id(index) {
                proof.delete(proof.input_id(index), lits.iter().copied());
            }
        }
        let mut last_seen_in = vec![0; clauses.literal_codes() / 2];
        for NeededLemma { lemma, groups, spent } in self.lemmas.iter().rev() {
            stop.check()?;
            let (lits, reason) = (clauses.lits(*lemma), clauses.reason(*lemma).expect("it is a lemma"));
            let id = |clause: Ref| ids[clause as usize];
            let mut witness = Vec::new();
            if let Some(symmetry) = &reason.symmetry {
                for lit in groups.iter().flat_map(|&(clause, _)| clauses.lits(clause)) {
                    last_seen_in[lit.var().index()] = *lemma;
                }
                witness = witness_of(lits[0], symmetry, |lit| last_seen_in[lit.var().index()] == *lemma);
            }
            // Outside checkers want the groups in the order of their ids.
            let mut groups = groups.clone();
            groups.sort_unstable_by_key(|&(clause, _)| id(clause));
            let group = |(clause, image): (Ref, Ref)| {
                [Hint::candidate(id(clause))].into_iter().chain((image != NO_HINT).then(|| id(image).into()))
            };
            let hints =
                reason.hints.iter().map(|&hint| id(hint).into()).chain(groups.into_iter().flat_map(group));
            ids[*lemma as usize] = proof.add_with_witness(lits.iter().copied(), &witness, hints);
            for &clause in spent {
                proof.delete(ids[clause as usize], clauses.lits(clause).iter().copied());
            }
        }
        let mut derived = Formula::new();
        for &clause in &self.result {
            derived.add_clause(clauses.lits(clause).iter().copied());
        }
        Ok((derived, self.result.iter().map(|&clause| ids[clause as usize]).collect()))
    }
}

/// Spells a symmetry as a witness, without the variables that do not matter. The pivot's image is known to be
/// true, so the witness simply makes the pivot true, which is the form that every SR checker reads alike.
fn witness_of(pivot: Lit, symmetry: &Permutation, matters: impl Fn(Lit) -> bool) -> Vec<Lit> {
    let pairs = symmetry.pairs().filter(|&(from, _)| from.var() != pivot.var() && matters(from));
    let mut witness = vec![pivot, pivot];
    witness.extend(pairs.flat_map(|(from, to)| [from, to]));
    if witness.len() == 2 {
        witness.pop();
    }
    witness
}

/// The state of the pass backwards over the lemmas.
struct Trimmer<'a> {
    clauses: &'a Clauses,
    is_needed: Vec<bool>,
    /// The needed clauses that hold each literal. Lemmas that have been passed may still be listed.
    holding: Vec<Vec<Ref>>,
    images: ImageTable,
    by_hash: FxHashMap<u64, Ref>,
    /// The clauses that have become needed by the lemma in hand.
    spent: Vec<Ref>,
}

impl Trimmer<'_> {
    /// Returns whether the clause was not needed before.
    fn need(&mut self, clause: Ref) -> bool {
        let is_new = !std::mem::replace(&mut self.is_needed[clause as usize], true);
        if is_new {
            self.spent.push(clause);
            for lit in self.clauses.lits(clause) {
                self.holding[lit.index()].push(clause);
            }
        }
        is_new
    }

    /// Returns the groups for the needed clauses, whose images are needed in turn.
    fn groups(
        &mut self,
        lemma: Ref,
        symmetry: &Permutation,
        meter: &mut Meter,
    ) -> Result<Vec<(Ref, Ref)>, Stopped> {
        let (clauses, pivot) = (self.clauses, self.clauses.lits(lemma)[0]);
        self.images.load(symmetry);
        let mut changed = Vec::new();
        for &lit in self.images.moved() {
            let holding = &mut self.holding[lit.index()];
            holding.retain(|&clause| clause < lemma);
            meter.spend(1 + holding.len(), costs::TRIM_PER_OCCURRENCE)?;
            changed.extend_from_slice(holding);
        }
        // In this order the clauses are read from memory front to back, and mostly written by ascending id.
        let mut changed = sorted_set(changed);
        // An image is mostly among the changed clauses, whose table fits the cache as that of all clauses
        // does not.
        self.by_hash.clear();
        self.by_hash.extend(changed.iter().map(|&clause| (hash(clauses.lits(clause)), clause)));
        let (mut groups, mut image) = (Vec::with_capacity(changed.len()), Vec::new());
        let mut next = 0;
        while let Some(&clause) = changed.get(next) {
            next += 1;
            let lits = clauses.lits(clause);
            if lits.contains(&pivot) {
                continue;
            }
            meter.spend(1, costs::image(lits))?;
            self.images.map(lits, &mut image);
            // The pivot is false. That is all that holds the image of a sorted row's first clause.
            if image.contains(&!pivot) {
                groups.push((clause, NO_HINT));
                continue;
            }
            let near =
                self.by_hash.get(&hash(&image)).copied().filter(|&near| same_set(clauses.lits(near), &image));
            let hint = near.or_else(|| clauses.find(&image, lemma));
            changed.extend(hint.filter(|&hint| near.is_none() && self.need(hint)));
            groups.push((clause, hint.unwrap_or(NO_HINT)));
        }
        Ok(groups)
    }
}
