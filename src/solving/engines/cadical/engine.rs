//! The engine that runs CaDiCaL, a slice at a time, with [helpers](super::helpers) on any spare cores. It never
//! gives up on a formula.

use super::costs::{self, SLICE};
use super::helpers::{Helpers, Won};
use super::run::Run;
use crate::base::stop::Stopped;
use crate::formats::certificate::{Draft, Proof};
use crate::solving::conclusion::{Conclusion, Family, Unchecked};
use crate::solving::kernel::{Slice, Status, Ticks, UNLIMITED};
use crate::solving::technique::{Advance, Task, Technique, Turn, TurnResult, decided};

/// While the allowance is limited, the steps are held back. This many batches are about 100 MB, and after them
/// the search goes on only with an unlimited allowance.
const MOST_HELD: usize = 256;

pub const ENGINE: Technique = Technique::engine("cadical", |turn| {
    let run = Run::new(turn.task.problem, &turn.task.options.tuning, turn.meter());
    Box::new(Cadical { search: Search { run, next_round: SLICE, helpers: None }, draft: turn.draft() })
});

struct Cadical {
    search: Search,
    /// CaDiCaL's steps wait here until it has the proof to itself.
    draft: Draft,
}

struct Search {
    run: Run,
    /// The ticks at which the present slice ends.
    next_round: Ticks,
    helpers: Option<Helpers>,
}

impl Advance for Cadical {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let task = turn.task;
        task.options.progress.begin("searching with CaDiCaL");
        let slice = if allowance == UNLIMITED {
            let proof = turn.take_proof();
            self.draft.publish(proof);
            self.search.until(task, proof, allowance)?
        } else {
            let slice = self.search.until(task, &mut self.draft.proof, allowance)?;
            if let Slice::Finished((Unchecked::Unsatisfiable, _)) = slice {
                self.draft.publish(turn.take_proof());
            }
            slice
        };
        let (verdict, how) = match slice {
            Slice::Paused { needs } => return Ok(Status::Pending { needs }),
            Slice::Finished((Unchecked::Unknown, _)) => {
                return decided(Conclusion::unknown("the search reached its limit"));
            }
            Slice::Finished(won) => won,
        };
        let detail = format!("CaDiCaL {} {how}", cadical_sys::CaDiCal::version());
        decided(Conclusion::new(verdict, Family::Cdcl, detail.trim_end()).with_width(turn.notes.width))
    }
}

impl Search {
    /// Plays rounds until there is a verdict or the allowance is used up. `proof` is a draft unless the
    /// allowance is unlimited.
    fn until(&mut self, task: Task<'_>, proof: &mut Proof, allowance: Ticks) -> Result<Slice<Won>, Stopped> {
        let is_draft = allowance != UNLIMITED;
        let own = loop {
            task.stop.check()?;
            if !self.helpers.as_ref().is_some_and(Helpers::has_all_cores) {
                match self.run.resume(proof, allowance.min(self.next_round))? {
                    None if task.options.tuning.most_ticks.is_none_or(|most| self.run.spent < most) => {}
                    Some(model @ Unchecked::Satisfiable(_)) => break Slice::Finished((model, String::new())),
                    verdict => {
                        return Ok(Slice::Finished((verdict.unwrap_or(Unchecked::Unknown), String::new())));
                    }
                }
            }
            if let Some(won) = self.end_round(task, (!is_draft).then_some(proof))? {
                return Ok(Slice::Finished(won));
            }
            if is_draft && proof.batches_given() >= MOST_HELD {
                break Slice::Paused { needs: UNLIMITED };
            }
            if self.run.spent >= allowance {
                break Slice::Paused { needs: self.run.spent };
            }
        };
        // After a pause a rival may find a model too.
        let earlier = self.helpers.as_ref().map(Helpers::earlier_model).transpose()?.flatten();
        Ok(earlier.map_or(own, Slice::Finished))
    }

    fn end_round(&mut self, task: Task<'_>, proof: Option<&mut Proof>) -> Result<Option<Won>, Stopped> {
        if self.run.spent >= self.next_round {
            self.next_round = self.run.spent + SLICE;
        } else if proof.is_none() {
            return Ok(None);
        }
        if self.helpers.is_none() && self.run.spent >= costs::work_before_helpers(task.problem) {
            self.helpers = Helpers::start(task);
        }
        self.helpers.as_mut().map_or(Ok(None), |helpers| helpers.round(task, self.run.spent, proof))
    }
}
