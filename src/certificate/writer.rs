//! Writing proof steps as DRAT or LRAT, in text or binary.

use std::io::{self, Write};
use std::path::Path;

use super::{Batch, Place, Step};
use crate::cnf::{ClauseId, Lit};
use crate::decimal::{WORD, put_word};

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// DRAT as text.
    Drat,
    /// DRAT in the binary encoding.
    BinaryDrat,
    /// LRAT as text.
    Lrat,
    /// LRAT in the binary encoding.
    BinaryLrat,
}

impl ProofFormat {
    pub(crate) fn new(is_lrat: bool, is_binary: bool) -> ProofFormat {
        match (is_lrat, is_binary) {
            (false, false) => ProofFormat::Drat,
            (false, true) => ProofFormat::BinaryDrat,
            (true, false) => ProofFormat::Lrat,
            (true, true) => ProofFormat::BinaryLrat,
        }
    }

    pub(crate) fn is_lrat(self) -> bool {
        matches!(self, ProofFormat::Lrat | ProofFormat::BinaryLrat)
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self, ProofFormat::BinaryDrat | ProofFormat::BinaryLrat)
    }

    /// What a number in [`Batch::places`] means.
    pub(crate) fn place(self, number: u64) -> Place {
        if self.is_binary() { Place::Byte(number) } else { Place::Line(number) }
    }

    pub(crate) fn names_lrat(path: &Path) -> bool {
        has_ending(path, ".lrat")
    }

    /// Whether the name promises a proof without new variables.
    pub(crate) fn names_rup(path: &Path) -> bool {
        has_ending(path, ".rup") || has_ending(path, ".drup")
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            ProofFormat::Drat => "DRAT",
            ProofFormat::BinaryDrat => "binary DRAT",
            ProofFormat::Lrat => "LRAT",
            ProofFormat::BinaryLrat => "binary LRAT",
        }
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    crate::files::without_archive_ending(&path.to_string_lossy().to_ascii_lowercase()).ends_with(ending)
}

/// Where checked steps go.
pub trait Sink: Send {
    fn write(&mut self, batch: &Batch) -> io::Result<()>;

    /// Whether deletions must carry their literals.
    fn names_deletions(&self) -> bool {
        false
    }

    fn finish(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Each gets every step.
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

    fn finish(&mut self) -> io::Result<()> {
        for writer in self.iter_mut() {
            writer.finish()?;
        }
        Ok(())
    }
}

pub struct ProofWriter<W> {
    out: W,
    format: ProofFormat,
    bytes: Vec<u8>,
    /// A text LRAT deletion opens with the id of the last clause added.
    last_id: ClauseId,
}

impl<W: Write> ProofWriter<W> {
    pub fn new(out: W, format: ProofFormat, input_clauses: usize) -> ProofWriter<W> {
        ProofWriter { out, format, bytes: Vec::new(), last_id: ClauseId(input_clauses as u64) }
    }
}

impl<W: Write + Send> Sink for ProofWriter<W> {
    fn write(&mut self, batch: &Batch) -> io::Result<()> {
        let room = WORD * (batch.lits.len() + batch.hints.len() + 2 * batch.len() + 1);
        if self.bytes.len() < room {
            self.bytes = vec![0; room + room / 4];
        }
        let out = Cursor { bytes: &mut self.bytes, at: 0 };
        let length = match self.format {
            ProofFormat::Drat => drat::<Text>(batch, out),
            ProofFormat::BinaryDrat => drat::<Binary>(batch, out),
            ProofFormat::Lrat => lrat::<Text>(batch, &mut self.last_id, out),
            ProofFormat::BinaryLrat => lrat::<Binary>(batch, &mut self.last_id, out),
        };
        self.out.write_all(&self.bytes[..length])
    }

    fn names_deletions(&self) -> bool {
        !self.format.is_lrat()
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Unlike a vector's length, its position stays in a register.
struct Cursor<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) {
        self.bytes[self.at..][..bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }
}

fn drat<E: Encoding>(batch: &Batch, mut cursor: Cursor<'_>) -> usize {
    let out = &mut cursor;
    for step in batch.steps() {
        let (opening, lits) = match step {
            Step::Add { lits, .. } => (E::ADD, lits),
            // DRAT checkers disagree on what deleting a unit means.
            Step::Delete { lits, .. } if lits.iter().all(|&lit| lit == lits[0]) => continue,
            Step::Delete { lits, .. } => (E::DELETE, lits),
        };
        out.put(opening);
        E::literals(out, lits);
        out.put(E::END_OF_STEP);
    }
    out.at
}

fn lrat<E: Encoding>(batch: &Batch, last_id: &mut ClauseId, mut cursor: Cursor<'_>) -> usize {
    let out = &mut cursor;
    let mut is_deleting = false;
    for step in batch.steps() {
        match step {
            Step::Add { id, lits, hints } => {
                if std::mem::take(&mut is_deleting) {
                    out.put(E::END_OF_STEP);
                }
                *last_id = id;
                out.put(E::ADD);
                E::number(out, false, id.0);
                E::literals(out, lits);
                out.put(E::END_OF_LIST);
                for hint in hints {
                    E::number(out, hint.is_candidate(), hint.id().0);
                }
                out.put(E::END_OF_STEP);
            }
            Step::Delete { id, .. } => {
                if !std::mem::replace(&mut is_deleting, true) {
                    if E::NUMBERS_DELETIONS {
                        E::number(out, false, last_id.0);
                    }
                    out.put(E::DELETE);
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

trait Encoding {
    const ADD: &[u8];
    const DELETE: &[u8];
    const END_OF_LIST: &[u8];
    const END_OF_STEP: &[u8];
    const NUMBERS_DELETIONS: bool;

    fn number(out: &mut Cursor<'_>, negative: bool, magnitude: u64);

    #[inline(always)]
    fn literals(out: &mut Cursor<'_>, lits: &[Lit]) {
        for lit in lits {
            Self::number(out, !lit.is_positive(), lit.var().to_dimacs().into());
        }
    }
}

struct Text;

impl Encoding for Text {
    const ADD: &[u8] = b"";
    const DELETE: &[u8] = b"d ";
    const END_OF_LIST: &[u8] = b"0 ";
    const END_OF_STEP: &[u8] = b"0\n";
    const NUMBERS_DELETIONS: bool = true;

    #[inline(always)]
    fn number(out: &mut Cursor<'_>, negative: bool, magnitude: u64) {
        out.at = put_word(out.bytes, out.at, negative, magnitude);
    }
}

struct Binary;

impl Encoding for Binary {
    const ADD: &[u8] = b"a";
    const DELETE: &[u8] = b"d";
    const END_OF_LIST: &[u8] = b"\0";
    const END_OF_STEP: &[u8] = b"\0";
    const NUMBERS_DELETIONS: bool = false;

    #[inline(always)]
    fn number(out: &mut Cursor<'_>, negative: bool, magnitude: u64) {
        let mut rest = magnitude << 1 | u64::from(negative);
        while rest >= 0x80 {
            out.put(&[rest as u8 | 0x80]);
            rest >>= 7;
        }
        out.put(&[rest as u8]);
    }
}
