//! Finding the tokens at or near an offset, for highlights and semantic colours.

use tierce_checker::{Lit, Var};

use super::mentions::references;
use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Document, shifted};
use crate::formats::dimacs::comment;
use crate::formats::dimacs::grammar::Token;

/// Highlights are looked for this many bytes each way, which is more than any screen shows.
const NEARBY: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenRole {
    Comment,
    Header,
    Positive,
    Negative,
    Terminator,
}

impl Document {
    /// Returns the tokens that touch the span.
    pub(super) fn tokens(&self, span: Span) -> Vec<(Token, Span)> {
        let (first, chunk) = self.chunks.at(span.start);
        let text = self.text(first.start..self.chunks.at(span.end).0.end);
        let tokens = self
            .format
            .tokens(text.as_bytes(), chunk.place)
            .map(|(token, at)| (token, shifted(&at, first.start)));
        tokens.skip_while(|(_, at)| at.end < span.start).take_while(|(_, at)| at.start <= span.end).collect()
    }

    /// Returns the variable of the literal, in a clause or a comment, or of the naming comment at the offset.
    pub fn variable_at(&self, offset: usize) -> Option<(Var, Span)> {
        self.tokens(offset..offset).into_iter().find_map(|(token, span)| match token {
            Token::Literal(lit) | Token::OddLiteral(lit) => Some((lit.var(), span)),
            Token::Comment => {
                let is_here = |(_, at): &(Lit, Span)| (at.start..=at.end).contains(&offset);
                if let Some((lit, at)) = self.mentions_in(&span).into_iter().find(is_here) {
                    return Some((lit.var(), at));
                }
                let namings = comment::namings(self.text(span.clone()).as_bytes());
                let here = namings.iter().rfind(|naming| span.start + naming.digits.start <= offset);
                let var = here.or(namings.first())?.var;
                self.name(var).map(|_| (var, span))
            }
            _ => None,
        })
    }

    pub fn occurrences_near(&self, offset: usize, var: Var) -> Vec<(Lit, Span)> {
        let (first, chunk) = self.chunks.at(offset.saturating_sub(NEARBY));
        let text = self.text(first.start..self.chunks.at(offset + NEARBY).0.end);
        let found = references(self.format, &text, chunk.place, var, self, self.facts().variables());
        found.into_iter().map(|(lit, span)| (lit, shifted(&span, first.start))).collect()
    }

    pub fn roles(&self, span: Span) -> impl Iterator<Item = (TokenRole, Span)> + use<> {
        self.tokens(span).into_iter().filter_map(|(token, span)| {
            let role = match token {
                Token::Comment => TokenRole::Comment,
                Token::Header(_) | Token::Weight(_) | Token::End => TokenRole::Header,
                Token::Literal(lit) if lit.is_positive() => TokenRole::Positive,
                Token::Literal(_) | Token::OddLiteral(_) => TokenRole::Negative,
                Token::Zero => TokenRole::Terminator,
                Token::LineEnd | Token::Flaw(_) => return None,
            };
            Some((role, span))
        })
    }
}
