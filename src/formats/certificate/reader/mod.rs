//! Parsing a proof of any dialect, a batch of steps at a time. If a lemma's first literal occurs in it again,
//! the lemma's PR or SR witness starts there.

mod frat;

use tierce_checker::{Batch, ClauseId, Hint, Lit};

use super::scanner::{DSR_ADD, DSR_DELETE, LSR_ADD, LSR_DELETE, ListEnd, Malformed, Scanner, Word};
use super::{Dialect, Syntax};
use crate::base::files::Input;
use crate::base::text::quoted;

const LAST_VARIABLE: u64 = i32::MAX as u64;
const LAST_ID: u64 = i64::MAX as u64;
const MIXED_ENCODINGS: &str = "a binary proof seems to follow the text here; write both parts in one encoding, \
                               as with `kissat --no-binary`";

pub struct ProofReader<'a> {
    scanner: Scanner<'a>,
    dialect: Dialect,
    /// The place where the current step starts: a line in a text, or a byte offset in a binary proof.
    start: u64,
    /// Whether an LRAT deletion is still being read. One deletion may be too long for one batch.
    is_deleting: bool,
}

impl<'a> ProofReader<'a> {
    pub fn new(scanner: Scanner<'a>, dialect: impl Into<Dialect>) -> ProofReader<'a> {
        ProofReader { scanner, dialect: dialect.into(), start: 0, is_deleting: false }
    }

    /// Appends steps, with their lines or byte offsets, until the batch is full. Returns false at the end of
    /// the proof. The steps before an error stay in the batch.
    pub fn fill(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        while !batch.is_full() {
            let has_step = match (self.dialect.syntax, self.dialect.is_binary) {
                _ if self.is_deleting => self.deletion(batch).map(|()| true),
                (Syntax::Frat, true) => self.binary_frat_step(batch),
                (Syntax::Frat, false) => self.text_frat_step(batch),
                (_, true) => self.binary_step(batch),
                (_, false) => self.text_step(batch),
            };
            batch.places.resize(batch.len(), self.start);
            if !has_step? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reads the proof to its end, and gives `take` each batch.
    pub fn for_each_batch<E: From<Malformed>>(
        mut self,
        mut take: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut batch = Batch::default();
        loop {
            let has_more = self.fill(&mut batch)?;
            take(&batch)?;
            batch.clear();
            if !has_more {
                return Ok(());
            }
        }
    }

    /// Reads a whole proof, and returns its largest variable.
    pub fn last_variable(input: Input<'a>, dialect: Dialect) -> Result<u32, Malformed> {
        let mut last = 0;
        ProofReader::new(Scanner::open(input)?, dialect).for_each_batch(|batch| {
            last = batch.lits.iter().map(|lit| lit.var().to_dimacs()).fold(last, u32::max);
            Ok::<(), Malformed>(())
        })?;
        Ok(last)
    }

    pub fn offset(&self) -> u64 {
        self.scanner.offset()
    }

    fn text_step(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        let id = if self.dialect.is_hinted() { self.scanner.next_line_number() } else { None };
        self.start = self.scanner.line;
        if let Some(id) = id {
            return self.numbered_step(batch, id).map(|()| true);
        }
        match (self.scanner.word()?, self.dialect.is_hinted()) {
            (Word::End, _) => return Ok(false),
            (Word::LineEnd, _) => {}
            // A solver's status line may share a stream with its proof.
            (Word::Other(b"s"), _) => self.scanner.skip_line()?,
            (Word::Other(b"d"), false) => self.deletion(batch)?,
            (Word::Number(0), false) => batch.close_addition(ClauseId::default()),
            (Word::Number(first), false) => {
                let lit = i32::try_from(first).ok().and_then(Lit::from_dimacs);
                let before = batch.lits.len();
                batch.lits.push(
                    lit.ok_or_else(|| self.error(format!("{first} is beyond the limit of {LAST_VARIABLE}")))?,
                );
                self.addition(batch, ClauseId::default(), before)?;
            }
            (Word::Number(id @ 0..), true) => self.numbered_step(batch, id as u64)?,
            (Word::Number(id), true) => return Err(self.error(format!("{id} is not a clause id"))),
            (Word::Other([b'a' | b'd', rest @ ..]), _) if !rest.iter().all(u8::is_ascii_graphic) => {
                return Err(self.error(MIXED_ENCODINGS.into()));
            }
            (Word::Other(word), _) => {
                let word = quoted(word);
                return Err(self.no_step(&word));
            }
        }
        Ok(true)
    }

    /// Reads what follows the id in a line of LRAT.
    fn numbered_step(&mut self, batch: &mut Batch, id: u64) -> Result<(), Malformed> {
        self.scanner.skip_blanks()?;
        if let [b'd', ..] = self.scanner.ahead(1)? {
            self.scanner.advance(1);
            return self.deletion(batch);
        }
        self.addition(batch, ClauseId(id), batch.lits.len())
    }

    fn binary_step(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        let Some(opening) = self.opening_byte()? else { return Ok(false) };
        match (opening, self.dialect.is_hinted()) {
            (b'd', _) | (DSR_DELETE, false) => self.deletion(batch)?,
            (LSR_DELETE, true) => {
                // As in text, the leading id carries no meaning.
                self.scanner.binary_number(LAST_ID)?.ok_or_else(|| self.cut_short())?;
                self.deletion(batch)?;
            }
            (b'a' | LSR_ADD, true) => match self.scanner.binary_number(LAST_ID)? {
                Some((false, id @ 1..)) => self.addition(batch, ClauseId(id), batch.lits.len())?,
                Some(_) => {
                    return Err(self.error(
                        "a clause id is not positive (CaDiCaL before 1.9.0 writes such; use text)".into(),
                    ));
                }
                None => return Err(self.cut_short()),
            },
            (b'a' | DSR_ADD, false) => self.addition(batch, ClauseId::default(), batch.lits.len())?,
            _ => {
                return Err(
                    self.error(format!("a step opens with `a` or `d`, not with the byte {opening:#04x}"))
                );
            }
        }
        Ok(true)
    }

    fn opening_byte(&mut self) -> Result<Option<u8>, Malformed> {
        self.start = self.scanner.offset();
        let opening = self.scanner.ahead(1)?.first().copied();
        self.scanner.advance(usize::from(opening.is_some()));
        Ok(opening)
    }

    fn addition(&mut self, batch: &mut Batch, id: ClauseId, before: usize) -> Result<(), Malformed> {
        self.literals(batch)?;
        let witness_length = match &batch.lits[before..] {
            // A fold has no branch, which makes it faster than `any` when nothing repeats, as is usual.
            [first, others @ ..] if others.iter().fold(false, |repeats, lit| repeats | (lit == first)) => {
                others.iter().skip_while(|&lit| lit != first).count()
            }
            _ => 0,
        };
        if self.dialect.is_hinted() {
            self.hints(batch)?;
        }
        batch.close_with_witness(id, witness_length);
        Ok(())
    }

    fn deletion(&mut self, batch: &mut Batch) -> Result<(), Malformed> {
        if !self.dialect.is_hinted() {
            self.literals(batch)?;
            batch.close_deletion(ClauseId::default());
            return Ok(());
        }
        let mut has_negative = false;
        self.list(LAST_ID, true, |negative, id| {
            has_negative |= negative;
            batch.close_deletion(ClauseId(if has_negative { 0 } else { id }));
        })?;
        if has_negative { Err(self.error("a deletion names a negative id".into())) } else { Ok(()) }
    }

    fn literals(&mut self, batch: &mut Batch) -> Result<(), Malformed> {
        self.list(LAST_VARIABLE, false, |negative, var| {
            batch.lits.push(Lit::from_code((var as u32) << 1 | u32::from(negative)))
        })
    }

    fn hints(&mut self, batch: &mut Batch) -> Result<(), Malformed> {
        self.list(LAST_ID, false, |negative, id| {
            batch.hints.push(Hint(if negative { -(id as i64) } else { id as i64 }))
        })
    }

    #[inline]
    fn list(&mut self, limit: u64, may_pause: bool, take: impl FnMut(bool, u64)) -> Result<(), Malformed> {
        let end = if self.dialect.is_binary {
            self.scanner.binary_list(limit, may_pause, take)?
        } else {
            self.scanner.text_list(limit, may_pause, take)?
        };
        self.is_deleting = end == ListEnd::Paused;
        if end == ListEnd::CutShort { Err(self.cut_short()) } else { Ok(()) }
    }

    fn no_step(&self, what: &str) -> Malformed {
        self.error(format!("{what} does not open a step of {}", self.dialect.name()))
    }

    fn cut_short(&self) -> Malformed {
        self.error("the proof is cut short inside this step, before the empty clause".into())
    }

    fn error(&self, message: String) -> Malformed {
        Malformed::At(self.dialect.place(self.start), message)
    }
}
