//! The streaming DIMACS reader, which turns tokens into clauses. It allocates nothing by the header's counts.
//!
//! [`Remarks`] observes the reading. It can warn, refuse the file, or ask to see tokens one by one, but it
//! cannot change a clause.

use tierce_checker::{Formula, MAX_LITERALS, SoftClauses};

use super::arena::ClauseArena;
use super::error::ReadError;
use super::fast_path::{self, PlainPrefix};
use super::flaw::Flaw;
use super::grammar::{Format, Header, Token, TokeniserState, Tokens};
use super::mismatch::Mismatch;
use super::pieces::{PieceEnd, Pieces};
use super::read_ahead;
use super::remarks::{FastPathLimits, Remarks};
use crate::base::files::Input;

/// The clauses that must hold, and in WCNF the soft ones.
type Clauses = (Formula, Option<SoftClauses>);

pub fn read(input: Input<'_>, piece_size: usize, remarks: &mut Remarks<'_>) -> Result<Clauses, ReadError> {
    let file = remarks.file;
    let unreadable = |error| ReadError::unreadable(file, &error);
    let mut pieces = Pieces::open(input, piece_size, &remarks.options.stop).map_err(unreadable)?;
    let (text, cut) = pieces.next().map_err(unreadable)?;
    remarks.see_opening(text)?;
    let mut reader = DimacsReader {
        arena: ClauseArena::new(),
        format: None,
        header: None,
        place: TokeniserState::LineStart,
        remarks,
    };
    reader.read_piece(text, cut, &PlainPrefix::default())?;
    if cut != PieceEnd::EndOfInput {
        read_ahead::for_each_piece(pieces, unreadable, |text, cut, prefix| {
            reader.read_piece(text, cut, prefix)
        })?;
    }
    reader.finish()
}

struct DimacsReader<'r, 'a> {
    arena: ClauseArena,
    /// The format, once a header or a clause has shown it.
    format: Option<Format>,
    header: Option<Header>,
    /// The state of the tokeniser at the end of the last piece.
    place: TokeniserState,
    remarks: &'r mut Remarks<'a>,
}

impl DimacsReader<'_, '_> {
    fn read_piece(&mut self, text: &[u8], cut: PieceEnd, prefix: &PlainPrefix) -> Result<(), ReadError> {
        if self.arena.lits.len().max(self.arena.bounds.len()) + text.len() > MAX_LITERALS {
            return Err(self.remarks.too_many_literals());
        }
        if self.format.is_none() {
            self.format = self.remarks.format_shown_by(text, self.place)?;
        }
        let mut tokens = self.format.unwrap_or_default().tokens(text, self.place);
        self.remarks.enter_piece(text, self.place);
        self.take_prefix(prefix, &mut tokens);
        loop {
            self.take_plain_clauses(&mut tokens);
            let Some((token, span)) = tokens.next() else { break };
            self.remarks.see(token, text, span.clone(), &self.arena);
            if let Err(flaw) = self.take(token) {
                return Err(self.remarks.refusal(flaw, text, span));
            }
            if let Token::Weight(_) = token {
                self.take_weighted_clause(&mut tokens);
            }
        }
        self.place = tokens.place;
        if cut == PieceEnd::InWord
            && !matches!(self.place, TokeniserState::InComment | TokeniserState::AfterEnd)
        {
            return Err(self.remarks.word_too_long(text));
        }
        self.remarks.leave_piece(text, &self.arena);
        Ok(())
    }

    fn take(&mut self, token: Token) -> Result<(), Flaw> {
        match token {
            Token::Literal(lit) | Token::OddLiteral(lit) => self.arena.push(lit),
            Token::Weight(weight) => self.arena.weights.push(weight),
            Token::Zero => self.arena.close_clause(),
            Token::Header(header) => {
                if self.arena.has_begun() || self.header.is_some_and(|first| first != header) {
                    return Err(Flaw::LateHeader);
                }
                self.header = Some(header);
            }
            Token::LineEnd | Token::Comment | Token::End => {}
            Token::Flaw(Flaw::Comma | Flaw::OddSpace | Flaw::AfterEnd) => {}
            Token::Flaw(flaw) => return Err(flaw),
        }
        Ok(())
    }

    /// Returns how much the fast path may take from here, or `None` if it may take nothing.
    fn fast_path_limits(&self, place: TokeniserState) -> Option<FastPathLimits> {
        let is_between_clauses =
            matches!(place, TokeniserState::LineStart | TokeniserState::InLine) && !self.arena.is_in_clause();
        let is_plain = is_between_clauses && self.format == Some(Format::Cnf);
        if is_plain { self.remarks.fast_path_limits(&self.arena) } else { None }
    }

    /// Takes the clause after a weight, if the fast path reads it to the end of its line.
    fn take_weighted_clause(&mut self, tokens: &mut Tokens<'_>) {
        let limits = self.remarks.fast_path_limits(&self.arena).filter(|limits| limits.clauses > 0);
        let Some(limits) = limits.filter(|_| tokens.text.get(tokens.at) == Some(&b' ')) else { return };
        let start = self.arena.lits.len();
        match fast_path::clause(tokens.text, tokens.at + 1, &mut self.arena.lits) {
            Some(taken) if taken.place == TokeniserState::LineStart && taken.max_var <= limits.variables => {
                self.arena.max_var = self.arena.max_var.max(taken.max_var);
                self.arena.close_clause();
                self.remarks.pass_lines(1);
                (tokens.at, tokens.place) = (taken.next, taken.place);
            }
            _ => self.arena.lits.truncate(start),
        }
    }

    /// Takes at once the leading clauses of a piece, which another thread has scanned.
    fn take_prefix(&mut self, prefix: &PlainPrefix, tokens: &mut Tokens<'_>) {
        let (Some(taken), Some(limits)) = (&prefix.taken, self.fast_path_limits(tokens.place)) else {
            return;
        };
        if taken.max_var > limits.variables || prefix.ends.len() as u64 > limits.clauses {
            return;
        }
        let start = self.arena.lits.len() as u32;
        self.arena.lits.extend_from_slice(&prefix.lits);
        self.arena.bounds.extend(prefix.ends.iter().map(|end| start + end));
        self.arena.max_var = self.arena.max_var.max(taken.max_var);
        self.remarks.pass_lines(prefix.lines);
        tokens.at = taken.next;
        tokens.place = taken.place;
    }

    fn take_plain_clauses(&mut self, tokens: &mut Tokens<'_>) {
        let Some(mut limits) = self.fast_path_limits(tokens.place) else { return };
        // Locals stay in registers; fields would be stored on every round.
        let mut lits = std::mem::take(&mut self.arena.lits);
        let mut at = tokens.at;
        let mut place = tokens.place;
        let mut lines = 0;
        while limits.clauses > 0 {
            let start = lits.len();
            let Some(taken) = fast_path::clause(tokens.text, at, &mut lits) else { break };
            if taken.max_var > limits.variables {
                lits.truncate(start);
                break;
            }
            self.arena.max_var = self.arena.max_var.max(taken.max_var);
            self.arena.bounds.push(lits.len() as u32);
            lines += u64::from(taken.place == TokeniserState::LineStart);
            at = taken.next;
            place = taken.place;
            limits.clauses -= 1;
        }
        self.arena.lits = lits;
        self.remarks.pass_lines(lines);
        tokens.at = at;
        tokens.place = place;
    }

    fn finish(mut self) -> Result<Clauses, ReadError> {
        if self.format.unwrap_or_else(|| self.remarks.presumed_format()) == Format::Wcnf {
            self.remarks.see_end_of_wcnf(&self.arena)?;
            let (hard, soft) = self.arena.parted(self.header);
            return Ok((hard, Some(soft)));
        }
        let lacks_last_zero = self.arena.is_in_clause();
        if lacks_last_zero {
            self.arena.close_clause();
        }
        self.remarks.see_end(&self.arena, lacks_last_zero)?;
        let mismatch = self.header.and_then(|header| self.arena.counts(header).mismatch());
        if mismatch == Some(Mismatch::StrayZero) {
            self.arena.bounds.pop();
        }
        let mut formula = Formula::from_arena(self.arena.lits, self.arena.bounds, self.arena.max_var);
        formula.declare_count(self.header.map_or(0, |header| header.variables));
        Ok((formula, None))
    }
}
