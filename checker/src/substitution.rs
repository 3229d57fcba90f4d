//! The witness of a lemma, as in substitution redundancy (SR). It says how to turn a model that makes the
//! lemma false into one that makes it true. The notation is that of dsr-trim's DSR and LSR formats.
//! Propagation redundancy (PR) is the case without pairs.
//!
//! A witness is written `p lit* [p (from to)*]`, with `p` the lemma's first literal. `p` and each `lit`
//! become true, and each `from` takes the value that its `to` had. A RAT step has the witness `p`.
//!
//! However the words are read, the checkers need just this invariant: opposite literals have opposite images,
//! each constant is its own image, and [`Substitution::exposed`] has every literal whose image is neither
//! itself nor true.

use crate::{Fault, Lit};

/// What a witness does to a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Satisfied,
    Unchanged,
    Changed,
}

#[derive(Clone, Default)]
pub struct Substitution {
    /// The image of each literal, which may be a constant.
    images: Vec<Lit>,
    /// A literal of each variable that may not be its own image.
    moved: Vec<Lit>,
}

impl Substitution {
    /// Replaces the witness. A variable above `variables`, in it or in a clause to rewrite, may panic.
    #[inline]
    pub fn load(&mut self, witness: &[Lit], variables: u32) -> Result<(), Fault> {
        while let Some(lit) = self.moved.pop() {
            self.images[lit.index()] = lit;
            self.images[(!lit).index()] = !lit;
        }
        while self.images.len() / 2 <= variables as usize {
            let lit = Lit::from_any_code(self.images.len() as u32);
            self.images.extend([lit, !lit]);
        }
        let (true_ones, mapped) = witness_parts(witness);
        let (pairs, rest) = mapped.as_chunks();
        if let [half] = *rest {
            return Err(Fault::HalfPair(half));
        }
        for &[from, to] in pairs.iter().filter(|[from, to]| from != to) {
            self.set(from, to)?;
        }
        for &lit in true_ones {
            // `p` must stand here to open the witness, so a pair may overrule it.
            if lit != witness[0] || pairs.iter().all(|[from, _]| from.var() != lit.var()) {
                self.set(lit, Lit::TRUE)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn set(&mut self, lit: Lit, image: Lit) -> Result<(), Fault> {
        if self.images[lit.index()] == image {
            return Ok(());
        }
        if self.images[lit.index()] != lit || lit.var() == Lit::TRUE.var() {
            return Err(Fault::SetTwice(lit.var()));
        }
        self.images[lit.index()] = image;
        self.images[(!lit).index()] = !image;
        self.moved.push(lit);
        Ok(())
    }

    /// Returns the image of a literal, which may be a constant.
    #[inline]
    pub fn image(&self, lit: Lit) -> Lit {
        self.images[lit.index()]
    }

    /// The literals that may lose their truth. A clause without any is satisfied or unchanged.
    pub(crate) fn exposed(&self) -> impl Iterator<Item = Lit> {
        self.moved.iter().flat_map(|&lit| [lit, !lit]).filter(|lit| self.images[lit.index()] != Lit::TRUE)
    }

    /// Unless the clause is satisfied, `image` becomes what is left of it.
    #[inline]
    pub fn rewrite(&self, clause: impl IntoIterator<Item = Lit>, image: &mut Vec<Lit>) -> Effect {
        image.clear();
        let mut is_changed = false;
        for lit in clause {
            let mapped = self.images[lit.index()];
            is_changed |= mapped != lit;
            match mapped {
                Lit::TRUE => return Effect::Satisfied,
                Lit::FALSE => {}
                _ => image.push(mapped),
            }
        }
        if is_changed { Effect::Changed } else { Effect::Unchanged }
    }
}

/// Splits a witness at its second `p`, into the literals that become true and the pairs.
pub fn witness_parts(witness: &[Lit]) -> (&[Lit], &[Lit]) {
    match witness.iter().skip(1).position(|&lit| lit == witness[0]) {
        Some(others) => (&witness[..=others], &witness[others + 2..]),
        None => (witness, &[]),
    }
}
