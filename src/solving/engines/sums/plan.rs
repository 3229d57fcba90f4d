//! The order in which the premises are added, the variable order of the BDDs, and an estimate of the proof's
//! size.

use super::costs;
use super::merging::{AdditionForest, Move};
use super::premise::{Justification, Premise};
use super::sides::Sides;
use super::size::ProofSize;
use super::sum::Arithmetic;
use crate::base::stop::Stopped;
use crate::solving::kernel::Meter;

const UNPLACED: u32 = u32::MAX;

pub struct Plan {
    pub(super) moves: Vec<Move>,
    /// For each variable, its position in the BDD order. Variables are placed as the moves meet them.
    pub(super) places: Vec<u32>,
    pub(super) size: ProofSize,
}

impl Plan {
    /// Returns the cheaper of two plans. One adds up each side by itself, and the other always makes the
    /// addition that gives the fewest terms.
    pub(super) fn choose(
        arithmetic: Arithmetic,
        premises: &[Premise],
        sides: Option<&Sides>,
        max_var: u32,
        meter: &mut Meter,
    ) -> Result<Plan, Stopped> {
        let mut forest = AdditionForest::new(arithmetic, premises);
        forest.add_greedily(&|_, _, _| true, meter)?;
        let greedy = Plan::new(arithmetic, premises, forest, max_var, meter)?;
        let Some(sides) = sides else { return Ok(greedy) };
        let mut forest = sides.forest.clone();
        for side in [&sides.needs, &sides.limits] {
            forest.add_in_pairs(side.clone(), meter)?;
        }
        let by_sides = Plan::new(arithmetic, premises, forest, max_var, meter)?;
        Ok(if by_sides.size.lemmas < greedy.size.lemmas { by_sides } else { greedy })
    }

    fn new(
        arithmetic: Arithmetic,
        premises: &[Premise],
        mut forest: AdditionForest,
        max_var: u32,
        meter: &mut Meter,
    ) -> Result<Plan, Stopped> {
        let root = forest.add_in_pairs(forest.roots().map(|(index, _)| index).collect(), meter)?;
        let moves = root.map_or(Vec::new(), |root| forest.moves(root));
        let mut plan =
            Plan { moves, places: vec![UNPLACED; max_var as usize + 1], size: ProofSize::default() };
        plan.place_variables(premises);
        plan.estimate(arithmetic, premises, meter)?;
        Ok(plan)
    }

    fn place_variables(&mut self, premises: &[Premise]) {
        let mut next = 0;
        for step in &self.moves {
            let &Move::Prove(premise) = step else { continue };
            for var in premises[premise].variables() {
                if self.places[var.index()] == UNPLACED {
                    self.places[var.index()] = next;
                    next += 1;
                }
            }
        }
    }

    fn estimate(
        &mut self,
        arithmetic: Arithmetic,
        premises: &[Premise],
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let mut stack = Vec::new();
        for step in &self.moves {
            let sum = match *step {
                Move::Prove(index) => {
                    let premise = &premises[index];
                    let sum = premise.sum.placed(&self.places);
                    if let Justification::Counter(stages) = &premise.justification {
                        self.size.count_counter(stages, &self.places, meter)?;
                    } else {
                        self.size.count(
                            premise.clauses().len() as u64 + sum.terms.len() as u64 * costs::LEMMAS_PER_NODE,
                        );
                    }
                    sum
                }
                Move::Add => {
                    let parts = stack.split_off(stack.len() - 2);
                    self.size.count_addition(arithmetic, &parts[0], &parts[1], meter)?
                }
            };
            stack.push(sum);
        }
        Ok(())
    }
}
