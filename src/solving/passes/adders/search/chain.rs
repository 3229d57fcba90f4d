//! Chaining the columns of two sums. The carries that enter a column have the same sum on both sides. Adding
//! the column's adders to that equation leaves `a - b + 2 C = 0` for its two outputs. So those are equal, and
//! `C = 0` is the equation for the next column.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use tierce_checker::{Lit, Var};

use super::rewriting::{Rewriter, Rewritten};
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;
use crate::solving::passes::adders::circuit::{Fingerprint, Simulation};
use crate::solving::passes::adders::costs;
use crate::solving::passes::adders::facts::Multiple;
use crate::solving::passes::adders::form::LinearForm;

/// So many pairs are tried as the next column before a chain ends, and as a first column with fresh patience.
const MOST_TRIES: usize = 3;
/// A chain of at least this many columns earns further work. Any circuit may have shorter ones by chance.
const LONG_CHAIN: usize = 4;
/// So many nodes below the carries are compared with as many below a pair.
const NEAR_NODES: usize = 256;

/// The equation of the carries, these relations and the difference of the pair add up to even coefficients.
pub struct Column {
    pub pair: [Lit; 2],
    pub added: Vec<Multiple>,
    /// Whether carries leave the column that the two sides do not share.
    has_carries: bool,
}

/// The columns from the lowest on. No carry enters the first.
pub type Chain = Vec<Column>;

/// A pair that has not been proved, with the nodes that its two XOR trees do not share.
struct Candidate {
    pair: [Lit; 2],
    leaves: Vec<(Var, Fingerprint)>,
}

/// A column that holds, with the equation of the carries that leave it.
struct Reading {
    column: Column,
    carries: LinearForm,
}

struct ChainSearch<'a> {
    candidates: Vec<Candidate>,
    has_model: &'a mut dyn FnMut(&Simulation) -> bool,
    rewriter: &'a mut Rewriter,
}

/// Proves as many of the pairs as it can, until `has_model` says that a pattern satisfies the formula.
pub fn find_chains(
    pairs: &[[Lit; 2]],
    has_model: &mut dyn FnMut(&Simulation) -> bool,
    rewriter: &mut Rewriter,
) -> Result<Vec<Chain>, Stopped> {
    let mut search = ChainSearch { candidates: Vec::new(), has_model, rewriter };
    search.rewriter.renew_patience(1);
    for &pair in pairs {
        if search.rewriter.has_patience() {
            let leaves = search.leaves(LinearForm::difference(pair))?;
            search.candidates.push(Candidate { pair, leaves });
        }
    }
    let (mut chains, mut fresh_starts) = (Vec::new(), MOST_TRIES);
    while let Some(first) = search.take_start() {
        // A false start may use up all patience, and must not keep the true one from its turn.
        if fresh_starts > 0 {
            fresh_starts -= 1;
            search.rewriter.renew_patience(0);
        }
        if search.is_over() || !search.rewriter.has_patience() {
            break;
        }
        let chain = search.follow(first)?;
        if chain.len() >= LONG_CHAIN {
            fresh_starts = fresh_starts.max(1);
        }
        // Outputs that no carries link are no sum, and SAT sweeping proves them equal as well.
        if chain.len() > 1 && 2 * chain.iter().filter(|column| column.has_carries).count() >= chain.len() {
            chains.push(chain);
        }
    }
    Ok(chains)
}

impl ChainSearch<'_> {
    /// Takes the first candidate that can be the lowest column of a sum, which one that looks constant
    /// cannot.
    fn take_start(&mut self) -> Option<[Lit; 2]> {
        let varies = |own: &Candidate| !self.rewriter.simulation.seems_constant(own.pair[0].var());
        let index = self.candidates.iter().position(varies)?;
        Some(self.candidates.remove(index).pair)
    }

    fn is_over(&mut self) -> bool {
        (self.has_model)(&self.rewriter.simulation)
    }

    fn leaves(&mut self, form: LinearForm) -> Result<Vec<(Var, Fingerprint)>, Stopped> {
        let leaves = self.rewriter.leaves(form)?;
        Ok(leaves.into_iter().map(|node| (node, self.rewriter.simulation.fingerprint(node))).collect())
    }

    fn follow(&mut self, first: [Lit; 2]) -> Result<Chain, Stopped> {
        let mut chain = Chain::new();
        let mut readings = self.prove_column(first, &LinearForm::default())?;
        while let Some(likelier) = readings.first() {
            let is_long = chain.len() + 1 >= LONG_CHAIN;
            if is_long {
                self.rewriter.renew_patience(chain.len());
            }
            let is_top = is_long && !likelier.column.has_carries;
            let (chosen, next) = if is_top { (0, Vec::new()) } else { self.next_column(&readings)? };
            chain.push(std::mem::replace(&mut readings, next).swap_remove(chosen).column);
        }
        Ok(chain)
    }

    /// Returns the index of the reading that leads on, and the readings of the next column, if there is one.
    fn next_column(&mut self, readings: &[Reading]) -> Result<(usize, Vec<Reading>), Stopped> {
        for candidate in self.likely_next(&readings[0].carries)? {
            for (index, reading) in readings.iter().enumerate() {
                let next = self.prove_column(self.candidates[candidate].pair, &reading.carries)?;
                if !next.is_empty() {
                    self.candidates.remove(candidate);
                    return Ok((index, next));
                }
            }
        }
        Ok((0, Vec::new()))
    }

    /// Returns the indices of the candidates that read most of the carries, or nodes that look like them.
    fn likely_next(&mut self, carries: &LinearForm) -> Result<Vec<usize>, Stopped> {
        let (nodes, fingerprints): (FxHashSet<Var>, FxHashSet<Fingerprint>) =
            self.leaves(carries.clone())?.into_iter().unzip();
        let score = |(node, fingerprint): &(Var, Fingerprint)| {
            usize::from(nodes.contains(node)) + usize::from(fingerprints.contains(fingerprint))
        };
        self.rewriter
            .meter
            .spend(self.candidates.iter().map(|own| own.leaves.len()).sum(), costs::RANKING_PER_LEAF)?;
        let scores = self.candidates.iter().map(|own| Reverse(own.leaves.iter().map(score).sum::<usize>()));
        // Synthesis can hide which carries an output reads, but an output of another sum shares no node at
        // all.
        let cone = |roots: Vec<Var>| self.rewriter.aig.neighbourhood(roots, NEAR_NODES).0;
        let near: FxHashSet<Var> = cone(sorted_set(nodes.iter().copied())).into_iter().collect();
        let may_follow = |&(Reverse(score), index): &(_, usize)| {
            let roots = self.candidates[index].pair.map(Lit::var).to_vec();
            score > 0 || near.is_empty() || cone(roots).iter().any(|node| near.contains(node))
        };
        let ranking = sorted_set(scores.zip(0..)).into_iter().take(MOST_TRIES);
        Ok(ranking.filter(may_follow).map(|(_, index)| index).collect())
    }

    /// Returns the two readings of the column, or none if it fails. They differ in which side is subtracted,
    /// and only the next column tells for sure which is right. The lighter comes first, since with the wrong
    /// one the carries that enter do not cancel.
    fn prove_column(&mut self, [a, b]: [Lit; 2], carries: &LinearForm) -> Result<Vec<Reading>, Stopped> {
        let mut readings = Vec::new();
        for pair in [[a, b], [b, a]] {
            if self.is_over() {
                break;
            }
            let Some(Rewritten { form, added }) = self.rewriter.make_even(carries, pair)? else { break };
            let column = Column { pair, added, has_carries: form.term_count() > 0 };
            readings.push(Reading { column, carries: form.halved() });
        }
        readings.sort_by_key(|reading| reading.carries.weight());
        Ok(readings)
    }
}
