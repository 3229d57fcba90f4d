//! One attempt at one cube of a folder, which leaves a proof, further cubes or a witness there.

use std::time::Instant;

use serde::Serialize;
use tierce_checker::{Case, Formula, Lit, RefutedCube};

use super::ConquerError;
use crate::formats::cubes::{Address, CubeFolder, FORMULA, FolderError, Leaf};
use crate::formats::dimacs::{Dimacs, ReadOptions};
use crate::solving::engines::cadical::Tuning;
use crate::solving::kernel::{Meter, Ticks, lookahead};
use crate::solving::{Engine, SolveError, SolveOptions, Verdict, lift_model, solve_in_dialect};

/// A cube that is too hard is cut into so many. Each of those may take twice its work, so that a hard core
/// which cutting does not ease is solved in the end.
const PARTS: usize = 8;

#[derive(Serialize)]
pub struct Attempt {
    pub cube: Address,
    pub result: AttemptResult,
    pub seconds: f64,
    /// What the checker has made of the proof, if the cube was refuted.
    #[serde(skip)]
    pub(super) refuted: Option<RefutedCube>,
}

#[derive(PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum AttemptResult {
    Refuted,
    Split,
    Model,
}

/// Returns the options for a case. CaDiCaL alone writes only RUP steps, which can be joined into one proof.
pub fn options_for_cube(most_ticks: Option<Ticks>, options: &SolveOptions) -> SolveOptions {
    let tuning = Tuning { most_ticks, ..Tuning::default() };
    let (stop, stats) = (options.stop.clone(), options.stats.clone());
    SolveOptions {
        engine: Engine::Cdcl,
        new_variables: false,
        tuning,
        stop,
        stats,
        ..SolveOptions::default()
    }
}

pub fn original_formula(folder: &CubeFolder) -> Result<Formula, ConquerError> {
    Ok(Dimacs::read_named(FORMULA, folder.formula()?, &ReadOptions::default())?.formula)
}

/// Returns `None` if the run was stopped. `budget` is the work for a cube that has not been split before.
pub fn attempt(
    folder: &CubeFolder,
    Leaf { address, cube, .. }: &Leaf,
    budget: Ticks,
    options: &SolveOptions,
) -> Result<Option<Attempt>, ConquerError> {
    let started = Instant::now();
    let mut most_ticks = Some(budget.saturating_mul(2u64.saturating_pow(address.level())));
    let (result, refuted) = loop {
        if let Some(result) = decide(folder, cube, &options_for_cube(most_ticks, options))? {
            break result;
        }
        if options.stop.has_fired() {
            return Ok(None);
        }
        match lookahead::split(&folder.map.simplified, cube, PARTS, &mut Meter::new(&options.stop), drop) {
            // A short search decides the cube, so it needs no limit.
            Ok(parts) if parts.len() == 1 => most_ticks = None,
            Ok(parts) => {
                folder.store_split(cube, &parts).map_err(ConquerError::Write)?;
                break (AttemptResult::Split, None);
            }
            Err(_) => return Ok(None),
        }
    };
    Ok(Some(Attempt { cube: address.clone(), result, seconds: started.elapsed().as_secs_f64(), refuted }))
}

fn decide(
    folder: &CubeFolder,
    cube: &[Lit],
    options: &SolveOptions,
) -> Result<Option<(AttemptResult, Option<RefutedCube>)>, ConquerError> {
    let case = Case::new(&folder.map.simplified, cube);
    let unwritten = |error| ConquerError::Write(FolderError::about(folder.proof_name(cube))(error));
    let mut proof = folder.draft_proof(cube).map_err(unwritten)?;
    let outcome = match solve_in_dialect(case.formula(), options, CubeFolder::PROOFS, &mut proof) {
        Err(SolveError::Write(error)) => return Err(unwritten(error)),
        solved => solved?,
    };
    Ok(match outcome.verdict {
        Verdict::Unknown => None,
        Verdict::Unsatisfiable(refutation) => {
            let refuted = case.refuted_by(&refutation).map_err(|fault| SolveError::Internal(fault.into()))?;
            proof.commit_durably().map_err(unwritten)?;
            Some((AttemptResult::Refuted, Some(refuted)))
        }
        Verdict::Satisfiable(model) => {
            let lifted =
                lift_model(&original_formula(folder)?, &folder.map, &model).map_err(ConquerError::Lift)?;
            folder.store_witness(lifted.witness()).map_err(ConquerError::Write)?;
            Some((AttemptResult::Model, None))
        }
    })
}
