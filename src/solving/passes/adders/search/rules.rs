//! Finding the rule of a node. An XOR has the relation of its adder. Any other node needs a rule only if it
//! fails to cancel, as when the circuit computes a carry in another way than we do.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use smallvec::smallvec;
use tierce_checker::{Lit, Var};

use super::adder::Adder;
use super::dependency;
use super::evidence::Evidence;
use super::monomials::Polynomial;
use super::rewriting::{Rewriter, Rule};
use super::window::{self, Answer};
use crate::base::stop::Stopped;
use crate::solving::passes::adders::costs;
use crate::solving::passes::adders::facts::{Multiple, Reasons};
use crate::solving::passes::adders::form::LinearForm;

/// A dependency on so few nodes is preferred to a polynomial.
const FEW_OPERANDS: usize = 2;
/// If simulation shows a node to be the XOR of no set of at most this many others, the guess is made again
/// with the gates in the node's own cone as further candidates. A shorter XOR is easier to prove.
const SOME_OPERANDS: usize = 3;
/// So many nodes below a node may be operands of its dependency.
const NODES_BELOW: usize = 32;

impl Rewriter {
    /// Returns the rule of the node if it is an XOR.
    pub(super) fn rule_of_xor(&mut self, node: Var) -> Result<Option<Rule>, Stopped> {
        let best =
            |leaves: &[Var], parity| self.usage.best_adder(leaves, parity, &self.aig, &self.simulation);
        let on_cuts = self
            .aig
            .cuts
            .xors(node)
            .map(|(id, cut)| (best(cut.leaves(), node.lit(!cut.value_at_zero())), id));
        let Some(((adder, evidence), cut)) = on_cuts.min_by_key(|((_, evidence), _)| Reverse(*evidence))
        else {
            return self.usage.hidden_xor(node).map_or(Ok(None), |operands| self.confirm(node, &operands));
        };
        // An XOR without a carry may be part of a partial product, as it is in a Booth multiplier.
        if evidence == Evidence::None
            && let Some(rule) = self.expand(node)
        {
            return Ok(Some(rule));
        }
        let gates = self.aig.cuts.gates(&[cut]);
        Ok(Some(smallvec![self.relate(adder, gates)]))
    }

    /// Looks for a rule for one of the odd nodes, in the column of this pair. Returns whether there is
    /// progress, which a wrong guess is too, since it has improved the patterns.
    pub(super) fn find_rule(&mut self, node: Var, odd: &[Var], pair: [Lit; 2]) -> Result<bool, Stopped> {
        // A carry whose adder we have read with a wrong sign differs from the circuit's by an operand.
        let operands_of = |carry: &Var| self.operands.get(carry).into_iter().flatten().map(|lit| lit.var());
        let mut near: Vec<Var> =
            operands_of(&node).chain(odd.iter().copied()).chain(odd.iter().flat_map(operands_of)).collect();
        // That the two outputs are equal is the very thing which a SAT call cannot show.
        let outputs = pair.map(Lit::var);
        near.retain(|other| !outputs.contains(other) || !outputs.contains(&node));
        let mut guess = self.guess(node, &near)?;
        let size = guess.as_ref().map_or(usize::MAX, Vec::len);
        if size > FEW_OPERANDS
            && let Some(rule) = self.expand(node)
        {
            self.rules.insert(node, Some(rule));
            return Ok(true);
        }
        if size > SOME_OPERANDS {
            let (below, _) = self.aig.neighbourhood([node], NODES_BELOW);
            near.truncate(dependency::MOST_CANDIDATES - below.len());
            guess = self.guess(node, &[near, below].concat())?;
        }
        let Some(operands) = guess else { return Ok(false) };
        let rule = self.confirm(node, &operands)?;
        self.rules.insert(node, rule);
        Ok(!self.too_hard.contains(&node))
    }

    fn relate(&mut self, adder: Adder, gates: Vec<Var>) -> Multiple {
        self.meter.add(1, costs::PER_ADDER);
        let (carry, relation) = adder.relate(gates, &mut self.aig, &mut self.facts);
        self.simulation.catch_up(&self.aig);
        self.operands.insert(carry.var(), adder.operands);
        relation
    }

    fn expand(&mut self, node: Var) -> Option<Rule> {
        self.meter.add(1, costs::PER_POLYNOMIAL);
        let polynomial = Polynomial::of(node, &self.aig, &self.simulation)?;
        let (monomials, relation) = polynomial.relate(&mut self.aig, &mut self.facts);
        self.simulation.catch_up(&self.aig);
        self.monomials.extend(monomials);
        Some(smallvec![relation])
    }

    /// Guesses the node's operands, among those of the near nodes that a rule may replace it by.
    fn guess(&mut self, node: Var, near: &[Var]) -> Result<Option<Vec<Var>>, Stopped> {
        let mut seen = FxHashSet::default();
        let is_usable =
            |other: &Var| (*other < node || self.monomials.contains(other)) && seen.insert(*other);
        let candidates = near.iter().copied().filter(is_usable).take(dependency::MOST_CANDIDATES).collect();
        dependency::find(node, candidates, &self.aig, &self.simulation, &mut self.meter)
    }

    /// Returns a rule if it can be proved that the node is the XOR of the operands, or its negation.
    fn confirm(&mut self, node: Var, operands: &[Var]) -> Result<Option<Rule>, Stopped> {
        let (parity, mut rule) = self.add_up(operands);
        let own = node.lit(self.simulation.seem_equal(node.lit(true), parity));
        if own == parity {
            return Ok(Some(rule));
        }
        let mut reasons = Reasons { splits: vec![node], ..Reasons::default() };
        for clause in
            [[own, !parity], [!own, parity]].into_iter().filter(|clause| !clause.contains(&Lit::TRUE))
        {
            let clause: Vec<Lit> = clause.into_iter().filter(|&lit| lit != Lit::FALSE).collect();
            match window::prove(&clause, &self.aig, &self.simulation, &mut self.facts, &mut self.meter)? {
                Answer::Proved(lemma) => reasons.lemmas.push(lemma),
                Answer::Refuted(inputs) if self.simulation.word_count() < costs::MOST_WORDS => {
                    self.simulation.add_counterexample(&self.aig, &inputs);
                    self.meter.spend(self.aig.size(), costs::COUNTEREXAMPLE_PER_NODE)?;
                    return Ok(None);
                }
                Answer::Refuted(_) | Answer::TooHard => {
                    self.too_hard.insert(node);
                    self.deadline = self.deadline.saturating_sub(costs::HARD_CALL_PENALTY);
                    return Ok(None);
                }
            }
        }
        rule.push(self.facts.add_relation(LinearForm::difference([own, parity]), reasons));
        Ok(Some(rule))
    }

    /// Adds the XOR of the operands to the graph, as a row of half adders. Returns a literal of it, and
    /// relations whose sum has that with the coefficient 1, and none of the XORs on the way.
    fn add_up(&mut self, operands: &[Var]) -> (Lit, Rule) {
        let Some((first, others)) = operands.split_first() else { return (Lit::FALSE, Rule::new()) };
        let (mut parity, mut rule) = (first.lit(true), Rule::new());
        for &other in others {
            let xor = self.aig.xor(parity.var().lit(true), other.lit(true));
            let gates = self.aig.take_trace();
            self.simulation.catch_up(&self.aig);
            let (adder, _) = self.usage.best_adder(&[parity.var(), other], xor, &self.aig, &self.simulation);
            for part in rule.iter_mut().filter(|_| adder.operands[0] != parity) {
                part.factor = -part.factor;
            }
            parity = adder.sum;
            rule.push(self.relate(adder, gates));
        }
        (parity, rule)
    }
}
