//! Cube-and-conquer in memory. Each [dive](super::dive) takes the hardest open node, and the proof of its leaf
//! is weakened into the one proof. How deep a dive goes follows from what the last leaves have cost.
//!
//! Invariant: dives are started, and their results taken, in an order that depends on earlier results alone.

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
use crate::solving::technique::Task;

const NAME: &str = "cubes";
/// Results wait in memory for their turn, so only this many dives for each thread are under way.
const DIVES_PER_THREAD: usize = 6;
/// The first dives go to leaves with this share, and later ones as deep as they turn out to need.
const FIRST_MOST_SHARE: f64 = 1.0 / 256.0;
/// The factors on that share after a leaf that has failed, that was nearly too hard, and that was too easy.
const AFTER_FAILURE: f64 = 0.3;
const AFTER_HARD_LEAF: f64 = 0.85;
const AFTER_EASY_LEAF: f64 = 1.15;
/// A leaf is nearly too hard above the first part of the budget, and too easy below the second.
const HARD_PART: f64 = 4.0;
const EASY_PART: f64 = 16.0;
/// The estimate rests on so many of the last dives, and there is none before the first few.
const MOST_SAMPLES: usize = 32;
const FEWEST_SAMPLES: usize = 6;
/// The multiples of the golden ratio spread evenly between whole numbers, so the dives are a fair sample.
const GOLDEN: f64 = 0.618_033_988_749_895;

pub struct CubeSearch {
    workers: Workers,
    formula: Arc<Formula>,
    stats: Arc<Stats>,
    most_under_way: usize,
    /// The most ticks for one leaf.
    budget: Ticks,
    most_share: f64,
    open: BinaryHeap<Node>,
    under_way: VecDeque<Promise<Result<Dive, Stopped>>>,
    aim: f64,
    /// The refuted cubes, each with the id of its negation.
    refuted: Vec<(Cube, ClauseId)>,
    /// The shares of the open nodes and of those under way.
    open_share: f64,
    /// The work of each of the last leaves, with its share.
    samples: VecDeque<(f64, f64)>,
    /// The work of all the dives that have been taken, and that of the leaves which failed.
    pub spent: f64,
    pub wasted: f64,
}

impl CubeSearch {
    /// Starts so many threads. The caller's own thread dives too, while it waits for a result.
    pub fn new(Task { problem, options, stop, .. }: Task<'_>, threads: usize) -> CubeSearch {
        let mut search = CubeSearch {
            workers: Workers::new(threads, stop),
            formula: Arc::new(Formula::clone(problem)),
            stats: Arc::clone(&options.stats),
            most_under_way: DIVES_PER_THREAD * (threads + 1),
            budget: costs::cube_budget(problem),
            most_share: FIRST_MOST_SHARE,
            open: BinaryHeap::from([Node::root(&[])]),
            under_way: VecDeque::new(),
            aim: 0.0,
            refuted: Vec::new(),
            open_share: 1.0,
            samples: VecDeque::new(),
            spent: 0.0,
            wasted: 0.0,
        };
        search.start_dives();
        search
    }

    pub fn refuted(&self) -> usize {
        self.refuted.len()
    }

    /// Starts as many dives as there is room for. The room grows with the leaves that have been refuted, so
    /// that few dives share a wrong guess of the depth.
    fn start_dives(&mut self) {
        while self.under_way.len() < self.most_under_way.min(2 + self.refuted.len())
            && let Some(node) = self.open.pop()
        {
            self.aim = (self.aim + GOLDEN).fract();
            let (formula, stats) = (Arc::clone(&self.formula), Arc::clone(&self.stats));
            let (most_share, budget, aim) = (self.most_share, self.budget, self.aim);
            let meter = stats.meter(NAME, &self.workers.stop);
            let job = move || stats.timed(NAME, || dive(&formula, node, most_share, budget, aim, meter));
            self.under_way.push_back(self.workers.submit(job));
        }
    }

    /// Whether so much work has been granted that the oldest dive has probably ended.
    pub fn is_dive_due(&self, granted: f64) -> bool {
        self.spent + costs::effort(self.budget) / HARD_PART <= granted
    }

    /// Waits for the oldest dive, and writes what it has proved. Reaim the verdict if that decides.
    pub fn take_dive(&mut self, proof: &mut Proof) -> Result<Option<Unchecked>, Stopped> {
        let oldest = self.under_way.pop_front().expect("a cube is open until there is a verdict");
        let Dive { siblings, leaf, verdict, steps, effort_to_cut, effort_to_solve } =
            self.workers.wait(oldest)?;
        self.spent += effort_to_cut + effort_to_solve;
        self.open.extend(siblings);
        match verdict {
            Some(Unchecked::Satisfiable(_)) => return Ok(verdict),
            Some(Unchecked::Unsatisfiable) => {
                let mut weakening = Weakening::new(&self.formula, &leaf.cube);
                steps.iter().for_each(|batch| weakening.write(batch, proof));
                self.note_refuted(leaf, weakening.finish(proof).unwrap_or_default(), effort_to_solve);
            }
            _ => self.note_failure(leaf, effort_to_solve),
        }
        self.start_dives();
        if !self.under_way.is_empty() {
            return Ok(None);
        }
        let negations = negations(self.refuted.iter().map(|(cube, _)| &cube[..]));
        let covered = prove_cover(&negations, &|index| self.refuted[index].1, proof, &self.workers.stop);
        // The leaves of a tree leave no gap, and the checker would find one if they did.
        self.workers
            .stop
            .check()
            .map(|()| covered.map_or(Unchecked::Unknown, |()| Unchecked::Unsatisfiable))
            .map(Some)
    }

    fn note_refuted(&mut self, Node { share, cube }: Node, negation: ClauseId, effort: f64) {
        if effort > costs::effort(self.budget) / HARD_PART {
            self.most_share *= AFTER_HARD_LEAF;
        } else if effort < costs::effort(self.budget) / EASY_PART {
            self.most_share *= AFTER_EASY_LEAF;
        }
        self.open_share -= share;
        self.sample(effort, share);
        self.refuted.push((cube, negation));
    }

    /// The leaf opens again. It has proved harder than its share said, so that is doubled.
    fn note_failure(&mut self, leaf: Node, effort: f64) {
        self.wasted += effort;
        self.most_share = self.most_share.min(AFTER_FAILURE * leaf.share);
        self.sample(2.0 * effort, leaf.share);
        self.open_share += leaf.share;
        self.open.push(Node { share: 2.0 * leaf.share, ..leaf });
    }

    fn sample(&mut self, effort: f64, share: f64) {
        self.samples.truncate(MOST_SAMPLES - 1);
        self.samples.push_front((effort, share));
    }

    /// Estimates the work that is left, as if the open part were like the last leaves. That is Knuth's estimate
    /// of a tree from random paths. It overlooks a hard corner, so each open node counts for at least one leaf.
    pub fn work_left(&self) -> Option<f64> {
        let mean = |work: fn(&(f64, f64)) -> f64| {
            self.samples.iter().map(work).sum::<f64>() / self.samples.len() as f64
        };
        let by_paths = self.open_share * mean(|&(effort, share)| effort / share);
        let by_nodes = (self.open.len() + self.under_way.len()) as f64 * mean(|&(effort, _)| effort);
        (self.samples.len() >= FEWEST_SAMPLES).then(|| by_paths.max(by_nodes))
    }
}
