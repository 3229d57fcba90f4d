//! The limits on the work of an explanation. They count conflicts and ticks, so one build gives the same
//! result on every run that ends within its time limit.

use crate::solving::kernel::Ticks;

/// The fraction of the time that is kept for checking a smaller core.
pub const TIME_FOR_CHECKING: f64 = 0.25;
/// The fraction of the time that work on constraints or assumptions leaves for the work on clauses.
pub const TIME_FOR_CLAUSES: f64 = 0.5;
/// Unless a limit is given, no further core is listed once the cores have this many clauses in all.
pub const MOST_CLAUSES_LISTED: usize = 20_000;
/// No argument is sought for a core of fewer clauses, since the core itself is quicker to read.
pub const FEWEST_CLAUSES_TO_ARGUE: usize = 20;

/// The limit on conflicts for the short search that takes turns with sums.
pub const FEW_CONFLICTS: i32 = 300;
/// The limit on conflicts for a bounded test, which is about half a second on ten thousand clauses.
pub const MANY_CONFLICTS: i32 = 20_000;
/// A search for sums gets about a second. On a core that sums have refuted, it takes a small part of that.
pub const MOST_FOR_SUMS: Ticks = 1_000_000_000;

/// Each suspect's model is checked against the whole formula, and this many literals take about a second.
pub const MOST_LITERALS_CHECKED: usize = 100_000_000;
/// This many suspects are looked for in a formula of any size.
pub const FEWEST_SUSPECTS: usize = 5;
/// Each candidate is an assumption of every test, so only the likeliest of a huge core are tried.
pub const MOST_CANDIDATES: usize = 5000;
/// After this many tests without an answer, the other candidates are not likely to get one.
pub const MOST_UNANSWERED: usize = 2;

/// In the search for an MCS, a formula of up to this many clauses has a selector on each.
pub const MOST_SELECTORS: usize = 1000;
/// The limit on conflicts for each of the many calls that the search for an MCS makes.
pub const CONFLICTS_PER_REMOVAL: i32 = 2000;
/// The search for an MCS gives up after this many assumptions in all, which take a few seconds.
pub const MOST_ASSUMPTIONS: usize = 20_000_000;
/// The search for a least set gives up if this many members of one core have to go.
pub const MOST_COUNTED: usize = 32;
