//! A whole proof with hints, held in memory so that it can be written again trimmed: only the
//! lemmas that the empty clause needs, with every clause deleted after its last use.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use super::{Batch, Hint, Proof, Step};
use crate::cnf::{ClauseId, Formula, Lit, Renumbering, VarMap};

#[derive(Debug, Default)]
pub struct Derivation {
    lemmas: Batch,
    /// Whether the empty clause was pushed first.
    is_reversed: bool,
}

pub(super) type Lemma<'a> = (ClauseId, &'a [Lit], &'a [Hint]);

/// What the empty clause rests on.
#[derive(Default)]
struct Uses {
    /// The ids of the input clauses.
    needed: HashSet<ClauseId, ById>,
    /// The lemmas from the last, each with where the clauses that it is the last to use start in `spent`.
    kept: Vec<(usize, usize)>,
    spent: Vec<ClauseId>,
}

impl Derivation {
    pub fn reversed() -> Derivation {
        Derivation { is_reversed: true, ..Derivation::default() }
    }

    pub fn push(&mut self, id: ClauseId, lits: impl IntoIterator<Item = Lit>, hints: &[Hint]) {
        self.lemmas.lits.extend(lits);
        self.lemmas.hints.extend_from_slice(hints);
        self.lemmas.close_addition(id);
    }

    /// Takes the lemmas up to the empty clause.
    pub fn extend(&mut self, batch: &Batch) {
        for step in batch.steps() {
            let is_complete =
                self.lemmas.len().checked_sub(1).is_some_and(|last| self.lemma(last).1.is_empty());
            if let (Step::Add { id, lits, hints }, false) = (step, is_complete) {
                self.push(id, lits.iter().copied(), hints);
            }
        }
    }

    fn lemma(&self, index: usize) -> Lemma<'_> {
        match self.lemmas.step(if self.is_reversed { self.lemmas.len() - 1 - index } else { index }) {
            Step::Add { id, lits, hints } => (id, lits, hints),
            Step::Delete { .. } => unreachable!("only additions are pushed"),
        }
    }

    fn uses(&self) -> Uses {
        let Uses { mut needed, mut kept, mut spent } = Uses::default();
        for index in (0..self.lemmas.len()).rev() {
            let (id, _, hints) = self.lemma(index);
            if kept.is_empty() || needed.remove(&id) {
                kept.push((index, spent.len()));
                for hint in hints {
                    if needed.insert(hint.id()) {
                        spent.push(hint.id());
                    }
                }
            }
        }
        Uses { needed, kept, spent }
    }

    /// Those that the empty clause rests on, in order.
    pub(super) fn needed_lemmas(&self) -> Vec<Lemma<'_>> {
        self.uses().kept.into_iter().rev().map(|(index, _)| self.lemma(index)).collect()
    }

    /// Writes the trimmed refutation of `formula`, which is what `proof` takes for its input.
    /// Variables that the formula does not use get numbers above its own.
    pub fn replay(&self, formula: &Formula, proof: &mut Proof) {
        if let Some(empty) = formula.clauses().position(<[Lit]>::is_empty) {
            proof.add([], [proof.input_id(empty)]);
            return;
        }
        let Uses { needed, kept, mut spent } = self.uses();
        let mut live = HashMap::<ClauseId, (ClauseId, &[Lit]), ById>::default();
        for (index, clause) in formula.clauses().enumerate() {
            let own = proof.input_id(index);
            let is_needed = needed.contains(&ClauseId::of_input(index));
            let copy = is_needed.then(|| proof.input(formula, index));
            live.extend(copy.map(|copy| (ClauseId::of_input(index), (copy, clause))));
            // Left alive, it might be a RAT candidate that no lemma lists.
            if copy != Some(own) {
                proof.delete(own, clause.iter().copied());
            }
        }
        let mut fresh = FreshVariables::new(formula);
        for &(index, start) in kept.iter().rev() {
            let (id, lits, hints) = self.lemma(index);
            let has_candidates = hints.first().is_some_and(|hint| hint.is_candidate());
            // Hints after a conflict may name anything.
            let hints = hints
                .iter()
                .filter_map(|hint| Some(Hint(live.get(&hint.id())?.0.0 as i64 * hint.0.signum())));
            let tautology = fresh.introduction(lits, has_candidates);
            let extra = tautology.as_ref().map(|lits| proof.add(lits.iter().copied(), []));
            let hints = hints.chain(extra.map(Hint::candidate));
            let new = proof.add_with_candidates(lits.iter().map(|&lit| fresh.rename(lit)), hints);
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

type ById = BuildHasherDefault<IdHasher>;

/// Keeps eight ids in a row together in a table, since a proof mostly names them together.
#[derive(Default)]
struct IdHasher(u64);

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

struct FreshVariables {
    declared: u32,
    used: VarMap<bool>,
    numbers: Renumbering,
    /// By the code of its dense form, whether a fresh literal has been in a lemma.
    is_seen: Vec<bool>,
}

impl FreshVariables {
    fn new(formula: &Formula) -> FreshVariables {
        let vars = formula.used_variables();
        let mut used = VarMap::for_variables(vars.iter().copied());
        for var in vars {
            used.replace(var, true);
        }
        FreshVariables {
            declared: formula.variable_count(),
            used,
            numbers: Renumbering::default(),
            is_seen: Vec::new(),
        }
    }

    /// lrat-trim takes the last literal that it has not seen for the pivot of a RAT step. If trimming has
    /// left another than the first unseen, this gives a tautology with them all, as a further candidate.
    fn introduction(&mut self, lemma: &[Lit], has_candidates: bool) -> Option<Vec<Lit>> {
        let mut misleads = false;
        for &lit in lemma.iter().filter(|lit| !self.used.get(lit.var())) {
            let code = self.numbers.dense(lit).index();
            self.is_seen.resize(self.is_seen.len().max(code + 1), false);
            misleads |= !std::mem::replace(&mut self.is_seen[code], true) && lit != lemma[0];
        }
        let [pivot, second, ..] = *lemma else { return None };
        let tautology = [!pivot, !second].into_iter().chain(lemma[1..].iter().copied());
        (misleads && has_candidates && second.var() != pivot.var())
            .then(|| tautology.map(|lit| self.rename(lit)).collect())
    }

    fn rename(&mut self, lit: Lit) -> Lit {
        if self.used.get(lit.var()) {
            lit
        } else {
            Lit::from_code(self.numbers.dense(lit).code() + 2 * self.declared)
        }
    }
}
