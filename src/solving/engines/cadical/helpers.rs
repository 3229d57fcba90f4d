//! What the other cores do while CaDiCaL searches: a second CaDiCaL looks only for a model, and the rest work
//! through cubes.
//!
//! Cubes gain much on some formulas and lose much on others, so CaDiCaL keeps its core until the cubes'
//! estimate is within reach of what it has spent itself.
//!
//! Invariant: the winner does not depend on timing. Time passes in rounds, each as long as a slice of
//! CaDiCaL's work, and each round grants the helpers their shares of that. They may run ahead, but a result
//! counts only once its work has been granted. All work here is [effort](costs::effort).

use super::costs;
use super::cubes::{self, CubeSearch};
use super::run::Run;
use super::setup::{Preset, Tuning};
use crate::base::stop::Stopped;
use crate::base::text::counted;
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::costs::head_start;
use crate::solving::kernel::Ticks;
use crate::solving::technique::Task;

const MODEL_SEARCH: &str = "model-search";
/// A helper is granted less than CaDiCaL does in the same time, which leaves room for the checker and for
/// errors in the count.
const PACE: f64 = 0.6;
/// CaDiCaL gives up its core if each other core's part of all the cubes is at most this many times its own
/// work.
const WITHIN_REACH: f64 = 6.0;
/// Below this many times, the estimate has more likely overlooked a hard corner than found a great gain.
const TOO_GOOD: f64 = 1.5;
/// Beyond this many times, the cubes get only enough work to keep the estimate up to date.
const OUT_OF_REACH: f64 = 100.0;
/// The parts of a core that go to cubes which are out of reach, and to the search for a model if it must
/// share the one spare core with cubes or with CaDiCaL's rivals.
const TRICKLE_FOR_CUBES: f64 = 0.25;
const MODEL_BESIDE_CUBES: f64 = 0.1;
const MODEL_BESIDE_RIVALS: f64 = 0.5;
/// The search for a model keeps so close to its grant, lest it take more than its share of a core.
const MODEL_SLICES_AHEAD: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outlook {
    /// Other techniques are still in the race, and may write the proof.
    Rivals,
    /// The formula has not resisted for long enough.
    NoCubes,
    OutOfReach,
    Open,
    WithinReach,
}

pub struct Helpers {
    spare_cores: usize,
    outlook: Outlook,
    /// CaDiCaL's work up to the last round.
    searched: f64,
    /// The search for a model, unless it has found that there is none.
    model_search: Option<Run>,
    granted_to_model: f64,
    cubes: Option<CubeSearch>,
}

/// A verdict, and how it was reached if that was by a helper.
pub type Won = (Unchecked, String);

impl Helpers {
    /// Returns `None` if it is too early, if no core is spare, if the formula is too large, or if a limit on
    /// CaDiCaL's search must hold.
    pub fn start(Task { problem, options, stop, .. }: Task<'_>, ticks: Ticks) -> Option<Helpers> {
        let spare_cores = (options.jobs.get() - 1).min(costs::most_helpers(problem, options.table_memory));
        if ticks < costs::ticks_before_helpers(problem) || spare_cores == 0 || options.tuning.has_limit() {
            return None;
        }
        let tuning = Tuning { preset: Some(Preset::ModelOnly), ..options.tuning.clone() };
        let meter = options.stats.meter(MODEL_SEARCH, stop);
        Some(Helpers {
            spare_cores,
            outlook: Outlook::Rivals,
            searched: costs::effort(ticks),
            model_search: Some(Run::new(problem, &tuning, meter, &mut Proof::new(problem, |_| {}))),
            // The solver must load the formula before it has a slice to give.
            granted_to_model: -(head_start(problem) as f64),
            cubes: None,
        })
    }

    pub fn has_all_cores(&self) -> bool {
        self.outlook == Outlook::WithinReach
    }

    /// Plays the round in which CaDiCaL has reached `ticks`. There is a `proof` once it has no rivals.
    pub fn round(
        &mut self,
        task: Task<'_>,
        ticks: Ticks,
        proof: Option<&mut Proof>,
    ) -> Result<Option<Won>, Stopped> {
        let before = std::mem::replace(&mut self.searched, costs::effort(ticks));
        let length = if self.has_all_cores() { costs::SLICE as f64 } else { self.searched - before };
        if self.cubes.is_none() && proof.is_some() && ticks >= costs::ticks_before_cubes(task.problem) {
            self.cubes = Some(CubeSearch::new(task, self.spare_cores));
        }
        self.outlook = match &self.cubes {
            Some(cubes) => outlook(cubes, self.spare_cores as f64 * self.searched),
            None if proof.is_some() => Outlook::NoCubes,
            None => Outlook::Rivals,
        };
        let [for_model, for_cubes] = self.shares();
        self.granted_to_model += PACE * length * for_model;
        if let Some(cubes) = &mut self.cubes {
            cubes.grant(PACE * length, for_cubes);
            cubes.budget = costs::cube_budget(task.problem, ticks);
        }
        match (task.options.stats.timed(MODEL_SEARCH, || self.look_for_model())?, proof) {
            (None, Some(proof)) => self.conquer(task, proof),
            (won, _) => Ok(won),
        }
    }

    /// Returns the cores for the search for a model, and those for the cubes.
    fn shares(&self) -> [f64; 2] {
        let spare = self.spare_cores as f64;
        let for_model = |if_shared: f64| if self.spare_cores > 1 { 1.0 } else { if_shared };
        let beside_cubes = if self.model_search.is_some() { for_model(MODEL_BESIDE_CUBES) } else { 0.0 };
        match self.outlook {
            Outlook::Rivals => [for_model(MODEL_BESIDE_RIVALS), 0.0],
            Outlook::NoCubes => [1.0, 0.0],
            Outlook::OutOfReach => [for_model(1.0 - TRICKLE_FOR_CUBES), TRICKLE_FOR_CUBES],
            Outlook::Open => [beside_cubes, spare - beside_cubes],
            Outlook::WithinReach => [beside_cubes, spare + 1.0 - beside_cubes],
        }
    }

    fn look_for_model(&mut self) -> Result<Option<Won>, Stopped> {
        while let Some(search) = &mut self.model_search {
            search.run_ahead(MODEL_SLICES_AHEAD);
            if costs::effort(search.spent()) >= self.granted_to_model {
                break;
            }
            match search.take_slice(&mut Vec::new())? {
                Some(model @ Unchecked::Satisfiable(_)) => {
                    return Ok(Some((model, "tuned for a model".into())));
                }
                Some(_) => self.model_search = None,
                None => {}
            }
        }
        Ok(None)
    }

    fn conquer(&mut self, task: Task<'_>, proof: &mut Proof) -> Result<Option<Won>, Stopped> {
        let has_all_cores = self.has_all_cores();
        let Some(cubes) = &mut self.cubes else { return Ok(None) };
        let verdict = task.options.stats.timed(cubes::NAME, || cubes.take_dives(has_all_cores, proof))?;
        let refuted = counted(cubes.refuted(), "cube");
        task.options.progress.detail(format!("{refuted} refuted"));
        Ok(verdict.map(|verdict| match verdict {
            Unchecked::Satisfiable(_) => (verdict, "in a cube".into()),
            _ => (verdict, format!("in {refuted}")),
        }))
    }
}

/// `yardstick` is what the spare cores could have done in the time that CaDiCaL has searched.
fn outlook(cubes: &CubeSearch, yardstick: f64) -> Outlook {
    match (cubes.spent() + cubes.work_left()) / yardstick {
        TOO_GOOD..=WITHIN_REACH if cubes.is_estimate_steady() => Outlook::WithinReach,
        ..=OUT_OF_REACH => Outlook::Open,
        _ => Outlook::OutOfReach,
    }
}
