//! Unsatisfiable cores: taking one from the proof of a verdict, and making it minimal. Clauses that slide
//! give a MUS in linear time, and any others go to [`mus`](super::mus).

use tierce_checker::{Formula, Lit, Var};

use super::chain::Chain;
use super::costs::{FEWEST_CLAUSES_TO_ARGUE, TIME_FOR_CHECKING};
use super::deletion::{Effort, look_for_sums};
use super::mus::{Minimality, shrink};
use super::trace::ProofTrace;
use crate::base::stop::Stop;
use crate::checking::check_model;
use crate::solving::engines::sums::{Argument, SumSearchResult};
use crate::solving::engines::triplet::{self, Order};
use crate::solving::kernel::Subproblem;
use crate::solving::{self, SolveError, SolveOptions, Verdict};

/// Clauses that have been checked to be unsatisfiable together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    /// The indices of the clauses, ascending.
    pub clauses: Vec<usize>,
    pub minimality: Minimality,
    /// A parity or counting argument for the conflict, if one is known. It may rest on further clauses, if
    /// that makes it plainer.
    pub argument: Option<Argument>,
    /// How to test parts of the formula. If the verdict took a sum, a symmetry or adders, CaDiCaL may never
    /// answer.
    pub(super) effort: Effort,
    /// The steps to the conflict, if unit propagation alone refutes the formula. They use only the core's
    /// clauses if propagation refutes those too.
    pub chain: Option<Chain>,
}

/// A checked verdict, and a core if the formula is unsatisfiable.
pub type Decision = (Verdict, Option<Core>);

/// Decides the formula. The core has the clauses that the proof uses.
pub fn decide(formula: &Formula, options: &SolveOptions) -> Result<Decision, SolveError> {
    if let Some(decision) = by_propagation(formula, &options.stop)? {
        return Ok(decision);
    }
    let mut trace = ProofTrace::default();
    let outcome = solving::decide(formula, options, Some(&mut trace))?;
    let core = matches!(outcome.verdict, Verdict::Unsatisfiable(_)).then(|| {
        let argument = outcome.argument().cloned();
        // An argument is preferred, since a long proof has no trace. But it names no clauses after
        // simplifying.
        let named = argument.as_ref().map(Argument::clauses).filter(|clauses| !clauses.is_empty());
        let mut clauses = named.unwrap_or_else(|| trace.used_inputs(formula.clause_count()));
        let has_adders = !outcome.discoveries().equal_sums.is_empty();
        if has_adders {
            clauses = with_whole_gates(formula, &clauses);
        }
        // Symmetry may only have been quicker than a sum, which explains more and also holds for parts.
        let is_symmetric = !outcome.discoveries().symmetries.is_empty();
        let argument =
            argument.or_else(|| is_symmetric.then(|| argument_about(formula, &clauses, &options.stop))?);
        let effort = match argument {
            Some(_) => Effort::WithSums,
            None if is_symmetric || has_adders => Effort::Bounded,
            None => Effort::Unlimited,
        };
        Core { effort, argument, ..Core::of(clauses) }
    });
    Ok((outcome.verdict, core))
}

/// Returns all clauses over the variables of these. A proof may skip a clause of a gate, but without it the
/// adders could not be found again, and the user could not confirm the core.
fn with_whole_gates(formula: &Formula, clauses: &[usize]) -> Vec<usize> {
    let variables = formula.subset(clauses).used_variables();
    let is_within =
        |index: &usize| formula.clause(*index).iter().all(|lit| variables.binary_search(&lit.var()).is_ok());
    (0..formula.clause_count()).filter(is_within).collect()
}

/// Decides the formula if unit propagation alone refutes it.
pub fn by_propagation(formula: &Formula, stop: &Stop) -> Result<Option<Decision>, SolveError> {
    let Some(chain) = Chain::to_conflict(formula) else { return Ok(None) };
    by_core(formula, Core { chain: Some(chain.clone()), ..Core::of(chain.clauses()) }, stop)
}

/// Decides the formula by refuting a supposed core. Returns `None` if that has a model, or the time runs out.
pub fn by_core(formula: &Formula, core: Core, stop: &Stop) -> Result<Option<Decision>, SolveError> {
    let subset = Subproblem::of_clauses(formula, &core.clauses);
    let verdict = solving::solve(&subset, &SolveOptions::until(stop))?.verdict;
    Ok(matches!(verdict, Verdict::Unsatisfiable(_)).then_some((verdict, Some(core))))
}

/// Decides the formula if the checker accepts these values as a model.
pub fn by_values(formula: &Formula, mut value: impl FnMut(Var) -> bool) -> Option<Decision> {
    let lits: Vec<Lit> = formula.used_variables().into_iter().map(|var| var.lit(value(var))).collect();
    Some((Verdict::Satisfiable(check_model(formula, &lits).ok()?), None))
}

impl Core {
    pub(super) fn of(clauses: Vec<usize>) -> Core {
        Core {
            clauses,
            minimality: Minimality::Unfinished,
            argument: None,
            effort: Effort::Unlimited,
            chain: None,
        }
    }

    pub fn is_minimal(&self) -> bool {
        self.minimality == Minimality::Minimal
    }

    /// Returns a core within this one, as small as time allows. Some time is kept for checking it.
    pub fn minimised(self, formula: &Formula, stop: &Stop) -> Result<Core, SolveError> {
        if self.minimality != Minimality::Unfinished {
            return Ok(self);
        }
        let subset = formula.subset(&self.clauses);
        let dense = Subproblem::of(&subset);
        let searching = stop.sparing(TIME_FOR_CHECKING);
        let by_tiers = triplet::minimal_core(&dense, &Order::of_numbering(&dense))
            .or_else(|| triplet::minimal_core(&dense, &triplet::find_order(&dense, &searching).ok()??));
        let by_deletion = || shrink(&dense, 0, self.effort, &searching);
        let (kept, minimality) = by_tiers.map_or_else(by_deletion, |all| (all, Minimality::Minimal));
        if kept.len() < self.clauses.len() && by_core(&subset, Core::of(kept.clone()), stop)?.is_none() {
            return Ok(self);
        }
        let clauses: Vec<usize> = kept.iter().map(|&index| self.clauses[index]).collect();
        let chain = Chain::to_conflict(&subset.subset(&kept));
        let chain = chain.map(|chain| chain.translated(|index| clauses[index])).or(self.chain);
        let argument = match self.argument {
            Some(argument) if argument.clauses() == clauses => Some(argument),
            None if clauses.len() < FEWEST_CLAUSES_TO_ARGUE || chain.is_some() => None,
            // A minimal core may cut the user's constraints into pieces, and its own argument then has many.
            earlier => {
                let both = earlier.into_iter().chain(argument_about(formula, &clauses, stop));
                both.min_by_key(|argument| (argument.parts.is_empty(), argument.constraints))
            }
        };
        Ok(Core { clauses, minimality, argument, chain, ..self })
    }

    /// Returns the same core in another formula, if `moved` finds all its clauses there.
    pub fn moved(&self, moved: impl Fn(usize) -> Option<usize>) -> Option<Core> {
        let mut clauses: Vec<usize> =
            self.clauses.iter().map(|&index| moved(index)).collect::<Option<_>>()?;
        clauses.sort_unstable();
        clauses.dedup();
        let has_all = |clauses: Vec<usize>| clauses.into_iter().all(|index| moved(index).is_some());
        let known = |index: usize| moved(index).unwrap_or(index);
        let argument = self.argument.clone().filter(|argument| has_all(argument.clauses()));
        let argument = argument.map(|argument| argument.translated(known, |var| var));
        let chain = self.chain.clone().filter(|chain| has_all(chain.clauses()));
        let chain = chain.map(|chain| chain.translated(known));
        Some(Core { clauses, argument, chain, ..*self })
    }
}

fn argument_about(formula: &Formula, clauses: &[usize], stop: &Stop) -> Option<Argument> {
    let core = Subproblem::of_clauses(formula, clauses);
    let Ok(SumSearchResult::Contradiction(found)) = look_for_sums(&core, stop) else { return None };
    Some(found.argument.translated(|index| clauses[index], |var| core.origin.var(var)))
}
