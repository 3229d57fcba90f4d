//! A formula that is extended by definitions and by lemmas, as the certificates of an
//! [optimum](crate::LowerBound) and of an [implication](crate::Implication) extend theirs.
//!
//! Invariant: every model of the first formula is a model of the extended one, once each new variable has
//! the value that its definition gives it.
//!
//! - Only this crate can add the clauses of a definition. They are true under that value.
//! - A lemma is added only if it follows from the clauses before it, and so is true in each of their models.
//!
//! A proof may have witnesses and define variables, which loses models. So a lemma is never taken from the
//! steps of a proof. The proof refutes the [`denial`] of the lemmas, which is a formula of its own.

use rustc_hash::FxHashSet;

use crate::{Fault, Formula, Lit, MAX_LITERALS, Refutation, RefutedCube, Var};

/// An extended formula leaves half of the variables and literals to its denials and their proofs.
const LAST_VARIABLE: u32 = i32::MAX as u32 / 2;
const MOST_LITERALS: usize = MAX_LITERALS / 2;

/// A formula to which anyone may add lemmas.
pub trait Extended {
    fn formula(&self) -> &Formula;

    fn extension(&mut self) -> Extension<'_>;
}

/// The right to add lemmas to a formula, and nothing else.
pub struct Extension<'a>(pub(crate) &'a mut Formula);

impl Extension<'_> {
    /// Adds the lemmas, if `refute` refutes the [`denial`] that it is given.
    pub fn add_proved<E: From<Fault>>(
        self,
        lemmas: &Formula,
        refute: impl FnOnce(&Formula) -> Result<Refutation, E>,
    ) -> Result<(), E> {
        self.require_known(lemmas.literals())?;
        let denial = denial(self.0, lemmas)?;
        if !refute(&denial)?.refutes(&denial) {
            return Err(Fault::OtherFormula.into());
        }
        self.add(lemmas);
        Ok(())
    }

    /// Adds the lemmas, if each holds the negation of its cube, which is refuted for a copy of the formula.
    pub fn add_refuted(self, lemmas: &Formula, copy: &Formula, cubes: &[RefutedCube]) -> Result<(), Fault> {
        self.require_known(lemmas.literals())?;
        let proves = |(lemma, refuted): (&[Lit], &RefutedCube)| {
            let lemma = FxHashSet::from_iter(lemma);
            refuted.base == copy.id() && refuted.cube.iter().all(|&lit| lemma.contains(&!lit))
        };
        if copy != self.0 || cubes.len() != lemmas.clause_count() || !lemmas.clauses().zip(cubes).all(proves)
        {
            return Err(Fault::OtherFormula);
        }
        self.add(lemmas);
        Ok(())
    }

    fn add(self, lemmas: &Formula) {
        for lemma in lemmas.clauses() {
            self.0.add_clause(lemma.iter().copied());
        }
    }

    /// Fails unless the formula has the variables already, and has room for a step with so many literals.
    pub(crate) fn require_known(&self, lits: &[Lit]) -> Result<(), Fault> {
        match lits.iter().find(|lit| lit.var().to_dimacs() > self.0.variable_count()) {
            Some(unknown) => Err(Fault::UnknownVariable(unknown.var())),
            None if self.0.literals().len() + 3 * lits.len() > MOST_LITERALS => Err(Fault::TooLarge),
            None => Ok(()),
        }
    }

    pub(crate) fn new_variable(&mut self) -> Result<Lit, Fault> {
        self.require_known(&[])?;
        if self.0.variable_count() >= LAST_VARIABLE {
            return Err(Fault::TooLarge);
        }
        self.0.declare_count(self.0.variable_count() + 1);
        Ok(Var::new(self.0.variable_count()).lit(true))
    }
}

/// Returns a formula that has a model exactly if some model of `formula` makes one of the lemmas false.
///
/// Each lemma has a new variable, called its selector. After the formula's clauses come, lemma by lemma, the
/// clauses by which a selector makes each literal of its lemma false. The last clause has all the selectors.
pub fn denial(formula: &Formula, lemmas: &Formula) -> Result<Formula, Fault> {
    let before = formula.variable_count().max(lemmas.max_var()) as usize;
    let selector = |index: usize| Some(Var::from_dimacs((before + index + 1).try_into().ok()?)?.lit(true));
    let selectors: Option<Vec<Lit>> = (0..lemmas.clause_count()).map(selector).collect();
    let (mut denial, selectors) = (formula.clone(), selectors.ok_or(Fault::TooLarge)?);
    for (lemma, &selector) in lemmas.clauses().zip(&selectors) {
        for &lit in lemma {
            denial.add_clause([!selector, !lit]);
        }
    }
    denial.add_clause(selectors);
    Ok(denial)
}

/// Returns the literals that are unit clauses of the formula.
pub(crate) fn units(formula: &Formula) -> FxHashSet<Lit> {
    let unit =
        |clause: &[Lit]| clause.first().copied().filter(|&first| clause.iter().all(|&lit| lit == first));
    formula.clauses().filter_map(unit).collect()
}
