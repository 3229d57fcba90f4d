//! The costs of bucket elimination, in [ticks](crate::solving::kernel::ticks). A guess is made before a piece
//! of work, to see whether it is allowed. The search for an order afterwards counts what it really took.

use crate::solving::kernel::Ticks;

// The costs of finding an order.

/// Making the plan of an order sorts the clauses by step, and merges each into a scope.
pub const PLAN_PER_LITERAL: Ticks = 15;
/// Building the graph takes occurrence lists, and a visit to each clause for each of its variables.
pub const GRAPH_PER_LITERAL: Ticks = 20;
/// The round that builds the graph is guessed to take as much again for its greedy sweep.
pub const FIRST_SWEEP_PER_LITERAL: Ticks = 2 * GRAPH_PER_LITERAL;
/// Each state of a beam is guessed to cost at least this, since the last sweep may have given up early.
pub const SWEEP_PER_VARIABLE: Ticks = 300;
/// A breadth-first search for the far end misses the cache at each vertex.
pub const SWEEP_START_PER_VERTEX: Ticks = 30;
/// Ranking a move compares its member with the others of the frontier.
pub const SWEEP_PER_MOVE: Ticks = 25;
/// Taking a move copies a state and adds to the history.
pub const SWEEP_PER_ELIMINATION: Ticks = 60;
/// Taking a move also indexes each member of the frontier, and clears that index again.
pub const SWEEP_PER_MEMBER: Ticks = 8;
/// A vertex that enters the frontier changes the signature of each neighbour there.
pub const SWEEP_PER_NEIGHBOUR: Ticks = 15;
/// Min-degree first puts every edge into a hash set.
pub const MIN_DEGREE_PER_EDGE: Ticks = 15;
/// Each vertex that min-degree eliminates leaves a heap.
pub const MIN_DEGREE_PER_VERTEX: Ticks = 100;
/// Each neighbour of an eliminated vertex loses an edge, and enters the heap again.
pub const MIN_DEGREE_PER_NEIGHBOUR: Ticks = 60;
/// The neighbours of an eliminated vertex are joined in the hash set. Each ordered pair costs this.
pub const MIN_DEGREE_PER_PAIR: Ticks = 6;
/// Min-degree is guessed to cost this for each edge, since it cannot know how many it will add.
pub const MIN_DEGREE_GUESS_PER_EDGE: Ticks = 100;
/// Min-degree's work on the heap is guessed to cost this for each vertex.
pub const MIN_DEGREE_GUESS_PER_VARIABLE: Ticks = 500;

// The costs of using an order.

/// A bucket is zeroed, and read once more to drop its variable.
pub const SCANS_PER_BUCKET: u64 = 2;
/// A clause's scan of a bucket is one comparison a word, so two of them count as one.
pub const CLAUSES_PER_SCAN: u64 = 2;
/// A child's rows are gathered and spread, which is dearer than a plain scan.
pub const SCANS_PER_CHILD: u64 = 4;
/// Scans are over blocks in the first-level cache, with vector instructions.
pub const SCANNED_WORDS_PER_TICK: u64 = 2;
/// Results go to fresh memory.
pub const TABLES_PER_RESULT_WORD: Ticks = 2;
/// Each step gathers its clauses and children, which is all the work of a narrow bucket.
pub const TABLES_PER_STEP: Ticks = 150;
/// Marking is guessed to cost this for every row, though only some rows turn out to be needed.
pub const MARKS_PER_ROW: Ticks = 4;
/// The lemma of a marked row is made, checked and written.
pub const PROOF_PER_ROW: Ticks = 200;
/// Counting adds up big integers for each allowed row.
pub const COUNT_PER_ROW: Ticks = 10;
/// In a traced count, each operand of a row takes a part of a node, and later of a gate with a number.
pub const FOLD_PER_OPERAND: Ticks = 300;

// The limits on the search for an order.

/// The search for one component's order gets about a second. By then the beams are so wide that doubling them
/// seldom lowers the width.
pub const MOST_SEARCH: Ticks = 1_000_000_000;
/// A long component gets more search, so that it reaches the same beams as a short one.
pub const MOST_SEARCH_PER_VARIABLE: Ticks = 20_000;
/// The work that a better order could save must be this many times the cost of the search.
pub const SAVING_PER_SEARCH: u64 = 2;
/// Most formulas without a narrow order never get one, so until then a round counts this many times.
pub const UNPROMISING_PENALTY: u64 = 12;
/// Once the tables have found a conflict, the work is sure to pay, and its ticks are divided by this.
pub const CONFLICT_DISCOUNT: u64 = 3;
