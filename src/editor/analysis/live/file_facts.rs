//! The facts about the file as a whole: whether its header agrees with its clauses, and whether it is a
//! formula.

use super::items::{Item, for_each_item, literals, shifted};
use super::{Document, unescaped};
use crate::editor::analysis::Span;
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::counts::{ClauseCounts, Mismatch};
use crate::formats::dimacs::foreign;
use crate::formats::dimacs::grammar::{Format, Header, TokeniserState};

/// The number of leading bytes that are examined to see whether a file is of another kind.
const OPENING: usize = 1024;

/// The codes of the errors that make the analysis leave some of the text out.
pub const ERRORS: [Code; 3] = [Code::Syntax, Code::OtherFormat, Code::TooLarge];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileFacts {
    pub format: Format,
    pub header: Option<Header>,
    /// The place of the findings about the whole file: the header, or else the start of the first clause.
    pub anchor: Span,
    /// The places where the header is repeated before any clause.
    pub repeats: Vec<Span>,
    pub mismatch: Option<Mismatch>,
    /// The last literals of the lines that lack their 0, in a file that otherwise has one clause a line.
    pub forgotten_zeros: Vec<Span>,
    /// Whether the text ends inside a clause.
    pub lacks_last_zero: bool,
    /// The number of clauses, not counting a stray 0.
    pub clauses: u64,
    pub max_var: u32,
    /// Whether some of the text is left out for its errors, so that a verdict on the rest is none on the
    /// file.
    pub is_broken: bool,
    /// Whether the text is a formula at all. It is not if it is in another format, or has no header and no
    /// clause.
    pub is_formula: bool,
}

impl FileFacts {
    pub fn variables(&self) -> u32 {
        self.header.map_or(0, |header| header.variables).max(self.max_var)
    }

    /// Whether there are fewer clauses than the header declares.
    pub fn lacks_clauses(&self) -> bool {
        self.mismatch == Some(Mismatch::Missing)
    }

    /// Whether clauses or literals may have been lost at the end.
    pub fn may_be_cut(&self) -> bool {
        self.lacks_last_zero || self.lacks_clauses()
    }

    /// Returns the header that declares these counts, and keeps any third number of the present one.
    pub fn header_with(&self, variables: u32, clauses: u64) -> String {
        Header { variables, clauses, ..self.header.unwrap_or_default() }.to_string()
    }

    /// Whether a lone 0 is taken as a typing mistake, and not as the empty clause.
    pub fn zeros_are_slips(&self) -> bool {
        matches!(self.mismatch, Some(Mismatch::StrayZero | Mismatch::DoubledZero))
    }
}

impl Document {
    pub fn facts(&self) -> FileFacts {
        let total = self.chunks.total();
        let opening = self.collect(
            |summary| summary.headers + summary.clauses > 0,
            total.headers.max(1) as usize,
            |text, item, offset| match item {
                Item::Header(header, span) => Some((Some(header), shifted(&span, offset))),
                Item::Clause(clause) => {
                    let first = literals(&text[clause.span.clone()], TokeniserState::InLine).next();
                    Some((
                        None,
                        shifted(
                            &first.map_or(0..clause.span.len().min(1), |(_, span)| span),
                            offset + clause.span.start,
                        ),
                    ))
                }
                _ => None,
            },
        );
        let mut opening = opening.into_iter();
        let (header, anchor) = opening.next().unwrap_or((None, 0..0));
        let repeats = opening.take_while(|(next, _)| header.is_some() && *next == header);
        let repeats: Vec<Span> = repeats.map(|(_, span)| span).collect();
        let mismatch = header.and_then(|header| self.counts(header).mismatch());
        let is_foreign = header.is_none() && (total.count(Code::OtherFormat) > 0 || self.foreign().is_some());
        FileFacts {
            format: self.format,
            header,
            anchor,
            mismatch,
            forgotten_zeros: self.forgotten_zeros(),
            lacks_last_zero: total.count(Code::MissingTerminator) > 0,
            clauses: u64::from(total.clauses) - u64::from(mismatch == Some(Mismatch::StrayZero)),
            max_var: total.max_var,
            is_broken: ERRORS.iter().any(|&code| total.count(code) > 0)
                || total.headers as usize > usize::from(header.is_some()) + repeats.len()
                || mismatch == Some(Mismatch::DoubledZero),
            is_formula: !is_foreign && (header.is_some() || total.clauses > 0),
            repeats,
        }
    }

    pub(super) fn foreign(&self) -> Option<Problem> {
        foreign::whole_file(&unescaped(&self.rope.bytes().take(OPENING).collect::<Vec<u8>>()))
    }

    pub(super) fn counts(&self, header: Header) -> ClauseCounts {
        let total = self.chunks.total();
        let found = u64::from(total.clauses);
        let empty = total.count(Code::EmptyClause) as u64;
        let may_have_stray_zero = empty == 1 && found.checked_sub(1) == Some(header.clauses);
        let last_is_empty = may_have_stray_zero && self.is_last_clause_empty();
        ClauseCounts { declared: header.clauses, found, empty, last_is_empty }
    }

    fn is_last_clause_empty(&self) -> bool {
        let Some((span, chunk)) = self.chunks.last(|summary| summary.clauses > 0) else { return false };
        let mut is_empty = false;
        for_each_item(self.format, self.text(span).as_bytes(), chunk.place, |item| {
            if let Item::Clause(clause) = item {
                is_empty = clause.is_empty();
            }
        });
        is_empty
    }
}
