//! From a contradictory run of tiers to a RUP refutation.
//!
//! Sweeping forward, a state `bc` is dead when both `0bc` and `1bc` are excluded, each by an input
//! clause or by the lemma for the dead state `ab`. Resolving the two on `a` gives the lemma for
//! `bc`; if one of them lacks `a`, it serves as it is. Two more steps resolve `b` and `c` away.
//! A backward sweep picks the lemmas that the empty clause needs, and only those are written.

use std::ops::Range;

use super::window::Slide;
use super::{Order, Tier};
use crate::certificate::Proof;
use crate::cnf::{ClauseId, Formula, Lit, Var};
use crate::stop::{Stop, Stopped};

/// The variables that a clause has, as a triplet's bits.
type Mentions = u8;
/// In place of mentions: nothing excludes this triplet or state. Larger than any mentions.
const OPEN: Mentions = 8;
const FIRST: Mentions = 4;

/// The input clauses that exclude the triplets of a window.
#[derive(Clone, Copy)]
struct Excluders {
    clauses: [u32; 8],
    mentions: [Mentions; 8],
}

/// How the four states after a window are excluded.
#[derive(Clone, Copy, Default)]
struct Plan {
    /// The triplets whose exclusion is used for the state that they end in.
    used: u8,
    /// The triplets for which an input clause is used, not the state that they start in.
    by_input: u8,
    mentions: [Mentions; 4],
}

/// A clause that excludes a state, and whether it is a lemma of ours, to be deleted after use.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Reason {
    id: ClauseId,
    lemma: [Option<Lit>; 2],
}

/// Writes the refutation of `run`, a contradictory run of the formula's tiers under `order`.
/// No clause may be empty.
pub fn refute(
    formula: &Formula,
    order: &Order,
    run: Range<usize>,
    proof: &mut Proof,
    stop: &Stop,
) -> Result<(), Stopped> {
    let excluders = excluders(formula, order, &run);
    let mut plans = plan(&excluders);
    trim(&mut plans);
    let mut before = [Reason::default(); 4];
    for (step, plan) in plans.iter().enumerate() {
        stop.poll(step)?;
        let kept = [1, 2].map(|offset| order.variables().get(run.start + step + offset).copied());
        let mut after = [Reason::default(); 4];
        for state in Tier(plan.used).exits().0.bits() {
            let mut reason = |triplet: usize| match plan.by_input >> triplet & 1 {
                0 => before[triplet >> 1],
                _ => {
                    let index = excluders[step].clauses[triplet] as usize;
                    Reason { id: proof.input(formula, index), lemma: [None; 2] }
                }
            };
            after[state] = match plan.used >> state & 0b1_0001 {
                0b0_0001 => reason(state),
                0b1_0000 => reason(state + 4),
                _ => {
                    let hints = [reason(state).id, reason(state + 4).id];
                    let lemma = lemma(kept, state, plan.mentions[state]);
                    let same = after.iter().find(|other| other.lemma == lemma && lemma != [None; 2]);
                    let id =
                        same.map_or_else(|| proof.add(lemma.into_iter().flatten(), hints), |same| same.id);
                    Reason { id, lemma }
                }
            };
        }
        // A lemma with both literals has the variable just dropped, so nothing carries it on.
        for reason in before {
            if let [Some(a), Some(b)] = reason.lemma {
                proof.delete(reason.id, [a, b]);
            }
        }
        before = after;
    }
    Ok(())
}

/// The clause against `state` over those of the two variables that it mentions.
fn lemma(vars: [Option<Var>; 2], state: usize, mentions: Mentions) -> [Option<Lit>; 2] {
    let lit = |var: Option<Var>, bit: u8| {
        var.filter(|_| mentions & bit != 0).map(|var| var.lit(state as u8 & bit == 0))
    };
    [lit(vars[0], 2), lit(vars[1], 1)]
}

/// For the windows of the run, and then two without clauses that drop its last variables.
fn excluders(formula: &Formula, order: &Order, run: &Range<usize>) -> Vec<Excluders> {
    let mut all = vec![Excluders { clauses: [0; 8], mentions: [OPEN; 8] }; run.len() + 2];
    for (index, clause) in formula.clauses().enumerate() {
        let Some(slide) = Slide::of(clause, |var| order.position(var)) else { continue };
        if run.contains(&(slide.window as usize)) {
            let window = &mut all[slide.window as usize - run.start];
            let mentions = slide.mentions();
            for triplet in slide.forbidden.0.bits() {
                if mentions < window.mentions[triplet] {
                    (window.clauses[triplet], window.mentions[triplet]) = (index as u32, mentions);
                }
            }
        }
    }
    all
}

fn plan(excluders: &[Excluders]) -> Vec<Plan> {
    let mut before = [OPEN; 4];
    let plans = excluders.iter().map(|window| {
        let mut plan = Plan::default();
        let mut best = [OPEN; 8];
        for triplet in 0..8 {
            let (input, lemma) = (window.mentions[triplet], (before[triplet >> 1] << 1).min(OPEN));
            // An input clause needs no derivation, so it wins unless only the lemma lacks `a`.
            let by_input = input & (OPEN | FIRST) <= lemma & (OPEN | FIRST);
            plan.by_input |= u8::from(by_input) << triplet;
            best[triplet] = if by_input { input } else { lemma };
        }
        for state in 0..4 {
            let (low, high) = (best[state], best[state + 4]);
            let both = if (low | high) & OPEN == 0 { (low | high) & !FIRST } else { OPEN };
            let (used, mentions) = match low.min(high) {
                alone if alone < FIRST => (if alone == low { 0b0_0001 } else { 0b1_0000 }, alone),
                _ => (0b1_0001, both),
            };
            plan.used |= used << state;
            plan.mentions[state] = mentions;
        }
        before = plan.mentions;
        plan
    });
    plans.collect()
}

/// Keeps in each plan only what leads to the empty clause.
fn trim(plans: &mut [Plan]) {
    let mut needed = super::tier::States(1);
    for plan in plans.iter_mut().rev() {
        plan.used &= Tier::ending_in(needed).0;
        needed = Tier(plan.used & !plan.by_input).entries();
    }
}

trait Bits {
    fn bits(self) -> impl Iterator<Item = usize>;
}

impl Bits for u8 {
    /// The indices of the set bits, ascending.
    #[inline]
    fn bits(self) -> impl Iterator<Item = usize> {
        Tier(self).triplets().map(|triplet| usize::from(triplet.0 & 7))
    }
}
