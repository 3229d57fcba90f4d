//! The tokeniser of certificates. It reads the words and numbers of text or binary input in constant memory.

use std::fmt;
use std::io::{self, Read};

use crate::base::decimal::leading_word;
use crate::base::files::{self, Input, read_fully};
use crate::base::stop::Stop;
use crate::base::text::quoted;

const BUFFER: usize = 256 << 10;
/// No number or keyword is longer than this.
pub const LONGEST_WORD: usize = 32;
/// A line of a log is held whole. This limit leaves room for a model of 25 million variables on one line.
const LONGEST_LINE_MIB: usize = 256;
/// The number of leading bytes that are examined to tell UTF-16 from a binary proof.
const OPENING: usize = 16;
/// The bytes with which dsr-trim opens binary steps, in place of `a` and `d`.
pub const DSR_ADD: u8 = 1;
pub const DSR_DELETE: u8 = 2;
pub const LSR_ADD: u8 = 3;
pub const LSR_DELETE: u8 = 4;

/// A place in a certificate, after unpacking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A line, counted from 1.
    Line(u64),
    /// A byte offset, counted from 0.
    Byte(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Line(line) => write!(f, "line {line}"),
            Place::Byte(offset) => write!(f, "byte {offset}"),
        }
    }
}

/// Why a certificate cannot be read.
#[derive(Debug)]
pub enum Malformed {
    Io(io::Error),
    At(Place, String),
}

impl From<io::Error> for Malformed {
    fn from(error: io::Error) -> Malformed {
        Malformed::Io(error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word<'a> {
    Number(i64),
    Other(&'a [u8]),
    LineEnd,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListEnd {
    Closed,
    CutShort,
    Paused,
}

pub struct Scanner<'a> {
    input: Input<'a>,
    buffer: Vec<u8>,
    at: usize,
    is_drained: bool,
    /// The number of bytes of the input that came before the buffer.
    passed: u64,
    pub(super) line: u64,
    /// The stop is checked at each refill, since reading may go on for long without yielding a step.
    pub stop: Stop,
}

impl<'a> Scanner<'a> {
    /// Undoes compression, and decodes UTF-16 unless the input may be a binary proof.
    pub fn open(input: Input<'a>) -> io::Result<Scanner<'a>> {
        let (start, input) = files::peek(files::unpacked(input)?, OPENING)?;
        Ok(Scanner::new(if may_be_binary(&start) { input } else { files::decoded(input)? }))
    }

    pub fn new(input: Input<'a>) -> Scanner<'a> {
        Scanner { input, buffer: Vec::new(), at: 0, is_drained: false, passed: 0, line: 1, stop: Stop::new() }
    }

    pub(super) fn offset(&self) -> u64 {
        self.passed + self.at as u64
    }

    /// The line that is being read.
    pub fn place(&self) -> Place {
        Place::Line(self.line)
    }

    /// Returns the unread bytes in the buffer, which are at least `count` unless the input ends first.
    #[inline]
    pub fn ahead(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.buffer.len() - self.at < count && !self.is_drained {
            self.refill(count.max(BUFFER))?;
        }
        Ok(&self.buffer[self.at..])
    }

    #[cold]
    fn refill(&mut self, size: usize) -> io::Result<()> {
        self.stop.check()?;
        let kept = self.buffer.len() - self.at;
        self.buffer.copy_within(self.at.., 0);
        self.passed += std::mem::take(&mut self.at) as u64;
        self.buffer.resize(size, 0);
        let read = read_fully(&mut self.input, &mut self.buffer[kept..]);
        self.buffer.truncate(kept + *read.as_ref().unwrap_or(&0));
        self.is_drained = self.buffer.len() < size;
        read?;
        Ok(())
    }

    #[inline]
    pub(super) fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// Gives `read` the text before the next `end`, as a scanner of its own, and then moves on to that byte.
    pub(super) fn section<T>(&mut self, end: u8, read: impl FnOnce(Scanner<'_>) -> T) -> io::Result<T> {
        let (line, stop) = (self.line, self.stop.clone());
        let result = read(Scanner { line, stop, ..Scanner::new(Box::new(Section { scanner: self, end })) });
        io::copy(&mut Section { scanner: self, end }, &mut io::sink())?;
        Ok(result)
    }

    /// Returns the unread part of the input.
    pub fn rest(mut self) -> impl Read + 'a {
        self.buffer.drain(..self.at);
        io::Cursor::new(self.buffer).chain(if self.is_drained { Box::new(io::empty()) } else { self.input })
    }

    #[inline]
    pub(super) fn skip_blanks(&mut self) -> io::Result<()> {
        while let [b' ' | b'\t' | 0x1a, ..] = self.ahead(1)? {
            self.at += 1;
        }
        Ok(())
    }

    /// Moves to the line's end, but not past it.
    pub fn skip_line(&mut self) -> io::Result<()> {
        loop {
            let text = self.ahead(1)?;
            let end = memchr::memchr2(b'\n', b'\r', text);
            let length = text.len();
            self.at += end.unwrap_or(length);
            if end.is_some() || length == 0 {
                return Ok(());
            }
        }
    }

    /// Moves past the comments and the headings that may open a certificate.
    pub fn skip_preamble(&mut self) -> io::Result<()> {
        loop {
            self.skip_blanks()?;
            match self.ahead(OPENING)? {
                [b'c', b' ' | b'\t' | b'\r' | b'\n', ..] | [b'\r' | b'\n', ..] => drop(self.word()?),
                // Glucose and PicoSAT open their proofs with these headings.
                text if text.starts_with(b"o proof") || text.starts_with(b"%RUP") => self.skip_line()?,
                _ => return Ok(()),
            }
        }
    }

    /// Replaces `text` with the next line, and returns its number, or `None` at the end of the input.
    pub fn read_line(&mut self, text: &mut Vec<u8>) -> io::Result<Option<u64>> {
        let line = self.line;
        text.clear();
        loop {
            let ahead = self.ahead(1)?;
            if ahead.is_empty() {
                return Ok((!text.is_empty()).then_some(line));
            }
            let end = memchr::memchr2(b'\n', b'\r', ahead);
            let length = end.unwrap_or(ahead.len());
            if text.len() + length > LONGEST_LINE_MIB << 20 {
                return Err(files::beyond_limit(&format!(
                    "{LONGEST_LINE_MIB} MiB for a line, in line {line}"
                )));
            }
            // Growing by powers of two ends at the limit, and not at twice that.
            text.reserve_exact((text.len() + length).next_power_of_two() - text.len());
            text.extend_from_slice(&ahead[..length]);
            self.at += length;
            if end.is_some() {
                return self.word().map(|_| Some(line));
            }
        }
    }

    /// Reads the next word of a text, skipping comments.
    #[inline]
    pub fn word(&mut self) -> io::Result<Word<'_>> {
        self.skip_blanks()?;
        if let [b'c', ..] = self.ahead(LONGEST_WORD)? {
            self.skip_line()?;
            self.ahead(LONGEST_WORD)?;
        }
        let text = &self.buffer[self.at..];
        let (word, length) = match text {
            [] => (Word::End, 0),
            [b'\r', b'\n', ..] => (Word::LineEnd, 2),
            [b'\r' | b'\n', ..] => (Word::LineEnd, 1),
            [b'0', b' ' | b'\n', ..] => (Word::Number(0), 1),
            _ => {
                let ends = |byte: &&u8| !matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | 0x1a);
                let word = &text[..text.iter().take(LONGEST_WORD).take_while(ends).count()];
                (number(word).map_or(Word::Other(word), Word::Number), word.len())
            }
        };
        self.line += u64::from(word == Word::LineEnd);
        self.at += length;
        Ok(word)
    }

    /// Moves past a line's end and the number that opens the next, if they have their usual form.
    #[inline]
    pub(super) fn next_line_number(&mut self) -> Option<u64> {
        let ahead = self.buffer[self.at..].strip_prefix(b"\n")?.first_chunk()?;
        let (false, number @ 1.., length) = leading_word(ahead) else { return None };
        self.line += 1;
        self.at += length + 2;
        Some(number.into())
    }

    /// Gives `take` the sign and magnitude of each number of a text, up to a 0. If `may_pause` is set, it
    /// returns early once the buffer has been refilled.
    #[inline]
    pub fn text_list(
        &mut self,
        limit: u64,
        may_pause: bool,
        mut take: impl FnMut(bool, u64),
    ) -> Result<ListEnd, Malformed> {
        let start = self.passed;
        loop {
            if may_pause && self.passed > start {
                return Ok(ListEnd::Paused);
            }
            self.skip_blanks()?;
            let text = &self.buffer[..];
            let mut at = self.at;
            while let Some(ahead) = text.get(at..).and_then(<[u8]>::first_chunk::<10>) {
                let (negative, number @ 1.., length) = leading_word(ahead) else { break };
                take(negative, number.into());
                at += length + 1;
            }
            if let Some([b'0', b' ' | b'\n', ..]) = text.get(at..) {
                self.at = at + 1;
                return Ok(ListEnd::Closed);
            }
            self.at = at;
            let problem = match self.word()? {
                Word::Number(0) => return Ok(ListEnd::Closed),
                Word::End => return Ok(ListEnd::CutShort),
                Word::LineEnd => continue,
                Word::Number(number) if number.unsigned_abs() <= limit => {
                    take(number < 0, number.unsigned_abs());
                    continue;
                }
                Word::Number(number) => format!("{number} is beyond the limit of {limit}"),
                Word::Other(word) => format!("expected a number, found {}", quoted(word)),
            };
            return Err(Malformed::At(Place::Line(self.line), problem));
        }
    }

    /// Reads the sign and magnitude of a number of a binary proof, or returns `None` if the input ends first.
    #[inline]
    pub(super) fn binary_number(&mut self, limit: u64) -> Result<Option<(bool, u64)>, Malformed> {
        let place = Place::Byte(self.offset());
        let bytes = self.ahead(10)?;
        let mut code = 0u128;
        for (index, &byte) in bytes.iter().take(10).enumerate() {
            code |= u128::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 && code != 1 && code >> 1 <= limit.into() {
                self.at += index + 1;
                return Ok(Some((code & 1 == 1, (code >> 1) as u64)));
            }
            if byte < 0x80 || index == 9 {
                return Err(Malformed::At(place, format!("a number is minus zero, or beyond {limit}")));
            }
        }
        Ok(None)
    }

    /// Moves past the first byte that `ends` accepts. Returns false if the input ends first.
    pub(super) fn skip_through(&mut self, ends: impl Fn(u8) -> bool) -> io::Result<bool> {
        loop {
            let bytes = self.ahead(1)?;
            let (length, end) = (bytes.len(), bytes.iter().position(|&byte| ends(byte)));
            self.at += end.map_or(length, |end| end + 1);
            if end.is_some() || length == 0 {
                return Ok(end.is_some());
            }
        }
    }

    /// Does for a binary proof what [`Scanner::text_list`] does for a text.
    #[inline]
    pub(super) fn binary_list(
        &mut self,
        limit: u64,
        may_pause: bool,
        mut take: impl FnMut(bool, u64),
    ) -> Result<ListEnd, Malformed> {
        let start = self.passed;
        loop {
            if may_pause && self.passed > start {
                return Ok(ListEnd::Paused);
            }
            let bytes = &self.buffer[..];
            let mut at = self.at;
            // This loop decodes a number of up to four bytes without a branch on its length.
            while let Some(&ahead) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
                let word = u32::from_le_bytes(ahead);
                let ends = !word & 0x8080_8080;
                let word = word & (ends ^ ends.wrapping_sub(1));
                let code = word & 0x7f | word >> 1 & 0x3f80 | word >> 2 & 0x1f_c000 | word >> 3 & 0xfe0_0000;
                if ends == 0 || code < 2 {
                    break;
                }
                take(code & 1 == 1, (code >> 1).into());
                at += ends.trailing_zeros() as usize / 8 + 1;
            }
            self.at = at;
            if bytes.get(at) == Some(&0) {
                self.at += 1;
                return Ok(ListEnd::Closed);
            }
            match self.binary_number(limit)? {
                Some((_, 0)) => return Ok(ListEnd::Closed),
                Some((negative, magnitude)) => take(negative, magnitude),
                None => return Ok(ListEnd::CutShort),
            }
        }
    }
}

struct Section<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    end: u8,
}

impl Read for Section<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ahead = self.scanner.ahead(1)?;
        let ahead = &ahead[..ahead.len().min(buffer.len())];
        let length = memchr::memchr(self.end, ahead).unwrap_or(ahead.len());
        buffer[..length].copy_from_slice(&ahead[..length]);
        self.scanner.line += memchr::memchr_iter(b'\n', &buffer[..length]).count() as u64;
        self.scanner.advance(length);
        Ok(length)
    }
}

/// Whether a binary proof may start with this byte.
fn opens_binary(byte: u8) -> bool {
    matches!(byte, b'a' | b'd' | b'o' | DSR_ADD..=LSR_DELETE)
}

/// Whether the input may be a binary proof, and not UTF-16 text. Such text can open with the same byte, but
/// has a zero in every other byte. A binary proof with those zeros would hold nothing but empty steps.
fn may_be_binary(start: &[u8]) -> bool {
    let opens_step = |pair: &[u8]| opens_binary(pair[0]);
    let is_utf16 = start.chunks_exact(2).all(|pair| pair[1] == 0) && !start.chunks(2).all(opens_step);
    start.first().is_some_and(|&first| opens_binary(first)) && !is_utf16
}

#[inline]
pub fn number(word: &[u8]) -> Option<i64> {
    let digits = word.strip_prefix(b"-").or(word.strip_prefix(b"+")).unwrap_or(word);
    // A word that was cut at the longest length must not pass for two numbers.
    if digits.is_empty() || word.len() >= LONGEST_WORD {
        return None;
    }
    let next = |sum: i64, &byte: &u8| sum.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into());
    digits.iter().try_fold(0, next).map(|magnitude| if word[0] == b'-' { -magnitude } else { magnitude })
}
