//! Showing that cubes cover every assignment, or finding those that they leave out.
//!
//! Both follow one decision tree, which branches on the variable that most of the remaining cubes have. If
//! the cubes are the leaves of a decision tree themselves, as those of a lookahead solver are, that tree is
//! found again, whatever the order of the cubes and of their literals.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::{ClauseId, Formula, Lit, Var};

use super::Cube;
use crate::base::stop::Stop;
use crate::formats::certificate::Proof;

/// The search for gaps may look so often at each literal of the cubes, and `SPARE_LOOKS` more in all. Cubes
/// from a decision tree need one look for each level of it.
const LOOKS_PER_LITERAL: usize = 1000;
const SPARE_LOOKS: usize = 100_000_000;
/// The proof may take so many times as long, since cubes may have been split again after that search.
const SLACK: usize = 16;
/// A gap is kept in memory and solved later, so each of its literals counts as so many looks.
const LOOKS_PER_GAP_LITERAL: usize = 100;
/// The tree is followed by recursion, on a stack that grows by the second figure when the first is left.
const LEAST_STACK: usize = 64 << 10;
const MORE_STACK: usize = 4 << 20;

#[derive(Debug, PartialEq, Eq)]
pub enum CoverError {
    /// No cube shares an assignment with this one.
    Gap(Cube),
    /// The tree is far larger than the cubes.
    Irregular,
    Stopped,
}

/// Derives the empty clause from the negations of the cubes, whose ids `id_of` gives by index.
pub fn prove_cover(
    negations: &Formula,
    id_of: &dyn Fn(usize) -> ClauseId,
    proof: &mut Proof,
    stop: &Stop,
) -> Result<(), CoverError> {
    let mut descent = Descent::new(negations, id_of, proof, stop);
    descent.looks_left *= SLACK;
    descent.run()
}

/// Takes the negations of cubes. Returns further cubes, with which those cover every assignment.
pub fn gaps(negations: &Formula, stop: &Stop) -> Result<Vec<Cube>, CoverError> {
    let (mut found, mut proof) = (Vec::new(), Proof::discarded());
    Descent { gaps: Some(&mut found), ..Descent::new(negations, &ClauseId::of_input, &mut proof, stop) }
        .run()?;
    Ok(found)
}

struct Descent<'a> {
    negations: &'a Formula,
    id_of: &'a dyn Fn(usize) -> ClauseId,
    /// The cover's own lemmas have the ids from this one on.
    first_lemma: ClauseId,
    proof: &'a mut Proof,
    stop: &'a Stop,
    /// The decisions that lead to the present node, in order and as a set.
    path: Cube,
    is_true: FxHashSet<Lit>,
    looks_left: usize,
    /// Without this list, the first gap is an error.
    gaps: Option<&'a mut Vec<Cube>>,
}

impl<'a> Descent<'a> {
    fn new(
        negations: &'a Formula,
        id_of: &'a dyn Fn(usize) -> ClauseId,
        proof: &'a mut Proof,
        stop: &'a Stop,
    ) -> Self {
        let looks_left = SPARE_LOOKS + LOOKS_PER_LITERAL * negations.literals().len();
        let (first_lemma, path, is_true) = (proof.next_id(), Cube::new(), FxHashSet::default());
        Descent { negations, id_of, first_lemma, proof, stop, path, is_true, looks_left, gaps: None }
    }

    fn run(mut self) -> Result<(), CoverError> {
        self.negate_path(&Vec::from_iter(0..self.negations.clause_count())).map(drop)
    }

    /// Returns a clause that the path falsifies. `candidates` has every cube that the path does not
    /// contradict.
    fn negate_path(&mut self, candidates: &[usize]) -> Result<ClauseId, CoverError> {
        self.stop.check().map_err(|_| CoverError::Stopped)?;
        let mut remaining = Vec::new();
        let mut counts = FxHashMap::<Var, usize>::default();
        for &index in candidates {
            self.spend(self.negations.clause(index).len())?;
            let open = self.negations.clause(index).iter().filter(|&&lit| !self.is_true.contains(&!lit));
            if open.clone().next().is_none() {
                return Ok((self.id_of)(index));
            }
            if open.clone().all(|lit| !self.is_true.contains(lit)) {
                remaining.push(index);
                for lit in open {
                    *counts.entry(lit.var()).or_default() += 1;
                }
            }
        }
        let Some((var, _)) = counts.into_iter().max_by_key(|&(var, count)| (count, Reverse(var))) else {
            self.spend(LOOKS_PER_GAP_LITERAL * self.path.len())?;
            self.gaps.as_mut().ok_or_else(|| CoverError::Gap(self.path.clone()))?.push(self.path.clone());
            return Ok(ClauseId::default());
        };
        let sides = [self.branch(var.lit(true), &remaining)?, self.branch(var.lit(false), &remaining)?];
        let negation = self.path.iter().map(|&lit| !lit);
        let lemma = self.proof.add(negation.clone(), sides);
        for (side, value) in
            sides.into_iter().zip([true, false]).filter(|&(side, _)| side >= self.first_lemma)
        {
            self.proof.delete(side, negation.clone().chain([var.lit(!value)]));
        }
        Ok(lemma)
    }

    fn branch(&mut self, lit: Lit, candidates: &[usize]) -> Result<ClauseId, CoverError> {
        self.path.push(lit);
        self.is_true.insert(lit);
        let negation = stacker::maybe_grow(LEAST_STACK, MORE_STACK, || self.negate_path(candidates));
        self.is_true.remove(&lit);
        self.path.pop();
        negation
    }

    fn spend(&mut self, looks: usize) -> Result<(), CoverError> {
        self.looks_left = self.looks_left.checked_sub(looks).ok_or(CoverError::Irregular)?;
        Ok(())
    }
}
