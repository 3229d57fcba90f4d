//! The pass that breaks symmetry by fixing literals and shortening clauses, with SR (substitution redundancy)
//! steps whose witnesses are the symmetries. satsuma's `fix` mode is the model. This pass needs no group theory
//! and no detectors of special groups: it looks for one symmetry at a time, between two given literals.
//!
//! [`breaker`] has the rounds. Its three rules are [`rows`], [`flips`] and [`shortening`]. They ask [`finder`]
//! for symmetries, which works on the [`partition`] of a [`graph`]. [`derivation`] then writes the steps.
//!
//! Invariant: no symmetry moves a frozen variable, so the result allows the same assignments to those. It loses
//! other models. A mistake in finding a symmetry gives a step that the checker refuses.

mod breaker;
mod budget;
mod clauses;
mod cleanup;
mod clique;
mod costs;
mod derivation;
mod description;
mod finder;
mod flips;
mod graph;
mod guess;
mod partition;
mod permutation;
mod rows;
mod search;
mod shortening;
#[cfg(test)]
mod tests;

use tierce_checker::Formula;

use self::budget::{Budget, Earnings};
pub use self::description::{Symmetry, SymmetryKind};
use self::search::{Broken, search};
use crate::base::cnf::Origin;
use crate::formats::certificate::Rule;
use crate::solving::engines::sums;
use crate::solving::kernel::{Meter, Pausable, Slice, Status, Subproblem, Ticks};
use crate::solving::technique::{Advance, Output, Reduction, Task, Technique, Turn, TurnResult};

pub const PASS: Technique =
    Technique { name: "symmetry", is_rup: false, start: |_| Box::new(Breaking::NotStarted) };

/// A paused search raises its request by what it has spent divided by this, so that it is seldom woken.
const SPENT_PER_RAISE: u64 = 3;

enum Breaking {
    NotStarted,
    Searching(Pausable<Option<Broken>>, Earnings),
    /// The steps are written once the allowance has reached these ticks.
    Found(Box<Broken>, Ticks),
}

impl Advance for Breaking {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let Task { problem, frozen, options, stop } = turn.task;
        match self {
            Breaking::NotStarted => {
                let earnings = Earnings::default();
                let needs = earnings.charge_for(costs::first_look(problem));
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                let (formula, frozen) = (Formula::clone(problem), frozen.unwrap_or_default().to_vec());
                let (memory, own_earnings) = (options.table_memory, earnings.clone());
                let work = move |meter| {
                    let by_sums = |meter: &Meter| sums::proof_ticks(&formula, memory, meter);
                    search(&formula, &frozen, memory, Budget::new(meter, own_earnings), by_sums)
                };
                *self = Breaking::Searching(Pausable::new(turn.meter(), work), earnings);
            }
            Breaking::Searching(search, earnings) => {
                options.progress.begin("looking for symmetry");
                match search.resume(earnings.work_within(allowance))? {
                    Slice::Paused { needs: spent } => {
                        return Ok(Status::Pending {
                            needs: earnings.charge_for(spent + spent / SPENT_PER_RAISE),
                        });
                    }
                    Slice::Finished(None) => return Ok(Status::GaveUp),
                    Slice::Finished(Some(broken)) => {
                        let discount = if broken.is_refuted { costs::REFUTATION_DISCOUNT } else { 1 };
                        let needs = proof_ticks(&broken, options.strongest_rule) / discount;
                        *self = Breaking::Found(Box::new(broken), needs);
                    }
                }
            }
            Breaking::Found(_, needs) if allowance < *needs => return Ok(Status::Pending { needs: *needs }),
            Breaking::Found(broken, _) => {
                options.progress.begin("breaking symmetry");
                turn.meter().add(1, proof_ticks(broken, options.strongest_rule));
                let (formula, ids) = broken.derivation.write(problem, turn.take_proof(), stop)?;
                let extension = Some(std::mem::take(&mut broken.extension));
                let origin = Origin { ids: Some(ids), extension, ..Origin::default() };
                return Ok(Status::Finished(Output::Reduced(Reduction {
                    problem: Subproblem::compact(&formula, origin, problem.variable_count()),
                    how: "breaking symmetry",
                    symmetries: std::mem::take(&mut broken.symmetries),
                })));
            }
        }
        self.advance(turn, allowance)
    }
}

/// Returns the cost of the steps in a format that holds this rule.
fn proof_ticks(broken: &Broken, rule: Rule) -> Ticks {
    let per_group = if rule == Rule::Sr { costs::PROOF_PER_GROUP } else { costs::LOWERED_PROOF_PER_GROUP };
    broken.derivation.groups as u64 * per_group
}
