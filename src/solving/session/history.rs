//! All the lemmas of a session, from which those behind one answer can be picked out.
//!
//! Nothing here is checked. A derivation that is taken from it goes to a checker of its own.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tierce_checker::{Batch, ClauseId, Formula, Hint, Lemma, Lit, Step};

use crate::base::cnf::sorted_set;
use crate::formats::certificate::Derivation;

/// This many words take 128 MB. A longer history is dropped.
const MOST_WORDS: usize = 1 << 25;

#[derive(Default)]
pub struct History {
    lemmas: Batch,
    places: FxHashMap<ClauseId, Place>,
}

/// The index of a clause in the formula, or among the lemmas. Each comes after all that it rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Clause(u32),
    Lemma(u32),
}

impl History {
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
        (self.lemmas.words() <= MOST_WORDS).then_some(self)
    }

    fn lemma(&self, place: Place) -> Option<Lemma<'_>> {
        let Place::Lemma(index) = place else { return None };
        if let Step::Add(lemma) = self.lemmas.step(index as usize) { Some(lemma) } else { None }
    }

    /// Returns the clause and all that it rests on, unless some of that has no place here.
    fn behind(&self, conclusion: ClauseId) -> Option<BTreeSet<Place>> {
        let (mut behind, mut waiting) = (BTreeSet::new(), vec![conclusion]);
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
        Some(self.behind(conflict)?.into_iter().filter_map(index).collect())
    }

    /// Returns a refutation of the formula followed by a unit for each assumption. The assumptions must make
    /// the conflict false.
    pub fn derivation(&self, conflict: ClauseId, formula: &Formula, assumed: &[Lit]) -> Option<Derivation> {
        let inputs = formula.clause_count() + assumed.len();
        let renumbered = |id: ClauseId| match self.places[&id] {
            Place::Clause(index) => ClauseId::of_input(index as usize),
            Place::Lemma(index) => ClauseId::of_input(inputs + index as usize),
        };
        let mut steps = Batch::default();
        for lemma in self.behind(conflict)?.into_iter().filter_map(|place| self.lemma(place)) {
            let hints: Vec<Hint> = lemma.hints.iter().map(|hint| renumbered(hint.id()).into()).collect();
            steps.push_renamed(Lemma { id: renumbered(lemma.id), hints: &hints, ..lemma }, |lit| lit);
        }
        let falsified = self.lemma(self.places[&conflict]).map_or(&[][..], |lemma| lemma.lits);
        let falsified = sorted_set(falsified.iter().copied());
        let units = (0..assumed.len()).filter(|&nth| falsified.binary_search(&!assumed[nth]).is_ok());
        let units = units.map(|nth| ClauseId::of_input(formula.clause_count() + nth));
        steps.hints.extend(units.chain([renumbered(conflict)]).map(Hint::from));
        steps.close_addition(ClauseId::of_input(inputs + self.lemmas.len()));
        let mut derivation = Derivation::default();
        derivation.extend(&steps);
        Some(derivation)
    }
}
