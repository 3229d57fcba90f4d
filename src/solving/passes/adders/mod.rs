//! The pass for arithmetic miters. It proves that two circuits which add up the same bits in different orders
//! have equal outputs, and hands those equivalences on. Such circuits share almost no equal gates, so SAT
//! sweeping fails on them. But the carries that leave a column have the same sum in both.
//!
//! The nearest idea is that of Liew, Beame, Devriendt, Elffers and Nordström, "Verifying Properties of
//! Bit-vector Multiplication Using Cutting Planes Reasoning" (FMCAD 2020). This pass reads plain CNF, finds
//! the adders itself, and writes extended resolution with the prover of
//! [sums](crate::solving::engines::sums).
//!
//! [`circuit`] recovers the gates, and [`search`] finds the linear relations of each column. [`grouping`] and
//! [`plan`] order those, and [`proof`] adds them up over a [`copy`] of the circuit.
//!
//! Invariant: the pass only adds clauses that the formula implies, so it keeps every model. No verdict rests
//! on the search or on simulation: a mistake there gives a step that the checker refuses.

mod circuit;
mod copy;
mod costs;
mod description;
mod facts;
mod finding;
mod form;
mod grouping;
mod plan;
mod proof;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tierce_checker::Formula;

pub use self::description::EqualSums;
use self::finding::{Equalities, Finding, find};
use crate::solving::conclusion::{Conclusion, Discoveries, Family, Unchecked};
use crate::solving::kernel::{Pausable, Slice, Status, Ticks, next_request};
use crate::solving::technique::{
    Advance, Output, Reduction, SumsNote, Task, Technique, Turn, TurnResult, decided,
};

/// The proof defines a variable for each gate and for each node of a BDD, by RAT steps.
pub const PASS: Technique =
    Technique { name: "adders", is_rup: false, start: |_| Box::new(Adders::NotStarted) };

enum Adders {
    NotStarted,
    /// The race counts the search's work so many times, which the search lowers when it sees a miter.
    Searching(Pausable<Finding>, Arc<AtomicU64>),
    Found(Box<Equalities>),
}

impl Advance for Adders {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        match self {
            // A sum that is too large for us goes to the next solver untouched.
            Adders::NotStarted if turn.task.frozen.is_some() && turn.notes.sums == SumsNote::Unwritable => {
                return Ok(Status::GaveUp);
            }
            Adders::NotStarted => {
                let needs = costs::GAMBLE_FACTOR * costs::first_look(turn.task.problem);
                if allowance < needs {
                    return Ok(Status::Pending { needs });
                }
                *self = start(turn);
            }
            Adders::Searching(search, factor) => {
                turn.task.options.progress.begin("looking for adders");
                match search.resume(allowance / factor.load(Ordering::Relaxed))? {
                    Slice::Paused { needs: spent } => {
                        return Ok(Status::Pending {
                            needs: factor.load(Ordering::Relaxed) * next_request(spent),
                        });
                    }
                    Slice::Finished(Finding::Nothing) => return Ok(Status::GaveUp),
                    Slice::Finished(Finding::Model(lits)) => {
                        let detail = "adders: simulating the gates gives a model";
                        return decided(Conclusion::new(Unchecked::Satisfiable(lits), Family::Tiers, detail));
                    }
                    Slice::Finished(Finding::Equalities(equalities)) => *self = Adders::Found(equalities),
                }
            }
            Adders::Found(equalities) => return write(equalities, turn, allowance),
        }
        self.advance(turn, allowance)
    }
}

fn start(turn: &Turn<'_>) -> Adders {
    let (formula, memory) = (Formula::clone(turn.task.problem), turn.task.options.table_memory);
    let wants_model = !turn.task.has_frozen();
    let factor = Arc::new(AtomicU64::new(costs::GAMBLE_FACTOR));
    let shared = Arc::clone(&factor);
    let on_miter = move || shared.store(costs::MITER_FACTOR, Ordering::Relaxed);
    let work = move |meter| find(&formula, memory, wants_model, on_miter, meter);
    Adders::Searching(Pausable::new(turn.meter(), work), factor)
}

fn write(equalities: &Equalities, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
    let Task { problem, options, stop, .. } = turn.task;
    let ticks = equalities.size.ticks();
    let needs = costs::charge_for_proof(ticks, equalities.has_all_pairs);
    if allowance < needs {
        return Ok(Status::Pending { needs });
    }
    options.progress.begin("adding up columns");
    turn.meter().add(1, ticks);
    let problem = proof::write(problem, equalities, turn.take_proof(), stop)?;
    let discoveries = Discoveries { equal_sums: equalities.descriptions.clone(), ..Discoveries::default() };
    Ok(Status::Finished(Output::Reduced(Reduction { problem, how: "comparing adders", discoveries })))
}
