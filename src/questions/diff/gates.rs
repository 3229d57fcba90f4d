//! The premise with the AND gates that are defined over it, and the clauses that are known to hold in it.
//! Equal gates are defined once, and constants are folded away.

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{Formula, Implication, Lit, is_tautology};

use crate::base::cnf::sorted_set;
use crate::checking::Model;
use crate::formats::certificate::extension::ExtensionStep;
use crate::solving::engines::sums::scattered;
use crate::solving::{Attempt, Halt, LemmaProver, SolveError};

/// The warm solver gets this many conflicts for a lemma, before all the engines get it.
const PATIENCE: u64 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// A lemma that the warm solver does not prove is left open.
    Short,
    Unlimited,
}

pub struct Gates<'a> {
    pub prover: LemmaProver<'a, Implication<'a>>,
    premise: &'a Formula,
    /// The gate without inputs, which is always true.
    pub truth: Lit,
    outputs: FxHashMap<Vec<Lit>, Lit>,
    /// The clauses that the checker has or will get, each as a sorted set.
    known: FxHashSet<Vec<Lit>>,
    /// Each literal of each clause of the premise, after a hash of the rest of that clause. The list is sorted,
    /// and is filled when it is first needed.
    by_rest: Vec<(u64, Lit)>,
}

impl<'a> Gates<'a> {
    pub fn new(
        mut prover: LemmaProver<'a, Implication<'a>>,
        premise: &'a Formula,
    ) -> Result<Self, SolveError> {
        let truth = prover.subject.define_and(&[])?;
        prover.record(&ExtensionStep::And(Vec::new()))?;
        let clauses = premise.clauses().map(|clause| sorted_set(clause.iter().copied()));
        let known = clauses.chain([vec![truth]]).collect();
        Ok(Gates { prover, premise, truth, outputs: FxHashMap::default(), known, by_rest: Vec::new() })
    }

    pub fn count(&self) -> usize {
        self.outputs.len()
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Result<Lit, SolveError> {
        let inputs = sorted_set(inputs.into_iter().filter(|&input| input != self.truth));
        match inputs[..] {
            _ if inputs.contains(&!self.truth) || is_tautology(&inputs) => return Ok(!self.truth),
            [] => return Ok(self.truth),
            [only] => return Ok(only),
            _ => {}
        }
        if let Some(&output) = self.outputs.get(&inputs) {
            return Ok(output);
        }
        let output = self.prover.subject.define_and(&inputs)?;
        self.known.extend(inputs.iter().map(|&input| vec![input, !output]));
        self.known.insert(inputs.iter().map(|&input| !input).chain([output]).collect());
        self.prover.record(&ExtensionStep::And(inputs.clone()))?;
        self.outputs.insert(inputs, output);
        Ok(output)
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Result<Lit, SolveError> {
        self.and(inputs.into_iter().map(|input| !input)).map(|none| !none)
    }

    /// Whether the checker takes a sorted set without a proof.
    fn is_known(&self, clause: &[Lit]) -> bool {
        let is_unit = |lit: &Lit| self.known.contains(std::slice::from_ref(lit));
        is_tautology(clause) || self.known.contains(clause) || clause.iter().any(is_unit)
    }

    /// Proves a sorted set, unless it is known.
    pub fn prove(&mut self, lemma: Vec<Lit>, effort: Effort) -> Result<Attempt, Halt> {
        if self.is_known(&lemma) {
            return Ok(Attempt::Proved);
        }
        let attempt = match effort {
            Effort::Short => self.prover.prove(&lemma, PATIENCE)?,
            Effort::Unlimited => self.prover.prove_patiently(&lemma, PATIENCE)?,
        };
        if let Attempt::Proved = attempt {
            self.known.insert(lemma);
        }
        Ok(attempt)
    }

    /// Returns a literal of the premise that has this definition there. Each clause of the definition is
    /// given as whether it has the literal or its negation, and its other literals as a sorted set.
    pub fn defined_by(&mut self, definition: &[(bool, Vec<Lit>)]) -> Option<Lit> {
        if self.by_rest.is_empty() {
            let sets = self.premise.clauses().map(|clause| sorted_set(clause.iter().copied()));
            self.by_rest = sorted_set(sets.flat_map(|set| {
                let whole = hash(&set);
                set.into_iter().map(move |lit| (whole.wrapping_sub(hash(&[lit])), lit))
            }));
        }
        let (is_positive, longest) = definition.iter().max_by_key(|(_, rest)| rest.len())?;
        let signed = |lit: Lit, is_positive: bool| if is_positive { lit } else { !lit };
        let key = hash(longest);
        let from = &self.by_rest[self.by_rest.partition_point(|&(other, _)| other < key)..];
        let mut candidates =
            from.iter().take_while(|&&(other, _)| other == key).map(|&(_, lit)| signed(lit, *is_positive));
        candidates.find(|&lit| {
            let whole = |(is_positive, rest): &(bool, Vec<Lit>)| {
                sorted_set(rest.iter().copied().chain([signed(lit, *is_positive)]))
            };
            definition.iter().all(|clause| self.is_known(&whole(clause)))
        })
    }
}

/// The hash is a sum, so that a literal can be taken out of it.
fn hash(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |sum, lit| sum.wrapping_add(scattered(lit.code())))
}

pub fn is_true(lit: Lit, model: &Model) -> bool {
    model.value(lit.var()) == lit.is_positive()
}
