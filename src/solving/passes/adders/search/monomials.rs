//! Writing a function of few inputs as a polynomial, whose monomials are new nodes. The partial products of a
//! Booth multiplier cancel those of a plain one only in this form.

use tierce_checker::{Lit, Var};

use crate::base::cnf::{TRUE_IN, set_bits, sorted_set};
use crate::solving::passes::adders::circuit::{Aig, Node, Simulation};
use crate::solving::passes::adders::facts::{Facts, Multiple, Reasons};
use crate::solving::passes::adders::form::LinearForm;

const MOST_INPUTS: usize = TRUE_IN.len();
/// A function of so few inputs seldom has more nodes below it.
const MOST_NODES: usize = 64;
/// A heavier polynomial would make the BDDs too wide.
const MOST_WEIGHT: i64 = 40;

pub struct Polynomial {
    node: Var,
    inputs: Vec<Lit>,
    gates: Vec<Var>,
    /// The coefficient of each set of inputs, at the index that has those bits.
    coefficients: Vec<i64>,
}

impl Polynomial {
    /// Returns `None` if the node has too many inputs, or too heavy a polynomial.
    pub fn of(node: Var, aig: &Aig, simulation: &Simulation) -> Option<Polynomial> {
        let (nodes, expanded) = aig.neighbourhood([node], MOST_NODES);
        let is_whole = expanded == nodes.len();
        let (inputs, gates): (Vec<Var>, Vec<Var>) =
            sorted_set(nodes).into_iter().partition(|&own| matches!(aig.node(own), Node::Input(_)));
        if !is_whole || inputs.len() > MOST_INPUTS {
            return None;
        }
        let inputs: Vec<Lit> = inputs.into_iter().map(|input| simulation.natural_literal(input)).collect();
        let table = truth_table(node, &inputs, &gates, aig);
        let mut coefficients: Vec<i64> =
            (0..1 << inputs.len()).map(|row| (table >> row & 1) as i64).collect();
        // The Möbius transform turns values into coefficients.
        for bit in (0..inputs.len()).map(|input| 1 << input) {
            for set in (0..coefficients.len()).filter(|set| set & bit != 0) {
                coefficients[set] -= coefficients[set ^ bit];
            }
        }
        let weight: i64 = coefficients.iter().map(|coefficient| coefficient.abs()).sum();
        (weight <= MOST_WEIGHT).then_some(Polynomial { node, inputs, gates, coefficients })
    }

    /// Adds the monomials to the graph, and the relation to the facts. Returns the monomials too.
    pub fn relate(mut self, aig: &mut Aig, facts: &mut Facts) -> (Vec<Var>, Multiple) {
        let mut terms = Vec::new();
        for (set, &coefficient) in (0..).zip(&self.coefficients).filter(|(_, own)| **own != 0) {
            let monomial =
                set_bits(set).fold(Lit::TRUE, |product, at| aig.and(product, self.inputs[at as usize]));
            terms.push((monomial, -coefficient));
        }
        self.gates.extend(aig.take_trace());
        let monomials = terms.iter().map(|(monomial, _)| monomial.var()).collect();
        let form = LinearForm::of(terms.into_iter().chain([(self.node.lit(true), 1)]));
        let splits = self.inputs.iter().map(|input| input.var()).collect();
        (monomials, facts.add_relation(form, Reasons { gates: self.gates, splits, ..Reasons::default() }))
    }
}

fn truth_table(node: Var, inputs: &[Lit], gates: &[Var], aig: &Aig) -> u64 {
    let mut tables: Vec<(Lit, u64)> = inputs.iter().copied().zip(TRUE_IN).collect();
    let table_of = |tables: &[(Lit, u64)], lit: Lit| {
        let (own, table) = tables.iter().find(|(own, _)| own.var() == lit.var()).expect("the cone is whole");
        if *own == lit { *table } else { !table }
    };
    for &gate in gates {
        let table = aig.fanins(gate).iter().fold(u64::MAX, |both, &fanin| both & table_of(&tables, fanin));
        tables.push((gate.lit(true), table));
    }
    table_of(&tables, node.lit(true))
}
