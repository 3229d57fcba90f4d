//! Carrying out a plan: deriving each premise and each sum, up to the empty clause.

use tierce_checker::Lit;

use super::bdd::{Bdd, LevelId};
use super::premises::{self, AtMost, Forcing};
use super::prover::{Fact, Prover, Sources};
use super::{addition, counter};
use crate::base::stop::Stopped;
use crate::solving::engines::sums::merging::Move;
use crate::solving::engines::sums::plan::Plan;
use crate::solving::engines::sums::premise::{Justification, Premise};
use crate::solving::engines::sums::sum::{Arithmetic, Sum};

/// A constraint that has been derived.
struct ProvedSum {
    sum: Sum,
    top: LevelId,
    unit: Fact,
}

struct RefutationWriter<'a> {
    bdd: Bdd,
    places: &'a [u32],
    clauses: Sources<'a>,
    prover: Prover<'a>,
}

pub fn write<'a>(
    arithmetic: Arithmetic,
    premises: &[Premise],
    plan: &'a Plan,
    clauses: Sources<'a>,
    prover: Prover<'a>,
) -> Result<(), Stopped> {
    let mut writer = RefutationWriter { bdd: Bdd::new(arithmetic), places: &plan.places, clauses, prover };
    let mut stack = Vec::new();
    for step in &plan.moves {
        let proved = match *step {
            Move::Prove(index) => writer.premise(&premises[index])?,
            Move::Add => writer.addition(&stack.split_off(stack.len() - 2))?,
        };
        // The unit of a sum that cannot hold is the empty clause.
        if writer.bdd.lit(proved.top, proved.sum.bound) == Lit::FALSE {
            break;
        }
        stack.push(proved);
    }
    Ok(())
}

impl RefutationWriter<'_> {
    fn bdd_of(&mut self, sum: &Sum) -> Result<LevelId, Stopped> {
        let top = self.bdd.acquire(&sum.terms);
        self.bdd.define_nodes(top, sum.bound..=sum.bound, &mut self.prover)?;
        Ok(top)
    }

    fn premise(&mut self, premise: &Premise) -> Result<ProvedSum, Stopped> {
        let sum = premise.sum.placed(self.places);
        let top = self.bdd_of(&sum)?;
        let RefutationWriter { bdd, places, clauses, prover } = self;
        let clauses = *clauses;
        let unit = match &premise.justification {
            Justification::Table(_) | Justification::Clause(_) => {
                premises::by_cases(bdd, top, sum.bound, clauses, &premise.clauses(), prover)?
            }
            Justification::Exclusions(traces) => {
                let forcing =
                    Forcing::Traces(traces.iter().map(|(term, trace)| (*term, &trace[..])).collect());
                AtMost { bdd, clauses, forcing }.prove(top, sum.bound, prover)?
            }
            Justification::Subsets(indices) => {
                let subsets = indices.iter().map(|&index| (clauses.formula.clause(index as usize), index));
                AtMost { bdd, clauses, forcing: Forcing::Subsets(subsets.collect()) }
                    .prove(top, sum.bound, prover)?
            }
            Justification::Counter(stages) => counter::prove(stages, places, bdd, clauses, prover)?,
        };
        Ok(ProvedSum { sum, top, unit })
    }

    fn addition(&mut self, parts: &[ProvedSum]) -> Result<ProvedSum, Stopped> {
        let (a, b) = (&parts[0], &parts[1]);
        let sum = a.sum.plus(&b.sum, self.bdd.arithmetic);
        let top = self.bdd_of(&sum)?;
        let RefutationWriter { bdd, prover, .. } = self;
        let thresholds = [a.sum.bound, b.sum.bound, sum.bound];
        let unit = addition::add_units(bdd, [a.top, b.top, top], thresholds, [a.unit, b.unit], prover)?;
        bdd.release(a.top, prover);
        bdd.release(b.top, prover);
        Ok(ProvedSum { sum, top, unit })
    }
}
