//! The set-up that every use of CaDiCaL needs: options that only the caller decides, and enough stack.

use cadical_sys::CaDiCal;

use crate::solving::kernel::Ticks;

/// A reset to the defaults leaves these options as the environment has set them. All are off by default.
const NOT_RESET: [&str; 3] = ["check", "checkfrozen", "exttracecalls"];
/// The search for a model starts with a round of preprocessing, which the first search lacks, and gives local
/// search the same effort as the rest, in thousandths. Each walk has at least the given number of CaDiCaL's
/// ticks.
const FOR_A_MODEL: [(&str, i32); 3] =
    [("preprocesslight", 1), ("walkeffort", 1000), ("walkmineff", 1_000_000)];
/// It also opens with so many walks, of which the nth has n squared times the least effort.
const FIRST_WALKS: i32 = 3;
/// This many bytes of stack do for all but recursion along a chain. Minimising a clause goes 1,000 calls
/// deep.
const BASE_STACK: usize = 1 << 20;
/// CaDiCaL recurses once for each link of a chain of implications. Its largest such frame, in the
/// analysis of failed assumptions, has 208 bytes on x86-64.
const STACK_PER_LINK: usize = 384;

/// The ways in which a search differs from CaDiCaL's default one.
#[derive(Clone, Debug, Default)]
pub struct Tuning {
    pub preset: Option<Preset>,
    pub seed: Option<i32>,
    pub most_conflicts: Option<i32>,
    pub most_decisions: Option<i32>,
    pub most_ticks: Option<Ticks>,
}

impl Tuning {
    pub fn has_limit(&self) -> bool {
        self.most_conflicts.or(self.most_decisions).is_some() || self.most_ticks.is_some()
    }
}

/// One of CaDiCaL's configurations, or one for a helper.
#[derive(Clone, Copy, Debug)]
pub enum Preset {
    Sat,
    Unsat,
    Plain,
    /// The configuration for satisfiable formulas, with as much local search as other search.
    ModelOnly,
    /// Stable phases alone, for a search so short that changing between modes does not pay.
    Cube,
}

pub fn has_option(name: &str) -> bool {
    CaDiCal::is_valid_option(name)
}

/// Returns a solver that has forgotten what it read in `CADICAL_*` variables.
pub fn solver(tuning: &Tuning) -> CaDiCal {
    let mut solver = CaDiCal::new();
    solver.configure("default");
    for option in NOT_RESET {
        solver.set(option, 0);
    }
    match tuning.preset {
        None => true,
        Some(Preset::Sat) => solver.configure("sat"),
        Some(Preset::Unsat) => solver.configure("unsat"),
        Some(Preset::Plain) => solver.configure("plain"),
        Some(Preset::ModelOnly) => {
            solver.configure("sat")
                && FOR_A_MODEL.into_iter().all(|(option, value)| solver.set(option, value))
                && solver.limit("localsearch", FIRST_WALKS)
        }
        Some(Preset::Cube) => solver.set("stabilizeonly", 1),
    };
    if let Some(seed) = tuning.seed {
        solver.set("seed", seed);
    }
    for (name, limit) in [("conflicts", tuning.most_conflicts), ("decisions", tuning.most_decisions)] {
        if let Some(limit) = limit {
            solver.limit(name, limit);
        }
    }
    solver
}

/// Runs `work` on a stack that holds the longest chain of a formula of this size. If the thread's stack is
/// too small, a new one is made, of which only the part that is used takes memory.
pub fn with_stack_for<T>(variables: usize, clauses: usize, work: impl FnOnce() -> T) -> T {
    let size = BASE_STACK + STACK_PER_LINK.saturating_mul(variables.min(clauses));
    stacker::maybe_grow(size, size, work)
}
