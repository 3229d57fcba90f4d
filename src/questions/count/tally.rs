//! What the counter adds and multiplies: numbers, or in a traced count the sums and products themselves.
//!
//! A traced count gives each literal a weight that is a mere symbol. Its arithmetic then leaves a trace,
//! which is a smooth d-DNNF (deterministic, decomposable negation normal form) of the formula: the factors of
//! a product share no variable, and the terms of a sum have the same variables but no common model.

use std::ops::Add;
use std::sync::Arc;

use num_bigint::BigInt;
use tierce_checker::Lit;

use super::stack::with_room_on_stack;

/// A node and the list of its operands are an allocation each, and its gate in a circuit has a number.
pub const BYTES_PER_NODE: u64 = 200;
const BYTES_PER_OPERAND: u64 = 12;

#[derive(Clone)]
pub enum Tally {
    Number(BigInt),
    Trace(Arc<Node>),
}

pub enum Node {
    Number(BigInt),
    Literal(Lit),
    Sum(Vec<Arc<Node>>),
    Product(Vec<Arc<Node>>),
}

impl Drop for Node {
    /// A trace is as deep as the search that has left it.
    fn drop(&mut self) {
        if let Node::Sum(operands) | Node::Product(operands) = self {
            with_room_on_stack(|| operands.clear());
        }
    }
}

impl Tally {
    pub const ZERO: Tally = Tally::Number(BigInt::ZERO);

    pub fn of_literal(lit: Lit) -> Tally {
        Tally::Trace(Arc::new(Node::Literal(lit)))
    }

    pub fn number(&self) -> Option<&BigInt> {
        if let Tally::Number(number) = self { Some(number) } else { None }
    }

    pub fn into_node(self) -> Arc<Node> {
        match self {
            Tally::Number(number) => Arc::new(Node::Number(number)),
            Tally::Trace(node) => node,
        }
    }

    /// Returns the bytes that a product which has just been made adds to a trace.
    pub fn traced_bytes(&self) -> u64 {
        let Tally::Trace(node) = self else { return 0 };
        let operands = if let Node::Product(factors) = &**node { factors.len() } else { 0 };
        BYTES_PER_NODE + BYTES_PER_OPERAND * operands as u64
    }
}

impl Add for Tally {
    type Output = Tally;

    fn add(self, other: Tally) -> Tally {
        match (self, other) {
            (Tally::Number(first), Tally::Number(second)) => Tally::Number(first + second),
            (Tally::Number(first), second) if first == BigInt::ZERO => second,
            (first, second) => Tally::Trace(Arc::new(Node::Sum(vec![first.into_node(), second.into_node()]))),
        }
    }
}

/// Factors that wait to be multiplied.
#[derive(Default)]
pub struct Product {
    numbers: Vec<BigInt>,
    twos: usize,
    traces: Vec<Arc<Node>>,
}

impl Product {
    pub fn of(factors: impl IntoIterator<Item = Tally>) -> Tally {
        let mut product = Product::default();
        for factor in factors {
            product.times(factor);
        }
        product.value()
    }

    pub fn times(&mut self, factor: Tally) {
        match factor {
            Tally::Number(number) => self.numbers.push(number),
            Tally::Trace(node) => self.traces.push(node),
        }
    }

    pub fn times_power_of_two(&mut self, exponent: usize) {
        self.twos += exponent;
    }

    pub fn value(mut self) -> Tally {
        let number = product_of(self.numbers) << self.twos;
        if self.traces.is_empty() {
            return Tally::Number(number);
        }
        if number != BigInt::ONE {
            self.traces.push(Arc::new(Node::Number(number)));
        }
        if self.traces.len() == 1 {
            return Tally::Trace(self.traces.remove(0));
        }
        self.traces.shrink_to_fit();
        Tally::Trace(Arc::new(Node::Product(self.traces)))
    }
}

/// Multiplies the factors in pairs, so that a million of them do not each meet the whole product.
pub fn product_of(mut factors: Vec<BigInt>) -> BigInt {
    while factors.len() > 1 {
        let half = factors.len().div_ceil(2);
        for place in (0..factors.len() - half).rev() {
            let last = factors.pop().expect("the upper half has one for each place");
            factors[place] *= last;
        }
    }
    factors.pop().unwrap_or(BigInt::ONE)
}
