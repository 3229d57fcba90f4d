//! The costs of CaDiCaL's work, in [ticks](crate::solving::kernel::ticks). Its own counters cannot be read
//! while it runs, so the work is judged by its lemmas and its calls of the terminator callback.

use tierce_checker::Formula;

use crate::solving::costs::head_start;
use crate::solving::kernel::Ticks;

/// A lemma stands for the propagations that led to its conflict.
pub const PER_LEMMA: Ticks = 2000;
/// Each literal and hint of a lemma stands for a clause that was found, resolved and minimised over.
pub const PER_LEMMA_WORD: Ticks = 150;
/// CaDiCaL calls the terminator every few decisions, so this counts the search that learns nothing.
pub const PER_CALLBACK: Ticks = 2000;

/// All costs are multiplied by at least this, for the simplifying between searches.
const LEAST_SLOWNESS: usize = 2;
/// The factor rises by one for so many literals, since a large formula misses the cache and propagates
/// further for each conflict.
const LITERALS_PER_SLOWNESS: usize = 150_000;
/// The factor stops rising here, where nearly every visit to a clause misses the cache.
const MOST_SLOWNESS: usize = 12;

/// Returns the factor on all costs, for a formula with so many literals.
pub fn slowness(literals: usize) -> usize {
    (LEAST_SLOWNESS + literals / LITERALS_PER_SLOWNESS).min(MOST_SLOWNESS)
}

/// A search goes on for so long between two looks at its helpers.
pub const SLICE: Ticks = 20_000_000;
/// A helper must copy and load the formula, which costs a head start. It is started after so many of those, and
/// at least after `LEAST_BEFORE_HELPERS`, so that an easy formula pays nothing for it.
const LOADS_BEFORE_HELPERS: Ticks = 4;
const LEAST_BEFORE_HELPERS: Ticks = 100_000_000;
/// A leaf's steps are held in memory, which takes at most 50 MB for the least budget.
const LOADS_PER_CUBE_BUDGET: Ticks = 40;
const LEAST_CUBE_BUDGET: Ticks = 2_000_000_000;
/// One checker keeps up with about this many solvers.
const MOST_HELPERS: u64 = 15;
/// This is about what a copy of the formula and a solver for it take.
const BYTES_PER_LITERAL: u64 = 60;
const BYTES_PER_VARIABLE: u64 = 400;

pub fn work_before_helpers(formula: &Formula) -> Ticks {
    LEAST_BEFORE_HELPERS.max(LOADS_BEFORE_HELPERS * head_start(formula))
}

pub fn cube_budget(formula: &Formula) -> Ticks {
    LEAST_CUBE_BUDGET.max(LOADS_PER_CUBE_BUDGET * head_start(formula))
}

/// A formula resists once it has taken more than one cube may.
pub fn work_before_cubes(formula: &Formula) -> Ticks {
    cube_budget(formula)
}

/// Returns how many further solvers are worth starting, and can load the formula within so many bytes.
pub fn most_helpers(formula: &Formula, memory: u64) -> usize {
    let each = BYTES_PER_LITERAL * formula.literals().len() as u64
        + BYTES_PER_VARIABLE * u64::from(formula.max_var());
    (memory / each.max(1)).min(MOST_HELPERS) as usize
}
