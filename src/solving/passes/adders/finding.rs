//! The whole search, from the clauses to a plan for the proof.

use tierce_checker::{Formula, Lit};

use super::circuit::{Aig, ModelSearch, Simulation, Translation, recover_gates};
use super::costs;
use super::description::{EqualSums, describe};
use super::facts::Facts;
use super::plan::ChainPlan;
use super::search::{Pairs, Rewriter, find_chains, find_pairs};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::ProofSize;
use crate::solving::kernel::Meter;

/// A single column is no sum, and SAT sweeping proves its pair as well.
const FEWEST_COLUMNS: usize = 2;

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
    let Pairs { likely: pairs, has_deeper_outputs } = find_pairs(&aig, &simulation, &translation);
    let is_of_sums = |pair: &&[Lit; 2]| pair.iter().any(|lit| aig.cuts.is_sum(lit.var()));
    if has_model(&simulation) || pairs.iter().filter(is_of_sums).count() < FEWEST_COLUMNS {
        return Ok(models.found.map_or(Finding::Nothing, Finding::Model));
    }
    if aig.nodes().filter(|&node| aig.cuts.is_sum(node)).count() * costs::MOST_NODES_PER_ADDER >= aig.size() {
        on_miter();
    }
    let mut rewriter = Rewriter::new(aig, simulation, meter)?;
    let found = find_chains(&pairs, &mut has_model, &mut rewriter)?;
    if let Some(model) = models.found {
        return Ok(Finding::Model(model));
    }
    let (mut size, mut chains) = (ProofSize::default(), Vec::new());
    size.count(rewriter.aig.size() as u64 * costs::LEMMAS_PER_NODE + rewriter.facts.lemmas.len() as u64);
    for chain in found.iter().filter(|chain| chain.len() >= FEWEST_COLUMNS) {
        chains.push(ChainPlan::new(chain, &rewriter.facts, memory, &mut size, &mut rewriter.meter)?);
    }
    chains.retain(|chain| chain.columns.len() >= FEWEST_COLUMNS);
    if chains.is_empty() {
        return Ok(Finding::Nothing);
    }
    let still_equal = pairs.iter().filter(|&&[a, b]| rewriter.simulation.seem_equal(a, b)).count();
    let has_all_pairs =
        !has_deeper_outputs && chains.iter().map(|chain| chain.columns.len()).sum::<usize>() == still_equal;
    let descriptions = describe(&chains, has_all_pairs, &translation, &mut rewriter)?;
    let Rewriter { aig, facts, .. } = rewriter;
    Ok(Finding::Equalities(Box::new(Equalities {
        aig,
        translation,
        facts,
        chains,
        size,
        has_all_pairs,
        descriptions,
    })))
}
