//! The entry to counting. It turns a projection and weights into the role of each variable, and has the
//! finding that there is no model checked.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use tierce_checker::{Formula, Var};

use super::circuit::Circuit;
use super::early_end::EarlyEnd;
use super::models::{is_refuted, shown_variables};
use super::parts;
use super::tally::{BYTES_PER_NODE, Product, Tally};
use super::task::VariableRole;
use crate::base::decimal::Exact;
use crate::base::stop::Stopped;
use crate::formats::dimacs::Weights;
use crate::solving::engines::triplet::{self, Ctf};
use crate::solving::kernel::Subproblem;
use crate::solving::{SolveError, SolveOptions};

/// The projection and the weights of a count.
#[derive(Clone, Debug, Default)]
pub struct Measure {
    /// The shown variables, ascending, or `None` for all declared variables.
    pub projection: Option<Vec<Var>>,
    /// The weights of literals, which are ignored for variables outside the projection.
    pub weights: Weights,
}

pub struct Count {
    pub value: Exact,
    /// The size of the widest tier, or of the largest bag that guided a search.
    pub width: usize,
}

/// A count with the trace of its arithmetic.
pub struct TracedCount {
    pub total: Count,
    pub has_model: bool,
    pub(super) circuit: Circuit,
    /// The circuit counts in multiples of this number.
    unit: Exact,
}

impl Measure {
    /// Lets the weights of these variables count. The projection determines them, so they add no models.
    pub fn weigh_determined(&mut self, determined: &[Var]) {
        if let Some(shown) = &mut self.projection {
            shown.extend(determined.iter().filter(|var| self.weights.contains_key(var)));
            shown.sort_unstable();
            shown.dedup();
        }
    }

    pub fn shows(&self, var: Var) -> bool {
        self.projection.as_ref().is_none_or(|shown| shown.binary_search(&var).is_ok())
    }
}

/// Returns the count, or `None` if the run was stopped.
pub fn count(
    formula: &Formula,
    measure: &Measure,
    options: &SolveOptions,
) -> Result<Option<Count>, SolveError> {
    let tallied = tally(formula, measure, Tracing::Off, options)?;
    Ok(tallied.map(|Tallied { tally, unit, width, .. }| {
        let number = tally.number().expect("only a traced count has symbols for weights");
        Count { value: Exact::from(number.clone()) * &unit, width }
    }))
}

/// Counts as [`count`] does, and keeps the trace.
pub fn count_with_trace(
    formula: &Formula,
    measure: &Measure,
    options: &SolveOptions,
) -> Result<Option<TracedCount>, SolveError> {
    let tallied = tally(formula, measure, Tracing::On, options)?;
    Ok(tallied.and_then(|Tallied { tally, unit, width, has_model }| {
        let circuit = Circuit::of(tally, &options.stop).ok()?;
        let total = Count { value: Exact::from(circuit.value(circuit.root()).clone()) * &unit, width };
        Some(TracedCount { total, has_model, circuit, unit })
    }))
}

impl TracedCount {
    pub fn is_zero(&self) -> bool {
        *self.circuit.value(self.circuit.root()) == BigInt::ZERO
    }

    /// Returns each variable of the projection, which the count must have shown, with the count of the models
    /// in which it is true. Returns `None` if the run was stopped.
    pub fn of_each(
        &self,
        formula: &Formula,
        projection: Option<&[Var]>,
        options: &SolveOptions,
    ) -> Result<Option<Vec<(Var, Exact)>>, SolveError> {
        let bytes_of_each = BYTES_PER_NODE + self.circuit.value(self.circuit.root()).bits() / 8;
        if bytes_of_each.saturating_mul(shown_count(formula, projection) as u64) > options.table_memory {
            return Err(SolveError::Memory("the counts of all variables", options.table_memory));
        }
        let Ok(mut counts) = self.circuit.counts_of_variables(&options.stop) else { return Ok(None) };
        let with_count = |var| (var, Exact::from(counts.remove(&var).unwrap_or_default()) * &self.unit);
        Ok(Some(shown_variables(formula, projection).map(with_count).collect()))
    }
}

fn shown_count(formula: &Formula, projection: Option<&[Var]>) -> usize {
    projection.map_or(formula.variable_count() as usize, <[Var]>::len)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tracing {
    Off,
    On,
}

struct Tallied {
    /// The count is this many times the unit.
    tally: Tally,
    unit: Exact,
    width: usize,
    has_model: bool,
}

fn tally(
    formula: &Formula,
    measure: &Measure,
    tracing: Tracing,
    options: &SolveOptions,
) -> Result<Option<Tallied>, SolveError> {
    options.progress.begin("counting");
    match tally_unchecked(formula, measure, tracing, options) {
        Ok(tallied) => Ok(Some(tallied)),
        Err(EarlyEnd::NoModel { width }) => {
            let none = Tallied { tally: Tally::ZERO, unit: BigInt::ONE.into(), width, has_model: false };
            Ok(is_refuted(formula, options)?.then_some(none))
        }
        Err(EarlyEnd::NoRoom) => Err(SolveError::Memory("the trace of the count", options.table_memory)),
        Err(EarlyEnd::Stopped | EarlyEnd::Declined) => Ok(None),
        Err(EarlyEnd::Failed(error)) => Err(error),
    }
}

fn tally_unchecked(
    formula: &Formula,
    measure: &Measure,
    tracing: Tracing,
    options: &SolveOptions,
) -> Result<Tallied, EarlyEnd> {
    const TRIPLET: usize = 3;
    let dense = &Subproblem::of(formula);
    let is_plain = measure.projection.is_none() && measure.weights.is_empty() && tracing == Tracing::Off;
    let by_paths = || -> Result<_, Stopped> {
        let order = triplet::sliding_order(dense, &options.stop)?;
        Ok(order.map(|order| (BigInt::from(Ctf::new(dense, &order).to_cts().path_count()), order)))
    };
    if is_plain && let Some((paths, order)) = options.stats.timed("count-sliding", by_paths)? {
        if paths == BigInt::ZERO {
            return Err(EarlyEnd::NoModel { width: TRIPLET });
        }
        let free = formula.variable_count() as usize - order.variables().len();
        let tally = Tally::Number(paths << free);
        return Ok(Tallied { tally, unit: BigInt::ONE.into(), width: TRIPLET, has_model: true });
    }
    let shown = shown_count(formula, measure.projection.as_deref());
    // Each variable has a node for each literal, and one for their sum.
    if tracing == Tracing::On && 3 * BYTES_PER_NODE * shown as u64 > options.table_memory {
        return Err(EarlyEnd::NoRoom);
    }
    let mut product = Product::default();
    let (weighted, unit) = weights(formula, measure, tracing, &mut product);
    let roles = roles(dense, measure, shown, weighted, &mut product);
    let width = parts::count(dense, &roles, options, &mut product)?;
    Ok(Tallied { tally: product.value(), unit, width, has_model: true })
}

/// Returns the shown variables that have weights, which are scaled to whole numbers, and the factor that
/// scales the count back. Tracing gives weights to all, so that none is eliminated.
fn weights(
    formula: &Formula,
    measure: &Measure,
    tracing: Tracing,
    product: &mut Product,
) -> (BTreeMap<Var, [Tally; 2]>, Exact) {
    let (mut weighted, mut units) = (BTreeMap::new(), Vec::new());
    for (&var, [if_false, if_true]) in measure.weights.iter().filter(|(var, _)| measure.shows(**var)) {
        let ([if_false, if_true], unit) = Exact::in_one_unit([if_false, if_true]);
        units.push(unit);
        // Equal weights are a common factor, and without them the variable can be eliminated.
        if if_false == if_true {
            product.times(Tally::Number(if_true));
        } else {
            weighted.insert(var, [if_false, if_true].map(Tally::Number));
        }
    }
    if tracing == Tracing::On {
        for var in shown_variables(formula, measure.projection.as_deref()) {
            let numbers = weighted.remove(&var).map_or([None, None], |numbers| numbers.map(Some));
            let traced = |value: bool| {
                let number = numbers[usize::from(value)].clone();
                Product::of(number.into_iter().chain([Tally::of_literal(var.lit(value))]))
            };
            weighted.insert(var, [false, true].map(traced));
        }
    }
    (weighted, Exact::product(units))
}

/// Returns the role of each dense variable. The others of the `shown` variables go into the product.
fn roles(
    dense: &Subproblem<'_>,
    measure: &Measure,
    shown: usize,
    mut weighted: BTreeMap<Var, [Tally; 2]>,
    product: &mut Product,
) -> Vec<VariableRole> {
    let role = |var: Var| match weighted.remove(&var) {
        Some(weights) => VariableRole::weighted(weights),
        None if measure.shows(var) => VariableRole::Counted,
        None => VariableRole::Hidden,
    };
    let roles: Vec<_> = [VariableRole::Hidden].into_iter().chain(dense.originals().map(role)).collect();
    product
        .times_power_of_two(shown - roles.iter().filter(|role| !role.is_hidden()).count() - weighted.len());
    for [if_false, if_true] in weighted.into_values() {
        product.times(if_false + if_true);
    }
    roles
}
