//! Cube-and-conquer in memory. Each [dive](super::dive) takes the hardest open node, and the proof of its leaf
//! is weakened into the one proof. How deep a dive goes follows from what the last leaves have cost.
//!
//! Invariant: dives are started, and their results taken, in an order that depends on earlier results alone.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::sync::Arc;

use tierce_checker::{ClauseId, Formula, negations};

use super::costs;
use super::dive::{Dive, dive};
use crate::base::stop::Stopped;
use crate::formats::certificate::Proof;
use crate::formats::cubes::{Cube, Weakening, prove_cover};
use crate::solving::conclusion::Unchecked;
use crate::solving::kernel::{Node, Promise, Stats, Ticks, Workers};

const NAME: &str = "cubes";
/// Results wait in memory for their turn, so only this many dives for each thread are under way.
const DIVES_PER_THREAD: usize = 6;
/// The first dives go to a depth of about ten, and later ones as deep as they turn out to need.
const FIRST_LEAST_EASE: f64 = 2000.0;
/// The factors on the least ease after a leaf that has failed, that was nearly too hard, and that was too easy.
const AFTER_FAILURE: f64 = 1.3;
const AFTER_HARD_LEAF: f64 = 1.03;
const AFTER_EASY_LEAF: f64 = 0.95;
/// A leaf is nearly too hard above the first part of the budget, and too easy below the second.
const HARD_PART: Ticks = 3;
const EASY_PART: Ticks = 12;
/// The estimate rests on so many of the last dives, and there is none before the first few.
const MOST_SAMPLES: usize = 32;
const FEWEST_SAMPLES: usize = 6;
/// Multiplying by this odd number spreads a count over all bits.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

pub struct CubeSearch {
    formula: Arc<Formula>,
    stats: Arc<Stats>,
    most_under_way: usize,
    /// The most work for one leaf.
    pub budget: Ticks,
    least_ease: f64,
    open: BinaryHeap<Reverse<Node>>,
    under_way: VecDeque<Promise<Result<Dive, Stopped>>>,
    started: u64,
    /// The refuted cubes, each with the id of its negation.
    refuted: Vec<(Cube, ClauseId)>,
    /// The part of all assignments that no refuted cube covers.
    open_part: f64,
    /// The work of each of the last leaves, with its length.
    samples: VecDeque<(Ticks, usize)>,
    /// The work of all the dives that have been taken, and that of the leaves which failed.
    pub spent: Ticks,
    pub wasted: Ticks,
}

impl CubeSearch {
    pub fn new(formula: &Formula, threads: usize, stats: &Arc<Stats>) -> CubeSearch {
        CubeSearch {
            formula: Arc::new(formula.clone()),
            stats: Arc::clone(stats),
            most_under_way: DIVES_PER_THREAD * threads,
            budget: costs::cube_budget(formula),
            least_ease: FIRST_LEAST_EASE,
            open: BinaryHeap::from([Reverse(Node::default())]),
            under_way: VecDeque::new(),
            started: 0,
            refuted: Vec::new(),
            open_part: 1.0,
            samples: VecDeque::new(),
            spent: 0,
            wasted: 0,
        }
    }

    pub fn refuted(&self) -> usize {
        self.refuted.len()
    }

    /// Starts as many dives as there is room for. The room grows with the leaves that have been refuted, so
    /// that few dives share a wrong guess of the depth.
    pub fn start_dives(&mut self, workers: &Workers) {
        while self.under_way.len() < self.most_under_way.min(2 + self.refuted.len())
            && let Some(Reverse(node)) = self.open.pop()
        {
            self.started += 1;
            let (formula, stats) = (Arc::clone(&self.formula), Arc::clone(&self.stats));
            let (least_ease, budget, turns) =
                (self.least_ease as u64, self.budget, self.started.wrapping_mul(SPREAD));
            let meter = stats.meter(NAME, &workers.stop);
            let job = move || stats.timed(NAME, || dive(&formula, node, least_ease, budget, turns, meter));
            self.under_way.push_back(workers.submit(job));
        }
    }

    /// Waits for the oldest dive, and writes what it has proved. Returns the verdict if that decides.
    pub fn take_dive(&mut self, workers: &Workers, proof: &mut Proof) -> Result<Option<Unchecked>, Stopped> {
        self.start_dives(workers);
        let oldest = self.under_way.pop_front().expect("a cube is open until there is a verdict");
        let Dive { siblings, leaf, verdict, steps, ticks_to_cut, ticks_to_solve } = workers.wait(oldest)?;
        self.spent += ticks_to_cut + ticks_to_solve;
        self.open.extend(siblings.into_iter().map(Reverse));
        match verdict {
            Unchecked::Satisfiable(_) => return Ok(Some(verdict)),
            Unchecked::Unsatisfiable => {
                let mut weakening = Weakening::new(&self.formula, &leaf.cube);
                steps.iter().for_each(|batch| weakening.write(batch, proof));
                self.note_refuted(leaf.cube, weakening.finish(proof).unwrap_or_default(), ticks_to_solve);
            }
            _ => self.note_failure(leaf, ticks_to_solve),
        }
        self.start_dives(workers);
        if !self.under_way.is_empty() {
            return Ok(None);
        }
        let negations = negations(self.refuted.iter().map(|(cube, _)| &cube[..]));
        let covered = prove_cover(&negations, &|index| self.refuted[index].1, proof, &workers.stop);
        // The leaves of a tree leave no gap, and the checker would find one if they did.
        workers
            .stop
            .check()
            .map(|()| covered.map_or(Unchecked::Unknown, |()| Unchecked::Unsatisfiable))
            .map(Some)
    }

    fn note_refuted(&mut self, cube: Cube, negation: ClauseId, ticks: Ticks) {
        if ticks > self.budget / HARD_PART {
            self.least_ease *= AFTER_HARD_LEAF;
        } else if ticks < self.budget / EASY_PART {
            self.least_ease *= AFTER_EASY_LEAF;
        }
        self.open_part -= 0.5f64.powi(cube.len() as i32);
        self.sample(ticks, cube.len());
        self.refuted.push((cube, negation));
    }

    /// The leaf opens again as the hardest of all, so the next dive cuts it.
    fn note_failure(&mut self, leaf: Node, ticks: Ticks) {
        self.wasted += ticks;
        self.least_ease = self.least_ease.max(AFTER_FAILURE * leaf.ease as f64).max(1.0);
        self.sample(2 * ticks, leaf.cube.len());
        self.open.push(Reverse(Node { ease: 0, ..leaf }));
    }

    fn sample(&mut self, ticks: Ticks, length: usize) {
        self.samples.truncate(MOST_SAMPLES - 1);
        self.samples.push_front((ticks, length));
    }

    /// Estimates the work that is left, as if the open part were like the last leaves. That is Knuth's estimate
    /// of a tree from random paths. It overlooks a hard corner, so each open node counts for at least one leaf.
    pub fn work_left(&self) -> Option<f64> {
        let mean = |work: fn(&(Ticks, usize)) -> f64| {
            self.samples.iter().map(work).sum::<f64>() / self.samples.len() as f64
        };
        let by_paths = self.open_part * mean(|&(ticks, length)| ticks as f64 * 2f64.powi(length as i32));
        let by_nodes = (self.open.len() + self.under_way.len()) as f64 * mean(|&(ticks, _)| ticks as f64);
        (self.samples.len() >= FEWEST_SAMPLES).then(|| by_paths.max(by_nodes))
    }
}
