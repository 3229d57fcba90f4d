//! Writing proof steps with or without hints, in text or binary.

use std::io::{self, Write};

use tierce_checker::{Batch, ClauseId, Lemma, Lit, Step, WORD, put_word};

use super::scanner::{LSR_ADD, LSR_DELETE};
use super::{Dialect, Rule};

/// A consumer of the checked steps of a proof.
pub trait Sink: Send {
    fn write(&mut self, batch: &Batch) -> io::Result<()>;

    /// Whether deletions must carry their literals.
    fn names_deletions(&self) -> bool {
        false
    }

    /// The strongest rule whose witnesses the sink holds. Stronger steps are lowered before they reach it.
    fn strongest_rule(&self) -> Rule {
        Rule::Sr
    }

    fn finish(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Every sink in the list gets every step.
impl Sink for Vec<Box<dyn Sink + '_>> {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        for writer in self.iter_mut() {
            writer.write(batch)?;
        }
        Ok(())
    }

    fn names_deletions(&self) -> bool {
        self.iter().any(|writer| writer.names_deletions())
    }

    fn strongest_rule(&self) -> Rule {
        self.iter().map(|writer| writer.strongest_rule()).min().unwrap_or(Rule::Sr)
    }

    fn finish(&mut self) -> io::Result<()> {
        for writer in self.iter_mut() {
            writer.finish()?;
        }
        Ok(())
    }
}

pub struct ProofWriter<W> {
    out: W,
    dialect: Dialect,
    /// The strongest rule that a step has needed so far.
    needed_rule: Rule,
    bytes: Vec<u8>,
    /// A text LRAT deletion opens with the id of the last clause added.
    last_id: ClauseId,
}

impl<W: Write> ProofWriter<W> {
    pub fn new(out: W, dialect: impl Into<Dialect>, input_clauses: usize) -> ProofWriter<W> {
        let last_id = ClauseId(input_clauses as u64);
        let dialect = dialect.into();
        ProofWriter { out, dialect, needed_rule: Rule::Rat, bytes: Vec::new(), last_id }
    }

    /// Returns the dialect that the steps written so far need.
    pub fn written(&self) -> Dialect {
        Dialect { rule: self.needed_rule, ..self.dialect }
    }
}

impl<W: Write + Send> Sink for ProofWriter<W> {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        let room = WORD * (batch.lits.len() + batch.hints.len() + 2 * batch.len() + 1);
        if self.bytes.len() < room {
            self.bytes = vec![0; room + room / 4];
        }
        self.needed_rule = self.needed_rule.max(Rule::of_batch(batch));
        let deletes_units = batch.has_witnesses() || self.needed_rule > Rule::Rat;
        let out = OutputCursor { bytes: &mut self.bytes, at: 0 };
        let last_id = &mut self.last_id;
        let length = match (self.dialect.is_hinted(), self.dialect.is_binary) {
            (false, false) => drat::<TextEncoding>(batch, deletes_units, out),
            (false, true) => drat::<BinaryEncoding>(batch, deletes_units, out),
            (true, false) => lrat::<TextEncoding>(batch, last_id, out),
            (true, true) if self.dialect.rule == Rule::Sr => lrat::<BinaryLsrEncoding>(batch, last_id, out),
            (true, true) => lrat::<BinaryEncoding>(batch, last_id, out),
        };
        self.out.write_all(&self.bytes[..length])
    }

    fn names_deletions(&self) -> bool {
        !self.dialect.is_hinted()
    }

    fn strongest_rule(&self) -> Rule {
        self.dialect.rule
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A position in an output buffer. Unlike a vector's length, it stays in a register.
struct OutputCursor<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl OutputCursor<'_> {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) {
        self.bytes[self.at..][..bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }
}

fn drat<E: StepEncoding>(batch: &Batch, deletes_units: bool, mut cursor: OutputCursor<'_>) -> usize {
    let out = &mut cursor;
    for step in batch.steps() {
        let (opening, lits, witness) = match step {
            Step::Add(Lemma { lits, witness, .. }) => (E::ADD, lits, witness),
            // DRAT checkers disagree on what deleting a unit means, so such deletions are left out. A proof
            // with witnesses keeps them, since a witness need not keep a deleted unit true.
            Step::Delete { lits, .. } if !deletes_units && lits.iter().all(|&lit| lit == lits[0]) => {
                continue;
            }
            Step::Delete { lits, .. } => (E::DELETE, lits, &[][..]),
        };
        out.put(opening);
        E::literals(out, lits);
        E::literals(out, witness);
        out.put(E::END_OF_STEP);
    }
    out.at
}

fn lrat<E: StepEncoding>(batch: &Batch, last_id: &mut ClauseId, mut cursor: OutputCursor<'_>) -> usize {
    let out = &mut cursor;
    let mut is_deleting = false;
    for step in batch.steps() {
        match step {
            Step::Add(Lemma { id, lits, witness, hints }) => {
                if std::mem::take(&mut is_deleting) {
                    out.put(E::END_OF_STEP);
                }
                *last_id = id;
                out.put(E::ADD);
                E::number(out, false, id.0);
                E::literals(out, lits);
                E::literals(out, witness);
                out.put(E::END_OF_LIST);
                for hint in hints {
                    E::number(out, hint.is_candidate(), hint.id().0);
                }
                out.put(E::END_OF_STEP);
            }
            Step::Delete { id, .. } => {
                if !std::mem::replace(&mut is_deleting, true) {
                    E::open_deletions(out, *last_id);
                }
                E::number(out, false, id.0);
            }
        }
    }
    if is_deleting {
        out.put(E::END_OF_STEP);
    }
    out.at
}

trait StepEncoding {
    const ADD: &[u8];
    const DELETE: &[u8];
    const END_OF_LIST: &[u8];
    const END_OF_STEP: &[u8];

    fn number(out: &mut OutputCursor<'_>, negative: bool, magnitude: u64);

    /// Writes what precedes a list of deleted ids.
    fn open_deletions(out: &mut OutputCursor<'_>, last_id: ClauseId);

    #[inline(always)]
    fn literals(out: &mut OutputCursor<'_>, lits: &[Lit]) {
        for lit in lits {
            Self::number(out, !lit.is_positive(), lit.var().to_dimacs().into());
        }
    }
}

struct TextEncoding;

impl StepEncoding for TextEncoding {
    const ADD: &[u8] = b"";
    const DELETE: &[u8] = b"d ";
    const END_OF_LIST: &[u8] = b"0 ";
    const END_OF_STEP: &[u8] = b"0\n";

    #[inline(always)]
    fn number(out: &mut OutputCursor<'_>, negative: bool, magnitude: u64) {
        out.at = put_word(out.bytes, out.at, negative, magnitude);
    }

    #[inline(always)]
    fn open_deletions(out: &mut OutputCursor<'_>, last_id: ClauseId) {
        Self::number(out, false, last_id.0);
        out.put(Self::DELETE);
    }
}

struct BinaryEncoding;

impl StepEncoding for BinaryEncoding {
    const ADD: &[u8] = b"a";
    const DELETE: &[u8] = b"d";
    const END_OF_LIST: &[u8] = b"\0";
    const END_OF_STEP: &[u8] = b"\0";

    #[inline(always)]
    fn number(out: &mut OutputCursor<'_>, negative: bool, magnitude: u64) {
        let mut rest = magnitude << 1 | u64::from(negative);
        while rest >= 0x80 {
            out.put(&[rest as u8 | 0x80]);
            rest >>= 7;
        }
        out.put(&[rest as u8]);
    }

    #[inline(always)]
    fn open_deletions(out: &mut OutputCursor<'_>, _: ClauseId) {
        out.put(Self::DELETE);
    }
}

/// The binary encoding of LSR. A deletion opens with an id, since lsr-check takes the first number of any
/// deletion for the id of its line.
struct BinaryLsrEncoding;

impl StepEncoding for BinaryLsrEncoding {
    const ADD: &[u8] = &[LSR_ADD];
    const DELETE: &[u8] = &[LSR_DELETE];
    const END_OF_LIST: &[u8] = BinaryEncoding::END_OF_LIST;
    const END_OF_STEP: &[u8] = BinaryEncoding::END_OF_STEP;

    fn number(out: &mut OutputCursor<'_>, negative: bool, magnitude: u64) {
        BinaryEncoding::number(out, negative, magnitude);
    }

    fn open_deletions(out: &mut OutputCursor<'_>, last_id: ClauseId) {
        out.put(Self::DELETE);
        Self::number(out, false, last_id.0);
    }
}
