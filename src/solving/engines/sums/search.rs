//! The search for a contradictory sum. It tries parities first, which are cheap and common, and then counts.

use tierce_checker::{Formula, Lit, Var};

use super::clauses::SourceClauses;
use super::combine::{self, EliminationResult};
use super::contradiction::Contradiction;
use super::costs;
use super::find::{self, Cardinalities};
use super::premise::Premise;
use super::sum::Arithmetic;
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Trail};

pub enum SumSearchResult {
    Contradiction(Box<Contradiction>),
    /// A solution of the parities satisfies every clause. It has a literal for each variable.
    Model(Vec<Lit>),
    Nothing,
}

/// Searches with tables that are indexed by variable. `memory` is the most bytes that the search may take.
pub fn search(input: &Formula, memory: u64, meter: &mut Meter) -> Result<SumSearchResult, Stopped> {
    meter.spend(1, costs::first_look(input))?;
    let trail = Trail::of(input);
    // Unit propagation has a shorter proof than any sum.
    if trail.conflict.is_some() {
        return Ok(SumSearchResult::Nothing);
    }
    let clauses = SourceClauses::new(input, trail);
    let formula = &clauses.remainder;
    let parities = find::parities(formula, meter)?;
    let mut found = None;
    if !parities.is_empty() {
        match combine::eliminate(&parities, input.max_var(), memory, meter)? {
            EliminationResult::Contradiction(chosen) => {
                let premises = chosen.iter().map(|&index| parities[index].premise());
                found = Some((Arithmetic::Parity, premises.collect()));
            }
            EliminationResult::Solution(mut values) => {
                for lit in clauses.trail.lits() {
                    values[lit.var().index()] = lit.is_positive();
                }
                let holds = |lit: &Lit| values[lit.var().index()] == lit.is_positive();
                if formula.clauses().all(|clause| clause.iter().any(holds)) {
                    let model = Var::up_to(input.max_var()).map(|var| var.lit(values[var.index()]));
                    return Ok(SumSearchResult::Model(model.collect()));
                }
            }
            EliminationResult::TooLarge => {}
        }
    }
    drop(parities);
    if found.is_none() {
        found = contradictory_counts(input, &clauses, memory, meter)?
            .map(|premises| (Arithmetic::Counting, premises));
    }
    let Some((arithmetic, premises)) = found else { return Ok(SumSearchResult::Nothing) };
    Ok(SumSearchResult::Contradiction(Box::new(Contradiction::new(
        input, clauses, arithmetic, premises, meter,
    )?)))
}

fn contradictory_counts(
    input: &Formula,
    clauses: &SourceClauses,
    memory: u64,
    meter: &mut Meter,
) -> Result<Option<Vec<Premise>>, Stopped> {
    let mut found = Cardinalities::of(input, clauses, meter)?;
    let mut rows = found.rows(meter)?;
    let mut chosen = combine::contradictory_rows(&rows.lits, &rows.bounds, memory, meter)?;
    if chosen.is_none() && found.deepen(&rows, meter)? {
        rows = found.rows(meter)?;
        chosen = combine::contradictory_rows(&rows.lits, &rows.bounds, memory, meter)?;
    }
    chosen.map(|chosen| found.premises(&rows, &chosen, meter)).transpose()
}

/// Returns the variables of the at-most-one groups and counters, or `None` if they are too many for a short
/// search.
pub fn counting_variables(input: &Formula, meter: &Meter) -> Result<Option<Vec<Var>>, Stopped> {
    let trail = Trail::of(input);
    if trail.conflict.is_some() {
        return Ok(Some(Vec::new()));
    }
    let clauses = SourceClauses::new(input, trail);
    meter.attempt(costs::most_in_preprocessing(input), |meter| {
        Cardinalities::variables(input, &clauses, meter)
    })
}
