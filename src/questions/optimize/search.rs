//! The core-guided search OLL, with the refinements that the solver RC2 and its successors have made usual.
//!
//! The search assumes that no weighted literal is true. A core is a set of them of which one must be. It gives
//! its least weight to a counter, whose first output is then proved true, and so raises the lower bound. The
//! second output is a weighted literal like any other, and brings in the third once it is in a core.
//!
//! - Stratification: only literals of a high weight are assumed, until those have a model.
//! - Weight-aware core extraction: new outputs wait until the other literals have a model.
//! - Minimising: each literal of a core is left out in turn, for a short search.
//! - Exhaustion: the outputs of a new counter are proved true for as long as a short search can.
//! - At-most-one constraints: see [`cliques`](super::cliques).
//!
//! Invariant: an output that is not yet defined follows one that still has all its weight. So a model in which
//! only the proved literals have any weight costs just the lower bound.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Extended, Fault, Lit, LowerBound, SoftClauses};

use super::cliques;
use crate::base::cnf::sorted_set;
use crate::checking::Model;
use crate::formats::certificate::extension::ExtensionStep;
use crate::questions::explain::look_for_sums;
use crate::solving::engines::sums::SumSearchResult;
use crate::solving::kernel::Subproblem;
use crate::solving::{Answer, Attempt, Halt, LemmaProver, SolveOptions};

/// A search for a smaller core, or for one more output that is true, gets this many conflicts.
const FEW_CONFLICTS: u64 = 1000;
/// After this many conflicts on one question, the search looks for a parity or counting argument.
const FIRST_PATIENCE: u64 = 20_000;
/// Each model that minimising finds takes a pass over the clauses. A core may cost this many clauses so.
const MOST_CLAUSES_FOR_MINIMISING: usize = 50_000_000;

pub struct CoreSearch<'a, 'p> {
    prover: &'a mut LemmaProver<'p, LowerBound>,
    soft: &'a SoftClauses,
    options: &'a SolveOptions,
    improved: &'a mut dyn FnMut(u128),
    best: Option<(u128, Model)>,
    /// The weight of the literals that have been proved true.
    lower: u128,
    /// The weighted literals, of which `drop_settled` leaves those that have not been proved true.
    open: Vec<Lit>,
    /// The literals that have been proved true since `drop_settled`.
    proved: FxHashSet<Lit>,
    /// The outputs that join `open` after the next model.
    waiting: Vec<Lit>,
    /// For the last output so far of each counter, the counter and the number of outputs that may follow.
    last_outputs: FxHashMap<Lit, (usize, usize)>,
    patience: u64,
}

impl<'a, 'p> CoreSearch<'a, 'p> {
    pub fn new(
        prover: &'a mut LemmaProver<'p, LowerBound>,
        soft: &'a SoftClauses,
        options: &'a SolveOptions,
        improved: &'a mut dyn FnMut(u128),
    ) -> Self {
        let open = sorted_set(prover.subject.weighted());
        for &lit in &open {
            prover.freeze(lit);
        }
        let (best, lower, proved, waiting, last_outputs) = Default::default();
        let patience = FIRST_PATIENCE;
        CoreSearch {
            prover,
            soft,
            options,
            improved,
            best,
            lower,
            open,
            proved,
            waiting,
            last_outputs,
            patience,
        }
    }

    pub fn into_best(self) -> Option<Model> {
        self.best.map(|(_, model)| model)
    }

    /// Ends when the best model meets the lower bound, or the empty clause has been proved.
    pub fn run(&mut self) -> Result<(), Halt> {
        let Some(model) = self.first_model()? else { return Ok(()) };
        let found = cliques::find(&self.prover.subject, &self.open, &model, &self.options.stop)?;
        self.note(model);
        for clique in found {
            self.relax_clique(&clique)?;
        }
        self.open.append(&mut self.waiting);
        self.drop_settled();
        let mut level = self.level_below(u128::MAX).unwrap_or(1);
        while self.best.as_ref().is_some_and(|&(cost, _)| cost > self.lower) {
            self.drop_settled();
            let assumed = Vec::from_iter(self.open.iter().copied().filter(|&lit| self.weight(lit) >= level));
            match self.core_among(&assumed)? {
                Some(core) => {
                    let core = self.minimised(core)?;
                    self.relax(&core)?;
                }
                None if !self.waiting.is_empty() => self.open.append(&mut self.waiting),
                None => match self.level_below(level) {
                    Some(lower) => level = lower,
                    None => break,
                },
            }
        }
        Ok(())
    }

    fn drop_settled(&mut self) {
        let proved = std::mem::take(&mut self.proved);
        self.open.retain(|lit| self.prover.subject.weight(*lit) > 0 && !proved.contains(lit));
    }

    fn weight(&self, lit: Lit) -> u128 {
        self.prover.subject.weight(lit)
    }

    /// Returns the least weight of the next stratum, which reaches down to half of its greatest weight.
    fn level_below(&self, level: u128) -> Option<u128> {
        let weights = self.open.iter().map(|&lit| self.weight(lit));
        Some(weights.filter(|&weight| 0 < weight && weight < level).max()? / 2 + 1)
    }

    /// Returns `None` once the hard clauses are refuted.
    fn first_model(&mut self) -> Result<Option<Model>, Halt> {
        self.prefer_cheap(true);
        let attempt = self.prover.prove_patiently(&[], FIRST_PATIENCE)?;
        self.prefer_cheap(false);
        Ok(if let Attempt::Countered(model) = attempt { Some(model) } else { None })
    }

    fn prefer_cheap(&mut self, is_preferred: bool) {
        for &lit in &self.open {
            self.prover.prefer(!lit, is_preferred);
        }
    }

    fn note(&mut self, model: Model) {
        let cost = model.cost(self.soft);
        if self.best.as_ref().is_none_or(|&(best, _)| cost < best) {
            (self.improved)(cost);
            self.best = Some((cost, model));
            self.show_bounds();
        }
    }

    fn show_bounds(&self) {
        let upper = self.best.as_ref().map_or(0, |&(cost, _)| cost);
        self.options.progress.detail(format!("the least cost is from {} to {upper}", self.lower));
    }

    /// Asks for a model in which the literals are all false, and takes note of it. The result is `None` if so
    /// many conflicts are not enough, and has a core if there is no such model.
    fn try_for_core(&mut self, lits: &[Lit], conflicts: u64) -> Result<Option<Option<Vec<Lit>>>, Halt> {
        Ok(match self.prover.ask(&negated(lits), conflicts)? {
            Answer::Satisfiable(model) => {
                self.note(model);
                Some(None)
            }
            Answer::Unsatisfiable(refuted) => Some(Some(negated(refuted.cube()))),
            Answer::Unknown => None,
        })
    }

    /// Returns some of the literals of which one is true in every model, or `None` if all can be false.
    fn core_among(&mut self, lits: &[Lit]) -> Result<Option<Vec<Lit>>, Halt> {
        if let Some(found) = self.try_for_core(lits, self.patience)? {
            return Ok(found);
        }
        let by_sums = self.core_by_sums(lits)?;
        if by_sums.is_none() {
            self.patience = self.patience.saturating_mul(2);
            if let Some(found) = self.try_for_core(lits, u64::MAX)? {
                return Ok(found);
            }
        }
        let core = by_sums.unwrap_or_else(|| lits.to_vec());
        let Some(model) = self.prover.prove_afresh(&core)? else { return Ok(Some(core)) };
        self.note(model);
        Ok(None)
    }

    /// Looks for a parity or counting argument by which the literals cannot all be false.
    fn core_by_sums(&self, lits: &[Lit]) -> Result<Option<Vec<Lit>>, Halt> {
        let mut assuming = self.prover.subject.formula().clone();
        let first_unit = assuming.clause_count();
        for &lit in lits {
            assuming.add_clause([!lit]);
        }
        let SumSearchResult::Contradiction(found) =
            look_for_sums(&Subproblem::of(&assuming), &self.options.stop)?
        else {
            return Ok(None);
        };
        let used = found.argument.clauses().into_iter().filter_map(|index| index.checked_sub(first_unit));
        Ok(Some(used.map(|nth| lits[nth]).collect()))
    }

    /// The lightest literals are left out first, since the least weight in a core is all that it gains.
    fn minimised(&mut self, mut core: Vec<Lit>) -> Result<Vec<Lit>, Halt> {
        core.sort_by_key(|&lit| Reverse(self.weight(lit)));
        let mut needed = FxHashSet::default();
        for _ in 0..MOST_CLAUSES_FOR_MINIMISING / self.prover.subject.formula().clause_count().max(1) {
            let untried = core.iter().rposition(|lit| !needed.contains(lit));
            let Some(untried) = untried.filter(|_| core.len() > 1) else { break };
            match self.try_for_core(&[&core[..untried], &core[untried + 1..]].concat(), FEW_CONFLICTS)? {
                Some(Some(smaller)) => core = smaller,
                _ => drop(needed.insert(core[untried])),
            }
        }
        Ok(core)
    }

    fn relax(&mut self, core: &[Lit]) -> Result<(), Halt> {
        let mut output = if let [only] = *core { only } else { self.count(core)? };
        self.require(output)?;
        if core.len() > 1 {
            for &lit in core {
                let next = self.output_after(lit)?;
                self.waiting.extend(next);
            }
        }
        while let Some(next) = self.output_after(output)? {
            match self.prover.prove(&[next], FEW_CONFLICTS)? {
                Attempt::Proved => self.take_as_true(next),
                failed => {
                    if let Attempt::Countered(model) = failed {
                        self.note(model);
                    }
                    self.waiting.push(next);
                    break;
                }
            }
            output = next;
        }
        Ok(())
    }

    /// At most one of the literals is false, and the heaviest comes first. Each is counted together with the
    /// conjunction of those before it, and one of those two is true.
    fn relax_clique(&mut self, clique: &[Lit]) -> Result<(), Halt> {
        let mut all = clique[0];
        for &lit in &clique[1..] {
            let either = self.count(&[all, lit])?;
            self.require(either)?;
            all = self.output_after(either)?.ok_or(Fault::NoOutput)?;
            self.waiting.push(all);
        }
        Ok(())
    }

    /// Gives a new counter the least weight of the inputs, and returns its first output.
    fn count(&mut self, inputs: &[Lit]) -> Result<Lit, Halt> {
        let weight = inputs.iter().map(|&lit| self.weight(lit)).min().ok_or(Fault::NoOutput)?;
        let counter = self.prover.subject.add_counter(weight, inputs)?;
        self.prover.record(&ExtensionStep::Counter { weight, inputs: inputs.to_vec() })?;
        self.define_output(counter, inputs.len())
    }

    /// Defines the output that follows this literal, if it is the last of a counter that has more.
    fn output_after(&mut self, lit: Lit) -> Result<Option<Lit>, Halt> {
        let following = self.last_outputs.remove(&lit).filter(|&(_, left)| left > 0);
        following.map(|(counter, left)| self.define_output(counter, left)).transpose()
    }

    fn define_output(&mut self, counter: usize, left: usize) -> Result<Lit, Halt> {
        let output = self.prover.subject.define_output(counter)?;
        self.prover.record(&ExtensionStep::Output(counter))?;
        self.prover.freeze(output);
        self.last_outputs.insert(output, (counter, left - 1));
        Ok(output)
    }

    /// Proves a literal that is known to be true in every model.
    fn require(&mut self, lit: Lit) -> Result<(), Halt> {
        let Attempt::Proved = self.prover.prove_patiently(&[lit], u64::MAX)? else {
            return Err(Fault::NoConflict.into());
        };
        self.take_as_true(lit);
        Ok(())
    }

    fn take_as_true(&mut self, lit: Lit) {
        self.lower += self.weight(lit);
        self.proved.insert(lit);
        self.show_bounds();
    }
}

fn negated(lits: &[Lit]) -> Vec<Lit> {
    lits.iter().map(|&lit| !lit).collect()
}
