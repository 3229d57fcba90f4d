//! Turning a formula's gates into an AIG, and the map from the formula's variables to its literals.

use rustc_hash::FxHashMap;
use tierce_checker::{Formula, Lit, Var};

use super::aig::{Aig, CONSTANT};
use super::decomposition;
use super::gate::{Function, Gate};
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;
use crate::solving::passes::adders::costs;

/// Why a variable of the formula equals its literal in the AIG.
pub struct Definition {
    pub output: Var,
    /// The indices of the gate's clauses in the formula.
    pub clauses: Vec<u32>,
    /// The variables of the formula that the gate reads.
    pub inputs: Vec<Var>,
    /// The variables of the formula whose values must be tried, for propagation to give the rest.
    pub splits: Vec<Var>,
    /// The gates of the AIG that were built for it.
    pub gates: Vec<Var>,
}

pub struct Translation {
    /// For each variable of the formula, its literal in the AIG.
    images: Vec<Lit>,
    /// For each variable, whether it equals its image. A one-sided gate only implies it.
    is_exact: Vec<bool>,
    /// For each node that an exact variable stands for, the first literal that equals it.
    originals: FxHashMap<Var, Lit>,
    /// The definitions of the exact variables other than the inputs, in topological order.
    pub definitions: Vec<Definition>,
    /// The nodes for which one gate reads two variables, as it does to compare outputs that have been merged.
    pub compared_with_themselves: Vec<Var>,
}

impl Translation {
    /// Returns `None` if there are no gates, or if the graph gets more than `most_nodes`.
    pub fn new(
        formula: &Formula,
        gates: Vec<Gate>,
        aig: &mut Aig,
        most_nodes: usize,
        meter: &mut Meter,
    ) -> Result<Option<Translation>, Stopped> {
        let size = formula.max_var() as usize + 1;
        if gates.is_empty() || size > most_nodes {
            return Ok(None);
        }
        let mut translation = Translation {
            images: vec![Lit::TRUE; size],
            is_exact: vec![true; size],
            originals: FxHashMap::from_iter([(CONSTANT, Lit::TRUE)]),
            definitions: Vec::new(),
            compared_with_themselves: Vec::new(),
        };
        let mut is_input = vec![true; size];
        for gate in &gates {
            is_input[gate.output.var().index()] = false;
        }
        for var in Var::up_to(formula.max_var()).filter(|var| is_input[var.index()]) {
            translation.set_image(var, aig.add_input(var), true);
        }
        for gate in gates {
            let before = aig.size();
            translation.add(formula, gate, aig);
            meter.add(1, costs::TRANSLATION_PER_GATE);
            meter.spend(aig.size() - before, costs::PER_NEW_NODE)?;
            if aig.size() > most_nodes {
                return Ok(None);
            }
        }
        Ok(Some(translation))
    }

    pub fn image(&self, lit: Lit) -> Lit {
        let image = self.images[lit.var().index()];
        if lit.is_positive() { image } else { !image }
    }

    /// Returns the formula's first literal that equals this one of the AIG, or the constant for a constant.
    pub fn original(&self, image: Lit) -> Option<Lit> {
        self.originals.get(&image.var()).map(|&lit| if image.is_positive() { lit } else { !lit })
    }

    pub fn original_pair(&self, pair: [Lit; 2]) -> [Lit; 2] {
        pair.map(|image| self.original(image).expect("the nodes of a pair have variables"))
    }

    fn set_image(&mut self, var: Var, image: Lit, is_exact: bool) {
        (self.images[var.index()], self.is_exact[var.index()]) = (image, is_exact);
        if is_exact {
            self.originals.entry(image.var()).or_insert(var.lit(image.is_positive()));
        }
    }

    fn add(&mut self, formula: &Formula, gate: Gate, aig: &mut Aig) {
        let output = gate.output.var();
        let clauses = || gate.clauses.iter().map(|&index| formula.clause(index as usize));
        let others = || sorted_set(clauses().flatten().map(|lit| lit.var()).filter(|&var| var != output));
        let (image, inputs, splits) = match &gate.function {
            Function::Table { inputs, table } => {
                let lits: Vec<Lit> = inputs.iter().map(|var| self.image(var.lit(true))).collect();
                (decomposition::build(aig, *table, &lits), inputs.to_vec(), others())
            }
            Function::And | Function::OneSided => {
                let mut conjunction = Lit::TRUE;
                for clause in clauses().filter(|clause| clause.contains(&!gate.output)) {
                    let rest = clause.iter().filter(|lit| lit.var() != output);
                    let disjunction = rest.fold(Lit::FALSE, |any, &lit| aig.or(any, self.image(lit)));
                    conjunction = aig.and(conjunction, disjunction);
                }
                (conjunction, others(), Vec::new())
            }
        };
        let is_exact = !matches!(gate.function, Function::OneSided)
            && inputs.iter().all(|var| self.is_exact[var.index()]);
        self.set_image(output, if gate.output.is_positive() { image } else { !image }, is_exact);
        if let [a, b] = inputs[..] {
            let [a, b] = [a, b].map(|var| self.images[var.index()].var());
            self.compared_with_themselves.extend((a == b && a != CONSTANT).then_some(a));
        }
        let gates = aig.take_trace();
        if is_exact {
            self.definitions.push(Definition {
                output,
                clauses: gate.clauses.to_vec(),
                inputs,
                splits,
                gates,
            });
        }
    }
}
