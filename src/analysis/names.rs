//! The names that comments give to variables. The first comment for a variable counts.

use super::scan::shifted;
use super::source::unescaped;
use super::{Document, Span};
use crate::cnf::{Lit, Var};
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

impl Document {
    pub fn name(&self, var: Var) -> Option<Name> {
        let holders = self.named.range((var, Default::default())..).take_while(|(other, _)| *other == var);
        let (start, id) = holders.take(64).map(|&(_, id)| (self.chunks.start(id), id)).min()?;
        let name = self.chunks.get(id).names.iter().find(|name| name.var == var)?;
        Some(Name { span: shifted(&name.span, start), ..name.clone() })
    }

    /// `7`, or `7 (pump)`.
    pub fn label(&self, var: Var) -> String {
        self.name(var).map_or(var.to_string(), |name| format!("{var} ({})", name.shown()))
    }

    /// A clause in words, such as `not pump or 9`, if any of its variables has a name.
    pub fn spelled(&self, lits: &[Lit]) -> Option<String> {
        let names: Vec<Option<Name>> = lits.iter().map(|lit| self.name(lit.var())).collect();
        let words = lits.iter().zip(&names).map(|(lit, name)| {
            let name = name.as_ref().map_or(lit.var().to_string(), Name::shown);
            if lit.is_positive() { name } else { format!("not {name}") }
        });
        names.iter().any(Option::is_some).then(|| words.collect::<Vec<_>>().join(" or "))
    }

    /// The variables whose name holds `part`, in any letter case.
    pub fn names_like(&self, part: &str) -> impl Iterator<Item = Name> {
        let part = part.to_lowercase();
        let mut previous = None;
        let matches = move |name: &Name| name.text.to_lowercase().contains(&part);
        let vars =
            self.named.iter().map(|&(var, _)| var).filter(move |&var| previous.replace(var) != Some(var));
        vars.filter_map(|var| self.name(var)).filter(matches)
    }
}
