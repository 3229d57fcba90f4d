//! Estimating the work of all the cubes from a sample. The estimate goes by the clock, and decides nothing.

use std::time::Instant;

use serde::Serialize;
use tierce_checker::{Case, Formula, Lit};

use super::attempt::options_for_cube;
use crate::base::pool::{WorkerPool, scattered};
use crate::formats::cubes::Cube;
use crate::solving::kernel::{Meter, Ticks, lookahead};
use crate::solving::{SolveError, SolveOptions, Verdict, costs, solve};

const SAMPLES: usize = 16;
/// A cube of the sample gets this much work, besides loading it.
const BUDGET: Ticks = 1_000_000_000;
/// One that needs more is cut into so many parts, of which one stands for all, at most `MOST_CUTS` times.
const PARTS: usize = 16;
const MOST_CUTS: u32 = 3;

#[derive(Serialize)]
pub struct Estimate {
    pub samples: usize,
    /// The time on one core for all the cubes.
    pub seconds: f64,
    /// Whether a part of the sample stayed undecided, so that the work may be far more.
    pub is_lower_bound: bool,
    /// Whether the sample has a model, which ends the work early.
    pub has_model: bool,
}

pub fn estimate(formula: &Formula, cubes: &[Cube], options: &SolveOptions) -> Result<Estimate, SolveError> {
    options.progress.begin("sampling");
    let sample: Vec<_> = scattered(cubes.iter()).into_iter().take(SAMPLES).enumerate().collect();
    let (samples, pool) = (sample.len(), WorkerPool::new(options.jobs.get(), "cube"));
    let time = |(turn, cube): (usize, &Cube)| time_of(formula, cube, turn, MOST_CUTS, options);
    let times = pool.try_map(sample, time, || options.progress.detail(pool.describe()))?;
    Ok(Estimate {
        samples,
        seconds: times.iter().map(|(seconds, _)| seconds).sum::<f64>() * cubes.len() as f64 / samples as f64,
        is_lower_bound: times.iter().any(|(_, verdict)| matches!(verdict, Verdict::Unknown)),
        has_model: times.iter().any(|(_, verdict)| matches!(verdict, Verdict::Satisfiable(_))),
    })
}

/// Returns the likely seconds for a cube, and the verdict on the last part that was tried. `turn` picks the
/// parts.
fn time_of(
    formula: &Formula,
    cube: &[Lit],
    turn: usize,
    cuts_left: u32,
    options: &SolveOptions,
) -> Result<(f64, Verdict), SolveError> {
    let started = Instant::now();
    let limited = options_for_cube(Some(BUDGET + costs::head_start(formula)), options);
    let verdict = solve(Case::new(formula, cube).formula(), &limited)?.verdict;
    let seconds = started.elapsed().as_secs_f64();
    if matches!(verdict, Verdict::Unknown)
        && cuts_left > 0
        && let Ok(parts) = lookahead::split(formula, cube, PARTS, &mut Meter::new(&options.stop), drop)
    {
        let (of_part, verdict) =
            time_of(formula, &parts[turn % parts.len()], 7 * turn + 5, cuts_left - 1, options)?;
        return Ok((seconds.max(of_part * parts.len() as f64), verdict));
    }
    Ok((seconds, verdict))
}
