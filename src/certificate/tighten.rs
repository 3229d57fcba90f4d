//! Making each lemma exactly what its hints resolve to, as `lrat-trim -s` demands. A hint goes if it
//! is satisfied already or the conflict does not need it, and so does a literal that no hint has.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::trim::Lemma;
use super::{Derivation, Hint};
use crate::cnf::{ClauseId, Formula, Lit, Renumbering};

impl Derivation {
    /// The lemmas that are needed, with their ids. A RAT step keeps its literals and candidates.
    pub fn tightened(&self, formula: &Formula) -> Derivation {
        let is_rat = |hints: &[Hint]| hints.is_empty() || hints.iter().any(|hint| hint.is_candidate());
        let lemmas = self.needed_lemmas();
        let rat_steps = lemmas.iter().filter(|(_, _, hints)| is_rat(hints));
        let mut pivots: FxHashSet<Lit> = rat_steps.filter_map(|(_, lits, _)| lits.first().copied()).collect();
        // A RAT step need not look like one. If the pass meets such, it starts again knowing that.
        loop {
            let known = pivots.len();
            let tight = tighten(formula, &lemmas, &mut pivots);
            if pivots.len() == known {
                return tight;
            }
        }
    }
}

fn tighten(formula: &Formula, lemmas: &[Lemma<'_>], pivots: &mut FxHashSet<Lit>) -> Derivation {
    let mut resolver = Resolver { variables: Renumbering::of(formula).1, ..Resolver::default() };
    let mut tight = Derivation::default();
    for (index, clause) in formula.clauses().enumerate() {
        resolver.store(ClauseId::of_input(index), clause);
    }
    for &(id, lits, hints) in lemmas {
        let (lits, hints) = match resolver.chain(lits, hints) {
            // A RAT step may count on every literal of its candidates.
            (Some(_), chain) if lits.iter().any(|&lit| pivots.contains(&!lit)) => (lits.to_vec(), chain),
            (Some(resolvent), chain) => (resolvent, chain),
            (None, hints) => {
                pivots.extend(lits.first());
                (lits.to_vec(), hints)
            }
        };
        tight.push(id, lits.iter().copied(), &hints);
        if lits.is_empty() {
            break;
        }
        resolver.store(id, &lits);
    }
    tight
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Open,
    False,
    /// False, and in the resolvent so far.
    Needed,
}

/// A hint that had an effect.
struct Link {
    hint: Hint,
    place: Range<usize>,
    /// The literal that it made true. The conflict has none.
    unit: Option<Lit>,
}

/// Clauses over dense variables.
#[derive(Default)]
struct Resolver {
    variables: Renumbering,
    lits: Vec<Lit>,
    places: FxHashMap<ClauseId, Range<usize>>,
    /// For each literal. All are open between two lemmas.
    marks: Vec<Mark>,
    /// The literals that are not open.
    trail: Vec<Lit>,
}

impl Resolver {
    fn dense(&mut self, lits: &[Lit]) -> Vec<Lit> {
        let dense = lits.iter().map(|&lit| self.variables.dense(lit)).collect();
        self.marks.resize(2 * self.variables.count() as usize + 2, Mark::Open);
        dense
    }

    fn store(&mut self, id: ClauseId, lits: &[Lit]) {
        let start = self.lits.len();
        let dense = self.dense(lits);
        self.lits.extend(dense);
        self.places.insert(id, start..self.lits.len());
    }

    /// The hints that count, and what they resolve to unless the lemma is a RAT step.
    fn chain(&mut self, lemma: &[Lit], hints: &[Hint]) -> (Option<Vec<Lit>>, Vec<Hint>) {
        let assumed = self.dense(lemma);
        for &lit in &assumed {
            self.falsify(lit);
        }
        let links = self.follow(hints);
        let result = if links.last().is_some_and(|link| link.unit.is_none()) {
            let chain = self.resolve(&links);
            let mut resolvent = Vec::new();
            for (&lit, dense) in lemma.iter().zip(assumed) {
                if std::mem::take(&mut self.marks[dense.index()]) == Mark::Needed {
                    resolvent.push(lit);
                }
            }
            (Some(resolvent), chain)
        } else {
            let mut kept: Vec<Hint> = links.iter().map(|link| link.hint).collect();
            for (index, &candidate) in hints.iter().enumerate().filter(|(_, hint)| hint.is_candidate()) {
                kept.push(candidate);
                kept.extend(self.group(assumed.first().copied(), candidate, &hints[index + 1..]));
            }
            (None, kept)
        };
        self.undo_to(0);
        result
    }

    /// Propagates up to a conflict or a candidate, and passes over the hints that give nothing.
    fn follow(&mut self, hints: &[Hint]) -> Vec<Link> {
        let mut links = Vec::new();
        for &hint in hints.iter().take_while(|hint| !hint.is_candidate()) {
            let Some(place) = self.places.get(&hint.id()).cloned() else { continue };
            let mut left = self.lits[place.clone()].iter().copied().filter(|&lit| !self.is_false(lit));
            let unit = left.next();
            if unit.is_some_and(|unit| self.is_false(!unit) || left.any(|other| other != unit)) {
                continue;
            }
            links.push(Link { hint, place, unit });
            let Some(unit) = unit else { break };
            self.falsify(!unit);
        }
        links
    }

    /// Goes back from the conflict, and marks the literals that stay in the resolvent.
    fn resolve(&mut self, links: &[Link]) -> Vec<Hint> {
        let mut chain = Vec::new();
        for Link { hint, place, unit } in links.iter().rev() {
            if unit.is_none_or(|unit| self.marks[(!unit).index()] == Mark::Needed) {
                chain.push(*hint);
                for lit in self.lits[place.clone()].iter().filter(|&&lit| Some(lit) != *unit) {
                    self.marks[lit.index()] = Mark::Needed;
                }
            }
        }
        chain.reverse();
        chain
    }

    /// The hints that count for one candidate of a RAT step.
    fn group(&mut self, pivot: Option<Lit>, candidate: Hint, hints: &[Hint]) -> Vec<Hint> {
        let shared = self.trail.len();
        let mut is_satisfied = false;
        for at in self.places.get(&candidate.id()).cloned().unwrap_or_default() {
            let lit = self.lits[at];
            if Some(!lit) != pivot {
                is_satisfied |= self.is_false(!lit);
                self.falsify(lit);
            }
        }
        let links = if is_satisfied { Vec::new() } else { self.follow(hints) };
        self.undo_to(shared);
        links.iter().map(|link| link.hint).collect()
    }

    fn is_false(&self, lit: Lit) -> bool {
        self.marks[lit.index()] != Mark::Open
    }

    fn falsify(&mut self, lit: Lit) {
        if !self.is_false(lit) {
            self.marks[lit.index()] = Mark::False;
            self.trail.push(lit);
        }
    }

    fn undo_to(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.marks[lit.index()] = Mark::Open;
        }
    }
}
