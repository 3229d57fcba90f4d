//! Checking a lower bound on the cost of a MaxSAT problem, by the reformulation that core-guided solvers
//! make (the algorithm OLL). The cost of a model is the weight of the soft clauses that it makes false.
//!
//! The hard clauses are [extended](crate::extension). Each soft clause gets a literal that is defined to be
//! true when the clause is false, and that literal gets the clause's weight. A counter takes the same weight
//! from each of its inputs, and gives it to each of its outputs. The nth output is defined to be true when at
//! least n inputs are, so as many outputs as inputs are true.
//!
//! Invariant: a model costs at least the weights of the literals that its extension makes true. That holds
//! at the start, and a counter changes no such sum except by the outputs that it leaves undefined.
//!
//! A unit clause of the extended formula is true in every such extension. So the weights of the units add up
//! to a lower bound. No counter raises the total weight, which is below 2^96, so nothing overflows.

use rustc_hash::FxHashMap;

use crate::extension::units;
use crate::{Extended, Extension, Fault, Formula, Lit, Model};

/// The clauses of a MaxSAT problem that a model may make false, each at the cost of its weight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SoftClauses {
    clauses: Formula,
    weights: Vec<u64>,
}

impl SoftClauses {
    pub fn add(&mut self, weight: u64, clause: impl IntoIterator<Item = Lit>) {
        self.clauses.add_clause(clause);
        self.weights.push(weight);
    }

    pub fn clauses(&self) -> &Formula {
        &self.clauses
    }

    pub fn iter(&self) -> impl Iterator<Item = (u64, &[Lit])> {
        self.weights.iter().copied().zip(self.clauses.clauses())
    }

    pub fn cost(&self, model: &Model) -> u128 {
        let is_false = |clause: &[Lit]| clause.iter().all(|lit| model.value(lit.var()) != lit.is_positive());
        self.iter().filter(|(_, clause)| is_false(clause)).map(|(weight, _)| u128::from(weight)).sum()
    }
}

pub struct LowerBound {
    formula: Formula,
    weights: FxHashMap<Lit, u128>,
    /// The weight and the tree of each counter.
    counters: Vec<(u128, Totalizer)>,
}

/// A node of a counter's tree. A leaf has its input as its one output.
struct Totalizer {
    inputs: usize,
    outputs: Vec<Lit>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl LowerBound {
    /// A soft unit clause has its own negation as its literal. Any other soft clause gets a new variable, and
    /// is added to the formula with that variable at its end.
    pub fn new(hard: &Formula, soft: &SoftClauses) -> Result<LowerBound, Fault> {
        let mut bound =
            LowerBound { formula: hard.clone(), weights: FxHashMap::default(), counters: Vec::new() };
        bound.formula.declare_count(soft.clauses.variable_count());
        for (weight, clause) in soft.iter() {
            let lit = if let [unit] = *clause { !unit } else { bound.extension().new_variable()? };
            if clause.len() != 1 {
                bound.formula.add_clause(clause.iter().copied().chain([lit]));
            }
            *bound.weights.entry(lit).or_default() += u128::from(weight);
        }
        Ok(bound)
    }

    pub fn weight(&self, lit: Lit) -> u128 {
        self.weights.get(&lit).copied().unwrap_or(0)
    }

    /// Returns the literals that have a weight, in no particular order.
    pub fn weighted(&self) -> impl Iterator<Item = Lit> {
        self.weights.iter().filter(|(_, weight)| **weight > 0).map(|(&lit, _)| lit)
    }

    /// Returns the index of a new counter, which has no output yet. If an input lacks the weight, the inputs
    /// before it lose theirs for nothing, which keeps the invariant.
    pub fn add_counter(&mut self, weight: u128, inputs: &[Lit]) -> Result<usize, Fault> {
        self.extension().require_known(inputs)?;
        for &input in inputs {
            let left = self.weight(input).checked_sub(weight).ok_or(Fault::TooLight(input))?;
            self.weights.insert(input, left);
        }
        self.counters.push((weight, Totalizer::of(inputs)));
        Ok(self.counters.len() - 1)
    }

    /// Defines the next output of a counter that has two inputs or more, and gives it the counter's weight.
    pub fn define_output(&mut self, counter: usize) -> Result<Lit, Fault> {
        let has_next = |(_, tree): &&mut (u128, Totalizer)| tree.outputs.len() < tree.inputs;
        let (weight, tree) = self.counters.get_mut(counter).filter(has_next).ok_or(Fault::NoOutput)?;
        tree.extend(tree.outputs.len() + 1, &mut self.formula)?;
        let output = tree.outputs[tree.outputs.len() - 1];
        self.weights.insert(output, *weight);
        Ok(output)
    }

    /// Returns a cost below which no model is, or `None` if the hard clauses have no model at all.
    pub fn value(&self) -> Option<u128> {
        let has_models = !self.formula.clauses().any(<[Lit]>::is_empty);
        has_models.then(|| units(&self.formula).into_iter().map(|unit| self.weight(unit)).sum())
    }
}

impl Extended for LowerBound {
    fn formula(&self) -> &Formula {
        &self.formula
    }

    fn extension(&mut self) -> Extension<'_> {
        Extension(&mut self.formula)
    }
}

impl Totalizer {
    fn of(inputs: &[Lit]) -> Totalizer {
        if inputs.len() <= 1 {
            return Totalizer { inputs: inputs.len(), outputs: inputs.to_vec(), halves: None };
        }
        let halves = <[_; 2]>::from(inputs.split_at(inputs.len() / 2)).map(Totalizer::of);
        Totalizer { inputs: inputs.len(), outputs: Vec::new(), halves: Some(Box::new(halves)) }
    }

    /// Defines the outputs up to `count`, as far as there are inputs. For each way to share an output's count
    /// between the halves, a clause says that the halves' outputs for those shares imply it.
    fn extend(&mut self, count: usize, formula: &mut Formula) -> Result<(), Fault> {
        let Some([left, right]) = self.halves.as_deref_mut() else { return Ok(()) };
        for count in self.outputs.len() + 1..=count.min(self.inputs) {
            left.extend(count, formula)?;
            right.extend(count, formula)?;
            let output = Extension(formula).new_variable()?;
            for share in count.saturating_sub(right.inputs)..=count.min(left.inputs) {
                let reached =
                    [(&*left, share), (&*right, count - share)].into_iter().filter(|&(_, own)| own > 0);
                formula.add_clause(reached.map(|(half, own)| !half.outputs[own - 1]).chain([output]));
            }
            self.outputs.push(output);
        }
        Ok(())
    }
}
