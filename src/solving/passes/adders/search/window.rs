//! Proving a clause about an AIG with the small CDCL solver, as SAT sweeping does. The solver gets only a
//! window of the gates nearest to the clause, and a larger one if that allows a counterexample.

use std::sync::mpsc::channel;

use rustc_hash::FxHashMap;
use tierce_checker::{ClauseId, Formula, Lit, Var};

use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::formats::certificate::{Derivation, Proof};
use crate::solving::kernel::{CdclSolver, Meter};
use crate::solving::passes::adders::circuit::{Aig, Node, Simulation};
use crate::solving::passes::adders::costs;
use crate::solving::passes::adders::facts::{Facts, Lemma, Reasons};

const FIRST_WINDOW: usize = 32;
const WINDOW_GROWTH: usize = 4;
/// The solver's variable that switches the negated clause on. The nodes of the window come after it.
const SELECTOR: u32 = 1;
const CLAUSES_PER_GATE: usize = 3;

pub enum Answer {
    /// The lemma with this index is the clause.
    Proved(usize),
    /// The clause is false where these literals of inputs are true.
    Refuted(Vec<Lit>),
    TooHard,
}

pub fn prove(
    clause: &[Lit],
    aig: &Aig,
    simulation: &Simulation,
    facts: &mut Facts,
    meter: &mut Meter,
) -> Result<Answer, Stopped> {
    let mut size = FIRST_WINDOW;
    loop {
        let window = Window::new(clause, size, aig);
        meter.spend(window.nodes.len(), costs::WINDOW_PER_NODE)?;
        match window.solve(aig, simulation, facts, meter)? {
            Answer::Refuted(_) if !window.is_whole => size *= WINDOW_GROWTH,
            answer => return Ok(answer),
        }
    }
}

struct Window<'a> {
    clause: &'a [Lit],
    nodes: Vec<Var>,
    /// The nodes whose gates the solver has.
    gates: Vec<Var>,
    /// Whether the window reaches down to the inputs everywhere.
    is_whole: bool,
    /// The clauses of the gates in order, and then those of the selector.
    formula: Formula,
}

impl<'a> Window<'a> {
    fn new(clause: &'a [Lit], size: usize, aig: &Aig) -> Window<'a> {
        let (nodes, expanded) = aig.neighbourhood(clause.iter().map(|lit| lit.var()), size);
        let numbers: FxHashMap<Var, u32> = nodes.iter().copied().zip(SELECTOR + 1..).collect();
        let own = |lit: Lit| lit.with_var(Var::new(numbers[&lit.var()]));
        let (mut gates, mut formula) = (Vec::new(), Formula::new());
        for &gate in &nodes[..expanded] {
            if let Node::And(fanins) = aig.node(gate) {
                let (output, [a, b]) = (own(gate.lit(true)), fanins.map(own));
                formula.add_clause([!output, a]);
                formula.add_clause([!output, b]);
                formula.add_clause([output, !a, !b]);
                gates.push(gate);
            }
        }
        for &lit in clause {
            formula.add_clause([Var::new(SELECTOR).lit(false), !own(lit)]);
        }
        Window { clause, is_whole: expanded == nodes.len(), nodes, gates, formula }
    }

    /// Returns the node's literal for one of the solver, or `None` for the selector.
    fn original(&self, lit: Lit) -> Option<Lit> {
        lit.var().index().checked_sub(SELECTOR as usize + 1).map(|index| lit.with_var(self.nodes[index]))
    }

    fn solve(
        &self,
        aig: &Aig,
        simulation: &Simulation,
        facts: &mut Facts,
        meter: &mut Meter,
    ) -> Result<Answer, Stopped> {
        let (sender, batches) = channel();
        let mut proof = Proof::new(&self.formula, move |batch| {
            sender.send(std::mem::take(batch)).expect("the receiver outlives the proof");
        });
        let values = self.nodes.iter().map(|&node| simulation.in_first_pattern(node).is_positive());
        let model = [false; SELECTOR as usize + 1].into_iter().chain(values).collect();
        let mut solver =
            CdclSolver::of_input(&self.formula, self.formula.clause_count(), model, Some(&mut proof));
        let scope: Vec<Var> = solver.variables().collect();
        match solver.assume(Var::new(SELECTOR).lit(true), &scope, costs::MOST_CONFLICTS, meter)? {
            None => Ok(Answer::TooHard),
            Some(true) => {
                let true_ones = scope.iter().filter_map(|&var| self.original(solver.in_model(var)));
                Ok(Answer::Refuted(
                    true_ones.filter(|lit| matches!(aig.node(lit.var()), Node::Input(_))).collect(),
                ))
            }
            Some(false) => {
                let refusal = solver.last_refusal();
                proof.add([], [refusal]);
                proof.flush();
                let mut derivation = Derivation::default();
                for batch in batches.try_iter() {
                    derivation.extend(&batch);
                }
                Ok(Answer::Proved(self.record(&derivation, facts)))
            }
        }
    }

    /// Adds the lemmas of the solver to the facts, with the clause in place of the selector. The derivation
    /// ends with an empty clause that only points at the last of them, whose index is returned.
    fn record(&self, derivation: &Derivation, facts: &mut Facts) -> usize {
        let mut indices = FxHashMap::<ClauseId, usize>::default();
        for lemma in derivation.needed_lemmas().into_iter().filter(|lemma| !lemma.lits.is_empty()) {
            let mut reasons = Reasons::default();
            for id in lemma.hints.iter().map(|hint| hint.id()) {
                reasons.lemmas.extend(indices.get(&id));
                reasons.gates.extend(self.gates.get((id.0 as usize - 1) / CLAUSES_PER_GATE));
            }
            let lits = lemma
                .lits
                .iter()
                .flat_map(|&lit| self.original(lit).map_or(self.clause.to_vec(), |own| vec![own]));
            indices.insert(lemma.id, facts.lemmas.len());
            facts.lemmas.push(Lemma { clause: sorted_set(lits), reasons });
        }
        facts.lemmas.len() - 1
    }
}
