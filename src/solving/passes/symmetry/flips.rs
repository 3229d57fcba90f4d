//! Flipping. If a symmetry maps a literal to its negation, the literal may as well be true.

use rustc_hash::FxHashSet;
use tierce_checker::Lit;

use super::Symmetry;
use super::breaker::Breaker;
use super::finder::Finder;
use crate::base::stop::Stopped;

impl Breaker {
    pub fn flip_a_literal(&mut self, finder: &mut Finder) -> Result<bool, Stopped> {
        let open =
            finder.movable.iter().filter(|var| !self.failed_flips.contains(var)).map(|var| var.lit(true));
        let mut candidates = Vec::from_iter(open.filter(|&lit| finder.cell_of(lit) == finder.cell_of(!lit)));
        // The literals of a cell are alike, so one of each will do.
        let mut cells = FxHashSet::default();
        candidates.retain(|&lit| cells.insert(finder.cell_of(lit)));
        // A literal of a binary clause propagates, as the middle of a sorted row does.
        let has_binary =
            |lit: Lit| self.clauses.holding(lit).any(|clause| self.clauses.lits(clause).len() == 2);
        candidates.sort_by_cached_key(|&lit| !has_binary(lit));
        for lit in candidates {
            let known = self.known.iter().find(|symmetry| symmetry.image(lit) == !lit).cloned();
            let flip = if known.is_some() { known } else { self.search(finder, &[lit], &[!lit])? };
            let Some(flip) = flip else {
                let peers =
                    finder.movable.iter().filter(|var| finder.cell_of(var.lit(true)) == finder.cell_of(lit));
                self.failed_flips.extend(peers);
                continue;
            };
            self.reward(&flip);
            self.found.push(Symmetry::negatable(lit, &flip));
            self.note_choice(lit.var());
            let unit = self.add_lemma(&[lit], Vec::new(), flip);
            self.forget_unless_fixed(unit);
            return Ok(true);
        }
        Ok(false)
    }
}
