//! The engine that refutes by sums. Its search finds nothing in most formulas, so it gets little work. The
//! engine writes its proof only when its allowance covers the estimated cost, so an engine with a shorter
//! proof still wins.

use tierce_checker::Formula;

use super::contradiction::Contradiction;
use super::costs;
use super::plan::Plan;
use super::search::{SumSearchResult, search};
use crate::base::stop::Stopped;
use crate::solving::conclusion::{Conclusion, Family, Unchecked};
use crate::solving::kernel::{Meter, Pausable, Slice, Status, Ticks, UNLIMITED};
use crate::solving::technique::{Advance, Task, Technique, Turn, TurnResult, decided};

/// A paused search raises its request by what it has spent divided by this, so that it is seldom woken.
const SPENT_PER_RAISE: u64 = 3;

enum Sums {
    NotStarted,
    Searching(Pausable<SumSearchResult>),
    Found(Box<Contradiction>, Plan),
}

/// The proof defines a variable for each node of a BDD, by RAT steps.
pub const ENGINE: Technique =
    Technique { is_rup: false, ..Technique::engine("sums", |_| Box::new(Sums::NotStarted)) };

/// Returns the end of a sentence that tells the user why the proof cannot be made, if it cannot.
fn obstacle(plan: &Plan, budget: u64) -> Option<String> {
    match plan.memory() {
        Some(bytes) if bytes <= budget => None,
        Some(bytes) => Some(format!("needs `--table-memory {}`", bytes.div_ceil(1 << 20))),
        None => Some("is too long".into()),
    }
}

/// Returns the cost of a proof by sums, if a short search finds one that fits into `memory` bytes. The search
/// counts for the technique that `meter` is of, but not against its allowance.
pub fn proof_ticks(formula: &Formula, memory: u64, meter: &Meter) -> Result<Option<Ticks>, Stopped> {
    let found = search(formula, memory, &mut meter.fresh().until(costs::most_before_yielding(formula)));
    meter.stop().check()?;
    let Ok(SumSearchResult::Contradiction(contradiction)) = found else { return Ok(None) };
    let plan = contradiction.plan(formula, meter.stop())?;
    Ok(obstacle(&plan, memory).is_none().then(|| plan.proof_ticks()))
}

impl Advance for Sums {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let Task { problem: formula, options, stop, .. } = turn.task;
        match self {
            Sums::NotStarted => {
                let needs = costs::budget_for(costs::first_look(formula));
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                let (formula, memory) = (Formula::clone(formula), options.table_memory);
                *self = Sums::Searching(Pausable::new(turn.meter(), move |mut meter| {
                    search(&formula, memory, &mut meter)
                }));
            }
            Sums::Searching(search) => {
                options.progress.begin("looking for sums");
                // CaDiCaL can hold back no more of its proof, and waits for the search to end.
                let must_yield = allowance == UNLIMITED && options.uses_cadical();
                let share = if must_yield {
                    costs::most_before_yielding(formula)
                } else {
                    costs::search_within(allowance)
                };
                match search.resume(share)? {
                    Slice::Paused { .. } if must_yield => return Ok(Status::GaveUp),
                    Slice::Paused { needs: spent } => {
                        let needs = costs::budget_for(spent + spent / SPENT_PER_RAISE);
                        return Ok(Status::Pending { needs });
                    }
                    Slice::Finished(SumSearchResult::Model(lits)) => {
                        let detail = "sums: the parity constraints have a solution";
                        return decided(Conclusion::new(Unchecked::Satisfiable(lits), Family::Tiers, detail));
                    }
                    Slice::Finished(SumSearchResult::Contradiction(contradiction)) => {
                        let plan = contradiction.plan(formula, stop)?;
                        if let Some(why) = obstacle(&plan, options.table_memory) {
                            let found = &contradiction.argument.summary;
                            turn.notes.obstacle = Some(format!("{found}, but the proof of that {why}"));
                            return Ok(Status::GaveUp);
                        }
                        turn.notes.has_refutation = true;
                        *self = Sums::Found(contradiction, plan);
                    }
                    Slice::Finished(SumSearchResult::Nothing) => return Ok(Status::GaveUp),
                }
            }
            Sums::Found(contradiction, plan) => {
                let needs = plan.proof_ticks() / costs::PROOF_DISCOUNT;
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                options.progress.begin("adding up sums");
                turn.meter().add(1, plan.proof_ticks());
                contradiction.refute(formula, plan, turn.take_proof(), stop)?;
                let detail = format!("sums: {}", contradiction.argument.summary);
                let mut conclusion = Conclusion::new(Unchecked::Unsatisfiable, Family::Tiers, detail);
                conclusion.method.argument = Some(contradiction.argument.clone());
                return decided(conclusion);
            }
        }
        self.advance(turn, allowance)
    }
}
