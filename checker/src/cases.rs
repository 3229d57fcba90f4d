//! A refutation by cases, as cube-and-conquer makes it. A cube is a conjunction of literals.
//!
//! 1. A derivation leads from the formula to a [`Remainder`], which has a model if the formula has one.
//! 2. For each cube, a proof refutes a [`Case`], which is the remainder with the cube's literals as units. So
//!    no model of the remainder makes that cube true.
//! 3. A last proof refutes the negations of those cubes. So every assignment makes one of them true.
//!
//! By 2 and 3 the remainder has no model, and by 1 neither has the formula.
//!
//! A step with a witness or a new variable may lose models, so its lemma need not hold outside its own case.
//! Each case is therefore a formula of its own, and nothing passes from its proof to any other.

use crate::{ClauseId, Fault, Formula, FormulaId, Lit, LratChecker, Refutation};

/// The clauses of a formula, followed by a unit clause for each literal of a cube.
pub struct Case {
    base: FormulaId,
    cube: Vec<Lit>,
    formula: Formula,
}

/// The fact that no model of a formula makes a cube true.
#[derive(Clone, Debug)]
pub struct RefutedCube {
    pub(crate) base: FormulaId,
    pub(crate) cube: Vec<Lit>,
    pub(crate) lemmas: u64,
}

impl RefutedCube {
    /// The literals that no model makes true together.
    pub fn cube(&self) -> &[Lit] {
        &self.cube
    }
}

/// A formula that has a model if an original formula has one.
pub struct Remainder<'a> {
    original: FormulaId,
    formula: &'a Formula,
    lemmas: u64,
}

impl Case {
    pub fn new(base: &Formula, cube: &[Lit]) -> Case {
        let mut formula = base.clone();
        for &lit in cube {
            formula.add_clause([lit]);
        }
        Case { base: base.id(), cube: cube.to_vec(), formula }
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    pub fn refuted_by(self, refutation: &Refutation) -> Result<RefutedCube, Fault> {
        let Case { base, cube, formula } = self;
        let refuted = RefutedCube { base, cube, lemmas: refutation.lemmas };
        refutation.refutes(&formula).then_some(refuted).ok_or(Fault::OtherFormula)
    }
}

impl<'a> Remainder<'a> {
    /// Checks that each clause of `formula` is live, under the id that `id_of` gives for its index. After the
    /// empty clause the original has no model, so any formula will do.
    pub fn of(
        mut checker: LratChecker<'_>,
        formula: &'a Formula,
        id_of: impl Fn(usize) -> ClauseId,
    ) -> Result<Remainder<'a>, Fault> {
        for (index, clause) in formula.clauses().enumerate() {
            if !checker.is_refuted() && !checker.holds(id_of(index), clause) {
                return Err(Fault::NotDerived(ClauseId::of_input(index)));
            }
        }
        Ok(Remainder { original: checker.formula(), formula, lemmas: checker.lemmas() })
    }

    /// Returns the refutation of the original. `refute` is given the [`negations`] of the cubes.
    pub fn refute_by_cases<E: From<Fault>>(
        &self,
        cubes: &[&RefutedCube],
        refute: impl FnOnce(&Formula) -> Result<Refutation, E>,
    ) -> Result<Refutation, E> {
        if cubes.iter().any(|refuted| refuted.base != self.formula.id()) {
            return Err(Fault::OtherFormula.into());
        }
        let negations = negations(cubes.iter().map(|refuted| &refuted.cube[..]));
        let cover = refute(&negations)?;
        if !cover.refutes(&negations) {
            return Err(Fault::OtherFormula.into());
        }
        let lemmas = self.lemmas + cover.lemmas + cubes.iter().map(|cube| cube.lemmas).sum::<u64>();
        Ok(Refutation { formula: self.original, lemmas })
    }
}

/// Returns a clause for each cube, which is false just where the cube is true.
pub fn negations<'a>(cubes: impl Iterator<Item = &'a [Lit]>) -> Formula {
    let mut negations = Formula::new();
    for cube in cubes {
        negations.add_clause(cube.iter().map(|&lit| !lit));
    }
    negations
}
