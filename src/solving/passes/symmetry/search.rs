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
/// A literal of a lemma takes about so many bytes, counting its occurrence list and its share of the hints.
const BYTES_PER_LITERAL: u64 = 32;

#[derive(Clone, Copy)]
pub struct Limits {
    /// No round starts once the lemmas take this many bytes, and their hints may take as much again.
    pub memory: u64,
    /// Whether the proof's format holds no witnesses, which makes each step several times as dear.
    pub is_lowered: bool,
    /// A formula with more literals must shrink for the result to be kept.
    pub most_for_reach: usize,
}

pub struct Broken {
    pub derivation: Derivation,
    pub extension: Formula,
    pub symmetries: Vec<Symmetry>,
}

/// Breaks symmetries until none is left or the budget is spent. Returns `None` if that does not pay.
/// `proof_by_sums` gives the cost of that proof if there is a sum, which is unlimited if the proof cannot be
/// written.
pub fn search(
    formula: &Formula,
    frozen: &[Var],
    limits: Limits,
    budget: Budget,
    proof_by_sums: impl FnOnce(&Meter) -> Result<Option<Ticks>, Stopped>,
) -> Result<Option<Broken>, Stopped> {
    let mut breaker = Breaker::new(formula, frozen, budget)?;
    let most_stored =
        (formula.literals().len() as u64 + limits.memory / BYTES_PER_LITERAL).min(i32::MAX as u64);
    let go_on = |breaker: &mut Breaker| {
        Ok((breaker.clauses.stored_size() as u64) < most_stored && next_round(breaker)?)
    };
    while !pays(&breaker, limits) {
        if !go_on(&mut breaker)? {
            return Ok(None);
        }
    }
    // Fixing variables can hide a sum. So if there is one, only a refutation will do, and only a quicker one.
    let by_sums = proof_by_sums(&breaker.budget.meter)?;
    match by_sums {
        Some(..costs::SHORT_PROOF_BY_SUMS) => return Ok(None),
        Some(ticks) => breaker.budget.cap(ticks),
        None => {}
    }
    while go_on(&mut breaker)? {}

    let is_refuted = breaker.cleanup.empty_clause.is_some();
    let per_group = match costs::proof_per_group(limits.is_lowered) {
        ticks if is_refuted => ticks / costs::REFUTATION_DISCOUNT,
        ticks if has_shrunk(&breaker) => ticks,
        ticks => ticks * costs::UNSHRUNK_PENALTY,
    };
    let Breaker { clauses, cleanup, mut budget, found, .. } = breaker;
    let result = match cleanup.empty_clause {
        Some(empty) => vec![empty],
        None => clauses.live().chain(cleanup.frozen_units()).collect(),
    };
    if !is_refuted && (by_sums.is_some() || result.len() > formula.clause_count()) {
        return Ok(None);
    }
    // From here on the work is sure to be used.
    budget.earn_all();
    let derivation = Derivation::of(clauses, result, limits.memory, per_group, &mut budget.meter)?;
    Ok(derivation.map(|derivation| Broken { derivation, extension: cleanup.extension, symmetries: found }))
}

/// Whether the rounds so far are worth starting the other techniques afresh for.
fn pays(breaker: &Breaker, limits: Limits) -> bool {
    let Breaker { cleanup, first_size, reach, .. } = breaker;
    // Fixing the colours of a clique removes little of a large graph, and yet spares the solver every
    // permutation of them.
    let reaches_all = reach >= first_size && *first_size <= limits.most_for_reach;
    *reach > 0 && (has_shrunk(breaker) || reaches_all || cleanup.empty_clause.is_some())
}

fn has_shrunk(breaker: &Breaker) -> bool {
    LITERALS_PER_REMOVED * breaker.first_size.saturating_sub(breaker.clauses.size()) >= breaker.first_size
}

/// Returns whether a rule has applied. A spent budget ends the search, but not the pass.
fn next_round(breaker: &mut Breaker) -> Result<bool, Stopped> {
    breaker.round().or_else(|Stopped| breaker.budget.meter.check().map(|()| false))
}
