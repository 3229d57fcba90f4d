//! Reading DRAT and LRAT, text or binary, a batch of steps at a time.

use super::scanner::{ListEnd, Malformed, Place, Scanner, Word};
use super::{Batch, Hint, ProofFormat};
use crate::cnf::{ClauseId, Lit};
use crate::files::Input;
use crate::text::quoted;

const LAST_VARIABLE: u64 = i32::MAX as u64;
const LAST_ID: u64 = i64::MAX as u64;

pub struct ProofReader<'a> {
    scanner: Scanner<'a>,
    format: ProofFormat,
    /// Where the step being read starts: a line or a byte, by the format.
    start: u64,
    /// An LRAT deletion goes on. It may be too long for one batch.
    is_deleting: bool,
    /// The first lemma that repeats its first literal, which is how PR proofs open a witness.
    pub first_repeat: Option<Place>,
}

impl<'a> ProofReader<'a> {
    pub fn new(scanner: Scanner<'a>, format: ProofFormat) -> ProofReader<'a> {
        ProofReader { scanner, format, start: 0, is_deleting: false, first_repeat: None }
    }

    /// Appends steps until the batch is full, with their lines or bytes. False at the end of the
    /// proof. The steps before an error stay in the batch.
    pub fn fill(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        while !batch.is_full() {
            let has_step = match (self.is_deleting, self.format.is_binary()) {
                (true, _) => self.deletion(batch).map(|()| true),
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

    /// The largest variable of a whole proof.
    pub fn last_variable(input: Input<'a>, format: ProofFormat) -> Result<u32, Malformed> {
        let mut reader = ProofReader::new(Scanner::open(input)?, format);
        let mut batch = Batch::default();
        let mut last = 0;
        loop {
            let has_more = reader.fill(&mut batch)?;
            last = batch.lits.iter().map(|lit| lit.var().to_dimacs()).fold(last, u32::max);
            batch.clear();
            if !has_more {
                return Ok(last);
            }
        }
    }

    pub fn offset(&self) -> u64 {
        self.scanner.offset()
    }

    fn text_step(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        let id = if self.format.is_lrat() { self.scanner.next_line_number() } else { None };
        self.start = self.scanner.line;
        if let Some(id) = id {
            return self.numbered_step(batch, id).map(|()| true);
        }
        match (self.scanner.word()?, self.format.is_lrat()) {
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
            (Word::Other(word), _) => {
                let message = format!("{} does not open a step of {}", quoted(word), self.format.name());
                return Err(self.error(message));
            }
        }
        Ok(true)
    }

    /// The rest of a line of LRAT.
    fn numbered_step(&mut self, batch: &mut Batch, id: u64) -> Result<(), Malformed> {
        self.scanner.skip_blanks()?;
        if let [b'd', ..] = self.scanner.ahead(1)? {
            self.scanner.advance(1);
            return self.deletion(batch);
        }
        self.addition(batch, ClauseId(id), batch.lits.len())
    }

    fn binary_step(&mut self, batch: &mut Batch) -> Result<bool, Malformed> {
        self.start = self.scanner.offset();
        let Some(&opening) = self.scanner.ahead(1)?.first() else { return Ok(false) };
        self.scanner.advance(1);
        match opening {
            b'd' => self.deletion(batch)?,
            b'a' if self.format.is_lrat() => match self.scanner.binary_number(LAST_ID)? {
                Some((false, id @ 1..)) => self.addition(batch, ClauseId(id), batch.lits.len())?,
                Some(_) => {
                    return Err(self.error(
                        "a clause id is not positive (CaDiCaL before 1.9.0 writes such; use text)".into(),
                    ));
                }
                None => return Err(self.cut_short()),
            },
            b'a' => self.addition(batch, ClauseId::default(), batch.lits.len())?,
            _ => {
                return Err(
                    self.error(format!("a step opens with `a` or `d`, not with the byte {opening:#04x}"))
                );
            }
        }
        Ok(true)
    }

    fn addition(&mut self, batch: &mut Batch, id: ClauseId, before: usize) -> Result<(), Malformed> {
        self.literals(batch)?;
        if let [first, others @ ..] = &batch.lits[before..]
            && others.iter().fold(false, |repeats, lit| repeats | (lit == first))
        {
            self.first_repeat.get_or_insert(self.format.place(self.start));
        }
        if self.format.is_lrat() {
            self.hints(batch)?;
        }
        batch.close_addition(id);
        Ok(())
    }

    fn deletion(&mut self, batch: &mut Batch) -> Result<(), Malformed> {
        if !self.format.is_lrat() {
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
        let end = if self.format.is_binary() {
            self.scanner.binary_list(limit, may_pause, take)?
        } else {
            self.scanner.text_list(limit, may_pause, take)?
        };
        self.is_deleting = end == ListEnd::Paused;
        if end == ListEnd::CutShort { Err(self.cut_short()) } else { Ok(()) }
    }

    fn cut_short(&self) -> Malformed {
        self.error("the proof is cut short inside this step, before the empty clause".into())
    }

    fn error(&self, message: String) -> Malformed {
        Malformed::At(self.format.place(self.start), message)
    }
}
