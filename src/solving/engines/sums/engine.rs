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
use crate::solving::kernel::{Meter, Pausable, Slice, Status, Ticks, UNLIMITED, next_request};
use crate::solving::technique::{Advance, SumsNote, Task, Technique, Turn, TurnResult, decided};

enum Sums {
    NotStarted,
    Searching(Pausable<SumSearchResult>),
    Found(FoundSum),
}

/// The proof defines a variable for each node of a BDD, by RAT steps.
pub const ENGINE: Technique =
    Technique { is_rup: false, ..Technique::engine("sums", |_| Box::new(Sums::NotStarted)) };

/// Returns the end of a sentence that tells the user why the proof cannot be made, if it cannot.
fn obstacle(plan: &Plan, budget: u64) -> Option<String> {
    match plan.size.memory() {
        Some(bytes) if bytes <= budget => None,
        Some(bytes) => Some(format!("needs `--table-memory {}`", bytes.div_ceil(1 << 20))),
        None => Some("is too long".into()),
    }
}

/// Returns `None` if the search does not end within the limit for preprocessing.
fn short_search(formula: &Formula, memory: u64, meter: &Meter) -> Result<Option<SumSearchResult>, Stopped> {
    meter.attempt(costs::most_in_preprocessing(formula), |meter| search(formula, memory, meter))
}

/// Tells whether there is a sum, where the proof may not define the variables that one takes.
pub fn look_without_proving(formula: &Formula, memory: u64, meter: &Meter) -> Result<SumsNote, Stopped> {
    Ok(match short_search(formula, memory, meter)? {
        Some(SumSearchResult::Contradiction(_)) => SumsNote::Unwritable,
        Some(_) => SumsNote::Nothing,
        None => SumsNote::Unfinished,
    })
}

/// A contradiction whose proof fits, and is written once the allowance covers it.
pub struct FoundSum {
    contradiction: Box<Contradiction>,
    plan: Plan,
}

impl FoundSum {
    /// Makes a short search for another technique, with `memory` bytes for the proof. The search counts for
    /// the technique that `meter` is of, but not against its allowance.
    pub fn look_for(formula: &Formula, memory: u64, meter: &Meter) -> Result<Option<FoundSum>, Stopped> {
        let Some(SumSearchResult::Contradiction(contradiction)) = short_search(formula, memory, meter)?
        else {
            return Ok(None);
        };
        let plan = contradiction.plan(formula, meter.stop())?;
        Ok(obstacle(&plan, memory).is_none().then_some(FoundSum { contradiction, plan }))
    }

    pub fn proof_ticks(&self) -> Ticks {
        self.plan.size.ticks()
    }
}

impl Advance for FoundSum {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let Task { problem: formula, options, stop, .. } = turn.task;
        let FoundSum { contradiction, plan } = self;
        turn.notes.sums = SumsNote::Waiting;
        let needs = plan.size.ticks() / costs::PROOF_DISCOUNT;
        if allowance < needs {
            return Ok(Status::Pending { needs });
        }
        options.progress.begin("adding up sums");
        turn.meter().add(1, plan.size.ticks());
        contradiction.refute(formula, plan, turn.take_proof(), stop)?;
        let detail = format!("sums: {}", contradiction.argument.summary);
        let mut conclusion = Conclusion::new(Unchecked::Unsatisfiable, Family::Tiers, detail);
        conclusion.method.argument = Some(contradiction.argument.clone());
        decided(conclusion)
    }
}

impl Advance for Sums {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let Task { problem: formula, frozen, options, stop } = turn.task;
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
                let last_share = match frozen {
                    _ if allowance != UNLIMITED => None,
                    Some(_) => Some(costs::most_in_preprocessing(formula)),
                    // CaDiCaL can hold back no more of its proof, and waits for the search to end.
                    None if options.uses_cadical() => Some(costs::most_before_yielding(formula)),
                    None => None,
                };
                match search.resume(last_share.unwrap_or_else(|| costs::search_within(allowance)))? {
                    Slice::Paused { .. } if last_share.is_some() => return Ok(Status::GaveUp),
                    Slice::Paused { needs: spent } => {
                        let needs = costs::budget_for(next_request(spent));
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
                            turn.notes.sums = SumsNote::Unwritable;
                            return Ok(Status::GaveUp);
                        }
                        *self = Sums::Found(FoundSum { contradiction, plan });
                    }
                    Slice::Finished(SumSearchResult::Nothing) => {
                        turn.notes.sums = SumsNote::Nothing;
                        return Ok(Status::GaveUp);
                    }
                }
            }
            Sums::Found(found) => return found.advance(turn, allowance),
        }
        self.advance(turn, allowance)
    }
}
