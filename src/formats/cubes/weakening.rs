//! Turning the refutation of one case into a derivation of its cube's negation, so that the proofs of many
//! cubes can stand in one.
//!
//! Every lemma gains the negation of the cube. Checking it then starts with the cube true, so a clause that
//! the cube satisfies has nothing left to propagate: such a lemma or hint is dropped, as the cube's units
//! are. Input clauses are never deleted, since other cubes need them.
//!
//! This holds for RUP lemmas. Any other is valid only in its own case, and loses its witness and its
//! candidates here, so that a checker refuses it.

use rustc_hash::FxHashMap;
use tierce_checker::{Batch, ClauseId, Formula, Lemma, Lit, Step, VarMap};

use crate::formats::certificate::Proof;

pub struct Weakening {
    negation: Vec<Lit>,
    /// The literal that the cube has of each variable.
    in_cube: VarMap<Option<Lit>>,
    /// Whether the cube satisfies each input clause.
    is_satisfied: Vec<bool>,
    /// The live lemmas that were kept, by their ids in the case.
    lemmas: FxHashMap<ClauseId, ClauseId>,
    /// Their weakened literals, if the proof's deletions need them.
    literals: FxHashMap<ClauseId, Vec<Lit>>,
    /// The negation of the cube, once the case has reached the empty clause.
    conclusion: Option<ClauseId>,
}

impl Weakening {
    /// `base` is the case without the cube's units, and is what the proof's steps are now about.
    pub fn new(base: &Formula, cube: &[Lit]) -> Weakening {
        let mut in_cube = VarMap::for_variables(cube.iter().map(|lit| lit.var()));
        for &lit in cube {
            in_cube.replace(lit.var(), Some(lit));
        }
        let is_satisfied = base.clauses().map(|clause| satisfies(&in_cube, clause)).collect();
        let (lemmas, literals) = Default::default();
        let negation = cube.iter().map(|&lit| !lit).collect();
        Weakening { negation, in_cube, is_satisfied, lemmas, literals, conclusion: None }
    }

    pub fn write(&mut self, batch: &Batch, proof: &mut Proof) {
        for step in batch.steps() {
            match step {
                _ if self.conclusion.is_some() => return,
                Step::Add(lemma) if satisfies(&self.in_cube, lemma.lits) => {}
                Step::Add(lemma) => self.add(lemma, proof),
                Step::Delete { id, .. } => self.delete(id, proof),
            }
        }
    }

    /// Deletes what is left of the case. Returns the id of the cube's negation, if that has been derived.
    pub fn finish(mut self, proof: &mut Proof) -> Option<ClauseId> {
        let mut left: Vec<ClauseId> = self.lemmas.keys().copied().collect();
        left.sort_unstable();
        for id in left {
            self.delete(id, proof);
        }
        self.conclusion
    }

    fn add(&mut self, lemma: Lemma<'_>, proof: &mut Proof) {
        let own = lemma.lits.iter().filter(|lit| self.in_cube.get(lit.var()).is_none());
        let lits = own.chain(&self.negation).copied();
        let mut hints = Vec::with_capacity(lemma.hints.len());
        for hint in lemma.hints.iter().take_while(|hint| !hint.is_candidate()) {
            let index = (hint.id().0 as usize).wrapping_sub(1);
            hints.extend(match self.is_satisfied.get(index) {
                Some(&is_satisfied) => (!is_satisfied).then(|| proof.input_id(index)),
                None => self.lemmas.get(&hint.id()).copied(),
            });
        }
        let id = proof.add(lits.clone(), hints);
        if lemma.lits.is_empty() {
            self.conclusion = Some(id);
            return;
        }
        if proof.names_deletions {
            self.literals.insert(lemma.id, lits.collect());
        }
        self.lemmas.insert(lemma.id, id);
    }

    fn delete(&mut self, id: ClauseId, proof: &mut Proof) {
        if let Some(weakened) = self.lemmas.remove(&id) {
            proof.delete(weakened, self.literals.remove(&id).unwrap_or_default());
        }
    }
}

fn satisfies(in_cube: &VarMap<Option<Lit>>, clause: &[Lit]) -> bool {
    clause.iter().any(|&lit| in_cube.get(lit.var()) == Some(lit))
}
