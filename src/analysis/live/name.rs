//! A name that a comment gives to a variable.

use super::items::shifted;
use super::storage::unescaped;
use crate::analysis::Span;
use crate::cnf::Var;
use crate::dimacs::comment;
use crate::text::printable;

/// Longer names are cut where they are shown.
const LONGEST: usize = 60;

#[derive(Clone, Debug)]
pub struct Name {
    pub var: Var,
    /// Where the name stands.
    pub span: Span,
    pub text: String,
}

impl Name {
    pub fn of_comment(text: &[u8], comment: Span) -> Option<Name> {
        let (var, span) = comment::variable_name(&text[comment.clone()])?;
        let span = shifted(&span, comment.start);
        Some(Name { var, text: comment::decode(&unescaped(&text[span.clone()])), span })
    }

    /// The name on one line, safe for a terminal.
    pub fn shown(&self) -> String {
        match self.text.char_indices().nth(LONGEST) {
            Some((end, _)) => printable(&self.text[..end]) + "...",
            None => printable(&self.text),
        }
    }
}
