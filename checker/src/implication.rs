//! Checking that one formula, the conclusion, allows every assignment to the shared variables that another
//! one, the premise, allows. The conclusion's other variables are its helpers.
//!
//! The premise is [extended](crate::extension) by AND gates and lemmas. Each shared variable of the
//! conclusion stands for its partner in the premise, and each helper for a literal of the extended premise,
//! called its image. In the field's words, the images are Skolem functions.
//!
//! A model of the premise extends to a model of the extended formula. Give each variable of the conclusion
//! the value of its image there. The shared variables then have their values from the model, and each clause
//! of the conclusion is true if its image is. So it is enough that the extended formula has those images.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::extension::units;
use crate::{ClauseId, Extended, Extension, Fault, Formula, Lit, Var, as_set, is_tautology};

pub struct Implication<'a> {
    formula: Formula,
    conclusion: &'a Formula,
    /// The image of the positive literal of each variable of the conclusion. An image never changes.
    images: FxHashMap<Var, Lit>,
}

impl<'a> Implication<'a> {
    /// Each of the `shared` pairs has a literal of the premise, and the conclusion's literal for the same
    /// thing. The premise is taken to have the variables of all pairs.
    pub fn new(premise: &Formula, conclusion: &'a Formula, shared: &[[Lit; 2]]) -> Result<Self, Fault> {
        let mut implication =
            Implication { formula: premise.clone(), conclusion, images: Default::default() };
        for &[own, other] in shared {
            implication.formula.declare(own.var());
            implication.set_image(other, own)?;
        }
        Ok(implication)
    }

    /// Returns a new variable that is defined to be true exactly if all the inputs are.
    pub fn define_and(&mut self, inputs: &[Lit]) -> Result<Lit, Fault> {
        self.extension().require_known(inputs)?;
        let output = self.extension().new_variable()?;
        for &input in inputs {
            self.formula.add_clause([!output, input]);
        }
        self.formula.add_clause([output].into_iter().chain(inputs.iter().map(|&input| !input)));
        Ok(output)
    }

    /// Gives a literal of the conclusion its image. A shared variable has one already, and gets no other.
    pub fn set_image(&mut self, lit: Lit, image: Lit) -> Result<(), Fault> {
        self.extension().require_known(&[image])?;
        if self.image(lit).is_some_and(|earlier| earlier != image) {
            return Err(Fault::HasImage(lit.var()));
        }
        self.images.insert(lit.var(), if lit.is_positive() { image } else { !image });
        Ok(())
    }

    pub fn image(&self, lit: Lit) -> Option<Lit> {
        let image = if lit.var() == Lit::TRUE.var() { &Lit::TRUE } else { self.images.get(&lit.var())? };
        Some(if lit.is_positive() { *image } else { !*image })
    }

    /// Accepts if the image of each clause of the conclusion is a clause of the extended formula, holds one
    /// of its units, or is a tautology. After the empty clause, the premise allows nothing, and all is well.
    pub fn check(&self) -> Result<(), Fault> {
        let as_sorted = |clause: &[Lit]| {
            let mut set = Vec::new();
            as_set(clause, &mut set);
            set
        };
        let known: FxHashSet<Vec<Lit>> = self.formula.clauses().map(as_sorted).collect();
        let units = units(&self.formula);
        let is_known = |clause: &[Lit]| {
            let images = as_sorted(&Vec::from_iter(clause.iter().filter_map(|&lit| self.image(lit))));
            let is_trivial = is_tautology(&as_sorted(clause)) || is_tautology(&images);
            is_trivial || images.iter().any(|lit| units.contains(lit)) || known.contains(&images)
        };
        // A literal without an image is left out of its clause, which only makes that harder to know.
        match self.conclusion.clauses().position(|clause| !is_known(clause)) {
            Some(index) if !known.contains(&Vec::new()) => {
                Err(Fault::NotImpliedClause(ClauseId::of_input(index)))
            }
            _ => Ok(()),
        }
    }
}

impl Extended for Implication<'_> {
    fn formula(&self) -> &Formula {
        &self.formula
    }

    fn extension(&mut self) -> Extension<'_> {
        Extension(&mut self.formula)
    }
}
