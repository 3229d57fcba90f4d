//! Deletion-based extraction of a MUS (minimal unsatisfiable subset) from sliding clauses, in linear time.
//! The clauses are tried for deletion window by window. No trial needs a SAT solver: it is decided by the
//! states that the windows before can reach, and the states from which those after can be passed.
//!
//! Invariant: the clauses that are kept, together with those not yet tried, leave no path.

use tierce_checker::Formula;

use super::tier::{States, Tier};
use super::window::Slide;
use super::{Ctf, Order};

/// Drops the clauses that are not needed to keep the states `before` the windows from reaching the states
/// `after` them.
pub fn keep_needed<T>(
    clauses: &mut Vec<(Slide, T)>,
    windows: std::ops::Range<u32>,
    mut before: States,
    after: States,
) {
    debug_assert!(clauses.is_sorted_by_key(|(slide, _)| slide.window));
    debug_assert!(clauses.iter().all(|(slide, _)| windows.contains(&slide.window)));
    let mut forbidden = vec![Tier::EMPTY; windows.len()];
    for (slide, _) in clauses.iter() {
        forbidden[(slide.window - windows.start) as usize].0 |= slide.forbidden.0;
    }
    let mut passable = vec![after; windows.len()];
    for step in (1..windows.len()).rev() {
        passable[step - 1] = (!forbidden[step]).backward(passable[step]);
    }
    let mut rest = &mut clauses[..];
    let mut earlier = Vec::new();
    for (window, passable) in windows.zip(passable) {
        let count = rest.iter().take_while(|(slide, _)| slide.window == window).count();
        let (here, others) = rest.split_at_mut(count);
        rest = others;
        // Trying the last clause first keeps the earliest of equals.
        earlier.clear();
        earlier.extend(
            here.iter().scan(Tier::EMPTY, |union, (slide, _)| {
                Some(std::mem::replace(union, *union | slide.forbidden))
            }),
        );
        let crossing = Tier::starting_in(before) & Tier::ending_in(passable);
        let mut kept = Tier::EMPTY;
        for ((slide, _), &untried) in here.iter_mut().zip(&earlier).rev() {
            if (crossing & !(kept | untried)).is_empty() {
                slide.forbidden = Tier::EMPTY;
            }
            kept = kept | slide.forbidden;
        }
        before = (!kept).forward(before);
    }
    clauses.retain(|(slide, _)| !slide.forbidden.is_empty());
}

/// Returns the indices of a MUS of the sliding clauses, or `None` if those are satisfiable.
pub fn minimal_core(formula: &Formula, order: &Order) -> Option<Vec<usize>> {
    let run = Ctf::new(formula, order).to_cts().contradictory_run()?;
    let run = run.start as u32..run.end as u32;
    let slides = formula.clauses().zip(0u32..).filter_map(|(clause, index)| {
        let slide = Slide::of(clause, |var| order.position(var))?;
        run.contains(&slide.window).then_some((slide, index))
    });
    let mut clauses: Vec<(Slide, u32)> = slides.collect();
    clauses.sort_unstable_by_key(|&(slide, index)| (slide.window, index));
    keep_needed(&mut clauses, run, States::ALL, States::ALL);
    let mut core: Vec<usize> = clauses.into_iter().map(|(_, index)| index as usize).collect();
    core.sort_unstable();
    Some(core)
}
