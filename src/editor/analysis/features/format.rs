//! Formatting: one clause a line, one space between words. Comments and blank lines stay.

use crate::editor::analysis::Span;
use crate::editor::analysis::live::TextSnapshot;
use crate::formats::dimacs::grammar::{Token, TokeniserState, Weight};

impl TextSnapshot {
    /// Returns the formatted text, or `None` if the text has errors, since what it means is then unknown.
    pub fn formatted(&self) -> Option<String> {
        self.formatted_within(0..usize::MAX)
    }

    /// Formats only the lines that the span touches, with the rest of their clauses.
    pub fn formatted_within(&self, wanted: Span) -> Option<String> {
        if self.facts.is_broken || !self.facts.is_formula {
            return None;
        }
        // Joining the lines of a clause would hide where zeros are missing.
        let joins_lines = !self.facts.lacks_clauses() && self.facts.forgotten_zeros.is_empty();
        let text = self.text();
        let line_break = self.line_break();
        let mut out = String::with_capacity(text.len());
        let mut line = Vec::<String>::new();
        let end_line = |line: &mut Vec<String>, out: &mut String| {
            out.push_str(&std::mem::take(line).join(" "));
            out.push_str(line_break);
        };
        // Up to these two offsets, the text and the output correspond line by line.
        let mut settled = (0, 0);
        let mut settle = |end: usize, out: &mut String| {
            if end <= wanted.start || wanted.end < settled.0 {
                out.replace_range(settled.1.., &text[settled.0..end]);
            }
            settled = (end, out.len());
        };
        let mut is_open = false;
        let mut has_wrapped = false;
        let mut rest = "";
        for (token, span) in self.facts.format.tokens(text.as_bytes(), TokeniserState::LineStart) {
            let word = match token {
                Token::Literal(lit) | Token::OddLiteral(lit) => lit.to_string(),
                Token::Weight(Weight::Hard) => "h".into(),
                Token::Weight(Weight::Number(weight)) => weight.to_string(),
                Token::Zero => "0".into(),
                Token::Header(header) => header.to_string(),
                Token::Comment => {
                    if has_wrapped {
                        end_line(&mut line, &mut out);
                    }
                    line.push(text[span].trim_ascii_end().into());
                    is_open = false;
                    has_wrapped = false;
                    continue;
                }
                Token::LineEnd => {
                    has_wrapped = is_open && joins_lines;
                    if !has_wrapped {
                        end_line(&mut line, &mut out);
                        settle(span.end, &mut out);
                    }
                    continue;
                }
                Token::End => {
                    rest = &text[span.start..];
                    break;
                }
                Token::Flaw(_) => continue,
            };
            if !is_open && !line.is_empty() {
                end_line(&mut line, &mut out);
            }
            line.push(word);
            is_open = matches!(token, Token::Literal(_) | Token::OddLiteral(_));
            has_wrapped = false;
        }
        if !line.is_empty() {
            end_line(&mut line, &mut out);
        }
        settle(text.len() - rest.len(), &mut out);
        Some(out + rest)
    }
}
