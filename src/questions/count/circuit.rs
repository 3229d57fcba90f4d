//! The trace of a count as an arithmetic circuit, from which one backward pass gives the count of every
//! variable. The pass takes partial derivatives, as reverse-mode differentiation does: the models that have a
//! literal count as the literal's weight times the derivative of the whole count by that weight.
//!
//! Invariant: the operands of a gate come before it, the last gate is the whole count, and no two gates are
//! the same literal.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use tierce_checker::{Lit, Var};

use super::stack::with_room_on_stack;
use super::tally::{Node, Tally, product_of};
use crate::base::stop::{Stop, Stopped};

pub enum Gate {
    Number,
    Literal(Lit),
    Sum([u32; 2]),
    /// The range is one of [`Circuit::factors`].
    Product(Range<usize>),
}

#[derive(Default)]
pub struct Circuit {
    pub gates: Vec<Gate>,
    pub factors: Vec<u32>,
    /// The count of each gate, in which a literal stands for 1.
    pub values: Vec<BigInt>,
}

impl Circuit {
    pub fn of(tally: Tally, stop: &Stop) -> Result<Circuit, Stopped> {
        let mut circuit = Circuit::default();
        circuit.gate_of(&tally.into_node(), &mut FxHashMap::default(), stop)?;
        Ok(circuit)
    }

    fn gate_of(
        &mut self,
        node: &Arc<Node>,
        shared: &mut FxHashMap<*const Node, u32>,
        stop: &Stop,
    ) -> Result<u32, Stopped> {
        let is_shared = Arc::strong_count(node) > 1;
        if is_shared && let Some(&gate) = shared.get(&Arc::as_ptr(node)) {
            return Ok(gate);
        }
        stop.poll(self.gates.len())?;
        let mut gates_of = |operands: &[Arc<Node>]| -> Result<Vec<u32>, Stopped> {
            with_room_on_stack(|| operands.iter().map(|node| self.gate_of(node, shared, stop)).collect())
        };
        let (gate, value) = match &**node {
            Node::Number(number) => (Gate::Number, number.clone()),
            Node::Literal(lit) => (Gate::Literal(*lit), BigInt::ONE),
            Node::Sum(terms) => {
                let terms = gates_of(terms)?;
                (Gate::Sum([terms[0], terms[1]]), self.value(terms[0]) + self.value(terms[1]))
            }
            Node::Product(factors) => {
                let factors = gates_of(factors)?;
                let start = self.factors.len();
                self.factors.extend(&factors);
                (Gate::Product(start..self.factors.len()), self.product(factors.into_iter()))
            }
        };
        self.gates.push(gate);
        self.values.push(value);
        if is_shared {
            shared.insert(Arc::as_ptr(node), self.root());
        }
        Ok(self.root())
    }

    pub fn root(&self) -> u32 {
        self.gates.len() as u32 - 1
    }

    pub fn value(&self, gate: u32) -> &BigInt {
        &self.values[gate as usize]
    }

    fn product(&self, gates: impl Iterator<Item = u32>) -> BigInt {
        product_of(gates.map(|gate| self.value(gate)).filter(|value| !value.is_one()).cloned().collect())
    }

    /// Returns for each variable the count of the models in which it is true. One that has none is left out.
    pub fn counts_of_variables(&self, stop: &Stop) -> Result<FxHashMap<Var, BigInt>, Stopped> {
        // A gate's flow is its derivative times its value, and so passes through a product unchanged. A gate
        // whose value is 0, as weights can make it, holds the bare derivative.
        let mut flows = vec![BigInt::ZERO; self.gates.len()];
        flows[self.root() as usize] = self.flow(self.root(), BigInt::ONE);
        let mut counts = FxHashMap::default();
        for (index, gate) in self.gates.iter().enumerate().rev() {
            stop.poll(index)?;
            let (flow, value) = (std::mem::take(&mut flows[index]), &self.values[index]);
            match gate {
                Gate::Literal(lit) if lit.is_positive() => drop(counts.insert(lit.var(), flow)),
                Gate::Number | Gate::Literal(_) => {}
                Gate::Sum(terms) => {
                    let derivative = if value.is_zero() { flow } else { flow / value };
                    for &term in terms {
                        flows[term as usize] += self.flow(term, derivative.clone());
                    }
                }
                Gate::Product(range) if value.is_zero() => {
                    let factors = self.factors[range.clone()].iter().copied();
                    let (zeros, others): (Vec<u32>, _) =
                        factors.partition(|&gate| self.value(gate).is_zero());
                    if let [only] = zeros[..] {
                        flows[only as usize] += flow * self.product(others.into_iter());
                    }
                }
                Gate::Product(range) => {
                    for &factor in &self.factors[range.clone()] {
                        if !matches!(self.gates[factor as usize], Gate::Literal(lit) if !lit.is_positive()) {
                            flows[factor as usize] += &flow;
                        }
                    }
                }
            }
        }
        Ok(counts)
    }

    fn flow(&self, gate: u32, derivative: BigInt) -> BigInt {
        if self.value(gate).is_zero() { derivative } else { derivative * self.value(gate) }
    }
}
