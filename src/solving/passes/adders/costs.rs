//! The costs of the pass's work, and the limits on it, in [ticks](crate::solving::kernel::ticks).

use tierce_checker::Formula;

use crate::solving::kernel::Ticks;

// The pass's share of the work.

/// Most formulas are no arithmetic miters, so beside other engines the search counts this many times its
/// ticks.
pub const GAMBLE_FACTOR: u64 = 48;
/// The search counts this many times once the outputs of sums look equal, in a circuit that is rich in
/// adders.
pub const MITER_FACTOR: u64 = 4;
/// A proof for all pairs of outputs mostly settles the formula, so its ticks are divided by this.
const WHOLE_PROOF_DISCOUNT: u64 = 4;
/// A proof for some pairs may not help, and throws the rivals' work away, so its ticks count this many times.
const PARTIAL_PROOF_FACTOR: u64 = 4;

/// Returns the allowance at which a proof of so many ticks is written.
pub fn charge_for_proof(ticks: Ticks, has_all_pairs: bool) -> Ticks {
    if has_all_pairs { ticks / WHOLE_PROOF_DISCOUNT } else { ticks * PARTIAL_PROOF_FACTOR }
}

/// A thread is started and woken a few times, and even a tiny formula gets its tables.
const SETUP: Ticks = 300_000;

/// Returns the work that the search needs before it can find a gate.
pub fn first_look(formula: &Formula) -> Ticks {
    SETUP + PEELING_PER_LITERAL * formula.literals().len() as u64
}

// Limits on the search.

/// Peeling a circuit takes a fraction of this, and a dense formula could take far more.
const MOST_PEELING_PER_LITERAL: Ticks = 300;

pub fn most_peeling(formula: &Formula) -> Ticks {
    SETUP + MOST_PEELING_PER_LITERAL * formula.literals().len() as u64
}

/// Even a small circuit gets this much work for finding the first column of a chain.
const LEAST_PATIENCE: Ticks = 20_000_000;
const PATIENCE_PER_NODE: Ticks = 5000;
/// Each column that a chain has makes the next more likely, and earns it this much more work.
const PATIENCE_PER_COLUMN: Ticks = 400_000_000;
const MOST_EARNING_COLUMNS: usize = 5;
/// A SAT call that reaches its limit takes this much from the patience, beyond its own work.
pub const HARD_CALL_PENALTY: Ticks = 500_000_000;

/// Returns the most work to spend on the next column of a chain that has so many.
pub fn patience(nodes: usize, columns: usize) -> Ticks {
    LEAST_PATIENCE
        + PATIENCE_PER_NODE * nodes as u64
        + PATIENCE_PER_COLUMN * columns.min(MOST_EARNING_COLUMNS) as u64
}

/// The carry of a prefix adder takes tens of conflicts. What synthesis has learned by SAT may take thousands.
pub const MOST_CONFLICTS: u64 = 5000;
/// The proof of a heavier equation would need gigabytes for a single addition.
pub const MOST_WEIGHT: i64 = 4000;
/// Each counterexample adds a word of patterns to every node.
pub const MOST_WORDS: usize = 128;
/// A node of the formula takes this much with its cuts, its patterns, and the carries that the search adds.
pub const BYTES_PER_NODE: u64 = 2000;

// Recovering the circuit.

/// The formula is copied twice, and its occurrence lists are built.
const PEELING_PER_LITERAL: Ticks = 15;
/// A variable passes through a queue.
pub const PEELING_PER_VISIT: Ticks = 20;
/// An occurrence or a literal of a clause is read.
pub const PEELING_PER_OCCURRENCE: Ticks = 2;
/// A clause goes into a truth table.
pub const PEELING_PER_CLAUSE: Ticks = 20;
/// A gate is decomposed, and its definition is stored.
pub const TRANSLATION_PER_GATE: Ticks = 300;
/// A new node's cuts are made and hashed.
pub const PER_NEW_NODE: Ticks = 500;
/// A node is simulated on the first patterns, and tested for being an output.
pub const FIRST_PATTERNS_PER_NODE: Ticks = 200;
/// A node is simulated on one more word.
pub const COUNTEREXAMPLE_PER_NODE: Ticks = 4;

// Finding the columns.

/// The nodes near a node are listed, and searched for the operands of a hidden XOR.
pub const USAGE_PER_NODE: Ticks = 600;
/// The choices for an adder are weighed, and its carry is built.
pub const PER_ADDER: Ticks = 5000;
/// A cone is listed, and its truth table transformed.
pub const PER_POLYNOMIAL: Ticks = 2000;
/// A term of a form is visited in its tree.
pub const REWRITING_PER_TERM: Ticks = 20;
/// The nodes near a candidate are listed.
pub const DEPENDENCY_PER_CANDIDATE: Ticks = 1000;
/// A signature is added to another, and the pair is hashed.
pub const DEPENDENCY_PER_PAIR: Ticks = 20;
/// A node gets its number and its clauses in a window.
pub const WINDOW_PER_NODE: Ticks = 600;
/// A leaf of an XOR tree is looked up among the carries.
pub const RANKING_PER_LEAF: Ticks = 10;

// Planning and proving.

/// Two groups are tested for a node that cancels.
pub const GROUPING_PER_NEIGHBOUR: Ticks = 100;
/// A group's terms are looked up in the equation.
pub const ORDERING_PER_GROUP: Ticks = 60;
/// A relation gets a small BDD, and is derived by cases.
pub const LEMMAS_PER_RELATION: u64 = 150;
/// A gate is defined, and linked to its variable by cases.
pub const LEMMAS_PER_NODE: u64 = 8;
