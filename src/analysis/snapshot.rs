//! A document at one moment, for work on other threads. Taking one copies no text.

use ropey::Rope;

use super::outline::Outline;
use super::scan::{Item, literals, scan, shifted};
use super::{Document, Span};
use crate::cnf::{Lit, Var};
use crate::dimacs::grammar::Place;

#[derive(Clone)]
pub struct Snapshot {
    pub(super) rope: Rope,
    pub outline: Outline,
    /// The sliding tiers have a contradictory run.
    pub(super) has_conflict: bool,
}

impl Document {
    pub fn snapshot(&self) -> Snapshot {
        let has_conflict = self.windows.products.contradictory_runs().next().is_some();
        Snapshot { rope: self.rope.clone(), outline: self.outline(), has_conflict }
    }
}

impl Snapshot {
    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// The line break that the text uses first.
    pub(super) fn line_break(&self) -> &'static str {
        let end = self.rope.line_to_byte(1);
        match [2, 1].map(|back| self.rope.get_byte(end.wrapping_sub(back))) {
            [Some(b'\r'), Some(b'\n')] => "\r\n",
            [_, Some(b'\r')] => "\r",
            _ => "\n",
        }
    }

    /// Every literal of the variable.
    pub fn occurrences(&self, var: Var) -> Vec<(Lit, Span)> {
        occurrences(self.text().as_bytes(), Place::LineStart, 0, var)
    }
}

pub fn occurrences(text: &[u8], place: Place, offset: usize, var: Var) -> Vec<(Lit, Span)> {
    let mut found = Vec::new();
    scan(text, place, |item| {
        if let Item::Clause(clause) = item
            && clause.lits.iter().any(|lit| lit.var() == var)
        {
            let own = literals(&text[clause.span.clone()], Place::InLine).filter(|(lit, _)| lit.var() == var);
            found.extend(own.map(|(lit, span)| (lit, shifted(&span, offset + clause.span.start))));
        }
    });
    found
}
