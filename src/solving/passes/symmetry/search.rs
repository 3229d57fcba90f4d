//! The whole search, from a formula to a smaller one that is worth having.

use tierce_checker::{Formula, Var};

use super::breaker::Breaker;
use super::budget::Budget;
use super::derivation::Derivation;
use super::{Symmetry, costs};
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks};

/// The result is kept if one literal in so many has gone from the clauses.
const LITERALS_PER_REMOVED: usize = 20;
/// It is also kept if the symmetries reach one literal in so many. Fixing the colours of a clique removes
/// little of a large graph, and yet spares the solver every permutation of them.
const LITERALS_PER_REACHED: usize = 2;
/// With its lists and its reason, a stored literal takes about so many bytes.
const BYTES_PER_LITERAL: u64 = 32;

pub struct Broken {
    pub derivation: Derivation,
    pub is_refuted: bool,
    pub extension: Formula,
    pub symmetries: Vec<Symmetry>,
}

/// Breaks symmetries until none is left or the budget is spent. Returns `None` if that does not pay. `memory` is
/// the most bytes that the lemmas may take, and again the most for their hints. `proof_by_sums` gives the
/// cost of that proof, if there is one.
pub fn search(
    formula: &Formula,
    frozen: &[Var],
    memory: u64,
    budget: Budget,
    proof_by_sums: impl FnOnce(&Meter) -> Result<Option<Ticks>, Stopped>,
) -> Result<Option<Broken>, Stopped> {
    let mut breaker = Breaker::new(formula, frozen, budget)?;
    if !next_round(&mut breaker)? {
        return Ok(None);
    }
    // Fixing variables can hide a sum. So if there is one, only a refutation will do, and only a quicker one.
    let by_sums = proof_by_sums(&breaker.budget.meter)?;
    match by_sums {
        Some(..costs::SHORT_PROOF_BY_SUMS) => return Ok(None),
        Some(ticks) => breaker.budget.cap(ticks),
        None => {}
    }
    let most_stored = formula.literals().len() as u64 + memory / BYTES_PER_LITERAL;
    while (breaker.clauses.stored_size() as u64) < most_stored.min(i32::MAX as u64)
        && next_round(&mut breaker)?
    {}

    let Breaker { clauses, cleanup, mut budget, found, first_size, reach, .. } = breaker;
    let result = match cleanup.empty_clause {
        Some(empty) => vec![empty],
        None => clauses.live().chain(cleanup.frozen_units()).collect(),
    };
    let is_refuted = cleanup.empty_clause.is_some();
    let removed = first_size.saturating_sub(clauses.size());
    let pays = LITERALS_PER_REMOVED * removed >= first_size || LITERALS_PER_REACHED * reach >= first_size;
    if !is_refuted && (by_sums.is_some() || !pays || result.len() > formula.clause_count()) {
        return Ok(None);
    }
    // From here on the work is sure to be used.
    budget.earn_all();
    let derivation = Derivation::of(clauses, result, memory, &mut budget.meter)?;
    Ok(derivation.map(|derivation| Broken {
        derivation,
        is_refuted,
        extension: cleanup.extension,
        symmetries: found,
    }))
}

/// Returns whether a rule has applied. A spent budget ends the search, but not the pass.
fn next_round(breaker: &mut Breaker) -> Result<bool, Stopped> {
    breaker.round().or_else(|Stopped| breaker.budget.meter.check().map(|()| false))
}
