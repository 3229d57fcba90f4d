//! Lifting an answer for a simplified formula to the original, by the map that was stored with it.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use tierce_checker::{ClauseId, Formula, Lit, Rejection};

use super::SolveError;
use super::decide::witness;
use super::simplified_answer::Models;
use crate::base::stop::Stop;
use crate::checking::pipeline::{self, PipelineError};
use crate::checking::{CheckError, Model, check_witness};
use crate::formats::certificate::{Derivation, Map, Proof, Scanner, Sink};

#[derive(Debug)]
pub enum LiftError {
    /// The map is malformed, or cannot be read.
    BadMap(CheckError),
    /// The map was made for another formula.
    OtherFormula,
    /// The lifted answer fails its check against the original, so the map is damaged.
    Rejected(Rejection),
    Solve(SolveError),
}

pub struct Lifter<'a> {
    pub original: &'a Formula,
    pub map: Map,
    /// The rest of the map's file. It has the derivation, which only a proof needs.
    pub derivation: Scanner<'a>,
    /// Whether a lifted proof may have new variables besides those of the answer.
    pub may_define_variables: bool,
}

impl<'a> Lifter<'a> {
    /// Reads a map, and refuses one that was not made for `original`.
    pub fn read(original: &'a Formula, mut scanner: Scanner<'a>) -> Result<Self, LiftError> {
        let map = Map::read(&mut scanner).map_err(|error| LiftError::BadMap(error.into()))?;
        if map.hash != Map::hash_of(original) {
            return Err(LiftError::OtherFormula);
        }
        Ok(Lifter { original, map, derivation: scanner, may_define_variables: true })
    }

    /// Passes each lifted model to `write`, once it has been checked against the original.
    pub fn lift_models(
        &self,
        models: &Models,
        mut write: impl FnMut(&Model) -> io::Result<()>,
    ) -> Result<(), LiftError> {
        for model in models.iter(&self.map.simplified) {
            let model = model.map_err(LiftError::Solve)?;
            let lifted = lift_model(self.original, &self.map, &model).map_err(LiftError::Rejected)?;
            write(&lifted).map_err(|error| LiftError::Solve(SolveError::Write(error)))?;
        }
        Ok(())
    }

    /// Writes one trimmed proof for the original, from the map's derivation and a refutation of its
    /// simplified formula, and checks it.
    pub fn lift_proof(self, refutation: &Derivation, writer: &mut dyn Sink) -> Result<(), LiftError> {
        let Lifter { original, map: Map { simplified, mut origin, .. }, derivation, may_define_variables } =
            self;
        let (joined, last) =
            Map::read_derivation(derivation).map_err(|error| LiftError::BadMap(error.into()))?;
        let defines_variables = joined.last_variable() > original.variable_count();
        let joined = Arc::new(Mutex::new(joined));
        if !simplified.clauses().any(<[Lit]>::is_empty) {
            let receiver = Arc::clone(&joined);
            let mut proof = Proof::new(original, move |batch| {
                receiver.lock().unwrap_or_else(PoisonError::into_inner).extend(batch);
            });
            proof.skip_to(ClauseId(last.0 + 1));
            // A map does not store where the original's variables end.
            origin.last_variable = original.variable_count();
            proof.within(&origin, |proof| refutation.replay(&simplified, proof));
        }
        let mut joined = std::mem::take(&mut *joined.lock().unwrap_or_else(PoisonError::into_inner));
        let is_lowered = joined.needs_lowering(original, writer.strongest_rule(), !writer.names_deletions());
        if !may_define_variables && (is_lowered || defines_variables) {
            return Err(LiftError::Solve(SolveError::Format("the lifted proof needs new variables".into())));
        }
        if is_lowered {
            joined = joined.prepared(original);
        }
        match pipeline::replay(original, &joined, writer, &Stop::new()) {
            Ok(_) => Ok(()),
            Err(PipelineError::Rejected(rejection)) => Err(LiftError::Rejected(rejection)),
            Err(error) => Err(LiftError::Solve(error.into())),
        }
    }
}

/// Turns a model of the map's simplified formula into a checked model of the original. Variables that
/// simplifying left alone keep their values.
pub fn lift_model(formula: &Formula, map: &Map, model: &Model) -> Result<Model, Rejection> {
    let true_ones = || model.literals().filter(|lit| lit.is_positive());
    let mut lits = map.origin.lift_model(formula, true_ones());
    // The model may also set variables that no clause of the original uses.
    let used = lits.len();
    for lit in true_ones().map(|lit| map.origin.lit(lit)) {
        if lits[..used].binary_search_by_key(&lit.var(), |own| own.var()).is_err()
            && lit.var().to_dimacs() <= formula.variable_count()
        {
            lits.push(lit);
        }
    }
    lits.sort_unstable();
    check_witness(formula, witness(formula, lits))
}
