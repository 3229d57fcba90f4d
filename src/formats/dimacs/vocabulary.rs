//! Wording variables, literals and clauses for messages, with the names that the file's author gave them.

use tierce_checker::{Lit, Var};

use super::comment::NOT;
use crate::base::text::printable;

/// Longer names are cut where they are shown.
const LONGEST_NAME: usize = 60;
/// A shortened clause shows this many literals.
const MOST_BRIEF: usize = 9;

/// Returns a name cut to length, on one line, and safe for a terminal.
pub fn shown(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => printable(&name[..end]) + "...",
        None => printable(name),
    }
}

/// A source of variables' names, with the ways in which messages use them.
pub trait Vocabulary {
    /// Returns the variable's name, after passing it through [`shown`].
    fn shown_name(&self, var: Var) -> Option<String>;

    /// Whether the variable is the negation of what a comment names.
    fn is_negated(&self, var: Var) -> bool;

    /// Words a variable as `7`, or as `7 (pump)` if it has a name.
    fn label(&self, var: Var) -> String {
        self.shown_name(var).map_or(var.to_string(), |name| format!("{var} ({name})"))
    }

    /// Returns the name or number of what the literal is about, and the value that the literal gives to that.
    fn subject(&self, lit: Lit) -> (String, bool) {
        let name = self.shown_name(lit.var()).unwrap_or_else(|| lit.var().to_string());
        match name.strip_prefix(NOT).filter(|_| self.is_negated(lit.var())) {
            Some(opposite) => (opposite.into(), !lit.is_positive()),
            None => (name, lit.is_positive()),
        }
    }

    /// Words a literal as `pump`, `not pump` or `not 7`.
    fn word(&self, lit: Lit) -> String {
        let (subject, value) = self.subject(lit);
        if value { subject } else { format!("{NOT}{subject}") }
    }

    /// Words a literal as `pump is true` or `7 is false`.
    fn statement(&self, lit: Lit) -> String {
        let (subject, value) = self.subject(lit);
        format!("{subject} is {value}")
    }

    /// Words a clause as in `not pump or 9`, if any of its variables has a name.
    fn spelled(&self, lits: &[Lit]) -> Option<String> {
        let has_names = lits.iter().any(|lit| self.shown_name(lit.var()).is_some());
        has_names.then(|| lits.iter().map(|&lit| self.word(lit)).collect::<Vec<_>>().join(" or "))
    }

    /// Shows the start of a clause: in words if it has names, and otherwise as it is written.
    fn brief(&self, lits: &[Lit]) -> String {
        let (start, rest) = lits.split_at(lits.len().min(MOST_BRIEF));
        let numbers = || start.iter().map(|lit| format!("{lit} ")).collect::<String>();
        match (self.spelled(start), rest.len()) {
            (Some(words), 0) => words,
            (Some(words), more) => format!("{words} or {more} more"),
            (None, 0) => numbers() + "0",
            (None, more) => format!("{}and {more} more", numbers()),
        }
    }
}
