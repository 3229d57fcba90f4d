//! Finding a large clique of choices that exclude each other, such as the colours of mutually adjacent
//! vertices. Each of those can be fixed to another value in turn, so they are where breaking gains the most.
//!
//! The search is branch and bound, and its bound is a greedy colouring of the candidates.

use std::cmp::Reverse;

use super::budget::Budget;
use super::clauses::{Clauses, Ref};
use super::costs;
use crate::base::cnf::sorted_set;
use crate::base::stop::Stopped;

/// Only so many choices are looked at, those with the most rivals, since their adjacency is a matrix of bits.
const MOST_CHOICES: usize = 8192;

type Bits = Vec<u64>;

/// Returns clauses that are choices, of which each two have literals that a binary clause excludes together.
pub fn find(clauses: &Clauses, budget: &mut Budget) -> Result<Vec<Ref>, Stopped> {
    let is_long_choice = |&clause: &Ref| clauses.lits(clause).len() > 2 && clauses.is_choice(clause);
    let choices = Vec::from_iter(clauses.live().filter(is_long_choice));
    let rivals = rivals(clauses, &choices);
    budget.spend(clauses.size(), costs::CLIQUE_PER_LITERAL)?;

    let mut order = Vec::from_iter((0..choices.len()).filter(|&choice| !rivals[choice].is_empty()));
    order.sort_by_key(|&choice| Reverse(rivals[choice].len()));
    order.truncate(MOST_CHOICES);
    let mut ranks = vec![None; choices.len()];
    for (rank, &choice) in order.iter().enumerate() {
        ranks[choice] = Some(rank);
    }
    let as_bits = |members: &mut dyn Iterator<Item = usize>| {
        let mut bits = vec![0; order.len().div_ceil(64)];
        for member in members {
            bits[member / 64] |= 1 << (member % 64);
        }
        bits
    };
    let row = |&choice: &usize| as_bits(&mut rivals[choice].iter().filter_map(|&rival| ranks[rival]));
    let mut search = CliqueSearch {
        adjacency: order.iter().map(row).collect(),
        // One choice more than there are values is already a contradiction.
        enough: 1 + choices.iter().map(|&choice| clauses.lits(choice).len()).max().unwrap_or(0),
        last_tick: budget.meter.spent() + costs::MOST_FOR_CLIQUE,
        chosen: Vec::new(),
        best: Vec::new(),
    };
    search.extend(as_bits(&mut (0..order.len())), budget)?;
    Ok(search.best.iter().map(|&rank| choices[order[rank]]).collect())
}

/// Returns for each choice the indices of those that it is adjacent to.
fn rivals(clauses: &Clauses, choices: &[Ref]) -> Vec<Vec<usize>> {
    let mut choice_of = vec![None; clauses.literal_codes()];
    for (index, &choice) in choices.iter().enumerate() {
        for lit in clauses.lits(choice) {
            choice_of[lit.index()] = Some(index);
        }
    }
    let rivals_of = |(index, &choice): (usize, &Ref)| {
        let exclusions = clauses.lits(choice).iter().flat_map(|&lit| clauses.holding(!lit));
        let excluded = exclusions.map(|clause| clauses.lits(clause)).filter(|lits| lits.len() == 2).flatten();
        sorted_set(excluded.filter_map(|&lit| choice_of[(!lit).index()]).filter(|&other| other != index))
    };
    choices.iter().enumerate().map(rivals_of).collect()
}

struct CliqueSearch {
    adjacency: Vec<Bits>,
    enough: usize,
    last_tick: u64,
    chosen: Vec<usize>,
    best: Vec<usize>,
}

impl CliqueSearch {
    /// Tries to extend the chosen clique by the candidates, which are adjacent to all of it.
    fn extend(&mut self, mut candidates: Bits, budget: &mut Budget) -> Result<(), Stopped> {
        if self.chosen.len() > self.best.len() {
            self.best.clone_from(&self.chosen);
        }
        let coloured = self.colour(&candidates);
        budget.spend((1 + coloured.len()) * (1 + candidates.len()), costs::CLIQUE_PER_WORD)?;
        for (vertex, colours) in coloured.into_iter().rev() {
            // The first descent always ends, so that a large formula gets some clique.
            let is_late = budget.meter.spent() > self.last_tick && self.best.len() > self.chosen.len();
            if self.chosen.len() + colours <= self.best.len() || self.best.len() >= self.enough || is_late {
                break;
            }
            self.chosen.push(vertex);
            self.extend(
                candidates.iter().zip(&self.adjacency[vertex]).map(|(a, b)| a & b).collect(),
                budget,
            )?;
            self.chosen.pop();
            candidates[vertex / 64] &= !(1 << (vertex % 64));
        }
        Ok(())
    }

    /// Returns each candidate with the number of colours that it and those before it take. No clique among
    /// them is larger than that.
    fn colour(&self, candidates: &Bits) -> Vec<(usize, usize)> {
        let (mut coloured, mut uncoloured, mut colours) = (Vec::new(), candidates.clone(), 0);
        while uncoloured.iter().any(|&word| word != 0) {
            colours += 1;
            let mut allowed = uncoloured.clone();
            while let Some(word) = allowed.iter().position(|&word| word != 0) {
                let bit = allowed[word].trailing_zeros() as usize;
                allowed[word] &= !(1 << bit);
                uncoloured[word] &= !(1 << bit);
                for (own, adjacent) in allowed.iter_mut().zip(&self.adjacency[64 * word + bit]) {
                    *own &= !adjacent;
                }
                coloured.push((64 * word + bit, colours));
            }
        }
        coloured
    }
}
