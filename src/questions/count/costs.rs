//! The costs and limits of counting by search, in [ticks](crate::solving::kernel::ticks).

use crate::solving::kernel::Ticks;

// Simplifying.

/// A pass gives up after this much work, plus [`PASS_PER_LITERAL`] for each literal.
pub const LEAST_PASS: Ticks = 200_000_000;
pub const PASS_PER_LITERAL: Ticks = 1000;
/// The cost of sorting the clauses after a pass.
pub const REWRITE_PER_LITERAL: Ticks = 100;
pub const ELIMINATE_PER_CLAUSE: Ticks = 20;
pub const RESOLVE_PER_LITERAL: Ticks = 15;
/// A step looks up two nodes by hash, and may store them.
pub const PER_BDD_STEP: Ticks = 200;
/// Encoding a constraint anew gives up after this much work for each of its hidden variables: first on their
/// order, and then on the BDD.
pub const FILL_PER_HELPER: Ticks = 8000;
pub const BDD_PER_HELPER: Ticks = 600_000;

// The search.

/// The cost of a binary search among a variable's partners.
pub const GROUP_PER_PAIR: Ticks = 30;
pub const FILL_PER_LOOKUP: Ticks = 8;
/// A neighbour of the eliminated vertex loses an edge, and enters the heap.
pub const FILL_PER_MEMBER: Ticks = 100;
/// The tree decomposition gives up after this much work, plus [`FILL_PER_VERTEX`] for each vertex.
pub const LEAST_FILL: Ticks = 500_000_000;
pub const FILL_PER_VERTEX: Ticks = 20_000;
/// The cost of splitting a component, for each of its variables and constraints.
pub const SPLIT_PER_ITEM: Ticks = 25;
/// The cost of a component's lookup in the cache, and of its arithmetic.
pub const PER_COMPONENT: Ticks = 300;

// Search against tiers.

/// The search gets one part in this many of the work that the tiers are about to have done.
pub const TIERS_PER_SEARCH: u64 = 8;
/// A trace makes the tiers slower, and hardly the search, which therefore gets a larger part.
pub const TRACED_TIERS_PER_SEARCH: u64 = 2;
/// While no order fits, most formulas never get one, and the search gets this many times their work.
pub const SEARCH_PER_DOUBTFUL_TIERS: u64 = 4;
/// The search does not start with a smaller allowance than this, which is the cost of setting it up.
pub const LEAST_SEARCH: Ticks = 1_000_000;
pub const LEAST_SEARCH_PER_LITERAL: Ticks = 1000;
