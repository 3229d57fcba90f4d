//! Model counting by search with component caching: branch on a variable, propagate, split the rest into
//! components that share no variable, and cache the count of each. The source is Korhonen and Järvisalo's
//! SharpSAT-TD (<https://github.com/Laakeri/sharpsat-td>), which is based on Thurley's sharpSAT.
//!
//! A learned clause can take models from one component because another has none, and the count of the first
//! is then too low. SharpSAT-TD removes such entries from its cache afterwards (`component_management.h`).
//! This search never makes them, since it finds a model before it enters a branch.
//!
//! Invariant: whenever a component is counted, the whole formula has a model that agrees with the trail. So
//! every cached count is exact, and holds under any other trail that leaves the same component.

mod cache;
mod components;
mod constraints;
mod priorities;

use tierce_checker::Var;

use self::cache::ComponentCache;
use self::components::{ComponentSpan, Components};
use self::constraints::Constraints;
use super::costs;
use super::early_end::EarlyEnd;
use super::stack::with_room_on_stack;
use super::tally::{Product, Tally};
use super::task::CountingTask;
use crate::base::progress::Progress;
use crate::solving::kernel::{CdclSolver, Meter};

const BRANCHES_PER_REPORT: u64 = 1 << 10;

struct ComponentSearch<'a> {
    task: &'a CountingTask,
    solver: CdclSolver<'a>,
    components: Components,
    cache: ComponentCache,
    /// For each variable, what its place in the tree decomposition adds to its branching score.
    priorities: Vec<f64>,
    key: Vec<u8>,
    /// The bytes that a trace may still take.
    room_for_trace: u64,
    branches: u64,
    progress: &'a Progress,
    meter: &'a mut Meter,
}

/// Returns the count of a task that `model` satisfies, and the width of its tree decomposition. The cache may
/// take `budget` bytes, and so may a trace.
pub fn count(
    task: &CountingTask,
    model: Vec<bool>,
    budget: u64,
    progress: &Progress,
    meter: &mut Meter,
) -> Result<(Tally, usize), EarlyEnd> {
    let size = task.roles.len();
    let constraints = Constraints::of(&task.formula, size, meter)?;
    let (priorities, width) = priorities::priorities(&constraints, size, meter)?;
    let (components, whole) = Components::new(constraints, size);
    let mut search = ComponentSearch {
        task,
        solver: CdclSolver::new(&task.formula, model),
        components,
        cache: ComponentCache::new(budget),
        priorities,
        key: Vec::new(),
        room_for_trace: budget,
        branches: 0,
        progress,
        meter,
    };
    Ok((search.count_rest(&whole)?, width))
}

impl ComponentSearch<'_> {
    /// Counts over the variables of a component, some of which have been assigned since it was split off.
    fn count_rest(&mut self, parent: &ComponentSpan) -> Result<Tally, EarlyEnd> {
        self.meter.spend(parent.size(), costs::SPLIT_PER_ITEM)?;
        let mut product = Product::default();
        let (children, loose) = self.components.split(parent, &self.solver);
        for &var in loose {
            let role = &self.task.roles[var.index()];
            if self.solver.is_open(var) {
                product.times_free(role);
            } else {
                product.times_fixed(role, self.solver.in_model(var));
            }
        }
        for child in &children {
            product.times(with_room_on_stack(|| self.count_component(child))?);
        }
        let count = product.value();
        self.room_for_trace =
            self.room_for_trace.checked_sub(count.traced_bytes()).ok_or(EarlyEnd::NoRoom)?;
        Ok(count)
    }

    fn count_component(&mut self, component: &ComponentSpan) -> Result<Tally, EarlyEnd> {
        self.meter.spend(1, costs::PER_COMPONENT)?;
        self.components.key(component, &mut self.key);
        if let Some(count) = self.cache.get(&self.key) {
            return Ok(count.clone());
        }
        // A component with only hidden variables counts once if it has a model, and it has by the invariant.
        let Some(var) = self.branching_variable(component) else { return Ok(Product::of([])) };
        let key = self.cache.reserve(&self.key);
        self.report();
        let mut count = Tally::ZERO;
        let known = self.solver.in_model(var);
        for lit in [known, !known] {
            if self.solver.assume(lit, self.components.vars(component), u64::MAX, self.meter)? == Some(true) {
                count = count + self.count_rest(component)?;
            }
            self.solver.retract();
        }
        if let Some(key) = key {
            self.cache.insert(key, count.clone());
        }
        Ok(count)
    }

    fn branching_variable(&self, component: &ComponentSpan) -> Option<Var> {
        let score = |var: Var| {
            let activity = f64::from(self.solver.activity(var));
            self.priorities[var.index()] + self.components.degree(var) + activity
        };
        let counted = self.components.vars(component).iter().filter(|&&var| !self.task.is_hidden(var));
        counted.map(|&var| (score(var), var)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, var)| var)
    }

    fn report(&mut self) {
        self.branches += 1;
        if self.branches.is_multiple_of(BRANCHES_PER_REPORT) {
            let cached = self.cache.bytes() >> 20;
            self.progress.detail(format!("{} branches, {cached} MiB cached", self.branches));
        }
    }
}
