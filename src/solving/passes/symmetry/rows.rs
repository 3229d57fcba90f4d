//! Sorting a row. A row is a list of literals in which a symmetry swaps each neighbouring pair and fixes the
//! others, so its values may be put in any order: the true ones first.
//!
//! The rule is for cells that also hold the negations, such as the edges of a Ramsey graph. There a flip
//! would fix just one literal. After sorting, it fixes the middle of the row, and with that half of it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tierce_checker::Lit;

use super::breaker::Breaker;
use super::finder::Finder;
use super::permutation::Permutation;
use super::{Symmetry, costs};
use crate::base::stop::Stopped;

/// Shortening clauses does as much for a shorter row.
const SHORTEST: usize = 5;
/// So many of the largest cells are tried in a round.
const MOST_CELLS: usize = 2;
/// So many literals are tried for each place of the row.
const MOST_TRIES: usize = 3;

impl Breaker {
    pub fn sort_a_row(&mut self, finder: &mut Finder) -> Result<bool, Stopped> {
        let mut cells = FxHashMap::<_, Vec<_>>::default();
        for &var in finder.movable.iter().filter(|var| !self.failed_rows.contains(var)) {
            if finder.cell_of(var.lit(true)) == finder.cell_of(var.lit(false)) {
                cells.entry(finder.cell_of(var.lit(true))).or_default().push(var);
            }
        }
        let mut cells = Vec::from_iter(cells.into_values().filter(|cell| cell.len() >= SHORTEST));
        cells.sort_unstable_by_key(|cell| (Reverse(cell.len()), cell[0]));
        for cell in cells.into_iter().take(MOST_CELLS) {
            let (row, swaps) = self.grow_row(finder, cell[0].lit(true))?;
            // If the clauses make the literals equal, the row is sorted already.
            if row.len() >= SHORTEST && self.clauses.find(&[!row[1], row[0]], self.clauses.end()).is_none() {
                let moved: usize = swaps.iter().map(|swap| swap.pairs().len()).sum();
                self.budget.afford(row.len() * moved / 2, costs::LEMMA_PER_LITERAL)?;
                self.sort(&row, &swaps);
                return Ok(true);
            }
            self.failed_rows.extend(cell);
        }
        Ok(false)
    }

    /// Returns a row that starts with this literal, and the swap of each neighbouring pair.
    fn grow_row(&mut self, finder: &mut Finder, first: Lit) -> Result<(Vec<Lit>, Vec<Permutation>), Stopped> {
        let (mut row, mut swaps) = (vec![first], Vec::new());
        let mut shared_clauses = vec![0; self.clauses.literal_codes()];
        self.budget.spend(shared_clauses.len(), costs::PER_VERTEX)?;
        'growing: while let Some((&last, earlier)) = row.split_last() {
            for lit in self.clauses.holding(last).flat_map(|clause| self.clauses.lits(clause)) {
                shared_clauses[lit.index()] += 1;
            }
            self.budget.spend(
                self.clauses.holding(last).map(|clause| self.clauses.lits(clause).len()).sum(),
                costs::PER_VERTEX,
            )?;
            let partition = finder.fixing(earlier, &mut self.budget)?;
            let peers =
                partition.vertices(partition.cell_of(last.code())).iter().copied().map(Lit::from_code);
            let is_fixed = |lit: Lit| swaps.iter().all(|swap: &Permutation| swap.image(lit) == lit);
            let mut candidates =
                Vec::from_iter(peers.filter(|&lit| lit.var() != last.var() && is_fixed(lit)));
            self.budget.spend(partition.size_at(last.code()) * row.len(), costs::PER_OCCURRENCE)?;
            // A literal that is close to the row and has many peers left is likely to lead to a long row.
            let partition = finder.fixing(&row, &mut self.budget)?;
            candidates.sort_by_key(|lit| {
                (Reverse((shared_clauses[lit.index()], partition.size_at(lit.code()))), *lit)
            });
            for next in candidates.into_iter().take(MOST_TRIES) {
                let [from, to] = [[last, next], [next, last]].map(|pair| [earlier, &pair].concat());
                if let Some(swap) = self.search(finder, &from, &to)? {
                    // Short rows are common, and are not sorted.
                    if row.len() >= SHORTEST - 1 {
                        self.reward(&swap);
                    }
                    swaps.push(swap);
                    row.push(next);
                    continue 'growing;
                }
            }
            break;
        }
        Ok((row, swaps))
    }

    /// Adds that each literal implies the one before it. Where that fails, the product of the swaps so far
    /// moves the literal to the front and the others back by one, which keeps them sorted.
    fn sort(&mut self, row: &[Lit], swaps: &[Permutation]) {
        self.found.push(Symmetry::interchangeable(row, &swaps[0]));
        let mut rotation = Permutation::default();
        for (pair, swap) in row.windows(2).zip(swaps) {
            rotation = rotation.then(swap);
            let lemma = self.add_lemma(&[!pair[1], pair[0]], Vec::new(), rotation.clone());
            self.forget_unless_fixed(lemma);
        }
    }
}
