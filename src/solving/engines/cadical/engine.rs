//! The engine that runs CaDiCaL, with [helpers](super::helpers) on any spare cores. It never gives up on a
//! formula.

use tierce_checker::Batch;

use super::costs;
use super::helpers::{Helpers, Won};
use super::run::Run;
use crate::base::stop::Stopped;
use crate::formats::certificate::{Continuation, Proof};
use crate::solving::conclusion::{Conclusion, Family, Unchecked};
use crate::solving::kernel::{Status, Ticks, UNLIMITED};
use crate::solving::technique::{Advance, Task, Technique, Turn, TurnResult, decided};

/// While the allowance is limited, the steps are held back. This many words are about 100 MB, and after them
/// the search goes on only with an unlimited allowance.
const MOST_HELD: usize = 1 << 24;

pub const ENGINE: Technique = Technique::engine("cadical", |turn| {
    let Task { problem, options, .. } = turn.task;
    let run = Run::new(problem, &options.tuning, turn.meter(), &mut turn.draft().proof);
    Box::new(Cadical { run, held: Vec::new(), continuation: Continuation::default(), helpers: None })
});

struct Cadical {
    run: Run,
    /// CaDiCaL's steps wait here until it has the proof to itself.
    held: Vec<Batch>,
    continuation: Continuation,
    helpers: Option<Helpers>,
}

impl Advance for Cadical {
    fn advance(&mut self, turn: &mut Turn<'_>, allowance: Ticks) -> TurnResult {
        let task = turn.task;
        task.options.progress.begin("searching with CaDiCaL");
        let mut proof = (allowance == UNLIMITED).then(|| turn.take_proof());
        let (verdict, how) = loop {
            if proof.is_some() || task.options.jobs.get() > 1 {
                self.run.run_ahead(costs::SLICES_AHEAD);
            }
            if proof.is_none() && self.held.iter().map(Batch::words).sum::<usize>() >= MOST_HELD {
                return Ok(Status::Pending { needs: UNLIMITED });
            }
            if self.run.spent() >= allowance {
                // What the last slice has taken beyond the allowance earns the rivals nothing.
                return Ok(Status::Pending { needs: allowance + 1 });
            }
            if let Some(won) = self.round(task, proof.as_deref_mut())? {
                break won;
            }
        };
        match verdict {
            Unchecked::Unknown => return decided(Conclusion::unknown("the search reached its limit")),
            Unchecked::Unsatisfiable => self.publish(turn.take_proof()),
            _ => {}
        }
        let detail = format!("CaDiCaL {} {how}", cadical_sys::CaDiCal::version());
        decided(Conclusion::new(verdict, Family::Cdcl, detail.trim_end()).with_width(turn.notes.width))
    }
}

impl Cadical {
    /// Takes one slice of CaDiCaL's work, unless the cubes have its core, and then the helpers' work beside
    /// that.
    fn round(&mut self, task: Task<'_>, mut proof: Option<&mut Proof>) -> Result<Option<Won>, Stopped> {
        task.stop.check()?;
        if !self.helpers.as_ref().is_some_and(Helpers::has_all_cores) {
            let is_over = |spent| task.options.tuning.most_ticks.is_some_and(|most| spent >= most);
            let verdict = self.run.take_slice(&mut self.held)?;
            if let Some(verdict) = verdict.or(is_over(self.run.spent()).then_some(Unchecked::Unknown)) {
                return Ok(Some((verdict, String::new())));
            }
        }
        if let Some(proof) = &mut proof {
            self.publish(proof);
        }
        if self.helpers.is_none() {
            self.helpers = Helpers::start(task, self.run.spent());
        }
        self.helpers.as_mut().map_or(Ok(None), |helpers| helpers.round(task, self.run.spent(), proof))
    }

    fn publish(&mut self, proof: &mut Proof) {
        for batch in self.held.drain(..) {
            self.continuation.append(batch, proof);
        }
    }
}
