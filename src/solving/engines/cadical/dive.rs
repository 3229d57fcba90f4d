//! One job of the search by cubes: cutting a node down to a cube that looks easy enough, and trying that.

use std::sync::mpsc::channel;

use tierce_checker::{Batch, Case, Formula};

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
    /// The verdict on the leaf, which is unknown if that was too hard.
    pub verdict: Unchecked,
    /// The steps of a refutation of the leaf's case.
    pub steps: Vec<Batch>,
    pub ticks_to_cut: Ticks,
    pub ticks_to_solve: Ticks,
}

/// Each bit of `turns` picks a side, so that dives are a fair sample of the tree.
pub fn dive(
    formula: &Formula,
    mut leaf: Node,
    least_ease: u64,
    mut budget: Ticks,
    mut turns: u64,
    mut meter: Meter,
) -> Result<Dive, Stopped> {
    let mut siblings = Vec::new();
    while leaf.ease < least_ease {
        let Some(mut sides) = lookahead::branch(formula, &leaf.cube, &mut meter)? else {
            // Such a leaf is easy, and could not be cut if it failed.
            budget = UNLIMITED;
            break;
        };
        turns = turns.rotate_left(1);
        sides.swap(0, turns as usize % 2);
        let [taken, other] = sides;
        leaf = taken;
        siblings.push(other);
    }
    let case = Case::new(formula, &leaf.cube);
    let (hold, held) = channel();
    let mut proof = Proof::new(case.formula(), move |batch| drop(hold.send(std::mem::take(batch))));
    proof.names_deletions = false;
    let mut run = Run::new(case.formula(), &Tuning::default(), meter.fresh());
    let verdict = run.resume(&mut proof, budget)?.unwrap_or(Unchecked::Unknown);
    proof.flush();
    let steps = held.try_iter().filter(|_| matches!(verdict, Unchecked::Unsatisfiable)).collect();
    Ok(Dive {
        siblings,
        leaf,
        verdict,
        steps,
        ticks_to_cut: meter.spent(),
        ticks_to_solve: head_start(formula) + run.spent,
    })
}
