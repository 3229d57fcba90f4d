//! Proof steps travel between threads in flat, reusable batches.

use crate::cnf::{ClauseId, Lit};

/// In words of four bytes: enough to be worth a hand-over, and still within the L2 cache.
const FULL_WORDS: usize = 1 << 16;
const WORDS_PER_HEAD: usize = 8;
const WORDS_PER_HINT: usize = 2;

/// An LRAT hint: a clause to propagate or, if negative, a RAT candidate that opens a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hint(pub i64);

impl Hint {
    pub fn candidate(id: ClauseId) -> Hint {
        Hint(-(id.0 as i64))
    }

    pub fn id(self) -> ClauseId {
        ClauseId(self.0.unsigned_abs())
    }

    pub fn is_candidate(self) -> bool {
        self.0 < 0
    }
}

impl From<ClauseId> for Hint {
    fn from(id: ClauseId) -> Hint {
        Hint(id.0 as i64)
    }
}

/// DRAT names a clause by its literals and LRAT by its id. Engines give both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    Add { id: ClauseId, lits: &'a [Lit], hints: &'a [Hint] },
    Delete { id: ClauseId, lits: &'a [Lit] },
}

#[derive(Debug, Default)]
pub struct Batch {
    heads: Vec<Head>,
    /// The literals and hints of all steps, and then those of the step being built.
    pub lits: Vec<Lit>,
    pub hints: Vec<Hint>,
    /// The line or byte of each step, if the steps were read from a file.
    pub places: Vec<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Head {
    id: ClauseId,
    lits_end: usize,
    hints_end: usize,
    is_deletion: bool,
}

impl Head {
    #[inline]
    fn step<'a>(&self, lits: &'a [Lit], hints: &'a [Hint]) -> Step<'a> {
        if self.is_deletion {
            Step::Delete { id: self.id, lits }
        } else {
            Step::Add { id: self.id, lits, hints }
        }
    }
}

impl Batch {
    /// Makes a lemma of the literals and hints pushed since the last step.
    #[inline]
    pub fn close_addition(&mut self, id: ClauseId) {
        self.close(id, false);
    }

    /// Makes a deletion of the literals pushed since the last step.
    #[inline]
    pub fn close_deletion(&mut self, id: ClauseId) {
        self.close(id, true);
    }

    #[inline]
    fn close(&mut self, id: ClauseId, is_deletion: bool) {
        self.heads.push(Head { id, lits_end: self.lits.len(), hints_end: self.hints.len(), is_deletion });
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        WORDS_PER_HEAD * self.heads.len() + self.lits.len() + WORDS_PER_HINT * self.hints.len() >= FULL_WORDS
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.lits.clear();
        self.hints.clear();
        self.places.clear();
    }

    #[inline]
    pub fn step(&self, index: usize) -> Step<'_> {
        let before = index.checked_sub(1).map(|before| &self.heads[before]);
        let (lits_start, hints_start) = before.map_or((0, 0), |head| (head.lits_end, head.hints_end));
        let head = &self.heads[index];
        head.step(&self.lits[lits_start..head.lits_end], &self.hints[hints_start..head.hints_end])
    }

    #[inline]
    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let mut lits = &self.lits[..];
        let mut hints = &self.hints[..];
        let mut ends = (0, 0);
        self.heads.iter().map(move |head| {
            let (own_lits, own_hints);
            (own_lits, lits) = lits.split_at(head.lits_end - ends.0);
            (own_hints, hints) = hints.split_at(head.hints_end - ends.1);
            ends = (head.lits_end, head.hints_end);
            head.step(own_lits, own_hints)
        })
    }
}
