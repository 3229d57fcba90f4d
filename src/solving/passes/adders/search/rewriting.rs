//! Making all coefficients of a linear form even, by adding relations to it. Each node has at most one
//! [rule](super::rules). What the rules leave with even coefficients are the carries into the next column.
//!
//! Invariant: modulo 2, a rule replaces its node by earlier nodes and by monomials, which have no rules. So
//! rewriting ends.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tierce_checker::{Lit, Var};

use super::evidence::Usage;
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks};
use crate::solving::passes::adders::circuit::{Aig, Fingerprint, Simulation};
use crate::solving::passes::adders::costs;
use crate::solving::passes::adders::facts::{Facts, Multiple};
use crate::solving::passes::adders::form::LinearForm;

/// Relations whose sum has the rule's node with an odd coefficient.
pub type Rule = SmallVec<[Multiple; 1]>;

/// A form, and the relations that have been added to it.
pub struct Rewritten {
    pub form: LinearForm,
    pub added: Vec<Multiple>,
}

pub struct Rewriter {
    pub aig: Aig,
    pub simulation: Simulation,
    pub facts: Facts,
    pub meter: Meter,
    /// The search for rules ends when the meter has spent this much.
    pub(super) deadline: Ticks,
    pub(super) usage: Usage,
    /// The rule of each node that has been looked at, or `None` if it is no XOR and has no other rule yet.
    pub(super) rules: FxHashMap<Var, Option<Rule>>,
    pub(super) monomials: FxHashSet<Var>,
    /// The operands of each adder, by its carry.
    pub(super) operands: FxHashMap<Var, SmallVec<[Lit; 3]>>,
    /// The nodes for which a SAT call has reached its limit.
    pub(super) too_hard: FxHashSet<Var>,
}

impl Rewriter {
    pub fn new(aig: Aig, simulation: Simulation, mut meter: Meter) -> Result<Rewriter, Stopped> {
        meter.spend(aig.size(), costs::USAGE_PER_NODE)?;
        Ok(Rewriter {
            usage: Usage::new(&aig, &simulation),
            aig,
            simulation,
            facts: Facts::default(),
            meter,
            deadline: 0,
            rules: FxHashMap::default(),
            monomials: FxHashSet::default(),
            operands: FxHashMap::default(),
            too_hard: FxHashSet::default(),
        })
    }

    /// Sets the deadline for the next column of a chain that has so many.
    pub fn renew_patience(&mut self, columns: usize) {
        self.deadline = self.meter.spent() + costs::patience(self.aig.size(), columns);
    }

    pub fn has_patience(&self) -> bool {
        self.meter.spent() < self.deadline
    }

    /// Returns the fingerprints of the carries of all adders so far.
    pub fn carries(&self) -> FxHashSet<Fingerprint> {
        self.operands.keys().map(|&carry| self.simulation.fingerprint(carry)).collect()
    }

    /// Returns the nodes whose XOR is the form modulo 2, and which have no rules so far.
    pub fn leaves(&mut self, form: LinearForm) -> Result<Vec<Var>, Stopped> {
        let mut rewritten = Rewritten { form, added: Vec::new() };
        self.apply_rules(&mut rewritten)?;
        Ok(rewritten.form.odd_nodes().collect())
    }

    /// Adds the difference of the pair to the carries, and rewrites until all coefficients are even. Returns
    /// `None` if that fails.
    pub fn make_even(&mut self, carries: &LinearForm, pair: [Lit; 2]) -> Result<Option<Rewritten>, Stopped> {
        let mut rewritten =
            Rewritten { form: carries.plus(&LinearForm::difference(pair)), added: Vec::new() };
        // A node without a rule may get one after the others have been rewritten, so the passes are repeated.
        let (mut skipped, mut has_progress) = (FxHashSet::default(), false);
        while self.simulation.seem_equal(pair[0], pair[1]) && self.apply_rules(&mut rewritten)? {
            let odd: Vec<Var> = rewritten.form.odd_nodes().collect();
            let is_open = |node: &&Var| {
                ![&self.monomials, &self.too_hard, &skipped].iter().any(|set| set.contains(node))
            };
            match odd.iter().find(is_open) {
                None if odd.is_empty() => return Ok(Some(rewritten)),
                None if has_progress => (skipped, has_progress) = Default::default(),
                Some(&node) if self.has_patience() => {
                    if self.find_rule(node, &odd, pair)? {
                        has_progress = true;
                    } else {
                        skipped.insert(node);
                    }
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// Applies rules to the last odd node that has one, until none has. Returns false if the form grows too
    /// heavy for a proof.
    fn apply_rules(&mut self, Rewritten { form, added }: &mut Rewritten) -> Result<bool, Stopped> {
        while form.weight() <= costs::MOST_WEIGHT {
            self.meter.spend(form.term_count(), costs::REWRITING_PER_TERM)?;
            let Some((node, rule)) = self.next_rule(form)? else { return Ok(true) };
            let own =
                |part: &Multiple| part.factor * self.facts.relations[part.relation].form.coefficient(node);
            let factor = -form.coefficient(node) * rule.iter().map(own).sum::<i64>().signum();
            for part in rule {
                form.add(&self.facts.relations[part.relation].form, factor * part.factor);
                added.push(Multiple { factor: factor * part.factor, ..part });
            }
        }
        Ok(false)
    }

    fn next_rule(&mut self, form: &LinearForm) -> Result<Option<(Var, Rule)>, Stopped> {
        for node in form.odd_nodes() {
            if !self.rules.contains_key(&node) && !self.monomials.contains(&node) {
                let rule = self.rule_of_xor(node)?;
                self.rules.insert(node, rule);
            }
            if let Some(Some(rule)) = self.rules.get(&node).filter(|_| !self.monomials.contains(&node)) {
                return Ok(Some((node, rule.clone())));
            }
        }
        Ok(None)
    }
}
