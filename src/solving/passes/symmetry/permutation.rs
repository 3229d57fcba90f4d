//! Permutations of literals that map opposite literals to opposite ones.

use tierce_checker::{Lit, Var};

use crate::base::cnf::sorted_set;

/// Each variable that moves, ascending, with the image of its positive literal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Permutation(Vec<(Var, Lit)>);

impl Permutation {
    /// Makes the permutation that maps the first literal of each pair to the second.
    pub fn of(pairs: impl Iterator<Item = (Lit, Lit)>) -> Permutation {
        let moves = pairs.filter(|(from, to)| from != to);
        Permutation(sorted_set(
            moves.map(|(from, to)| (from.var(), if from.is_positive() { to } else { !to })),
        ))
    }

    /// Returns the positive literal of each variable that moves, with its image.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (Lit, Lit)> {
        self.0.iter().map(|&(var, image)| (var.lit(true), image))
    }

    pub fn image(&self, lit: Lit) -> Lit {
        match self.0.binary_search_by_key(&lit.var(), |&(var, _)| var) {
            Ok(index) if lit.is_positive() => self.0[index].1,
            Ok(index) => !self.0[index].1,
            Err(_) => lit,
        }
    }

    pub fn maps_to_itself(&self, clause: &[Lit]) -> bool {
        sorted_set(clause.iter().map(|&lit| self.image(lit))) == sorted_set(clause.iter().copied())
    }

    pub fn inverse(&self) -> Permutation {
        Permutation::of(self.pairs().map(|(from, to)| (to, from)))
    }

    /// Returns the permutation that applies this one and then `second`.
    pub fn then(&self, second: &Permutation) -> Permutation {
        let moved = self.pairs().chain(second.pairs()).map(|(from, _)| from);
        Permutation::of(moved.map(|from| (from, second.image(self.image(from)))))
    }

    /// Leaves out the other variables, which must be mapped only among themselves.
    pub fn restrict(&mut self, is_kept: impl Fn(Var) -> bool) {
        self.0.retain(|&(var, _)| is_kept(var));
    }
}

/// A permutation as a table by literal, for mapping many clauses.
pub struct ImageTable {
    images: Vec<Lit>,
    moved: Vec<Lit>,
}

impl ImageTable {
    /// Makes the identity on the literals whose codes are below `literals`.
    pub fn new(literals: usize) -> ImageTable {
        let images =
            [Lit::TRUE, Lit::FALSE].into_iter().chain((2..literals as u32).map(Lit::from_code)).collect();
        ImageTable { images, moved: Vec::new() }
    }

    pub fn load(&mut self, permutation: &Permutation) {
        for lit in self.moved.drain(..) {
            self.images[lit.index()] = lit;
        }
        for (from, to) in permutation.pairs().flat_map(|(from, to)| [(from, to), (!from, !to)]) {
            self.images[from.index()] = to;
            self.moved.push(from);
        }
    }

    /// Returns both literals of each variable that moves.
    pub fn moved(&self) -> &[Lit] {
        &self.moved
    }

    #[inline]
    pub fn image(&self, lit: Lit) -> Lit {
        self.images[lit.index()]
    }

    #[inline]
    pub fn map(&self, clause: &[Lit], image: &mut Vec<Lit>) {
        image.clear();
        image.extend(clause.iter().map(|&lit| self.image(lit)));
    }
}
