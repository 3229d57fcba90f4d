//! Choosing an engine and having its answer checked. Engines are not trusted: what they return is
//! a [`Claim`], and only the checker makes a [`Verdict`] of it.

mod engines;
mod enumerate;
mod intersect;
mod options;
mod outcome;
mod outside;
mod pipeline;
mod preprocess;
#[cfg(test)]
mod tests;

use std::io::Write;

pub(crate) use self::enumerate::{count, for_each_model};
pub(crate) use self::intersect::{Intersection, intersect};
pub use self::options::{Engine, SolveOptions};
pub use self::outcome::{Outcome, SolveError, Verdict};
pub(crate) use self::preprocess::{lift_model, lift_proof, preprocess};
use crate::certificate::{Proof, ProofFormat, ProofWriter, Sink, Witness};
use crate::check::{Refutation, check_witness};
use crate::cnf::{Formula, Lit, Renumbering, Var};
use crate::stop::Stop;

/// A witness lists the declared variables that no clause uses, unless there are more than this.
const MOST_UNUSED: usize = 1 << 20;

/// What an engine says, before anything is checked.
enum Claim {
    /// The true literals, in the order of the witness.
    Satisfiable(Vec<Lit>),
    /// The refutation has been written.
    Unsatisfiable,
    Unknown,
    /// An outside solver failed, as this sentence says.
    Failed(String),
}

/// Decides a formula. The certificate is checked as it is made, and a proof is not kept.
///
/// ```
/// use tierce::{Formula, SolveOptions, Verdict};
///
/// let formula = Formula::from_clauses([[1, 2], [-1, 2], [1, -2]]);
/// let Verdict::Satisfiable(model) = tierce::solve(&formula, &SolveOptions::default())?.verdict else {
///     panic!("the formula has a model");
/// };
/// assert!(model.literals().all(|lit| lit.is_positive()));
/// # Ok::<(), tierce::SolveError>(())
/// ```
pub fn solve(formula: &Formula, options: &SolveOptions) -> Result<Outcome, SolveError> {
    decide(formula, options, None)
}

/// As [`solve`], and streams the proof to `out`. What is written is a whole proof only if the
/// verdict is [`Verdict::Unsatisfiable`].
pub fn solve_with_proof(
    formula: &Formula,
    options: &SolveOptions,
    format: ProofFormat,
    out: impl Write + Send,
) -> Result<Outcome, SolveError> {
    decide(formula, options, Some(&mut ProofWriter::new(out, format, formula.clause_count())))
}

pub(crate) fn decide(
    formula: &Formula,
    options: &SolveOptions,
    writer: Option<&mut dyn Sink>,
) -> Result<Outcome, SolveError> {
    certify(formula, options, writer, |dense, proof, stop| engines::run(dense, options, proof, stop))
}

/// Checks the refutation that `write` makes of `formula`, and passes it on to `writer`.
pub(crate) fn write_refutation(
    formula: &Formula,
    writer: &mut dyn Sink,
    write: impl FnOnce(&mut Proof),
) -> Result<Refutation, SolveError> {
    let (same, options) = (Renumbering::default(), SolveOptions::default());
    pipeline::refutation(pipeline::run(formula, &same, Some(writer), &options, |proof, _| write(proof))?.1)
}

/// Runs an engine on the formula over dense variables, and checks its claim against the original.
fn certify(
    formula: &Formula,
    options: &SolveOptions,
    writer: Option<&mut dyn Sink>,
    engine: impl FnOnce(&Formula, &mut Proof, &Stop) -> (Claim, outcome::Method),
) -> Result<Outcome, SolveError> {
    let (dense, numbering) = Renumbering::of(formula);
    let ((claim, method), checker) =
        pipeline::run(formula, &numbering, writer, options, |proof, stop| engine(&dense, proof, stop))?;
    let verdict = match claim {
        Claim::Satisfiable(lits) => {
            let witness = witness(formula, lits.into_iter().map(|lit| numbering.original(lit)).collect());
            Verdict::Satisfiable(check_witness(formula, witness).map_err(SolveError::Internal)?)
        }
        Claim::Unsatisfiable => Verdict::Unsatisfiable(pipeline::refutation(checker)?),
        Claim::Unknown => Verdict::Unknown,
        Claim::Failed(what) => return Err(SolveError::Solver(what)),
    };
    Ok(Outcome { verdict, method })
}

fn witness(formula: &Formula, mut lits: Vec<Lit>) -> Witness {
    let unused = (formula.variable_count() as usize).saturating_sub(lits.len());
    if (1..=MOST_UNUSED).contains(&unused) {
        let mut is_listed = vec![false; formula.variable_count() as usize + 1];
        lits.iter().for_each(|lit| is_listed[lit.var().index()] = true);
        let others = Var::up_to(formula.variable_count()).filter(|var| !is_listed[var.index()]);
        lits.extend(others.map(|var| var.lit(false)));
    }
    Witness::from_literals(lits)
}
