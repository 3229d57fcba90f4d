//! Counting and listing models. Each model listed is checked, and so is the claim that there is
//! none. That a count or a list is complete has no certificate.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::{SolveError, SolveOptions, Verdict, solve};
use crate::cdcl::Oracle;
use crate::certificate::Witness;
use crate::check::{Fault, check_witness};
use crate::cnf::{Formula, Lit, Renumbering, Var};
use crate::triplet::{self, Ctf};
use crate::wide::{self, Models, Unfinished};

/// The number of models over all declared variables, and the width of the tiers that counted.
pub fn count(
    formula: &Formula,
    options: &SolveOptions,
) -> Result<Result<(BigUint, usize), Unfinished>, SolveError> {
    let counted = count_unchecked(formula, options);
    if counted.as_ref().is_ok_and(|(count, _)| *count == BigUint::ZERO) && !is_refuted(formula, options)? {
        return Ok(Err(Unfinished::Stopped));
    }
    Ok(counted)
}

fn count_unchecked(formula: &Formula, options: &SolveOptions) -> Result<(BigUint, usize), Unfinished> {
    let (dense, _) = Renumbering::of(formula);
    let (mut factors, width, covered) = match triplet::sliding_order(&dense, &options.stop)? {
        Some(order) => (vec![Ctf::new(&dense, &order).to_cts().path_count()], 3, order.variables().len()),
        None => {
            let (factors, width) = wide::count(&dense, options.table_memory, &options.stop)?;
            (factors, width, dense.max_var() as usize)
        }
    };
    // In pairs, so that a million factors do not each meet the whole product.
    while factors.len() > 1 {
        factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    Ok((factors.swap_remove(0) << (formula.variable_count() as usize - covered), width))
}

/// For a formula in which no model was found. False if the run was stopped.
fn is_refuted(formula: &Formula, options: &SolveOptions) -> Result<bool, SolveError> {
    match solve(formula, options)?.verdict {
        Verdict::Satisfiable(_) => Err(SolveError::Internal(Fault::NoEmptyClause.into())),
        verdict => Ok(matches!(verdict, Verdict::Unsatisfiable(_))),
    }
}

/// Passes each model, over all declared variables in order, to `take` until it breaks. The flag
/// says whether the next one may be long in coming.
pub fn for_each_model(
    formula: &Formula,
    options: &SolveOptions,
    mut take: impl FnMut(&mut dyn Iterator<Item = Lit>, bool) -> ControlFlow<()>,
) -> Result<(), SolveError> {
    let (dense, numbering) = Renumbering::of(formula);
    let (models, is_slow): (Box<dyn Iterator<Item = Vec<Lit>>>, _) =
        match Models::new(&dense, options.table_memory, &options.stop) {
            Ok(models) => (Box::new(models), false),
            Err(_) => (Box::new(by_blocking(&dense, options)), true),
        };
    let used = formula.used_variables();
    let mut is_first = true;
    // Bit sets of the false and of the true variables.
    let mut values = vec![[0u64; 2]; formula.max_var() as usize / 64 + 1];
    for model in models {
        is_first = false;
        values.fill([0; 2]);
        for lit in model.into_iter().map(|lit| numbering.original(lit)) {
            values[lit.var().index() / 64][usize::from(lit.is_positive())] |= 1 << (lit.var().index() % 64);
        }
        let value = |var: Var| {
            let sets = values.get(var.index() / 64)?;
            let [is_false, is_true] = sets.map(|bits| bits >> (var.index() % 64) & 1 == 1);
            (is_false || is_true).then_some(is_true)
        };
        let all = Var::up_to(formula.variable_count());
        // The free variables count up in binary. Those past the 63rd are never reached.
        let free: Vec<Var> = all.clone().filter(|&var| value(var).is_none()).take(63).collect();
        for choice in 0..1u64 << free.len() {
            let chosen = |var: Var| free.binary_search(&var).is_ok_and(|bit| choice >> bit & 1 == 1);
            let lit = |var: Var| var.lit(value(var).unwrap_or_else(|| chosen(var)));
            check_witness(formula, Witness::from_literals(used.iter().copied().map(lit)))
                .map_err(SolveError::Internal)?;
            if take(&mut all.clone().map(lit), is_slow).is_break() {
                return Ok(());
            }
        }
    }
    if is_first {
        is_refuted(formula, options)?;
    }
    Ok(())
}

/// For formulas beyond the tiers: CaDiCaL finds a model, and is then forbidden it.
fn by_blocking(formula: &Formula, options: &SolveOptions) -> impl Iterator<Item = Vec<Lit>> {
    let mut oracle = Oracle::new(formula.max_var(), &options.stop);
    let used = formula.used_variables();
    let is_loaded = oracle.add_all(formula).is_ok();
    std::iter::from_fn(move || {
        if !is_loaded || !oracle.is_satisfiable([]).ok()? {
            return None;
        }
        let model: Vec<Lit> = used.iter().map(|&var| var.lit(oracle.value(var))).collect();
        oracle.add(model.iter().map(|&lit| !lit)).ok()?;
        Some(model)
    })
}
