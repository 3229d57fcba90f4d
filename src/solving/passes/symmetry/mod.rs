//! The pass that breaks symmetry by fixing literals and shortening clauses, with SR (substitution redundancy)
//! steps whose witnesses are the symmetries. satsuma's `fix` mode is the model. This pass needs no group
//! theory and no detectors of special groups: it looks for one symmetry at a time, between two given
//! literals.
//!
//! [`breaker`] has the rounds. Its three rules are [`rows`], [`flips`] and [`shortening`]. They ask
//! [`finder`] for symmetries, which works on the [`partition`] of a [`graph`]. [`derivation`] then writes the
//! steps.
//!
//! Invariant: no symmetry moves a frozen variable, so the result allows the same assignments to those. It
//! loses other models. A mistake in finding a symmetry gives a step that the checker refuses.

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
mod odds;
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
use self::search::{Broken, Limits, search};
use crate::base::cnf::Origin;
use crate::base::stop::Stopped;
use crate::formats::certificate::Rule;
use crate::solving::conclusion::Discoveries;
use crate::solving::engines::sums::FoundSum;
use crate::solving::kernel::{Meter, Pausable, Slice, Status, Subproblem, Ticks, UNLIMITED, next_request};
use crate::solving::technique::{Advance, Output, Reduction, SumsNote, Task, Technique, Turn, TurnResult};

pub const PASS: Technique =
    Technique { name: "symmetry", is_rup: false, start: |_| Box::new(Breaking::NotStarted) };

enum Breaking {
    NotStarted,
    /// The formula has been looked at, and the search waits until it can get somewhere.
    Waiting(Earnings),
    Searching(Pausable<(Option<Broken>, Option<FoundSum>)>, Earnings),
    /// The search has come upon a sum, which the engine of sums may be far from finding.
    LeftToSums(FoundSum),
}

impl Advance for Breaking {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        match self {
            Breaking::NotStarted => {
                let needs = Earnings::new(true).charge_for(costs::first_look(turn.task.problem));
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                *self = Breaking::Waiting(Earnings::new(odds::looks_symmetric(turn.task.problem)));
            }
            Breaking::Waiting(earnings) => {
                let needs = earnings.charge_for(costs::first_look(turn.task.problem));
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                *self = start(turn, earnings.clone());
            }
            Breaking::Searching(search, earnings) => {
                turn.task.options.progress.begin("looking for symmetry");
                match search.resume(earnings.work_within(allowance))? {
                    Slice::Paused { needs: spent } => {
                        return Ok(Status::Pending { needs: earnings.charge_for(next_request(spent)) });
                    }
                    Slice::Finished((Some(broken), _)) => return Ok(Status::Finished(write(broken, turn)?)),
                    Slice::Finished((None, Some(sum))) => *self = Breaking::LeftToSums(sum),
                    Slice::Finished((None, None)) => return Ok(Status::GaveUp),
                }
            }
            Breaking::LeftToSums(sum) => return sum.advance(turn, allowance),
        }
        self.advance(turn, allowance)
    }
}

fn start(turn: &Turn<'_>, earnings: Earnings) -> Breaking {
    let Task { problem, frozen, options, .. } = turn.task;
    let (sums_note, is_preprocessing) = (turn.notes.sums, frozen.is_some());
    let (formula, frozen) = (Formula::clone(problem), frozen.unwrap_or_default().to_vec());
    let limits = Limits {
        memory: options.table_memory,
        is_lowered: options.strongest_rule < Rule::Sr,
        most_for_reach: if is_preprocessing { costs::MOST_LITERALS_ON_TRUST } else { usize::MAX },
    };
    let own_earnings = earnings.clone();
    let work = move |meter| {
        let mut sum = None;
        let by_sums = |meter: &Meter| match sums_note {
            // Another solver could use a sum that is too large for us, so that must not be hidden either.
            SumsNote::Unwritable if is_preprocessing => Ok(Some(UNLIMITED)),
            SumsNote::Unfinished | SumsNote::Waiting if !is_preprocessing => {
                sum = FoundSum::look_for(&formula, limits.memory, meter)?;
                Ok(sum.as_ref().map(FoundSum::proof_ticks))
            }
            // Sums have had their whole turn.
            _ => Ok(None),
        };
        let broken = search(&formula, &frozen, limits, Budget::new(meter, own_earnings), by_sums)?;
        Ok((broken, sum))
    };
    Breaking::Searching(Pausable::new(turn.meter(), work), earnings)
}

fn write(broken: Broken, turn: &mut Turn<'_>) -> Result<Output, Stopped> {
    let Task { problem, options, stop, .. } = turn.task;
    let Broken { derivation, extension, symmetries } = broken;
    options.progress.begin("breaking symmetry");
    let (formula, ids) = derivation.write(problem, turn.take_proof(), stop)?;
    let origin = Origin { ids: Some(ids), extension: Some(extension), ..Origin::default() };
    let problem = Subproblem::compact(&formula, origin, problem.variable_count());
    let discoveries = Discoveries { symmetries, ..Discoveries::default() };
    Ok(Output::Reduced(Reduction { problem, how: "breaking symmetry", discoveries }))
}
