//! Bounded variable elimination, which CaDiCaL's `elim.cpp` credits to SatELite: a variable's clauses are
//! replaced by their resolvents on it, if those are no more in number.
//!
//! Here the resolvents, called the relation, are counted after subsumption and strengthening among them.
//! Also, a narrow region is eliminated from neighbour to neighbour even while that adds clauses, which can
//! leave only the relation on its boundary. Those steps are taken back unless the number of clauses comes
//! down again.
//!
//! Invariant: the relation allows just the values of the neighbours that some value of the variable extends,
//! and the extension stack finds that value.

use tierce_checker::{Lit, Var};

use super::clauses::{ClauseDatabase, Ref};
use super::costs;
use super::packed::PackedClauses;
use super::shorten::propagate;
use crate::solving::kernel::Ticks;

/// The clauses of a variable that is eliminated may have this many variables between them.
const WIDEST: usize = 32;
/// The limit is lower in a region, which may grow before it shrinks.
const WIDEST_IN_REGION: usize = 11;
/// Each round of shrinking limits the number of a variable's clauses, and of the variables in those. Narrow
/// ones go first, since taking a wide one early can keep a chain from collapsing.
const ROUNDS: [(u32, usize); 4] = [(16, 4), (16, 5), (40, 12), (400, WIDEST)];
const LONGEST_RESOLVENT: u32 = 16;
/// A region may grow by this many clauses.
const MOST_GROWTH: usize = 256;
/// A region may stay larger than it was for this many eliminations.
const MOST_UNCOMMITTED_STEPS: usize = 200;

#[derive(Default)]
pub struct Eliminator {
    packed: PackedClauses,
    held: Vec<(Ref, Lit)>,
    /// For each variable, whether it has been in a region that did not shrink.
    has_failed: Vec<bool>,
    /// The work that the search for regions may still do.
    for_regions: Ticks,
}

impl Eliminator {
    pub fn new(variables: u32, for_regions: Ticks) -> Eliminator {
        Eliminator { has_failed: vec![false; variables as usize + 1], for_regions, ..Eliminator::default() }
    }

    /// Eliminates the variables whose relation has no more clauses than they have.
    pub fn shrink(&mut self, clauses: &mut ClauseDatabase<'_>) {
        let mut stack = Vec::new();
        for (most_clauses, widest) in ROUNDS {
            let mut seeds = Var::up_to(clauses.variables.len() as u32 - 1);
            while let Some(var) = stack.pop().or_else(|| seeds.next()) {
                let variable = clauses.variables[var.index()];
                if !variable.is_touched || variable.count > most_clauses || !self.load(clauses, var, widest) {
                    continue;
                }
                if !clauses.may_go_on() {
                    return;
                }
                clauses.variables[var.index()].is_touched = false;
                if self.replace(clauses, 0) {
                    clauses.commit();
                    propagate(clauses);
                    stack.extend_from_slice(&self.packed.variables[1..]);
                }
            }
        }
    }

    /// Eliminates along narrow regions whose first steps add clauses, and commits whenever the number of
    /// clauses is back where it was.
    pub fn collapse_regions(&mut self, clauses: &mut ClauseDatabase<'_>) {
        for seed in Var::up_to(clauses.variables.len() as u32 - 1) {
            if self.for_regions == 0 {
                return;
            }
            let before = clauses.meter.spent();
            let mut candidates = vec![seed];
            let mut uncommitted = Vec::new();
            let mut level = clauses.live;
            while uncommitted.len() < MOST_UNCOMMITTED_STEPS
                && !self.has_failed[seed.index()]
                && clauses.may_go_on()
            {
                let mut width = |var: Var| {
                    let is_narrow = clauses.variables[var.index()].count as usize <= 2 * MOST_GROWTH
                        && self.load(clauses, var, WIDEST_IN_REGION);
                    is_narrow.then_some((self.packed.variables.len(), var))
                };
                let Some((_, var)) = candidates.iter().filter_map(|&var| width(var)).min() else { break };
                uncommitted.push(var);
                if !self.load(clauses, var, WIDEST_IN_REGION)
                    || !self.replace(clauses, level + MOST_GROWTH - clauses.live)
                {
                    break;
                }
                candidates = self.packed.variables[1..].to_vec();
                if clauses.live <= level {
                    clauses.commit();
                    propagate(clauses);
                    let reward =
                        costs::REGIONS_REWARD_PER_VARIABLE * std::mem::take(&mut uncommitted).len() as u64;
                    self.for_regions = self.for_regions.saturating_add(reward);
                    level = clauses.live;
                }
            }
            clauses.take_back();
            self.for_regions = self.for_regions.saturating_sub(clauses.meter.spent() - before);
            for var in uncommitted {
                self.has_failed[var.index()] = true;
            }
        }
    }

    /// Packs the variable's clauses, and returns whether it may be eliminated within this width.
    fn load(&mut self, clauses: &mut ClauseDatabase<'_>, var: Var, widest: usize) -> bool {
        let variable = clauses.variables[var.index()];
        if variable.is_frozen || variable.is_spared || variable.count == 0 {
            return false;
        }
        clauses.holding(var, &mut self.held);
        clauses.meter.add(1, std::mem::take(&mut self.packed.ticks));
        self.packed.reset(&[var]);
        // A pure variable has no resolvents, so it can go however many neighbours it has.
        let is_pure = self.held.iter().all(|held| held.1 == self.held[0].1);
        self.held.iter().all(|&(clause, _)| self.packed.load(clauses, clause, widest).is_some()) || is_pure
    }

    /// Replaces the loaded clauses by the relation, and returns true, unless that has a resolvent that is too
    /// long or would add more than `growth` clauses.
    fn replace(&mut self, clauses: &mut ClauseDatabase<'_>, growth: usize) -> bool {
        let (packed, held) = (&mut self.packed, &self.held);
        let side = |is_positive| {
            (0..)
                .zip(held)
                .filter(move |(_, (_, lit))| lit.is_positive() == is_positive)
                .map(|(node, _)| node)
        };
        let most = held.len() + growth;
        for (a, b) in side(true).flat_map(|a| side(false).map(move |b| (a, b))) {
            // The relation may yet shrink, but seldom by half.
            if packed.resolve(a, b).is_some_and(|resolvent| packed.insert(resolvent))
                && packed.relation.len() > 2 * most
            {
                return false;
            }
        }
        if packed.relation.len() > most
            || packed.relation.iter().any(|(word, _)| word.count_ones() > LONGEST_RESOLVENT)
        {
            return false;
        }
        for at in 0..packed.relation.len() {
            let clause = packed.derive(packed.relation[at].1, clauses);
            clauses.enter(clause);
        }
        for &lemma in &packed.derived {
            if !clauses.is_live(lemma) {
                clauses.delete(lemma);
            }
        }
        // The clauses of the rarer sign suffice to reconstruct the variable, with the other sign as the
        // default.
        let fewer = packed.variables[0].lit(2 * side(true).count() <= held.len());
        for &(clause, lit) in held {
            if lit == fewer {
                clauses.push_extension(lit, Some(clause));
            }
            clauses.delete(clause);
        }
        clauses.push_extension(!fewer, None);
        true
    }
}
