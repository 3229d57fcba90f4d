//! The costs and budgets of breaking symmetry, in [ticks](crate::solving::kernel::ticks).

use tierce_checker::{Formula, Lit};

use crate::solving::kernel::Ticks;

// The search's share of the work.

/// Most formulas have no symmetry that helps. So beside other techniques, work that the search has not earned
/// counts this many times.
pub const GAMBLE_FACTOR: u64 = 48;
/// The factor is this instead if the formula looks symmetric.
pub const LIKELY_GAMBLE_FACTOR: u64 = 8;
/// Earned work counts this many times, since CaDiCaL decides many symmetric formulas as quickly.
pub const EARNED_FACTOR: u64 = 2;
/// Without earning anything, the search may do this much work.
pub const ADVANCE: Ticks = 15_000_000;
/// A promising formula adds so many times the work up to its first refinement.
pub const ADVANCE_IN_FIRST_LOOKS: u64 = 2;
/// Each literal that a rule removes from the clauses earns this much.
pub const REWARD_PER_LITERAL_REMOVED: Ticks = 6000;
/// A symmetry that is found earns this much for each occurrence of a variable that it moves.
pub const REWARD_PER_LITERAL_MOVED: Ticks = 3000;
/// The search for a clique goes on for at most so long after its first descent.
pub const MOST_FOR_CLIQUE: Ticks = 20_000_000;
/// A proof by sums that costs less is written even if symmetry would be quicker, since it explains more.
pub const SHORT_PROOF_BY_SUMS: Ticks = 300_000_000;

/// In preprocessing, no rival shows whether the formula is hard enough to repay the proof. So only one of up
/// to so many literals, whose proof is cheap, is broken without getting much smaller.
pub const MOST_LITERALS_ON_TRUST: usize = 50_000;

/// A thread is started.
const SETUP: Ticks = 50_000;

/// Returns about the work that the search needs before it can find anything.
pub fn first_look(formula: &Formula) -> Ticks {
    SETUP + (STORE_PER_LITERAL + GRAPH_PER_LITERAL + REFINE_PER_EDGE) * formula.literals().len() as u64
}

// The clauses.

/// A clause of the input is sorted, hashed, looked up and listed under its literals.
pub const STORE_PER_LITERAL: Ticks = 50;
/// A lemma also gets a reason.
pub const LEMMA_PER_LITERAL: Ticks = 80;
/// A listed clause is in another cache line, or a literal is looked up in a permutation.
pub const PER_OCCURRENCE: Ticks = 25;
/// Each literal of a clause has its cell looked up.
pub const CANDIDATES_PER_LITERAL: Ticks = 4;

// Finding symmetries.

/// A literal goes into the lists of two vertices.
pub const GRAPH_PER_LITERAL: Ticks = 15;
/// An entry of a table by vertex is made or read.
pub const PER_VERTEX: Ticks = 8;
/// The neighbour's count goes up.
pub const REFINE_PER_EDGE: Ticks = 5;
/// A vertex with a count is moved, sorted and given its new cell.
pub const REFINE_PER_TOUCHED: Ticks = 14;
/// A cell with counts is sorted among the others, and may be queued.
pub const REFINE_PER_CELL: Ticks = 30;
/// A moved variable is sorted by its labels, on both sides.
pub const GUESS_PER_VARIABLE: Ticks = 80;
/// A neighbour's label is added to a sum.
pub const GUESS_PER_EDGE: Ticks = 3;
/// The rivals of each choice are collected and sorted.
pub const CLIQUE_PER_LITERAL: Ticks = 10;
/// Colouring a vertex clears its neighbours from a set of bits.
pub const CLIQUE_PER_WORD: Ticks = 2;

/// Returns the cost of mapping a clause and looking its image up.
#[inline]
pub fn image(clause: &[Lit]) -> Ticks {
    50 + 8 * clause.len() as u64
}

// The proof.

/// A clause that becomes needed is listed under its literals.
pub const TRIM_PER_CLAUSE: Ticks = 60;
/// A listed clause is read.
pub const TRIM_PER_OCCURRENCE: Ticks = 5;
/// A group of hints is sorted, checked and written.
const PROOF_PER_GROUP: Ticks = 100;
/// Lowering turns a group into two lemmas and two deletions.
const LOWERED_PROOF_PER_GROUP: Ticks = 600;

/// Returns the cost of a group of hints in the proof.
pub fn proof_per_group(is_lowered: bool) -> Ticks {
    if is_lowered { LOWERED_PROOF_PER_GROUP } else { PROOF_PER_GROUP }
}

/// A refutation is sure to decide, so the ticks of its proof are divided by this.
pub const REFUTATION_DISCOUNT: u64 = 2;
/// A result that is hardly smaller may be no easier, so the ticks of its proof count this many times.
pub const UNSHRUNK_PENALTY: u64 = 3;
