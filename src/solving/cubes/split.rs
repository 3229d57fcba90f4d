//! Preprocessing a formula, and cutting what is left into cubes.

use tierce_checker::{Formula, negations};

use crate::base::cnf::sorted_set;
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::{Map, ProofWriter};
use crate::formats::cubes::{CoverError, Cube, gaps};
use crate::solving::kernel::lookahead;
use crate::solving::{Discoveries, SolveError, SolveOptions, preprocess};

pub enum Cutting {
    /// Lookahead makes at most so many cubes.
    Parts(usize),
    /// The cubes are the user's. Their variables are frozen, and any gaps between them become further cubes.
    Given(Vec<Cube>),
}

pub struct Split {
    pub map: Map,
    pub derivation: Vec<u8>,
    pub discoveries: Discoveries,
    pub cubes: Vec<Cube>,
    /// The number of the last cubes that fill the gaps between the user's.
    pub gaps: usize,
}

pub enum SplitError {
    Stopped,
    /// The user's cubes overlap so that showing their cover would take far longer than reading them.
    Irregular,
    Solve(SolveError),
}

impl From<Stopped> for SplitError {
    fn from(_: Stopped) -> SplitError {
        SplitError::Stopped
    }
}

pub fn split(formula: &Formula, mut cutting: Cutting, options: &SolveOptions) -> Result<Split, SplitError> {
    let (mut frozen, mut gaps) = (Vec::new(), 0);
    if let Cutting::Given(cubes) = &mut cutting {
        frozen = sorted_set(cubes.iter().flatten().map(|lit| lit.var()));
        gaps = fill_gaps(cubes, &options.stop)?;
    }
    options.progress.begin("simplifying");
    let mut derivation = Vec::new();
    let mut writer = ProofWriter::new(&mut derivation, Map::DERIVATION, formula.clause_count());
    let simplified = preprocess(formula, &frozen, false, options, &mut writer).map_err(SplitError::Solve)?;
    let (map, discoveries) = simplified.ok_or(Stopped)?;
    options.progress.begin("cutting");
    let cubes = match cutting {
        Cutting::Given(cubes) => cubes,
        Cutting::Parts(parts) => {
            let meter = &mut options.stats.meter("lookahead", &options.stop);
            let report = |made| options.progress.detail(format!("{made} of {parts} cubes"));
            options
                .stats
                .timed("lookahead", || lookahead::split(&map.simplified, &[], parts, meter, report))?
        }
    };
    Ok(Split { map, derivation, discoveries, cubes, gaps })
}

/// Returns how many cubes were added. The second round tries the very cover that `check` will have to prove.
fn fill_gaps(cubes: &mut Vec<Cube>, stop: &Stop) -> Result<usize, SplitError> {
    let given = cubes.len();
    loop {
        match gaps(&negations(cubes.iter().map(Vec::as_slice)), stop) {
            Ok(found) if found.is_empty() => return Ok(cubes.len() - given),
            Ok(found) => cubes.extend(found),
            Err(CoverError::Stopped) => return Err(SplitError::Stopped),
            Err(_) => return Err(SplitError::Irregular),
        }
    }
}
