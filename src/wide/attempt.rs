//! Deciding a formula by wide tiers, in moves whose cost is known before they are made. A caller
//! can so give the tiers a share of the work beside another engine.

use super::parts::{self, Part};
use super::reduce::Reduced;
use super::refute::{Marks, Refutation};
use super::search::{Obstacle, Search, Unfinished};
use super::tables::Tables;
use crate::certificate::Proof;
use crate::cnf::{Formula, Lit};
use crate::stop::{Stop, Stopped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// The next move needs a larger allowance.
    Pending,
    Satisfiable,
    Unsatisfiable,
    Beyond(Obstacle),
}

pub struct Attempt {
    reduced: Reduced,
    /// Those still to decide, the current one last.
    parts: Vec<Part>,
    search: Search,
    tables: Option<Tables>,
    marks: Option<Marks>,
    budget: u64,
    spent: u64,
    /// The allowance that the next move is known to need.
    awaited: u64,
    /// A model of the fixed variables and the parts satisfied so far. Some may be above the input's.
    pub model: Vec<Lit>,
    pub obstacle: Option<Obstacle>,
    /// The widest tier of the orders used.
    pub width: usize,
}

impl Attempt {
    /// The formula must not be sparse. `budget` is in bytes.
    pub fn new(formula: &Formula, budget: u64) -> Attempt {
        let reduced = Reduced::of(formula);
        let mut parts = parts::split(&reduced.formula);
        parts.reverse();
        let model = reduced.trail.iter().map(|&(lit, _)| lit).collect();
        Attempt {
            reduced,
            parts,
            search: Search::default(),
            tables: None,
            marks: None,
            budget,
            spent: 0,
            awaited: 0,
            model,
            obstacle: None,
            width: 1,
        }
    }

    /// Makes moves while their ticks, with those of all earlier calls, stay within `allowance`.
    pub fn advance(&mut self, allowance: u64, stop: &Stop) -> Result<Standing, Stopped> {
        if self.reduced.conflict.is_some() {
            return Ok(Standing::Unsatisfiable);
        }
        if allowance < self.awaited {
            return Ok(Standing::Pending);
        }
        while let Some(part) = self.parts.last() {
            let next = self.next_move();
            let round = self.search.next_round(part, next.ok());
            let doubt = self.search.doubt();
            // Once the tables have found a conflict, the work is sure to pay, and counts for less.
            let certainty = if self.tables.is_some() { 3 } else { 1 };
            let ticks = round.map_or(next.unwrap_or(0), |ticks| doubt * ticks) / certainty;
            self.awaited = self.spent.saturating_add(ticks);
            if allowance < self.awaited {
                return Ok(Standing::Pending);
            }
            stop.check()?;
            if round.is_some() {
                let before = self.search.ticks;
                if self.search.improve(part, stop)? {
                    (self.tables, self.marks) = (None, None);
                }
                self.spent += doubt * (self.search.ticks - before) / certainty;
                continue;
            }
            match (next, &self.tables, &self.marks, &self.search.best) {
                (Err(obstacle), ..) => {
                    self.obstacle = Some(obstacle);
                    self.leave_part();
                }
                (_, Some(tables), Some(_), _) => {
                    self.width = tables.plan.width;
                    return Ok(Standing::Unsatisfiable);
                }
                (_, Some(tables @ Tables { dead_end: Some(root), .. }), ..) => {
                    self.marks = Some(Marks::new(part, tables, *root, stop)?)
                }
                (.., plan) => {
                    self.take(Tables::build(&part.formula, plan.clone().expect("an order fits"), stop)?)
                }
            }
            self.spent += ticks;
        }
        Ok(self.obstacle.map_or(Standing::Satisfiable, Standing::Beyond))
    }

    /// The ticks of the next move with the best order so far: tables, then marks, then the proof.
    fn next_move(&self) -> Result<u64, Obstacle> {
        let plan = self.search.fitting(self.budget)?;
        match (&self.tables, &self.marks) {
            (None, _) => Ok(Tables::ticks(plan)),
            (Some(tables), None) => Ok(Marks::ticks(tables)),
            (_, Some(marks)) if plan.bytes() + marks.bytes() <= self.budget => Ok(marks.proof_ticks()),
            (_, Some(marks)) => Err(Obstacle::Memory {
                width: plan.width,
                bytes: plan.bytes() + marks.bytes(),
                budget: self.budget,
            }),
        }
    }

    fn take(&mut self, tables: Tables) {
        let (Some(part), None) = (self.parts.last(), tables.dead_end) else {
            self.tables = Some(tables);
            return;
        };
        let mut values = vec![false; tables.plan.steps()];
        tables.complete(&part.formula, values.len(), &mut values);
        let vars = tables.plan.order.iter().map(|&vertex| part.variables[vertex as usize]);
        self.model.extend(vars.zip(values).map(|(var, value)| var.lit(value)));
        self.width = self.width.max(tables.plan.width);
        self.leave_part();
    }

    fn leave_part(&mut self) {
        self.parts.pop();
        (self.search, self.tables, self.marks) = (Search::default(), None, None);
    }

    pub fn abandon(&mut self, obstacle: Obstacle) {
        self.leave_part();
        (self.parts, self.obstacle) = (Vec::new(), Some(obstacle));
    }

    /// The width of the best order so far for what is undecided.
    pub fn width_found(&self) -> Option<usize> {
        self.search.best.as_ref().map(|plan| plan.width).or(self.obstacle.and_then(Obstacle::width))
    }

    /// After [`Standing::Unsatisfiable`]. If there is an obstacle, nothing has been written.
    pub fn refute(&self, formula: &Formula, proof: &mut Proof, stop: &Stop) -> Result<(), Unfinished> {
        let too_long = Unfinished::Beyond(Obstacle::LongClause { width: self.width });
        let (Some(part), Some(tables), Some(marks)) = (self.parts.last(), &self.tables, &self.marks) else {
            return self.reduced.derive(formula, &[], proof).map(drop).ok_or(too_long);
        };
        let refutation = Refutation::new(part, tables, marks, stop)?;
        let inputs: Vec<u32> = refutation.inputs.iter().map(|&index| part.clauses[index as usize]).collect();
        let ids = self.reduced.derive(formula, &inputs, proof).ok_or(too_long)?;
        Ok(refutation.write(part, tables, &ids, proof, stop)?)
    }
}
