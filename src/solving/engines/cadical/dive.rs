//! One job of the search by cubes: cutting a node down to a leaf that looks easy enough, and trying that.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use tierce_checker::{Batch, Case, Formula};

use super::costs::{SLICES_AHEAD, effort};
use super::run::Run;
use super::setup::{Preset, Tuning};
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::costs::head_start;
use crate::solving::kernel::{Meter, Node, Promise, Ticks, UNLIMITED, Workers, lookahead};

pub struct DivePlan {
    pub node: Node,
    /// A node with at most this share is a leaf.
    pub most_share: f64,
    /// This number from 0 to 1 picks the leaf. Each leaf under the node is picked by a range of numbers that
    /// is in proportion to its share.
    pub aim: f64,
    /// The most ticks for the leaf.
    pub budget: Ticks,
}

pub struct Dive {
    /// The sides that were not taken.
    pub siblings: Vec<Node>,
    pub leaf: Node,
    /// The verdict on the leaf, unless that was too hard.
    pub verdict: Option<Unchecked>,
    /// The steps of the refutation of the leaf's case, if there is one.
    pub steps: Vec<Batch>,
    pub work_to_cut: f64,
    pub work_to_solve: f64,
}

pub struct DiveUnderWay {
    pub result: Promise<Result<Dive, Stopped>>,
    /// The time at which the dive was started.
    pub started: f64,
    /// The dive sends its work so far after each cut and each slice, and closes the channel when it ends.
    reports: Receiver<f64>,
    /// The last report that has been read.
    reported: f64,
}

impl DiveUnderWay {
    /// Whether the dive ends within so much work. This waits only until the dive has ended or has done more.
    pub fn ends_within(&mut self, work: f64) -> bool {
        while self.reported <= work {
            let Ok(reported) = self.reports.recv() else { return true };
            self.reported = reported;
        }
        false
    }
}

impl DivePlan {
    pub fn start(self, formula: &Arc<Formula>, workers: &Workers, now: f64) -> DiveUnderWay {
        let (formula, stop, (send, reports)) = (Arc::clone(formula), workers.stop.clone(), channel());
        // Sending fails only if nobody waits for the dive any more.
        let result = workers.submit(move || self.run(&formula, &stop, |work| _ = send.send(work)));
        DiveUnderWay { result, started: now, reports, reported: 0.0 }
    }

    fn run(self, formula: &Formula, stop: &Stop, report: impl Fn(f64)) -> Result<Dive, Stopped> {
        let DivePlan { node: mut leaf, most_share, aim, mut budget } = self;
        let (mut siblings, mut meter, mut aim) = (Vec::new(), Meter::new(stop), aim * leaf.share);
        while leaf.share > most_share {
            let Some(mut sides) = lookahead::branch(formula, &leaf, &mut meter)? else {
                // Such a leaf is easy, and could not be cut if it failed.
                budget = UNLIMITED;
                break;
            };
            if aim >= sides[0].share {
                aim -= sides[0].share;
                sides.reverse();
            }
            let [taken, other] = sides;
            leaf = taken;
            siblings.push(other);
            report(meter.spent() as f64);
        }
        let case = Case::new(formula, &leaf.cube);
        let mut proof = Proof::new(case.formula(), |_| {});
        proof.names_deletions = false;
        let tuning = Tuning { preset: Some(Preset::Cube), ..Tuning::default() };
        let mut run = Run::new(case.formula(), &tuning, meter.fresh(), &mut proof);
        let (mut verdict, mut steps) = (None, Vec::new());
        let (work_to_cut, work_to_load) = (meter.spent() as f64, head_start(formula) as f64);
        while verdict.is_none() && run.spent() < budget {
            report(work_to_cut + work_to_load + effort(run.spent()));
            run.run_ahead(SLICES_AHEAD);
            verdict = run.take_slice(&mut steps)?;
        }
        steps.retain(|_| matches!(verdict, Some(Unchecked::Unsatisfiable)));
        let work_to_solve = work_to_load + effort(run.spent());
        Ok(Dive { siblings, leaf, verdict, steps, work_to_cut, work_to_solve })
    }
}
