//! The set-up that every use of CaDiCaL needs: options that only the caller decides, and enough stack.

use cadical_sys::CaDiCal;

use crate::solving::kernel::Ticks;

/// A reset to the defaults leaves these options as the environment has set them. All are off by default.
const NOT_RESET: [&str; 3] = ["check", "checkfrozen", "exttracecalls"];
/// CaDiCaL gives each technique an effort in thousandths of that of its search.
const EQUAL_EFFORT: i32 = 1000;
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
    /// Stable phases alone, for a search so short that neither changing modes nor preprocessing pays.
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
        Some(Preset::ModelOnly) => solver.configure("sat") && solver.set("walkeffort", EQUAL_EFFORT),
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

/// Returns a solver that starts with a round of preprocessing, which many small questions would not repay.
pub fn solver_for_one_question(tuning: &Tuning) -> CaDiCal {
    let mut solver = solver(tuning);
    solver.set("preprocesslight", i32::from(!matches!(tuning.preset, Some(Preset::Plain | Preset::Cube))));
    solver
}

/// Runs `work` on a stack that holds the longest chain of a formula of this size. If the thread's stack is
/// too small, a new one is made, of which only the part that is used takes memory.
pub fn with_stack_for<T>(variables: usize, clauses: usize, work: impl FnOnce() -> T) -> T {
    let size = BASE_STACK + STACK_PER_LINK.saturating_mul(variables.min(clauses));
    stacker::maybe_grow(size, size, work)
}
