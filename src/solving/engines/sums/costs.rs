//! The costs of the engine's work, and the limits on it, in [ticks](crate::solving::kernel::ticks).

use tierce_checker::Formula;

use crate::solving::kernel::Ticks;

// The search's share of the work.

/// Most formulas have no contradictory sum, so beside other engines the search counts this many times
/// its ticks. That keeps it to a few percent of a run.
const SEARCH_COST_FACTOR: u64 = 48;
/// Sums that exist are mostly found within a tenth of a second.
const USUAL_SEARCH: Ticks = 100_000_000;
/// The search beyond `USUAL_SEARCH` is less likely to succeed, and counts this many times more again.
const LATE_SEARCH_COST_FACTOR: u64 = 2;
/// Once a contradiction is found, the proof is sure to succeed, so its ticks are divided by this.
pub const PROOF_DISCOUNT: u64 = 4;

/// Returns the allowance that pays for this much search.
pub fn budget_for(search: Ticks) -> Ticks {
    let usual = search.min(USUAL_SEARCH);
    SEARCH_COST_FACTOR * (usual + LATE_SEARCH_COST_FACTOR * (search - usual))
}

/// Returns how much search an allowance pays for.
pub fn search_within(allowance: Ticks) -> Ticks {
    let paid = allowance / SEARCH_COST_FACTOR;
    let usual = paid.min(USUAL_SEARCH);
    usual + (paid - usual) / LATE_SEARCH_COST_FACTOR
}

/// A thread is started, and even a tiny formula gets its tables.
const SETUP: Ticks = 50_000;
/// The formula is copied, propagated, and copied again with sorted clauses.
const REDUCE_PER_LITERAL: Ticks = 15;

/// Returns the work that the search needs before it can find anything.
pub fn first_look(formula: &Formula) -> Ticks {
    SETUP + REDUCE_PER_LITERAL * formula.literals().len() as u64
}

/// This pays for one search for each kind of constraint. A search in vain can take fifty times as long.
const MOST_BEFORE_YIELDING_PER_LITERAL: Ticks = 300;

/// Returns the most work that the search may do in all while an engine that cannot pause is waiting for it.
pub fn most_before_yielding(formula: &Formula) -> Ticks {
    USUAL_SEARCH + MOST_BEFORE_YIELDING_PER_LITERAL * formula.literals().len() as u64
}

/// A small formula gets this much search before another solver gets it. Most sums take a fraction of it.
const LEAST_IN_PREPROCESSING: Ticks = 25_000_000;
/// This finds the counters of a sorting network, which are the dearest to find.
const PREPROCESSING_PER_LITERAL: Ticks = 2500;

/// Returns the most work that the search may do before another solver gets the formula.
pub fn most_in_preprocessing(formula: &Formula) -> Ticks {
    let thorough = LEAST_IN_PREPROCESSING + PREPROCESSING_PER_LITERAL * formula.literals().len() as u64;
    thorough.min(most_before_yielding(formula))
}

/// Returns the allowance that finds a plain sum in a small formula, after simplifying may have brought it
/// out.
pub fn allowance_for_a_second_look(formula: &Formula) -> Ticks {
    let search = MOST_BEFORE_YIELDING_PER_LITERAL * formula.literals().len() as u64;
    budget_for(search.clamp(LEAST_IN_PREPROCESSING / 10, LEAST_IN_PREPROCESSING))
}

/// The simplex method gives up after about two seconds.
const MOST_SIMPLEX: Ticks = 2_000_000_000;
/// The simplex method gets this much more for each literal of its rows.
const MOST_SIMPLEX_PER_LITERAL: Ticks = 2000;

pub fn most_simplex(literals: usize) -> Ticks {
    MOST_SIMPLEX + MOST_SIMPLEX_PER_LITERAL * literals as u64
}

// Finding constraints.

/// Short clauses are hashed, dealt into lists and sorted.
pub const SPANS_PER_LITERAL: Ticks = 20;
/// The signature of a listed clause is tested.
pub const SPANS_PER_VISIT: Ticks = 3;
/// A literal goes into a truth table, or a row of the table is read.
pub const TABLE_PER_ENTRY: Ticks = 5;
/// Binary and ternary clauses are dealt into lists by literal, and the binary ones sorted twice.
pub const LINKS_PER_LITERAL: Ticks = 25;
/// Propagation looks at the values of a clause's other literals.
pub const PER_LINK: Ticks = 5;
/// An edge that a search has found is sorted into its list.
pub const CLIQUES_PER_EDGE: Ticks = 30;
/// An edge is looked up by binary search.
pub const CLIQUES_PER_LOOKUP: Ticks = 12;
/// A literal's mark is read.
pub const CLIQUES_PER_VISIT: Ticks = 1;
/// Occurrence lists are built, and each clause is hashed.
pub const SUBSETS_PER_LITERAL: Ticks = 10;
/// A clause that shares a literal is in another cache line.
pub const SUBSETS_PER_NEIGHBOUR: Ticks = 8;
/// A subset is looked up in a hash map, and compared.
pub const SUBSETS_PER_LOOKUP: Ticks = 30;
/// A common consequence is looked up by binary search.
pub const COUNTERS_PER_LOOKUP: Ticks = 12;
/// The tables that have an entry for each literal are cleared.
pub const COUNTERS_PER_LITERAL: Ticks = 3;
/// A link costs more here than [`PER_LINK`], since values are also taken back and listed by count.
pub const COUNTERS_PER_LINK: Ticks = 8;
/// A merge allocates its candidates, and its lists by count.
pub const COUNTERS_PER_MERGE: Ticks = 1000;
/// A case allocates its trace.
pub const COUNTERS_PER_CASE: Ticks = 200;
/// A clause is tested for being part of a group, and copied.
pub const ROWS_PER_LITERAL: Ticks = 10;

// Combining constraints.

/// An entry is copied, and listed under its variable.
pub const ELIMINATION_PER_ENTRY: Ticks = 30;
/// An entry is looked for in its variable's list.
pub const ELIMINATION_PER_VISIT: Ticks = 15;
/// A variable's list costs another visit for each this many equations in it.
pub const HOLDERS_PER_VISIT: usize = 32;
/// A pivot pops and pushes the heap of equations.
pub const ELIMINATION_PER_PIVOT: Ticks = 150;
/// The matrix is allocated and zeroed.
pub const MATRIX_PER_BYTE: Ticks = 1;
/// Testing a row's bit misses the cache.
pub const MATRIX_PER_ROW: Ticks = 4;
/// Rows are added with vector instructions.
pub const MATRIX_WORDS_PER_TICK: usize = 3;
/// Occurrence lists are built, or the first values and their slacks are set.
pub const POINT_PER_LITERAL: Ticks = 10;
/// A literal's value or a row's slack is read.
pub const PATHS_PER_VISIT: Ticks = 5;
/// A literal's weight goes up, and down again.
pub const ROW_SUM_PER_LITERAL: Ticks = 5;
/// The first values are set, and the tableau's lists by variable are made.
pub const SIMPLEX_PER_LITERAL: Ticks = 20;
/// An entry of the tableau is merged, or a row's slack is changed. A large tableau misses the cache.
pub const SIMPLEX_PER_VISIT: Ticks = 7;
/// A pivot allocates its direction and its rows.
pub const SIMPLEX_PER_PIVOT: Ticks = 300;

// Planning and proving.

/// A term is copied into a sum.
pub const PLAN_PER_TERM: Ticks = 10;
/// A term's variable, and then each sum that has it, is looked up in a hash map.
pub const PLAN_PER_LOOKUP: Ticks = 20;
/// A node of a counting BDD takes two gates, and the lemma that it implies the next lower threshold.
pub const LEMMAS_PER_NODE: u64 = 7;
/// A level of a parity BDD takes three gates, and mostly four to eight lemmas.
pub const LEMMAS_PER_PARITY_LEVEL: u64 = 15;
/// A lemma is made, checked and written.
pub const PROOF_PER_LEMMA: Ticks = 200;

#[cfg(test)]
mod tests {
    use super::*;

    /// A search that got less than it asked for would never go on.
    #[test]
    fn a_budget_pays_for_exactly_its_search() {
        for search in [1, USUAL_SEARCH - 1, USUAL_SEARCH, USUAL_SEARCH + 1, 7 * USUAL_SEARCH + 3] {
            assert_eq!(search_within(budget_for(search)), search);
            assert_eq!(search_within(budget_for(search) - 1), search - 1);
        }
    }

    #[test]
    fn late_search_costs_more() {
        assert!(budget_for(2 * USUAL_SEARCH) > 2 * budget_for(USUAL_SEARCH));
    }
}
