//! One job of the search by cubes: cutting a node down to a leaf that looks easy enough, and trying that.

use tierce_checker::{Batch, Case, Formula};

use super::costs::{SLICES_AHEAD, effort};
use super::run::Run;
use super::setup::{Preset, Tuning};
use crate::base::stop::{Stop, Stopped};
use crate::formats::certificate::Proof;
use crate::solving::conclusion::Unchecked;
use crate::solving::costs::head_start;
use crate::solving::kernel::{Meter, Node, Ticks, UNLIMITED, lookahead};

pub struct DivePlan {
    pub node: Node,
    /// A node with at most this share is a leaf.
    pub most_share: f64,
    /// With the node's leaves laid side by side by their shares, the dive ends at this point from 0 to 1.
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

impl DivePlan {
    pub fn run(self, formula: &Formula, stop: &Stop) -> Result<Dive, Stopped> {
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
        }
        let case = Case::new(formula, &leaf.cube);
        let mut proof = Proof::new(case.formula(), |_| {});
        proof.names_deletions = false;
        let tuning = Tuning { preset: Some(Preset::Cube), ..Tuning::default() };
        let mut run = Run::new(case.formula(), &tuning, meter.fresh(), &mut proof);
        let (mut verdict, mut steps) = (None, Vec::new());
        while verdict.is_none() && run.spent() < budget {
            run.run_ahead(SLICES_AHEAD);
            verdict = run.take_slice(&mut steps)?;
        }
        steps.retain(|_| matches!(verdict, Some(Unchecked::Unsatisfiable)));
        let work_to_solve = head_start(formula) as f64 + effort(run.spent());
        Ok(Dive { siblings, leaf, verdict, steps, work_to_cut: meter.spent() as f64, work_to_solve })
    }
}
