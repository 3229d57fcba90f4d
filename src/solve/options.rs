//! What a caller can choose about a run, and see of it meanwhile.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::cdcl::SolverCommand;
use crate::stop::Stop;
use crate::text::counted;

/// Which engines may decide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The tiers where they decide, and CaDiCaL for everything else.
    #[default]
    Auto,
    /// The tiers alone, which may answer unknown.
    Tiers,
    /// CaDiCaL alone.
    Cdcl,
}

/// How to solve. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Which engines may decide.
    pub engine: Engine,
    /// Ends the run with an unknown verdict when it fires.
    pub stop: Stop,
    /// Takes the place of all engines.
    pub(crate) solver: Option<SolverCommand>,
    pub(crate) progress: Arc<Progress>,
}

impl SolveOptions {
    pub(crate) fn until(stop: &Stop) -> SolveOptions {
        SolveOptions { stop: stop.clone(), ..SolveOptions::default() }
    }
}

/// What a run is doing, for another thread to show.
#[derive(Debug, Default)]
pub struct Progress {
    activity: Mutex<&'static str>,
    steps: AtomicU64,
}

impl Progress {
    pub fn begin(&self, activity: &'static str) {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }

    pub fn count_steps(&self, steps: usize) {
        self.steps.fetch_add(steps as u64, Ordering::Relaxed);
    }

    pub fn describe(&self) -> String {
        let activity = *self.activity.lock().unwrap_or_else(PoisonError::into_inner);
        match self.steps.load(Ordering::Relaxed) {
            0 => activity.to_owned(),
            steps => format!("{activity}, {} checked", counted(steps, "proof step")),
        }
    }
}
