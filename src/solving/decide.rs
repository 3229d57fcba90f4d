//! Running the engines and having their answer checked. Engines are not trusted: what they return is
//! a [`Conclusion`], and only the checker makes a [`Verdict`] of it.

use std::io::Write;

use tierce_checker::{Formula, Lit, MAX_VARIABLE, Refutation, Var};

use super::conclusion::{Conclusion, Unchecked};
use super::kernel::Subproblem;
use super::schedule::Stage;
use super::{Outcome, SolveError, SolveOptions, Verdict, schedule};
use crate::base::cnf::Origin;
use crate::base::stop::{Stop, Stopped};
use crate::checking::{check_witness, pipeline};
use crate::formats::certificate::{Dialect, Proof, ProofFormat, ProofWriter, Rule, Sink, Witness};

/// A witness lists the declared variables that no clause uses, unless there are more than this.
const MOST_UNUSED: usize = 1 << 20;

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

/// Decides a formula as [`solve`] does, and streams the proof to `out`. What is written is a whole proof only
/// if the verdict is [`Verdict::Unsatisfiable`].
pub fn solve_with_proof(
    formula: &Formula,
    options: &SolveOptions,
    format: ProofFormat,
    out: impl Write + Send,
) -> Result<Outcome, SolveError> {
    solve_in_dialect(formula, options, format.into(), out)
}

/// Decides a formula as [`solve_with_proof`] does, in a format that may hold witnesses.
pub(crate) fn solve_in_dialect(
    formula: &Formula,
    options: &SolveOptions,
    dialect: Dialect,
    out: impl Write + Send,
) -> Result<Outcome, SolveError> {
    decide(formula, options, Some(&mut ProofWriter::new(out, dialect, formula.clause_count())))
}

pub(crate) fn decide(
    formula: &Formula,
    options: &SolveOptions,
    writer: Option<&mut dyn Sink>,
) -> Result<Outcome, SolveError> {
    decide_by(&schedule::for_solving(options), formula, options, writer)
}

/// Checks the steps that `write` makes about the formula as a subproblem, and passes them on to `writer`.
/// `write` returns whether they refute it.
pub(crate) fn try_to_refute(
    formula: &Formula,
    options: &SolveOptions,
    writer: &mut dyn Sink,
    write: impl FnOnce(&Subproblem<'_>, &mut Proof, &Stop) -> Result<bool, Stopped>,
) -> Result<Result<Option<Refutation>, Stopped>, SolveError> {
    let problem = Subproblem::of(formula);
    let engine =
        |proof: &mut Proof, stop: &Stop| proof.within(&problem.origin, |proof| write(&problem, proof, stop));
    match pipeline::run(formula, Some(writer), &options.stop, &options.progress, engine)? {
        (Ok(true), checker) => Ok(Ok(Some(pipeline::refutation(checker)?))),
        (ended, _) => Ok(ended.map(|_| None)),
    }
}

/// Follows the stages, lifts their conclusion to the formula, and has it checked.
pub(super) fn decide_by(
    stages: &[Stage],
    formula: &Formula,
    options: &SolveOptions,
    writer: Option<&mut dyn Sink>,
) -> Result<Outcome, SolveError> {
    // New variables are numbered after the declared ones, and need room there.
    let new_variables = options.new_variables && formula.variable_count() <= MAX_VARIABLE;
    let strongest_rule = writer.as_ref().map_or(Rule::Sr, |writer| writer.strongest_rule());
    let options = &SolveOptions { new_variables, strongest_rule, ..options.clone() };
    let (followed, checker) =
        pipeline::run(formula, writer, &options.stop, &options.progress, |proof, stop| {
            schedule::follow(stages, Subproblem::for_proving(formula), None, options, stop, proof)
        })?;
    // A stop may come after an engine has finished, and before its steps have all been lowered.
    let is_cut = options.stop.has_fired() && checker.as_ref().is_some_and(|checker| !checker.is_refuted());
    let (origin, Conclusion { verdict, mut method }) = match followed {
        Ok((problem, conclusion)) if !is_cut || !matches!(conclusion.verdict, Unchecked::Unsatisfiable) => {
            (problem.origin, conclusion)
        }
        _ => (Origin::default(), Conclusion::unknown("stopped")),
    };
    let verdict = match verdict {
        Unchecked::Satisfiable(lits) => {
            let witness = witness(formula, origin.lift_model(formula, lits.into_iter()));
            Verdict::Satisfiable(check_witness(formula, witness).map_err(SolveError::Internal)?)
        }
        Unchecked::Unsatisfiable => Verdict::Unsatisfiable(pipeline::refutation(checker)?),
        Unchecked::Unknown => Verdict::Unknown,
        Unchecked::Failed(what) => return Err(SolveError::Solver(what)),
        Unchecked::Unwritable(why) => return Err(SolveError::Format(why)),
    };
    method.argument = method.argument.map(|mut argument| {
        // After a pass, the clauses of an argument are not the user's.
        argument.parts.retain(|_| origin.ids.is_none());
        argument.translated(|clause| clause, |var| origin.var(var))
    });
    Ok(Outcome { verdict, method })
}

/// Returns the witness of these literals, with the declared variables that they leave out as false.
pub(crate) fn witness(formula: &Formula, mut lits: Vec<Lit>) -> Witness {
    let unused = (formula.variable_count() as usize).saturating_sub(lits.len());
    if (1..=MOST_UNUSED).contains(&unused) {
        let mut is_listed = vec![false; formula.variable_count() as usize + 1];
        for lit in &lits {
            is_listed[lit.var().index()] = true;
        }
        let others = Var::up_to(formula.variable_count()).filter(|var| !is_listed[var.index()]);
        lits.extend(others.map(|var| var.lit(false)));
    }
    Witness::from_literals(lits)
}
