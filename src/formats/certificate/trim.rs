//! A whole proof with hints, held in memory so that it can be written again trimmed: only the
//! lemmas that the empty clause needs, with every clause deleted after its last use.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::io;

use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, Step};

use super::fresh::FreshVariables;
use super::{Proof, Rule, Sink};

#[derive(Debug, Default)]
pub struct Derivation {
    lemmas: Batch,
    /// Whether the empty clause was pushed first.
    is_reversed: bool,
    /// Whether the lemmas with witnesses are going to be lowered.
    is_prepared: bool,
    /// Whether other steps will come before these, and may have had any literal of the formula.
    pub is_continuation: bool,
}

/// What the empty clause rests on.
#[derive(Default)]
struct Uses {
    /// The ids of the input clauses that are needed.
    needed: HashSet<ClauseId, ById>,
    /// The index of each needed lemma, the last first, and where in `spent` the clauses start that it is the
    /// last to use.
    kept: Vec<(usize, usize)>,
    spent: Vec<ClauseId>,
}

impl Derivation {
    /// Returns the derivation whose lemmas a backward check has recorded, the empty clause first.
    pub fn reversed(lemmas: Batch) -> Derivation {
        Derivation { lemmas, is_reversed: true, ..Derivation::default() }
    }

    pub(super) fn marked_as_prepared(self) -> Derivation {
        Derivation { is_prepared: true, ..self }
    }

    pub fn has_witnesses(&self) -> bool {
        self.lemmas.has_witnesses()
    }

    /// Returns the largest variable of any lemma, or 0 if there is none.
    pub fn last_variable(&self) -> u32 {
        self.lemmas.lits.iter().map(|lit| lit.var().to_dimacs()).max().unwrap_or(0)
    }

    pub fn lemmas(&self) -> impl Iterator<Item = Lemma<'_>> {
        (0..self.lemmas.len()).map(|index| self.lemma(index))
    }

    pub fn push(&mut self, lemma: Lemma<'_>) {
        self.lemmas.push_renamed(lemma, |lit| lit);
    }

    /// Appends the lemmas of the batch, up to the empty clause.
    pub fn extend(&mut self, batch: &Batch) {
        for step in batch.steps() {
            if let Step::Add(lemma) = step {
                self.extend_by(lemma);
            }
        }
    }

    /// Appends the lemma, unless the empty clause has come.
    pub fn extend_by(&mut self, lemma: Lemma<'_>) {
        if self.lemmas.len().checked_sub(1).is_none_or(|last| !self.lemma(last).lits.is_empty()) {
            self.push(lemma);
        }
    }

    /// Reads the literals of each witness as further literals of its lemma.
    pub fn join_witnesses(&mut self) {
        self.lemmas.join_witnesses();
    }

    fn lemma(&self, index: usize) -> Lemma<'_> {
        match self.lemmas.step(if self.is_reversed { self.lemmas.len() - 1 - index } else { index }) {
            Step::Add(lemma) => lemma,
            Step::Delete { .. } => unreachable!("only additions are pushed"),
        }
    }

    fn uses(&self) -> Uses {
        let Uses { mut needed, mut kept, mut spent } = Uses::default();
        for index in (0..self.lemmas.len()).rev() {
            let Lemma { id, hints, .. } = self.lemma(index);
            if kept.is_empty() || needed.remove(&id) {
                kept.push((index, spent.len()));
                for hint in hints {
                    if hint.id() != id && needed.insert(hint.id()) {
                        spent.push(hint.id());
                    }
                }
            }
        }
        Uses { needed, kept, spent }
    }

    /// Returns the lemmas that the empty clause rests on, in order.
    pub fn needed_lemmas(&self) -> Vec<Lemma<'_>> {
        self.uses().kept.into_iter().rev().map(|(index, _)| self.lemma(index)).collect()
    }

    /// Writes the trimmed refutation of `formula`, whose clauses are those that `proof` takes as its input.
    /// Variables that the formula does not use get numbers above its own.
    pub fn replay(&self, formula: &Formula, proof: &mut Proof) {
        if let Some(empty) = formula.clauses().position(<[Lit]>::is_empty) {
            proof.add([], [proof.input_id(empty)]);
            return;
        }
        let Uses { needed, kept, mut spent } = self.uses();
        proof.has_witnesses = kept.iter().any(|&(index, _)| !self.lemma(index).witness.is_empty());
        let mut live = HashMap::<ClauseId, (ClauseId, &[Lit]), ById>::default();
        for (index, clause) in formula.clauses().enumerate() {
            let own = proof.input_id(index);
            let is_needed = needed.contains(&ClauseId::of_input(index));
            let copy = is_needed.then(|| proof.input(formula, index));
            live.extend(copy.map(|copy| (ClauseId::of_input(index), (copy, clause))));
            // A clause that stayed alive might be a RAT candidate that no lemma lists.
            if copy != Some(own) {
                proof.delete(own, clause.iter().copied());
            }
        }
        let is_lowered = self.is_prepared && proof.has_witnesses;
        // A proof that keeps its witnesses is not for lrat-trim, which needs tautologies, and lsr-check
        // refuses them.
        let is_for_lrat_trim = is_lowered || !proof.has_witnesses;
        let mut fresh = FreshVariables::new(formula, is_lowered);
        let mut new_hints = Vec::new();
        for &(index, start) in kept.iter().rev() {
            let Lemma { id, lits, witness, hints } = self.lemma(index);
            let has_candidates = hints.iter().any(|hint| hint.is_candidate());
            let tautology =
                fresh.introduction(lits, has_candidates && witness.is_empty() && is_for_lrat_trim);
            let extra = tautology.as_ref().map(|lits| proof.add(lits.iter().copied(), []));
            // Hints after a conflict may name anything.
            let renumbered = |&hint: &Hint| match live.get(&hint.id()) {
                _ if hint == Hint::candidate(id) && !witness.is_empty() => {
                    Some(Hint::candidate(proof.next_id()))
                }
                known => Some(Hint(known?.0.0 as i64 * hint.0.signum())),
            };
            new_hints.extend(hints.iter().filter_map(renumbered).chain(extra.map(Hint::candidate)));
            if has_candidates {
                sort_groups(&mut new_hints);
            }
            let new_witness = fresh.witness(witness);
            let new_lits = lits.iter().map(|&lit| fresh.rename(lit));
            let new = proof.add_with_witness(new_lits, &new_witness, new_hints.drain(..));
            if let Some((id, lits)) = extra.zip(tautology) {
                proof.delete(id, lits);
            }
            for (old, lits) in spent.drain(start..).filter_map(|id| live.remove(&id)) {
                proof.delete(old, lits.iter().map(|&lit| fresh.rename(lit)));
            }
            live.insert(id, (new, lits));
        }
    }
}

/// A derivation takes the lemmas of a proof whose witnesses have been lowered.
impl Sink for Derivation {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        self.extend(batch);
        Ok(())
    }

    fn strongest_rule(&self) -> Rule {
        Rule::Rat
    }
}

/// Outside checkers want each candidate once, in the order of the ids.
pub(super) fn sort_groups(hints: &mut Vec<Hint>) {
    let key = |group: &&[Hint]| group[0].is_candidate().then(|| group[0].id());
    let groups = hints.chunk_by(|_, next| !next.is_candidate());
    if !groups.clone().is_sorted_by(|first, second| key(first) < key(second)) {
        let mut groups: Vec<&[Hint]> = groups.collect();
        groups.sort_by_key(key);
        groups.dedup_by_key(|group| key(group));
        *hints = groups.concat();
    }
}

pub(super) type ById = BuildHasherDefault<IdHasher>;

/// Keeps eight ids in a row together in a table, since a proof mostly names them together.
#[derive(Default)]
pub(super) struct IdHasher(u64);

impl Hasher for IdHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(self.0 << 8 | u64::from(byte));
        }
    }

    fn write_u64(&mut self, id: u64) {
        self.0 = id;
    }

    fn finish(&self) -> u64 {
        let scattered = (self.0 >> 3).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
        (scattered << 3 | self.0 & 7) ^ self.0 << 61
    }
}
