//! What the other cores do while CaDiCaL searches: one looks for a model, and the rest work through cubes.
//!
//! Cubes gain much on some formulas and lose much on others, so CaDiCaL keeps its core until the cubes'
//! estimate is within reach of what it has spent itself.
//!
//! Invariant: the winner does not depend on timing. Time is counted in rounds, each a slice of CaDiCaL's work,
//! and each round grants the helpers their shares of it. They may run ahead, but a result counts only once its
//! work has been granted.

use std::sync::Arc;

use tierce_checker::Lit;

use super::costs::{self, SLICE};
use super::cubes::CubeSearch;
use super::model_search::ModelSearch;
use crate::base::stop::Stopped;
use crate::base::text::counted;
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Ticks, Workers};
use crate::solving::technique::Task;

/// A helper is granted less than CaDiCaL does in the same time, so that CaDiCaL seldom waits for it.
const PACE: f64 = 0.8;
/// CaDiCaL gives up its core if each other core's part of all the cubes is at most this many times its own work.
const WITHIN_REACH: f64 = 4.0;
/// Beyond this many times, the cubes get only enough work to keep the estimate up to date.
const OUT_OF_REACH: f64 = 100.0;
/// The estimate is not believed if more than this part of the cubes' work has gone into leaves that failed.
const MOST_WASTE: f64 = 0.4;
/// The parts of a core that go to cubes which are out of reach, and to the search for a model if there is
/// just one spare core and the cubes are not.
const TRICKLE_FOR_CUBES: f64 = 0.25;
const TRICKLE_FOR_MODEL: f64 = 0.1;
/// The search for a model may run so far ahead of what it has been granted.
const LEAD: Ticks = 4 * SLICE;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outlook {
    /// The formula has not resisted for long enough.
    NoCubes,
    OutOfReach,
    Open,
    WithinReach,
}

pub struct Helpers {
    // The fields are dropped in this order, so the jobs end first.
    workers: Workers,
    spare_cores: usize,
    model_search: Arc<ModelSearch>,
    granted_to_model: Ticks,
    cubes: Option<CubeSearch>,
    granted_to_cubes: Ticks,
    outlook: Outlook,
}

/// A helper's verdict, and how it was reached.
pub type Won = (Unchecked, String);

impl Helpers {
    /// Returns `None` if no core is spare, if a limit on CaDiCaL's search must hold, or if the formula is too large.
    pub fn start(Task { problem, options, stop, .. }: Task<'_>) -> Option<Helpers> {
        let spare_cores = (options.jobs.get() - 1).min(costs::most_helpers(problem, options.table_memory));
        if spare_cores == 0 || options.tuning.has_limit() {
            return None;
        }
        let workers = Workers::new(spare_cores, stop);
        let model_search =
            Arc::new(ModelSearch::new(problem, &options.tuning, &options.stats, &workers.stop));
        let outlook = Outlook::NoCubes;
        let mut helpers = Helpers {
            workers,
            spare_cores,
            model_search,
            granted_to_model: 0,
            cubes: None,
            granted_to_cubes: 0,
            outlook,
        };
        helpers.grant_to_model(0);
        Some(helpers)
    }

    pub fn has_all_cores(&self) -> bool {
        self.outlook == Outlook::WithinReach
    }

    /// Plays one round, in which CaDiCaL has reached `searched` ticks. Cubes start only once they can be given the
    /// `proof`.
    pub fn round(
        &mut self,
        task: Task<'_>,
        searched: Ticks,
        proof: Option<&mut Proof>,
    ) -> Result<Option<Won>, Stopped> {
        if self.cubes.is_none() && proof.is_some() && searched >= costs::work_before_cubes(task.problem) {
            self.cubes = Some(CubeSearch::new(task.problem, self.spare_cores + 1, &task.options.stats));
        }
        self.outlook =
            self.cubes.as_ref().map_or(Outlook::NoCubes, |cubes| outlook(cubes, searched, self.spare_cores));
        let [for_model, for_cubes] = self.shares().map(|cores| (cores * PACE * SLICE as f64) as Ticks);
        self.grant_to_model(for_model);
        self.granted_to_cubes += for_cubes;
        if let Some((cubes, proof)) = self.cubes.as_mut().zip(proof) {
            cubes.start_dives(&self.workers);
            // With a whole budget granted beyond what has been taken, the next dive has probably ended.
            while cubes.spent + cubes.budget <= self.granted_to_cubes {
                if let Some(verdict) = cubes.take_dive(&self.workers, proof)? {
                    let is_model = matches!(verdict, Unchecked::Satisfiable(_));
                    let how = if is_model {
                        "in a cube".into()
                    } else {
                        format!("in {}", counted(cubes.refuted(), "cube"))
                    };
                    return Ok(Some(
                        if is_model { self.earlier_model()? } else { None }.unwrap_or((verdict, how)),
                    ));
                }
                task.options.progress.detail(format!("{} refuted", counted(cubes.refuted(), "cube")));
            }
        }
        Ok(self.model_search.found_within(self.granted_to_model).map(as_won))
    }

    /// Returns what the search for a model finds with the work that it has been granted. Anyone else's model
    /// counts only after this has been asked.
    pub fn earlier_model(&self) -> Result<Option<Won>, Stopped> {
        self.model_search.advance_to(self.granted_to_model)?;
        Ok(self.model_search.found_within(self.granted_to_model).map(as_won))
    }

    /// Returns the cores for the search for a model, and those for the cubes.
    fn shares(&self) -> [f64; 2] {
        let spare = self.spare_cores as f64;
        let for_model = if self.spare_cores > 1 { 1.0 } else { TRICKLE_FOR_MODEL };
        match self.outlook {
            Outlook::NoCubes => [1.0, 0.0],
            Outlook::OutOfReach => [(spare - TRICKLE_FOR_CUBES).min(1.0), TRICKLE_FOR_CUBES],
            Outlook::Open => [for_model, spare - for_model],
            Outlook::WithinReach => [for_model, spare + 1.0 - for_model],
        }
    }

    fn grant_to_model(&mut self, ticks: Ticks) {
        self.granted_to_model += ticks;
        let (search, target) = (Arc::clone(&self.model_search), self.granted_to_model + LEAD);
        drop(self.workers.submit(move || search.advance_to(target)));
    }
}

fn outlook(cubes: &CubeSearch, searched: Ticks, spare_cores: usize) -> Outlook {
    let Some(left) = cubes.work_left() else { return Outlook::Open };
    let factor = (cubes.spent as f64 + left) / (spare_cores as f64 * searched as f64);
    if std::env::var_os("TRACE").is_some() && searched / SLICE % 25 == 0 {
        eprintln!(
            "main {:.1} spent {:.1} wasted {:.1} left {:.1} cubes {} factor {factor:.1}",
            searched as f64 / 1e9,
            cubes.spent as f64 / 1e9,
            cubes.wasted as f64 / 1e9,
            left / 1e9,
            cubes.refuted()
        );
    }
    match factor {
        ..=WITHIN_REACH if cubes.wasted as f64 <= MOST_WASTE * cubes.spent as f64 => Outlook::WithinReach,
        ..=OUT_OF_REACH => Outlook::Open,
        _ => Outlook::OutOfReach,
    }
}

fn as_won(model: Vec<Lit>) -> Won {
    (Unchecked::Satisfiable(model), "tuned for a model".into())
}
