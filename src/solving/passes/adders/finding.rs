//! The whole search, from the clauses to a plan for the proof.

use tierce_checker::{Formula, Lit};

use super::circuit::{Aig, ModelSearch, Simulation, Translation, recover_gates};
use super::costs;
use super::description::{EqualSums, describe};
use super::facts::Facts;
use super::plan::ChainPlan;
use super::search::{Chain, Odds, Pairs, Rewriter, find_chains, find_pairs};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::ProofSize;
use crate::solving::kernel::Meter;

pub enum Finding {
    Nothing,
    /// One of the simulated patterns satisfies the formula, with these literals.
    Model(Vec<Lit>),
    Equalities(Box<Equalities>),
}

/// Equal outputs, with all that is needed to tell of them and to prove them.
pub struct Equalities {
    pub aig: Aig,
    pub translation: Translation,
    pub facts: Facts,
    pub chains: Vec<ChainPlan>,
    pub size: ProofSize,
    /// Whether the chains seem to have all outputs of the sums.
    pub has_all_pairs: bool,
    pub descriptions: Vec<EqualSums>,
}

/// The search and the proof may each take `memory` bytes. `on_miter` is called once the formula looks like an
/// arithmetic miter.
pub fn find(
    formula: &Formula,
    memory: u64,
    wants_model: bool,
    on_miter: impl FnOnce(),
    mut meter: Meter,
) -> Result<Finding, Stopped> {
    let gates = recover_gates(formula, &mut meter)?;
    let mut aig = Aig::new();
    let most_nodes = (memory / costs::BYTES_PER_NODE) as usize;
    let Some(translation) = Translation::new(formula, gates, &mut aig, most_nodes, &mut meter)? else {
        return Ok(Finding::Nothing);
    };
    meter.spend(aig.size(), costs::FIRST_PATTERNS_PER_NODE)?;
    let simulation = Simulation::new(&aig);
    let mut models = ModelSearch::new(formula, &translation);
    let mut has_model = |simulation: &Simulation| wants_model && models.look_at(simulation);
    let pairs = find_pairs(&aig, &simulation, &translation);
    let odds = pairs.odds(&aig, &simulation);
    if has_model(&simulation) || odds == Odds::None {
        return Ok(models.found.map_or(Finding::Nothing, Finding::Model));
    }
    if odds == Odds::Good {
        on_miter();
    }
    let mut rewriter = Rewriter::new(aig, simulation, meter)?;
    let chains = find_chains(&pairs.likely, &mut has_model, &mut rewriter)?;
    match models.found {
        Some(model) => Ok(Finding::Model(model)),
        None => plan(&chains, &pairs, translation, memory, rewriter),
    }
}

fn plan(
    found: &[Chain],
    pairs: &Pairs,
    translation: Translation,
    memory: u64,
    mut rewriter: Rewriter,
) -> Result<Finding, Stopped> {
    let (mut size, mut chains) = (ProofSize::default(), Vec::new());
    size.count(rewriter.aig.size() as u64 * costs::LEMMAS_PER_NODE + rewriter.facts.lemmas.len() as u64);
    for chain in found {
        chains.push(ChainPlan::new(chain, &rewriter.facts, memory, &mut size, &mut rewriter.meter)?);
    }
    chains.retain(|chain| !chain.columns.is_empty());
    if chains.is_empty() {
        return Ok(Finding::Nothing);
    }
    let proved: usize = chains.iter().map(|chain| chain.columns.len()).sum();
    let still_equal = pairs.likely.iter().filter(|&&[a, b]| rewriter.simulation.seem_equal(a, b)).count();
    let has_all_pairs = !pairs.has_deeper_outputs && proved == still_equal;
    let descriptions = describe(&chains, has_all_pairs, &translation, &mut rewriter)?;
    let Rewriter { aig, facts, .. } = rewriter;
    let equalities = Equalities { aig, translation, facts, chains, size, has_all_pairs, descriptions };
    Ok(Finding::Equalities(Box::new(equalities)))
}
