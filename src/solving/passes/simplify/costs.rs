//! The costs and budgets of simplifying, in [ticks](crate::solving::kernel::ticks).

use tierce_checker::Formula;

use super::chains::Scope;
use crate::solving::kernel::{Ticks, UNLIMITED};

/// The pass gets about half a second, in which a small formula reaches its fixed point.
pub const BUDGET: Ticks = 500_000_000;
/// Each literal adds enough for a few passes over a large formula, so the time stays linear in its size.
pub const BUDGET_PER_LITERAL: Ticks = 2000;
/// Bucket elimination gets another half second for the components of a small formula.
pub const COMPONENTS_BUDGET: Ticks = 500_000_000;
/// Each literal adds to the budget for components, though less than it adds to the pass's own.
pub const COMPONENTS_BUDGET_PER_LITERAL: Ticks = 1000;

/// The trial waits until CaDiCaL has had a few milliseconds, in which it decides most small formulas.
pub const TRIAL_WAIT: Ticks = 5_000_000;
/// It also waits for about twice what its first eliminations take, since those are mostly in vain.
pub const TRIAL_WAIT_PER_LITERAL: Ticks = 1000;
/// The trial may take this much to simplify, and as much again for the components that are left.
pub const TRIAL_PER_LITERAL: Ticks = 3000;
/// Each variable that goes with a region pays for this much more search for regions.
pub const REGIONS_REWARD_PER_VARIABLE: Ticks = 200_000;

/// Returns the work that the search for regions may do in vain. Outside chains it seldom finds any.
pub fn for_regions(formula: &Formula, scope: Scope) -> Ticks {
    match scope {
        Scope::Chains => UNLIMITED,
        Scope::All => 10_000_000 + 100 * formula.literals().len() as u64,
    }
}

/// A lemma is stored, linked into its variables' lists and written to the proof.
pub const PER_LEMMA: Ticks = 100;
/// Each link of a variable's list is in another cache line.
pub const PER_OCCURRENCE: Ticks = 20;
/// Clearing first sorts each clause into its window.
pub const CLEARING_PER_CLAUSE: Ticks = 20;
/// The search for equivalences stores each binary clause in a hash map, and looks for its mirror.
pub const EQUIVALENCE_PER_BINARY: Ticks = 30;
/// A substituted clause is copied and sorted.
pub const SUBSTITUTION_PER_LITERAL: Ticks = 10;
/// Subsumption lists a clause under each of its variables.
pub const SUBSUMPTION_PER_LISTING: Ticks = 8;
/// A clause's rarest variable is found, and so is the part of its list to be read.
pub const SUBSUMPTION_PER_CLAUSE: Ticks = 30;
/// The signatures of a list lie side by side.
pub const SUBSUMPTION_PER_SIGNATURE: Ticks = 1;
/// A candidate that its signature lets through is in another cache line.
pub const SUBSUMPTION_PER_CANDIDATE: Ticks = 10;
/// Subsumption looks each literal of a candidate up in a table, at most twice.
pub const SUBSUMPTION_PER_LITERAL: Ticks = 2;
/// Packing a clause into a word searches the list of variables for each literal.
pub const PACKED_PER_LOAD: Ticks = 30;
/// A resolvent of two words is a few operations on bits.
pub const PACKED_PER_RESOLUTION: Ticks = 2;
/// A word that is offered to the relation passes through a queue.
pub const PACKED_PER_INSERTION: Ticks = 5;
/// An offered word is compared with each clause of the relation up to three times.
pub const PACKED_PER_COMPARISON: Ticks = 3;
