//! One job of the search by cubes: cutting a node down to a cube that looks easy enough, and trying that.

use tierce_checker::{Batch, Case, Formula};

use super::costs::{SLICES_AHEAD, effort};
use super::run::Run;
use super::setup::Tuning;
use crate::base::stop::Stopped;
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::costs::head_start;
use crate::solving::kernel::{Meter, Node, Ticks, UNLIMITED, lookahead};

pub struct Dive {
    /// The sides that were not taken.
    pub siblings: Vec<Node>,
    pub leaf: Node,
    /// The verdict on the leaf, unless that was too hard.
    pub verdict: Option<Unchecked>,
    /// The steps of a refutation of the leaf's case.
    pub steps: Vec<Batch>,
    pub effort_to_cut: f64,
    pub effort_to_solve: f64,
}

/// With the leaves laid side by side by their shares, the dive ends at the one that has the point `aim`, from 0 to 1.
pub fn dive(
    formula: &Formula,
    mut leaf: Node,
    most_share: f64,
    mut budget: Ticks,
    mut aim: f64,
    mut meter: Meter,
) -> Result<Dive, Stopped> {
    let mut siblings = Vec::new();
    aim *= leaf.share;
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
    }
    let case = Case::new(formula, &leaf.cube);
    let mut proof = Proof::new(case.formula(), |_| {});
    proof.names_deletions = false;
    let mut run = Run::new(case.formula(), &Tuning::default(), meter.fresh(), &mut proof);
    let (mut verdict, mut steps) = (None, Vec::new());
    while verdict.is_none() && run.spent < budget {
        run.run_ahead(SLICES_AHEAD);
        verdict = run.take_slice(&mut steps)?;
    }
    steps.retain(|_| matches!(verdict, Some(Unchecked::Unsatisfiable)));
    let effort_to_solve = head_start(formula) as f64 + effort(run.spent);
    Ok(Dive { siblings, leaf, verdict, steps, effort_to_cut: meter.spent() as f64, effort_to_solve })
}
