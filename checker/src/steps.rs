//! Proof steps travel between threads in flat, reusable batches.

use crate::{ClauseId, Lit};

/// A batch is full at this many words of four bytes. That is worth a hand-over, and fits the L2 cache.
const FULL_WORDS: usize = 1 << 16;
const WORDS_PER_HEAD: usize = 8;
const WORDS_PER_HINT: usize = 2;

/// An LRAT hint: a clause to propagate or, if negative, a candidate that opens a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hint(pub i64);

impl Hint {
    #[inline]
    pub fn candidate(id: ClauseId) -> Hint {
        Hint(-(id.0 as i64))
    }

    #[inline]
    pub fn id(self) -> ClauseId {
        ClauseId(self.0.unsigned_abs())
    }

    #[inline]
    pub fn is_candidate(self) -> bool {
        self.0 < 0
    }
}

impl From<ClauseId> for Hint {
    #[inline]
    fn from(id: ClauseId) -> Hint {
        Hint(id.0 as i64)
    }
}

/// A clause that a proof adds. Most lemmas have no witness; `substitution.rs` says how one is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lemma<'a> {
    pub id: ClauseId,
    pub lits: &'a [Lit],
    pub witness: &'a [Lit],
    pub hints: &'a [Hint],
}

impl<'a> Lemma<'a> {
    /// Without a witness, a lemma that is not RUP is a RAT step on its first literal.
    pub fn witness_or_pivot(&self) -> &'a [Lit] {
        if self.witness.is_empty() { self.lits.get(..1).unwrap_or_default() } else { self.witness }
    }
}

/// A step of a proof. DRAT names a clause by its literals and LRAT by its id, and the engines give both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    Add(Lemma<'a>),
    Delete { id: ClauseId, lits: &'a [Lit] },
}

/// A run of steps. The checkers trust nothing in it, so a misuse of its fields gives a fault or a panic.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    heads: Vec<Head>,
    /// The literals and hints of all steps, and then those of the step being built.
    pub lits: Vec<Lit>,
    pub hints: Vec<Hint>,
    /// The line or byte of each step, if the steps were read from a file.
    pub places: Vec<u64>,
    has_witnesses: bool,
}

#[derive(Clone, Copy, Debug)]
struct Head {
    id: ClauseId,
    lits_end: usize,
    hints_end: usize,
    /// How many of the literals are the witness.
    witness_length: u32,
    is_deletion: bool,
}

impl Head {
    #[inline]
    fn step<'a>(&self, lits: &'a [Lit], hints: &'a [Hint]) -> Step<'a> {
        if self.is_deletion {
            Step::Delete { id: self.id, lits }
        } else {
            let (lits, witness) = lits.split_at(lits.len() - self.witness_length as usize);
            Step::Add(Lemma { id: self.id, lits, witness, hints })
        }
    }
}

impl Batch {
    /// Makes a lemma of the literals and hints pushed since the last step.
    #[inline]
    pub fn close_addition(&mut self, id: ClauseId) {
        self.close(id, 0, false);
    }

    /// Makes a lemma of what was pushed since the last step, with the last `length` literals as its witness.
    #[inline]
    pub fn close_with_witness(&mut self, id: ClauseId, length: usize) {
        self.has_witnesses |= length > 0;
        self.close(id, u32::try_from(length).unwrap_or(u32::MAX), false);
    }

    /// Appends a lemma with each of its literals renamed.
    pub fn push_renamed(&mut self, lemma: Lemma<'_>, rename: impl Fn(Lit) -> Lit) {
        self.lits.extend(lemma.lits.iter().chain(lemma.witness).map(|&lit| rename(lit)));
        self.hints.extend_from_slice(lemma.hints);
        self.close_with_witness(lemma.id, lemma.witness.len());
    }

    /// Makes a deletion of the literals pushed since the last step.
    #[inline]
    pub fn close_deletion(&mut self, id: ClauseId) {
        self.close(id, 0, true);
    }

    #[inline]
    fn close(&mut self, id: ClauseId, witness_length: u32, is_deletion: bool) {
        let (lits_end, hints_end) = (self.lits.len(), self.hints.len());
        self.heads.push(Head { id, lits_end, hints_end, witness_length, is_deletion });
    }

    /// Marks the steps as part of a proof that has witnesses, even if these have none.
    pub fn expect_witnesses(&mut self) {
        self.has_witnesses = true;
    }

    pub fn has_witnesses(&self) -> bool {
        self.has_witnesses
    }

    /// Turns each witness into further literals of its lemma, which is how plain DRAT and LRAT read it.
    pub fn join_witnesses(&mut self) {
        if std::mem::take(&mut self.has_witnesses) {
            for head in &mut self.heads {
                head.witness_length = 0;
            }
        }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.words() >= FULL_WORDS
    }

    /// Returns the size of the steps in words of four bytes.
    #[inline]
    pub fn words(&self) -> usize {
        WORDS_PER_HEAD * self.heads.len() + self.lits.len() + WORDS_PER_HINT * self.hints.len()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.lits.clear();
        self.hints.clear();
        self.places.clear();
        self.has_witnesses = false;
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
