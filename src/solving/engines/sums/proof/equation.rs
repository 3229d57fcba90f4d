//! Deriving linear equations. An equation is two inequalities on one BDD: the sum reaches the bound, and the
//! sum of the negated literals reaches the rest of the total.

use tierce_checker::{Lit, Var};

use super::addition;
use super::bdd::{Bdd, LevelId};
use super::prover::{Fact, Prover};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::sum::{Arithmetic, Sum};

/// A sum that has been shown to equal its bound.
pub struct Equation {
    sum: Sum,
    top: LevelId,
    /// The units for "at least" and "at most".
    units: [Fact; 2],
}

impl Equation {
    /// Returns the level and the threshold of "at least" and of "at most".
    fn sides(&self) -> [(LevelId, i64); 2] {
        [(self.top, self.sum.bound), (self.top.negated(), self.sum.slack())]
    }
}

/// The BDDs of the equations that are live.
pub struct Equations(Bdd);

impl Default for Equations {
    fn default() -> Equations {
        Equations(Bdd::new(Arithmetic::Counting))
    }
}

impl Equations {
    /// Defines the nodes of an equation whose units are yet to be derived.
    fn define(&mut self, sum: Sum, prover: &mut Prover<'_>) -> Result<Equation, Stopped> {
        let top = self.0.acquire(&sum.terms);
        self.0.define_nodes(top, sum.bound..=sum.bound + 1, prover)?;
        Ok(Equation { sum, top, units: [Fact::NONE; 2] })
    }

    /// Returns the equation without terms.
    pub fn trivial(&mut self, prover: &mut Prover<'_>) -> Result<Equation, Stopped> {
        self.define(Sum::default(), prover)
    }

    /// Derives an equation by trying all values of `splits`. Under each, the clauses that `give` offers must
    /// settle every term by unit propagation.
    pub fn by_cases(
        &mut self,
        sum: Sum,
        splits: &[Var],
        give: impl Fn(&mut Prover<'_>),
        prover: &mut Prover<'_>,
    ) -> Result<Equation, Stopped> {
        let mut equation = self.define(sum, prover)?;
        let levels: Vec<LevelId> = self.0.downward(equation.top).collect();
        for (side, (top, threshold)) in equation.sides().into_iter().enumerate() {
            give(prover);
            for &id in &levels {
                self.0.give_level(id, prover);
            }
            equation.units[side] = prover.derive_unit(self.0.lit(top, threshold), splits)?;
        }
        Ok(equation)
    }

    pub fn add(&mut self, a: Equation, b: Equation, prover: &mut Prover<'_>) -> Result<Equation, Stopped> {
        let mut sum = self.define(a.sum.plus(&b.sum, Arithmetic::Counting), prover)?;
        for side in [0, 1] {
            let all = [&a, &b, &sum].map(|equation| equation.sides()[side]);
            let (tops, thresholds) = (all.map(|(top, _)| top), all.map(|(_, threshold)| threshold));
            let units = [a.units[side], b.units[side]];
            sum.units[side] = addition::add_units(&self.0, tops, thresholds, units, prover)?;
        }
        self.0.release(a.top, prover);
        self.0.release(b.top, prover);
        Ok(sum)
    }

    /// Derives a clause that the parity of the equation implies. That takes a case for each value of the
    /// terms down to the last with an odd weight, so there must be few. Below those, a threshold and the next
    /// have the same node, which cannot be both true and false.
    pub fn derive_by_parity(
        &self,
        equation: &Equation,
        clause: [Lit; 2],
        prover: &mut Prover<'_>,
    ) -> Result<Fact, Stopped> {
        let terms = &equation.sum.terms;
        let upper = terms.iter().rposition(|term| term.weight % 2 == 1).map_or(0, |last| last + 1);
        prover.give_facts(&equation.units);
        for id in self.0.downward(equation.top).take(upper) {
            self.0.give_level(id, prover);
        }
        let splits: Vec<Var> = equation.sum.variables().take(upper).collect();
        prover.derive_fact([clause[0], clause[1], Lit::FALSE], &splits)
    }

    /// Halves an equation whose weights and bound are all even. The nodes stay the same.
    pub fn halve(&mut self, mut equation: Equation, prover: &mut Prover<'_>) -> Equation {
        for term in &mut equation.sum.terms {
            debug_assert!(term.weight % 2 == 0);
            term.weight /= 2;
        }
        equation.sum.bound /= 2;
        let top = self.0.acquire(&equation.sum.terms);
        self.0.release(equation.top, prover);
        Equation { top, ..equation }
    }

    pub fn delete(&mut self, equation: Equation, prover: &mut Prover<'_>) {
        for unit in &equation.units {
            prover.delete_fact(unit);
        }
        self.0.release(equation.top, prover);
    }
}
