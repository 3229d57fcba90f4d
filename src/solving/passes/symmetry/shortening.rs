//! Shortening a clause. If a symmetry maps one of its literals to another, the clause does not need the
//! other: a model in which just that one is true becomes a model in which the first one is.
//!
//! The literals are joined into trees by symmetries, and leave the clause from the leaves inwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use tierce_checker::Lit;

use super::breaker::Breaker;
use super::clauses::Ref;
use super::finder::Finder;
use super::{Symmetry, clique, costs};
use crate::base::cnf::find_root;
use crate::base::stop::Stopped;

/// After so many searches in vain, the other literals of a clause are left as they are.
const MOST_FAILURES: usize = 3;

/// How much shortening a clause promises. The fields are in the order of their weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Promise {
    becomes_unit: bool,
    literals_removed: usize,
    is_in_clique: bool,
    closeness: u64,
    clause: Reverse<Ref>,
}

/// The known symmetry with this index maps the clause's literal at the first place to that at the second.
#[derive(Clone, Copy)]
struct Link {
    places: [usize; 2],
    symmetry: usize,
}

impl Breaker {
    pub fn shorten_a_clause(&mut self, finder: &mut Finder) -> Result<bool, Stopped> {
        let mut candidates = self.candidates(finder)?;
        while let Some(Promise { clause: Reverse(clause), .. }) = candidates.pop() {
            let known_before = self.known.len();
            let links = self.link_literals(finder, clause)?;
            if links.is_empty() {
                self.failed_clauses.insert(clause);
            } else {
                // Each link gives a lemma with its own witness, which is quadratic in a long clause.
                let witnesses: usize = links.iter().map(|link| self.known[link.symmetry].pairs().len()).sum();
                self.budget.afford(
                    witnesses + links.len() * self.clauses.lits(clause).len(),
                    costs::LEMMA_PER_LITERAL,
                )?;
                self.shorten(clause, &links, known_before);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns the clauses that have several literals in one cell.
    fn candidates(&mut self, finder: &Finder) -> Result<BinaryHeap<Promise>, Stopped> {
        let clauses = &self.clauses;
        self.budget.spend(clauses.size(), costs::CANDIDATES_PER_LITERAL)?;
        let mut last_seen_in = vec![Ref::MAX; clauses.literal_codes()];
        let mut candidates = Vec::new();
        for clause in clauses.live() {
            let lits = clauses.lits(clause);
            // Shortening a mere exclusion fixes one literal, and spoils the symmetry for better uses.
            if lits.len() == 2 && !clauses.is_choice(clause) {
                continue;
            }
            let is_repeat = |lit: &&Lit| {
                std::mem::replace(&mut last_seen_in[finder.cell_of(**lit) as usize], clause) == clause
            };
            let repeats = lits.iter().filter(is_repeat).count();
            if repeats > 0 && !self.failed_clauses.contains(&clause) {
                candidates.push((clause, repeats));
            }
        }
        if self.clique.is_none() && candidates.iter().any(|&(clause, _)| clauses.is_choice(clause)) {
            let members = clique::find(clauses, &mut self.budget)?;
            self.clique =
                Some(members.into_iter().flat_map(|clause| clauses.lits(clause)).copied().collect());
        }
        let promise = |(clause, literals_removed)| {
            let lits = clauses.lits(clause);
            Promise {
                becomes_unit: literals_removed + 1 == lits.len(),
                literals_removed,
                is_in_clique: self.clique.as_ref().is_some_and(|clique| clique.contains(&lits[0])),
                closeness: lits.iter().map(|lit| u64::from(self.closeness[lit.var().index()])).sum(),
                clause: Reverse(clause),
            }
        };
        Ok(candidates.into_iter().map(promise).collect())
    }

    /// Returns the edges of a forest on the clause's literals. The known symmetries are tried before any
    /// search.
    fn link_literals(&mut self, finder: &mut Finder, clause: Ref) -> Result<Vec<Link>, Stopped> {
        let lits = self.clauses.lits(clause).to_vec();
        let places: FxHashMap<Lit, usize> = lits.iter().copied().zip(0..).collect();
        let mut trees = Vec::from_iter(0..lits.len() as u32);
        let (mut links, mut symmetry) = (Vec::new(), 0);
        // Each search starts from the first literal of its cell, so the finder refines that side only once.
        let mut hubs = FxHashMap::default();
        let (mut unsearched, mut failures) = (0..lits.len(), 0);
        while failures < MOST_FAILURES {
            if let Some(known) = self.known.get(symmetry) {
                self.budget.spend(lits.len(), costs::PER_OCCURRENCE)?;
                for (from, &lit) in lits.iter().enumerate() {
                    let Some(&to) = places.get(&known.image(lit)) else { continue };
                    let [first, second] = [from, to].map(|place| find_root(&mut trees, place as u32));
                    if first != second {
                        trees[second as usize] = first;
                        links.push(Link { places: [from, to], symmetry });
                    }
                }
                symmetry += 1;
                continue;
            }
            let Some(place) = unsearched.next() else { break };
            let hub = *hubs.entry(finder.cell_of(lits[place])).or_insert(place);
            if find_root(&mut trees, hub as u32) != find_root(&mut trees, place as u32) {
                match self.search(finder, &[lits[hub]], &[lits[place]])? {
                    Some(found) => self.reward(&found),
                    None => failures += 1,
                }
            }
        }
        Ok(links)
    }

    /// Replaces the clause by one that has just the root of each tree. The symmetries from `first_new` on
    /// were found for this clause.
    fn shorten(&mut self, clause: Ref, links: &[Link], first_new: usize) {
        let lits = self.clauses.lits(clause).to_vec();
        let descent = self.rooted(&lits, links);
        if self.found.is_empty() || links.iter().all(|link| link.symmetry >= first_new) {
            self.report(&lits, &descent);
        }
        let (first_lemma, mut shortest) = (self.clauses.end(), clause);
        let mut left = lits.clone();
        for &(parent, leaf, link) in descent.iter().rev() {
            let known = &self.known[link.symmetry];
            let symmetry = if link.places[0] == parent { known.clone() } else { known.inverse() };
            left.retain(|&lit| lit != lits[leaf] && lit != lits[parent]);
            left.insert(0, lits[parent]);
            shortest = self.add_lemma(&left, vec![shortest], symmetry);
        }
        // The longer clauses stay until here, since a symmetry may map another clause to one of them.
        for longer in (first_lemma..self.clauses.end()).chain([clause]).filter(|&longer| longer != shortest) {
            self.clauses.remove(longer);
        }
        self.forget_unless_fixed(shortest);
        if left.len() > 1 {
            self.forget_unless_fixed(clause);
        }
        self.note_choice(left[0].var());
    }

    /// Returns each edge of the forest as the places of a parent and its child, each parent before its
    /// children.
    fn rooted(&mut self, lits: &[Lit], links: &[Link]) -> Vec<(usize, usize, Link)> {
        let mut links_at = vec![Vec::new(); lits.len()];
        for link in links {
            for place in link.places {
                links_at[place].push(*link);
            }
        }
        // The symmetries that move a root are lost, so the roots are those that the fewest move.
        let mut roots = Vec::from_iter(0..lits.len());
        self.budget.add(lits.len() * self.known.len(), costs::PER_OCCURRENCE);
        roots.sort_by_cached_key(|&at| {
            self.known.iter().filter(|known| known.image(lits[at]) != lits[at]).count()
        });
        let (mut descent, mut reached) = (Vec::new(), FxHashSet::default());
        for root in roots {
            let mut open = Vec::from_iter(reached.insert(root).then_some(root));
            while let Some(parent) = open.pop() {
                for &link in &links_at[parent] {
                    let child = link.places[usize::from(link.places[0] == parent)];
                    if reached.insert(child) {
                        descent.push((parent, child, link));
                        open.push(child);
                    }
                }
            }
        }
        descent
    }

    /// Notes the first tree as literals that are interchangeable.
    fn report(&mut self, lits: &[Lit], descent: &[(usize, usize, Link)]) {
        let (root, _, link) = descent[0];
        let mut tree = FxHashSet::from_iter([root]);
        for &(parent, child, _) in descent {
            if tree.contains(&parent) {
                tree.insert(child);
            }
        }
        let members = Vec::from_iter(tree.into_iter().map(|place| lits[place]));
        self.found.push(Symmetry::interchangeable(&members, &self.known[link.symmetry]));
    }
}
