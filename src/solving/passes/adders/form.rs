//! Linear forms with integer coefficients, over the nodes of an AIG.

use std::collections::BTreeMap;

use tierce_checker::{Lit, Var};

use super::circuit::CONSTANT;
use crate::solving::engines::sums::{Sum, Term};

/// A sum of nodes with coefficients, none of which is 0. The constant node has the value 1.
#[derive(Clone, Debug, Default)]
pub struct LinearForm(BTreeMap<Var, i64>);

impl LinearForm {
    pub fn of(terms: impl IntoIterator<Item = (Lit, i64)>) -> LinearForm {
        let mut form = LinearForm::default();
        for (lit, coefficient) in terms {
            if !lit.is_positive() {
                form.add_node(CONSTANT, coefficient);
            }
            form.add_node(lit.var(), if lit.is_positive() { coefficient } else { -coefficient });
        }
        form
    }

    pub fn difference([a, b]: [Lit; 2]) -> LinearForm {
        LinearForm::of([(a, 1), (b, -1)])
    }

    fn add_node(&mut self, node: Var, coefficient: i64) {
        let own = self.0.entry(node).or_default();
        *own += coefficient;
        if *own == 0 {
            self.0.remove(&node);
        }
    }

    pub fn add(&mut self, other: &LinearForm, factor: i64) {
        for (&node, coefficient) in &other.0 {
            self.add_node(node, factor * coefficient);
        }
    }

    pub fn plus(&self, other: &LinearForm) -> LinearForm {
        let mut sum = self.clone();
        sum.add(other, 1);
        sum
    }

    pub fn times(&self, factor: i64) -> LinearForm {
        LinearForm(self.0.iter().map(|(&node, coefficient)| (node, factor * coefficient)).collect())
    }

    /// Halves a form whose coefficients are all even.
    pub fn halved(&self) -> LinearForm {
        LinearForm(self.0.iter().map(|(&node, coefficient)| (node, coefficient / 2)).collect())
    }

    pub fn coefficient(&self, node: Var) -> i64 {
        self.0.get(&node).copied().unwrap_or(0)
    }

    /// Yields the nodes other than the constant, ascending, with their coefficients.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Var, i64)> + Clone {
        self.0.iter().map(|(&node, &coefficient)| (node, coefficient)).filter(|&(node, _)| node != CONSTANT)
    }

    pub fn term_count(&self) -> usize {
        self.0.len() - usize::from(self.0.contains_key(&CONSTANT))
    }

    /// Yields the nodes with odd coefficients, from the last to the first.
    pub fn odd_nodes(&self) -> impl Iterator<Item = Var> {
        self.terms().rev().filter(|(_, coefficient)| coefficient % 2 != 0).map(|(node, _)| node)
    }

    /// Returns the sum of the sizes of the coefficients, which bounds the width of the form's BDD.
    pub fn weight(&self) -> i64 {
        self.terms().map(|(_, coefficient)| coefficient.abs()).sum()
    }

    /// Returns the equation that says that the form is 0. `position` gives a node's place in the order of the
    /// BDDs, and its literal there.
    pub fn to_sum(&self, position: impl Fn(Var) -> (u32, Lit)) -> Sum {
        let mut sum = Sum { terms: Vec::with_capacity(self.0.len()), bound: -self.coefficient(CONSTANT) };
        for (node, coefficient) in self.terms() {
            let (place, lit) = position(node);
            let lit = if coefficient > 0 { lit } else { !lit };
            sum.terms.push(Term { place, lit, weight: coefficient.unsigned_abs() as u32 });
            sum.bound -= coefficient.min(0);
        }
        sum.terms.sort_unstable_by_key(|term| term.place);
        sum
    }
}
