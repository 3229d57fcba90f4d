//! Looking for a model among the simulated patterns. A miter with a bug mostly has one there, or among the
//! counterexamples that the search adds.

use tierce_checker::{Formula, Lit, Var};

use super::simulation::Simulation;
use super::translation::Translation;

pub struct ModelSearch<'a> {
    formula: &'a Formula,
    translation: &'a Translation,
    words_seen: usize,
    pub found: Option<Vec<Lit>>,
}

impl<'a> ModelSearch<'a> {
    pub fn new(formula: &'a Formula, translation: &'a Translation) -> ModelSearch<'a> {
        ModelSearch { formula, translation, words_seen: 0, found: None }
    }

    /// Tests the patterns that are new since the last call, and returns whether there is a model by now.
    pub fn look_at(&mut self, simulation: &Simulation) -> bool {
        while self.found.is_none() && self.words_seen < simulation.word_count() {
            self.found = self.model_in(simulation, self.words_seen);
            self.words_seen += 1;
        }
        self.found.is_some()
    }

    fn model_in(&self, simulation: &Simulation, index: usize) -> Option<Vec<Lit>> {
        let word = |lit: Lit| simulation.word(index, self.translation.image(lit));
        let narrow = |patterns: u64, clause: &[Lit]| {
            Some(patterns & clause.iter().fold(0, |any, &lit| any | word(lit))).filter(|&left| left != 0)
        };
        let pattern = self.formula.clauses().try_fold(u64::MAX, narrow)?.trailing_zeros();
        Some(
            Var::up_to(self.formula.max_var())
                .map(|var| var.lit(word(var.lit(true)) >> pattern & 1 == 1))
                .collect(),
        )
    }
}
