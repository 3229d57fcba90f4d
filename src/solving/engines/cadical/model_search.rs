//! A second CaDiCaL that looks only for a model, with stable phases and much local search. Its steps are
//! thrown away.
//!
//! It works in slices of counted work, on whichever thread asks, and may run ahead. What it has found counts
//! from the slice in which it was found, so the answer to a question never depends on when that is asked.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tierce_checker::{Formula, Lit};

use super::costs::SLICE;
use super::run::Run;
use super::setup::{Preset, Tuning};
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Stats, Ticks};

const NAME: &str = "model search";

pub struct ModelSearch {
    state: Mutex<State>,
    /// The model, with the ticks after which it counts.
    found: OnceLock<(Ticks, Vec<Lit>)>,
    stats: Arc<Stats>,
}

struct State {
    /// The search, until it ends.
    run: Option<Run>,
    proof: Proof,
    searched: Ticks,
}

impl ModelSearch {
    pub fn new(formula: &Formula, tuning: &Tuning, stats: &Arc<Stats>, stop: &Stop) -> ModelSearch {
        let tuning = Tuning { preset: Some(Preset::ModelOnly), ..tuning.clone() };
        let run = Some(Run::new(formula, &tuning, stats.meter(NAME, stop)));
        let state = Mutex::new(State { run, proof: Proof::discarded(), searched: 0 });
        ModelSearch { state, found: OnceLock::new(), stats: Arc::clone(stats) }
    }

    /// Runs all the slices that end within so many ticks and have not been run.
    pub fn advance_to(&self, ticks: Ticks) -> Result<(), Stopped> {
        let State { run, proof, searched } = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        while *searched + SLICE <= ticks
            && let Some(mut search) = run.take()
        {
            *searched += SLICE;
            match self.stats.timed(NAME, || search.resume(proof, *searched))? {
                None => *run = Some(search),
                Some(Unchecked::Satisfiable(model)) => drop(self.found.set((*searched, model))),
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Returns the model, if the slices that have run so far have found one within so many ticks.
    pub fn found_within(&self, ticks: Ticks) -> Option<Vec<Lit>> {
        self.found.get().filter(|(spent, _)| *spent <= ticks).map(|(_, model)| model.clone())
    }
}
