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

/// Each slice of a search is this part of all before it, within these bounds. So the race can be fair to a
/// rival that needs a millisecond, and a long search is seldom interrupted.
const PARTS_PER_SLICE: Ticks = 8;
const LEAST_SLICE: Ticks = 100_000;
pub const SLICE: Ticks = 20_000_000;
/// A search that has a core to itself may be so far ahead, which evens out the turns of the others.
pub const SLICES_AHEAD: usize = 128;
/// Up to this many ticks, one takes about a third of a nanosecond.
const YOUNG_SEARCH: f64 = 300_000_000.0;
const YOUNG_TICK: f64 = 1.0 / 3.0;
/// A helper must copy and load the formula, which costs a head start. It is started after so many of those,
/// and at least after `LEAST_BEFORE_HELPERS`, so that an easy formula pays nothing for it.
const LOADS_BEFORE_HELPERS: Ticks = 40;
const LEAST_BEFORE_HELPERS: Ticks = 1_000_000_000;
/// A leaf's steps are held in memory, which takes at most about 25 MB for each 10^9 ticks.
const LOADS_PER_CUBE_BUDGET: Ticks = 600;
const LEAST_CUBE_BUDGET: Ticks = 8_000_000_000;
const MOST_CUBE_BUDGET: Ticks = 24_000_000_000;
/// One checker keeps up with about this many solvers.
const MOST_HELPERS: u64 = 15;
/// This is about what a copy of the formula and a solver for it take.
const BYTES_PER_LITERAL: u64 = 60;
const BYTES_PER_VARIABLE: u64 = 400;

pub fn end_of_next_slice(end: Ticks) -> Ticks {
    end + (end / PARTS_PER_SLICE).clamp(LEAST_SLICE, SLICE)
}

/// Returns about the nanoseconds that one search takes for so many ticks. Its learnt clauses slow it down as
/// it ages, by about the fourth root of its age, so the ticks of a long search and of many short ones do not
/// compare.
pub fn effort(ticks: Ticks) -> f64 {
    YOUNG_TICK * ticks as f64 * (ticks as f64 / YOUNG_SEARCH).max(1.0).sqrt().sqrt()
}

pub fn ticks_before_helpers(formula: &Formula) -> Ticks {
    LEAST_BEFORE_HELPERS.max(LOADS_BEFORE_HELPERS * head_start(formula))
}

/// Returns the most ticks for one cube in memory, once the whole formula has resisted so many.
pub fn cube_budget(formula: &Formula, ticks: Ticks) -> Ticks {
    (2 * ticks).clamp(LEAST_CUBE_BUDGET, MOST_CUBE_BUDGET).max(LOADS_PER_CUBE_BUDGET * head_start(formula))
}

/// A formula resists once it has taken about as long as one of the first cubes is meant to.
pub fn ticks_before_cubes(formula: &Formula) -> Ticks {
    cube_budget(formula, 0) / 4
}

/// Returns how many further solvers are worth starting, and can load the formula within so many bytes.
pub fn most_helpers(formula: &Formula, memory: u64) -> usize {
    let each = BYTES_PER_LITERAL * formula.literals().len() as u64
        + BYTES_PER_VARIABLE * u64::from(formula.max_var());
    (memory / each.max(1)).min(MOST_HELPERS) as usize
}
