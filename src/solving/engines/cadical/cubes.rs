//! Cube-and-conquer in memory. Each [dive](super::dive) takes the open node with the largest share, and the
//! proof of its leaf is weakened into the one proof. How deep a dive goes follows from what the last leaves
//! have cost.
//!
//! Invariant: dives are started, and their results taken, in an order that depends on earlier results alone.

use std::collections::{BinaryHeap, VecDeque};
use std::sync::Arc;

use tierce_checker::{ClauseId, Formula, negations};

use super::costs;
use super::dive::{Dive, DivePlan, DiveUnderWay};
use crate::base::stop::Stopped;
use crate::formats::certificate::Proof;
use crate::formats::cubes::{Cube, Weakening, prove_cover};
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Meter, Node, Ticks, Workers};
use crate::solving::technique::Task;

pub const NAME: &str = "cubes";
/// Results wait in memory for their turn, so only this many dives for each thread are under way.
const DIVES_PER_THREAD: usize = 3;
/// Few cubes are mostly less work than many, and this many for each thread still let the threads end
/// together.
const LEAVES_PER_THREAD: f64 = 10.0;
/// A leaf is meant to take at most this part of the budget, so that few fail.
const PART_OF_BUDGET: f64 = 0.25;
/// The first leaves are small, since nothing is known of their cost.
const FIRST_SHARE: f64 = 1.0 / 512.0;
/// A leaf that has failed counts as this many times the work, and is cut into about so many parts.
const WORK_OF_FAILURE: f64 = 2.0;
const PARTS_OF_FAILURE: f64 = 8.0;
/// The estimate rests on so many of the last leaves. It is in doubt unless the very last ones were all
/// refuted.
const MOST_SAMPLES: usize = 24;
const REFUTED_IN_A_ROW: usize = 4;
/// The multiples of the golden ratio spread evenly between whole numbers, so the dives are a fair sample.
const GOLDEN: f64 = 0.618_033_988_749_895;

pub struct CubeSearch {
    workers: Workers,
    threads: usize,
    formula: Arc<Formula>,
    meter: Meter,
    /// The most ticks for one leaf.
    pub budget: Ticks,
    /// Each open node, with whether it has failed as a leaf.
    open: BinaryHeap<(Node, bool)>,
    /// The sum of the shares of the open nodes, and of those under way.
    open_share: f64,
    under_way: VecDeque<DiveUnderWay>,
    /// The time that has passed, and the work that has been granted in it.
    clock: f64,
    granted: f64,
    aim: f64,
    /// The refuted cubes, each with the id of its negation.
    refuted: Vec<(Cube, ClauseId)>,
    refuted_in_a_row: usize,
    /// The work of each of the last leaves, with its share.
    samples: VecDeque<(f64, f64)>,
}

impl CubeSearch {
    /// Starts so many threads. The caller's own thread dives too, while it waits for a result.
    pub fn new(Task { problem, options, stop, .. }: Task<'_>, threads: usize) -> CubeSearch {
        let mut search = CubeSearch {
            workers: Workers::new(threads, stop),
            threads: threads + 1,
            formula: Arc::new(Formula::clone(problem)),
            meter: options.stats.meter(NAME, stop),
            budget: costs::cube_budget(problem, 0),
            open: BinaryHeap::from([(Node::root(&[]), false)]),
            open_share: 1.0,
            under_way: VecDeque::new(),
            clock: 0.0,
            granted: 0.0,
            aim: 0.0,
            refuted: Vec::new(),
            refuted_in_a_row: 0,
            samples: VecDeque::new(),
        };
        search.start_dives();
        search
    }

    pub fn refuted(&self) -> usize {
        self.refuted.len()
    }

    /// Returns the work of the dives that have been taken.
    pub fn spent(&self) -> f64 {
        self.meter.spent() as f64
    }

    /// Estimates the work that is left, as if the open part were like the last leaves. That is Knuth's
    /// estimate of a tree from random paths. It overlooks a hard corner, so each open node counts for at
    /// least one leaf.
    pub fn work_left(&self) -> f64 {
        let nodes = (self.open.len() + self.under_way.len()) as f64;
        (self.open_share * self.mean(|work, share| work / share)).max(nodes * self.mean(|work, _| work))
    }

    pub fn is_estimate_steady(&self) -> bool {
        self.refuted_in_a_row >= REFUTED_IN_A_ROW
    }

    /// Lets so much time pass, in which the dives have so many cores.
    pub fn grant(&mut self, time: f64, cores: f64) {
        self.clock += time;
        self.granted += time * cores;
    }

    /// Takes the dives that have ended within the work granted. Returns the verdict if one of them decides.
    /// If the caller `is_idle`, that need not keep pace with anything, and takes a dive as soon as there is a
    /// grant.
    pub fn take_dives(&mut self, is_idle: bool, proof: &mut Proof) -> Result<Option<Unchecked>, Stopped> {
        while let left = self.granted - self.spent()
            && let Some(oldest) = self.under_way.front_mut()
            && if is_idle { left > 0.0 } else { oldest.ends_within(left.min(self.clock - oldest.started)) }
        {
            if let Some(verdict) = self.take_dive(proof)? {
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }

    /// Waits for the oldest dive, and writes what it has proved.
    fn take_dive(&mut self, proof: &mut Proof) -> Result<Option<Unchecked>, Stopped> {
        let oldest = self.under_way.pop_front().expect("a cube is open until there is a verdict");
        let Dive { siblings, leaf, verdict, steps, work_to_cut, work_to_solve } =
            self.workers.wait(oldest.result)?;
        self.meter.spend(1, (work_to_cut + work_to_solve) as Ticks)?;
        self.open.extend(siblings.into_iter().map(|node| (node, false)));
        self.samples.truncate(MOST_SAMPLES - 1);
        match verdict {
            Some(Unchecked::Unsatisfiable) => {
                let mut weakening = Weakening::new(&self.formula, &leaf.cube);
                for batch in steps {
                    weakening.write(&batch, proof);
                }
                self.refuted.push((leaf.cube, weakening.finish(proof).unwrap_or_default()));
                self.refuted_in_a_row += 1;
                self.open_share -= leaf.share;
                self.samples.push_front((work_to_solve, leaf.share));
            }
            Some(model) => return Ok(Some(model)),
            None => {
                self.refuted_in_a_row = 0;
                self.samples.push_front((WORK_OF_FAILURE * work_to_solve, leaf.share));
                self.open.push((leaf, true));
            }
        }
        self.start_dives();
        if !self.under_way.is_empty() {
            return Ok(None);
        }
        let negations = negations(self.refuted.iter().map(|(cube, _)| &cube[..]));
        let covered = prove_cover(&negations, &|index| self.refuted[index].1, proof, &self.workers.stop);
        self.workers.stop.check()?;
        Ok(Some(covered.map_or(Unchecked::Unknown, |()| Unchecked::Unsatisfiable)))
    }

    /// Starts as many dives as there is room for. The room grows with the leaves that have been refuted, so
    /// that few dives share a wrong guess of the depth.
    fn start_dives(&mut self) {
        while self.under_way.len() < (DIVES_PER_THREAD * self.threads).min(2 + self.refuted.len())
            && let Some((node, has_failed)) = self.open.pop()
        {
            self.aim = (self.aim + GOLDEN).fract();
            let most_share =
                self.most_share().min(if has_failed { node.share / PARTS_OF_FAILURE } else { 1.0 });
            let plan = DivePlan { node, most_share, aim: self.aim, budget: self.budget };
            self.under_way.push_back(plan.start(&self.formula, &self.workers, self.clock));
        }
    }

    fn most_share(&self) -> f64 {
        if self.samples.is_empty() {
            return FIRST_SHARE;
        }
        let affordable = PART_OF_BUDGET * costs::effort(self.budget) / self.mean(|work, share| work / share);
        affordable.min(1.0 / (LEAVES_PER_THREAD * self.threads as f64))
    }

    /// Returns the mean of a function of each sample's work and share, or 0 if there is no sample.
    fn mean(&self, of: fn(f64, f64) -> f64) -> f64 {
        self.samples.iter().map(|&(work, share)| of(work, share)).sum::<f64>()
            / self.samples.len().max(1) as f64
    }
}
