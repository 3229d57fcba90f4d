//! Looking for a cheap order, in rounds of growing effort.

use std::fmt;

use super::beam::Sweeper;
use super::graph::Graph;
use super::min_degree;
use super::parts::Part;
use super::plan::{Plan, WIDEST_TABLE};
use crate::stop::{Stop, Stopped};

/// Orders wider than this are not followed to their end.
const WIDEST_SEEN: usize = 60;
/// From an order this narrow, more search may well reach one that fits.
const PROMISING: usize = 40;
/// The file's order, one greedy sweep and min-degree. Wider beams follow.
const CHEAP_ROUNDS: u32 = 3;
/// The most ticks spent on one part, beyond an amount for each of its variables.
const MOST_TICKS: u64 = 1_000_000_000;

/// Why the tiers cannot take a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// With the narrowest order's width, if one was followed to its end.
    Width(Option<usize>),
    Memory {
        width: usize,
        bytes: u64,
        budget: u64,
    },
    LongClause {
        width: usize,
    },
}

impl Obstacle {
    pub fn width(self) -> Option<usize> {
        match self {
            Obstacle::Width(width) => width,
            Obstacle::Memory { width, .. } | Obstacle::LongClause { width } => Some(width),
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Obstacle::Width(None) => write!(
                f,
                "every order tried has a width above {WIDEST_SEEN}, and the limit is {WIDEST_TABLE}"
            ),
            Obstacle::Width(Some(width)) => {
                write!(f, "the best order found has width {width}, and the limit is {WIDEST_TABLE}")
            }
            Obstacle::Memory { width, bytes, budget } => {
                let (needed, budget) = (bytes.div_ceil(1 << 20), budget >> 20);
                write!(
                    f,
                    "the best order found has width {width} and needs {needed} MiB, and `--table-memory` is {budget}"
                )
            }
            Obstacle::LongClause { width } => {
                write!(f, "the conflict, at width {width}, needs a clause too long for a tier")
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    Beyond(Obstacle),
    Stopped,
}

impl From<Stopped> for Unfinished {
    fn from(_: Stopped) -> Unfinished {
        Unfinished::Stopped
    }
}

#[derive(Default)]
pub struct Search {
    pub best: Option<Plan>,
    pub ticks: u64,
    round: u32,
    graph: Option<Graph>,
    /// The ticks of the last sweep, for each state of its beam.
    sweep_ticks: u64,
}

impl Search {
    /// The best order, if its tables fit the budget.
    pub fn fitting(&self, budget: u64) -> Result<&Plan, Obstacle> {
        match &self.best {
            Some(plan) if plan.width <= WIDEST_TABLE && plan.bytes() <= budget => Ok(plan),
            Some(plan) if plan.width <= WIDEST_TABLE => {
                Err(Obstacle::Memory { width: plan.width, bytes: plan.bytes(), budget })
            }
            best => Err(Obstacle::Width(best.as_ref().map(|plan| plan.width))),
        }
    }

    fn is_promising(&self) -> bool {
        self.best.as_ref().is_some_and(|plan| plan.width <= PROMISING)
    }

    /// How much dearer the next round counts, for its small chance of leading to a verdict.
    pub fn doubt(&self) -> u64 {
        match &self.best {
            Some(plan) if plan.width <= WIDEST_TABLE => 1,
            _ if self.round < CHEAP_ROUNDS - 1 => 1,
            _ => 12,
        }
    }

    fn beam(&self) -> u64 {
        if self.round < CHEAP_ROUNDS { 1 } else { 4 << (self.round - CHEAP_ROUNDS).min(20) }
    }

    /// The ticks of the next round, if it is worth them for saving some of `stake`. No stake means
    /// that no order fits so far.
    pub fn next_round(&self, part: &Part, stake: Option<u64>) -> Option<u64> {
        let (lits, vars) = (part.formula.literals().len() as u64, part.variables.len() as u64);
        let ticks = match self.round {
            0 => return Some(15 * lits),
            _ if !part.is_connected => return None,
            1 => 40 * lits,
            2 => 100 * self.graph.as_ref().map_or(lits, |graph| graph.edges() as u64) + 500 * vars,
            _ => self.beam() * self.sweep_ticks.max(300 * vars) + 30 * lits,
        };
        let most = MOST_TICKS + 20_000 * vars;
        let limit = match stake {
            Some(stake) => most.min(stake / 2),
            None if self.round < CHEAP_ROUNDS => u64::MAX,
            None if self.is_promising() => most,
            None => 0,
        };
        (self.ticks + ticks <= limit).then_some(ticks)
    }

    /// Runs a round. True if it found a clearly better order.
    pub fn improve(&mut self, part: &Part, stop: &Stop) -> Result<bool, Stopped> {
        let widest = self.best.as_ref().map_or(WIDEST_SEEN, |plan| WIDEST_SEEN.min(plan.width + 2));
        let (beam, mut orders) = (self.beam(), Vec::new());
        if self.round == 0 {
            orders.push((0..part.variables.len() as u32).collect());
        } else {
            let graph = self.graph.get_or_insert_with(|| {
                self.ticks += 20 * part.formula.literals().len() as u64;
                Graph::of(&part.formula)
            });
            if self.round == 2 {
                orders.extend(min_degree::order(graph, widest, &mut self.ticks, stop)?);
            } else {
                // A sweep starts wide, as it grows from a point, and ends narrow. So it is swept
                // again from its end.
                let mut sweeper = Sweeper::new(graph, beam as usize, self.round.into(), WIDEST_SEEN);
                if let Some(first) = sweeper.sweep(&[], stop)? {
                    let back = sweeper.reversed(&first);
                    orders.extend(sweeper.sweep(&back[..back.len() / 2], stop)?);
                    orders.push(first);
                }
                self.ticks += sweeper.ticks;
                self.sweep_ticks = sweeper.ticks / beam;
            }
        }
        self.round += 1;
        let mut has_improved = false;
        for order in orders {
            self.ticks += 15 * part.formula.literals().len() as u64;
            let is_better =
                |plan: &Plan| self.best.as_ref().is_none_or(|best| plan.rows < best.rows - best.rows / 8);
            if let Some(plan) = Plan::new(&part.formula, order, widest).filter(is_better) {
                (self.best, has_improved) = (Some(plan), true);
            }
        }
        Ok(has_improved)
    }

    /// An order for work that takes `stake` ticks with it.
    pub fn settle(
        part: &Part,
        budget: u64,
        stake: impl Fn(&Plan) -> u64,
        stop: &Stop,
    ) -> Result<Plan, Unfinished> {
        let mut search = Search::default();
        while search.next_round(part, search.fitting(budget).ok().map(&stake)).is_some() {
            search.improve(part, stop)?;
        }
        search.fitting(budget).cloned().map_err(Unfinished::Beyond)
    }
}
