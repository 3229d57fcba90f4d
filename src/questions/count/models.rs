//! Projected model enumeration (AllSAT). A narrow formula whose variables are all shown is enumerated from
//! the tables of bucket elimination. For any other, CaDiCaL finds the first models with blocking clauses, and
//! [`branching`](super::branching) finds the rest. The shown variables that those leave open take all values.
//!
//! Invariant: every model is checked before it is passed on, and no two agree on the projection. That there
//! is no model at all is checked too, but that there are no more is checked only by a
//! [census](super::census).

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use tierce_checker::{ClauseId, Fault, Formula, Lit, Var};

use super::branching::ModelTree;
use super::early_end::EarlyEnd;
use crate::base::stop::{Stop, Stopped};
use crate::checking::{Model, check_witness};
use crate::formats::certificate::Witness;
use crate::solving::engines::buckets::ModelIterator;
use crate::solving::engines::cadical::Oracle;
use crate::solving::kernel::{CdclSolver, Subproblem};
use crate::solving::{SolveError, SolveOptions, Verdict, solve};

/// CaDiCaL finds hard models sooner than a [`ModelTree`] does, but slows with each blocking clause.
pub const MOST_BLOCKED: usize = 256;
/// The free variables count up in binary, and those past this many are never reached.
const MOST_FREE: usize = 63;
/// With more literals and variables than this, each model takes longer than a look at the clock.
const LARGE: usize = 1000;

/// Passes each model to `take` until it breaks, with whether the next may be long in coming. Without a
/// projection, all declared variables are shown.
pub fn for_each_model(
    formula: &Formula,
    projection: Option<&[Var]>,
    options: &SolveOptions,
    mut take: impl FnMut(&Model, bool) -> ControlFlow<()>,
) -> Result<Result<(), Stopped>, SolveError> {
    debug_assert!(projection.is_none_or(<[Var]>::is_sorted));
    let dense = Subproblem::of(formula);
    let used = dense.used_variables();
    let is_shown =
        |var: &Var| projection.is_none_or(|shown| shown.binary_search(&dense.origin.var(*var)).is_ok());
    let shown: Vec<Var> = used.iter().copied().filter(is_shown).collect();
    let is_large = formula.literals().len() + formula.variable_count() as usize > LARGE;
    let mut open = None;
    let mut pass_on = |lits: Vec<Lit>, is_slow: bool| {
        let mut lits: Vec<Lit> = lits.into_iter().map(|lit| dense.origin.lit(lit)).collect();
        let (free, others) = open.get_or_insert_with(|| open_variables(formula, projection, &lits));
        let given = lits.len();
        for choice in 0..1u64 << free.len() {
            options.stop.poll_after(choice as usize, is_large)?;
            lits.truncate(given);
            lits.extend(free.iter().zip(0..).map(|(var, bit)| var.lit(choice >> bit & 1 == 1)));
            lits.extend(others.iter().map(|var| var.lit(false)));
            let model = check_witness(formula, Witness::from_literals(lits.iter().copied()))
                .map_err(|rejection| EarlyEnd::Failed(SolveError::Internal(rejection)))?;
            take(&model, is_slow).continue_value().ok_or(EarlyEnd::Declined)?;
        }
        Ok(())
    };
    let by_tiers =
        (shown.len() == used.len()).then(|| ModelIterator::new(&dense, options.table_memory, &options.stop));
    let list = || {
        let Some(Ok(models)) = by_tiers else {
            return by_search(&dense, &used, &shown, &options.stop, &mut |lits| pass_on(lits, true));
        };
        for lits in models {
            pass_on(lits, false)?;
        }
        Ok(())
    };
    let listed = list();
    let has_model = open.is_some();
    match listed {
        Err(EarlyEnd::Failed(error)) => Err(error),
        Ok(()) | Err(EarlyEnd::Declined) if has_model || is_refuted(formula, options)? => Ok(Ok(())),
        _ => Ok(Err(Stopped)),
    }
}

/// Has the checker confirm that a formula in which no model was found has none. Returns false if the run was
/// stopped.
pub fn is_refuted(formula: &Formula, options: &SolveOptions) -> Result<bool, SolveError> {
    match solve(formula, &options.without_symmetry())?.verdict {
        Verdict::Satisfiable(_) => Err(SolveError::Internal(Fault::NoEmptyClause.into())),
        verdict => Ok(matches!(verdict, Verdict::Unsatisfiable(_))),
    }
}

/// Returns the variables that a model leaves open: the shown ones, which are to take all values, and the
/// others that clauses use. All models of one enumeration leave the same variables open.
fn open_variables(formula: &Formula, projection: Option<&[Var]>, model: &[Lit]) -> (Vec<Var>, Vec<Var>) {
    let given: FxHashSet<Var> = model.iter().map(|lit| lit.var()).collect();
    let open = shown_variables(formula, projection).filter(|var| !given.contains(var));
    let free: Vec<Var> = open.take(MOST_FREE).collect();
    let mut others = formula.used_variables();
    others.retain(|var| !given.contains(var) && free.binary_search(var).is_err());
    (free, others)
}

/// Returns the variables of the projection, or all declared variables if there is none.
pub fn shown_variables<'a>(
    formula: &Formula,
    projection: Option<&'a [Var]>,
) -> impl Iterator<Item = Var> + use<'a> {
    let all = Var::up_to(if projection.is_some() { 0 } else { formula.variable_count() });
    all.chain(projection.into_iter().flatten().copied())
}

/// Passes to `take` one model over the `used` variables for each assignment to the `shown` ones that has any.
fn by_search(
    formula: &Subproblem<'_>,
    used: &[Var],
    shown: &[Var],
    stop: &Stop,
    take: &mut dyn FnMut(Vec<Lit>) -> Result<(), EarlyEnd>,
) -> Result<(), EarlyEnd> {
    let mut oracle = Oracle::new(formula.max_var(), stop);
    oracle.add_all(formula)?;
    let mut seen = FxHashSet::<Vec<Lit>>::default();
    let mut values = vec![false; formula.max_var() as usize + 1];
    while seen.len() < MOST_BLOCKED {
        if !oracle.is_satisfiable([])? {
            return Ok(());
        }
        for &var in used {
            values[var.index()] = oracle.value(var);
        }
        let lits = |vars: &[Var]| vars.iter().map(|var| var.lit(values[var.index()])).collect::<Vec<Lit>>();
        take(lits(used))?;
        oracle.add(lits(shown).into_iter().map(|lit| !lit))?;
        seen.insert(lits(shown));
    }
    drop(oracle);
    let solver = CdclSolver::of_input(formula, formula.clause_count(), values, None);
    ModelTree::new(solver, stop).visit(shown, &mut |solver| {
        let lits = |vars: &[Var]| vars.iter().map(|&var| solver.in_model(var)).collect::<Vec<Lit>>();
        if !seen.contains(&lits(shown)) {
            take(lits(used))?;
        }
        Ok(ClauseId::default())
    })?;
    Ok(())
}
