//! All the lemmas of a session, from which those behind one answer can be picked out.
//!
//! Nothing here is checked. A derivation that is taken from it goes to a checker of its own.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, Step, Var};

use crate::base::cnf::sorted_set;
use crate::formats::certificate::Derivation;

/// This many words take 128 MB. A longer history is dropped.
const MOST_WORDS: usize = 1 << 25;

#[derive(Default)]
pub struct History {
    lemmas: Batch,
    places: FxHashMap<ClauseId, Place>,
    /// Whether the owner watches the history's size itself.
    is_unlimited: bool,
}

/// The index of a clause in the formula, or among the lemmas. Each comes after all that it rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Clause(u32),
    Lemma(u32),
}

impl History {
    pub fn unlimited() -> History {
        History { is_unlimited: true, ..History::default() }
    }

    pub fn words(&self) -> usize {
        self.lemmas.words()
    }

    pub fn add_clause(&mut self, id: ClauseId, index: usize) {
        self.places.insert(id, Place::Clause(index as u32));
    }

    /// Returns `None` if the history has grown too long.
    pub fn with_lemmas(mut self, steps: &Batch) -> Option<History> {
        for step in steps.steps() {
            if let Step::Add(lemma) = step {
                self.places.insert(lemma.id, Place::Lemma(self.lemmas.len() as u32));
                self.lemmas.push_renamed(lemma, |lit| lit);
            }
        }
        (self.is_unlimited || self.words() <= MOST_WORDS).then_some(self)
    }

    fn lemma(&self, place: Place) -> Option<Lemma<'_>> {
        let Place::Lemma(index) = place else { return None };
        if let Step::Add(lemma) = self.lemmas.step(index as usize) { Some(lemma) } else { None }
    }

    /// Returns the clauses and all that they rest on, unless some of that has no place here.
    fn behind(&self, conclusions: &[ClauseId]) -> Option<BTreeSet<Place>> {
        let (mut behind, mut waiting) = (BTreeSet::new(), conclusions.to_vec());
        while let Some(id) = waiting.pop() {
            let &place = self.places.get(&id)?;
            if behind.insert(place) {
                waiting.extend(self.lemma(place).iter().flat_map(|lemma| lemma.hints).map(|hint| hint.id()));
            }
        }
        Some(behind)
    }

    pub fn used_clauses(&self, conflict: ClauseId) -> Option<Vec<usize>> {
        let index = |place| if let Place::Clause(index) = place { Some(index as usize) } else { None };
        Some(self.behind(&[conflict])?.into_iter().filter_map(index).collect())
    }

    /// Returns a refutation of the formula followed by a unit for each assumption. The assumptions must make
    /// the conflict false.
    pub fn derivation(&self, conflict: ClauseId, formula: &Formula, assumed: &[Lit]) -> Option<Derivation> {
        let inputs = formula.clause_count() + assumed.len();
        let mut derivation = self.lemmas_behind(&[conflict], inputs)?;
        let falsified = self.lemma(self.places[&conflict]).map_or(&[][..], |lemma| lemma.lits);
        let falsified = sorted_set(falsified.iter().copied());
        let units = (0..assumed.len()).filter(|&nth| falsified.binary_search(&!assumed[nth]).is_ok());
        let units = units.map(|nth| ClauseId::of_input(formula.clause_count() + nth));
        let id = ClauseId::of_input(inputs + self.lemmas.len());
        push(&mut derivation, id, &[], units.chain([self.renumbered(conflict, inputs)]));
        Some(derivation)
    }

    /// Returns a refutation of the [denial](tierce_checker::denial) of the lemmas, each of which holds the
    /// literals of its conflict.
    pub fn against_denial(
        &self,
        formula: &Formula,
        lemmas: &Formula,
        conflicts: &[ClauseId],
    ) -> Option<Derivation> {
        let inputs = formula.clause_count() + lemmas.literals().len() + 1;
        let mut derivation = self.lemmas_behind(conflicts, inputs)?;
        let mut denying = (formula.clause_count()..inputs).map(ClauseId::of_input);
        let id = |nth: usize| ClauseId::of_input(inputs + self.lemmas.len() + nth);
        for (nth, (lemma, &conflict)) in lemmas.clauses().zip(conflicts).enumerate() {
            let selector = Var::new(formula.variable_count() + nth as u32 + 1);
            let hints = denying.by_ref().take(lemma.len()).chain([self.renumbered(conflict, inputs)]);
            push(&mut derivation, id(nth), &[selector.lit(false)], hints);
        }
        push(&mut derivation, id(conflicts.len()), &[], (0..conflicts.len()).map(id).chain(denying));
        Some(derivation)
    }

    /// Returns the lemmas that the conclusions rest on, numbered to follow so many input clauses.
    fn lemmas_behind(&self, conclusions: &[ClauseId], inputs: usize) -> Option<Derivation> {
        let mut derivation = Derivation::default();
        for lemma in self.behind(conclusions)?.into_iter().filter_map(|place| self.lemma(place)) {
            let hints = lemma.hints.iter().map(|hint| self.renumbered(hint.id(), inputs));
            push(&mut derivation, self.renumbered(lemma.id, inputs), lemma.lits, hints);
        }
        Some(derivation)
    }

    fn renumbered(&self, id: ClauseId, inputs: usize) -> ClauseId {
        match self.places[&id] {
            Place::Clause(index) => ClauseId::of_input(index as usize),
            Place::Lemma(index) => ClauseId::of_input(inputs + index as usize),
        }
    }
}

fn push(derivation: &mut Derivation, id: ClauseId, lits: &[Lit], hints: impl Iterator<Item = ClauseId>) {
    derivation.extend_by(Lemma { id, lits, witness: &[], hints: &Vec::from_iter(hints.map(Hint::from)) });
}
