//! Finding a model of the hard clauses that makes false as little weight of soft clauses as can be, which is
//! MaxSAT. [`search`] raises a lower bound core by core, until a model meets it.
//!
//! Invariant: every cost that is reported is that of a checked model, and every lower bound is the checker's.

mod cliques;
mod search;
#[cfg(test)]
mod tests;

use tierce_checker::{Fault, Formula, LowerBound, SoftClauses};

use self::search::CoreSearch;
use crate::checking::{Model, Optimum, check_true_ones};
use crate::formats::certificate::extension::{ExtensionStep, Label};
use crate::solving::{CertificateOutput, Halt, LemmaProver, SolveError, SolveOptions};

pub enum Optimized {
    Optimum(Optimum),
    /// The hard clauses have no model.
    Infeasible,
    /// The search was stopped. `best` is the cheapest model that it has found, and no model is below `bound`.
    Unfinished {
        best: Option<Model>,
        bound: u128,
    },
}

/// `improved` is told each cost that is better than all before. What is written is a whole certificate unless
/// the result is unfinished.
pub fn optimize(
    hard: &Formula,
    soft: &SoftClauses,
    options: &SolveOptions,
    mut certificate: CertificateOutput<'_>,
    improved: &mut dyn FnMut(u128),
) -> Result<Optimized, SolveError> {
    certificate.as_mut().map_or(Ok(()), |out| Label::Optimum.write(out)).map_err(SolveError::Write)?;
    let mut prover = LemmaProver::new(LowerBound::new(hard, soft)?, certificate.map(|out| out as _), options);
    let mut search = CoreSearch::new(&mut prover, soft, options, improved);
    let ended = search.run();
    let best = search.into_best().map(|model| own_model(hard, &model)).transpose()?;
    match ended {
        Ok(()) => prover.hand_over()?,
        Err(Halt::Failed(error)) => return Err(error),
        Err(Halt::Stopped) => {
            return Ok(Optimized::Unfinished {
                best,
                bound: prover.without_certificate()?.value().unwrap_or(0),
            });
        }
    }
    let Some(bound) = prover.subject.value() else { return Ok(Optimized::Infeasible) };
    let optimum = Optimum::of(best.ok_or(Fault::NoEmptyClause)?, soft, bound)?;
    prover.record(&ExtensionStep::Model(optimum.model.true_variables()))?;
    Ok(Optimized::Optimum(optimum))
}

/// Returns a model without the variables that the search has defined.
fn own_model(hard: &Formula, model: &Model) -> Result<Model, Fault> {
    let mut true_ones = model.true_variables();
    true_ones.retain(|var| var.to_dimacs() <= hard.variable_count());
    check_true_ones(hard, true_ones)
}
