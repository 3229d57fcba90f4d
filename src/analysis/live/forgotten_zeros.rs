//! Telling a line whose 0 was forgotten from a clause that is wrapped on purpose.

use super::Document;
use super::items::{Item, shifted};
use crate::analysis::Span;
use crate::dimacs::grammar::{Place, Token, Tokens};

/// A file wraps its clauses if, after the first, more than one line in so many clauses is open,
const CLAUSES_PER_SLIP: usize = 8;
/// or if more lines than this are.
const MOST_SLIPS: usize = 50;
/// Programs wrap a line when it has this many columns, or literals, or more.
const NARROWEST_WRAP: usize = 60;
const FEWEST_WRAPPED: usize = 10;
/// Lines whose widths differ by no more than one part in so many are alike.
const PARTS_OF_WIDTH: usize = 4;
/// Only so much of a line is looked at, and so many comments and blank lines are passed.
const MOST_BYTES: usize = 4096;
const MOST_PASSED: usize = 100;

struct Line {
    indent: usize,
    width: usize,
    literals: usize,
    zeros: usize,
}

impl Document {
    /// The last literal of each open line, if the file otherwise has one clause a line.
    pub(super) fn forgotten_zeros(&self) -> Vec<Span> {
        let total = self.chunks.total();
        let (open, clauses) = (total.unclosed_lines as usize, total.clauses as usize);
        let most = (1 + clauses / CLAUSES_PER_SLIP).min(MOST_SLIPS);
        // One more may be the last line, which has a finding of its own.
        if open == 0 || clauses < 2 || open > most + 1 {
            return Vec::new();
        }
        let mut forgotten = Vec::new();
        for span in self.open_lines(open) {
            let number = self.rope.byte_to_line(span.start);
            let Some(next) = self.first_with_numbers(number + 1..self.rope.len_lines()) else { continue };
            if is_wrapped(self.first_with_numbers((0..number).rev()), &self.line(number), &next) {
                return Vec::new();
            }
            forgotten.push(span);
        }
        if forgotten.len() > most { Vec::new() } else { forgotten }
    }

    /// The last literals of the first lines that end inside a clause.
    pub(super) fn open_lines(&self, limit: usize) -> Vec<Span> {
        let pick = |_: &[u8], item: Item<'_>, offset: usize| match item {
            Item::Unclosed(span) => Some(shifted(&span, offset)),
            _ => None,
        };
        self.collect(|summary| summary.unclosed_lines > 0, limit, pick)
    }

    fn first_with_numbers(&self, numbers: impl Iterator<Item = usize>) -> Option<Line> {
        numbers.take(MOST_PASSED).map(|number| self.line(number)).find(|line| line.literals + line.zeros > 0)
    }

    fn line(&self, number: usize) -> Line {
        let text: Vec<u8> = self.rope.line(number).bytes().take(MOST_BYTES).collect();
        let mut line =
            Line { indent: text.len() - text.trim_ascii_start().len(), width: 0, literals: 0, zeros: 0 };
        for (token, span) in Tokens::new(&text, Place::LineStart) {
            match token {
                Token::Literal(_) | Token::OddLiteral(_) => line.literals += 1,
                Token::Zero => line.zeros += 1,
                _ => continue,
            }
            line.width = span.end;
        }
        line
    }
}

fn is_wrapped(previous: Option<Line>, open: &Line, next: &Line) -> bool {
    // Files that leave room for the minus indent their other lines by one.
    let is_continued = next.literals == 0 || next.indent > open.indent + 1;
    let shares_lines = open.zeros > 0 || next.zeros > 1;
    let is_whole_and_alike =
        |line: &Line| line.zeros == 1 && line.width.abs_diff(open.width) <= open.width / PARTS_OF_WIDTH;
    let is_full = (open.width >= NARROWEST_WRAP || open.literals >= FEWEST_WRAPPED)
        && !(is_whole_and_alike(next) && previous.as_ref().is_none_or(is_whole_and_alike));
    is_continued || shares_lines || is_full
}
