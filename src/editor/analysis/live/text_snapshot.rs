//! A document at one moment, for work on other threads. Taking one copies no text.

use std::path::Path;
use std::sync::Arc;

use ropey::Rope;
use tierce_checker::{Lit, Var};

use super::Document;
use super::file_facts::FileFacts;
use super::history::History;
use super::inline_returns::InlineReturns;
use super::items::{Item, for_each_item};
use crate::formats::dimacs::grammar::TokeniserState;

/// A text whose first lines, so many of them, all end in a lone CR is taken to have no other line break.
const MOST_LONE_RETURNS: usize = 1000;

#[derive(Clone)]
pub struct TextSnapshot {
    pub(in crate::editor::analysis) rope: Rope,
    pub(super) inline_returns: Option<InlineReturns>,
    pub(in crate::editor::analysis) path: Option<Arc<Path>>,
    pub facts: FileFacts,
    /// Whether the sliding tiers have a contradictory run.
    pub has_conflict: bool,
    pub(in crate::editor::analysis) history: History,
}

/// A version stamp of the clauses. Two snapshots of a document that agree in it have the same clauses, and so
/// the same verdict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Meaning {
    revision: u64,
    is_formula: bool,
    is_broken: bool,
    zeros_are_slips: bool,
    /// In WCNF, the weight from which a clause is hard.
    top: Option<u64>,
}

impl Document {
    pub fn snapshot(&self) -> TextSnapshot {
        let has_conflict = self.windows.products.contradictory_runs().next().is_some();
        TextSnapshot {
            rope: self.rope.clone(),
            inline_returns: self.inline_returns.clone(),
            path: self.path.clone(),
            facts: self.facts(),
            has_conflict,
            history: self.history.clone(),
        }
    }
}

impl TextSnapshot {
    pub fn meaning(&self) -> Meaning {
        Meaning {
            revision: self.history.revision,
            is_formula: self.facts.is_formula,
            is_broken: self.facts.is_broken,
            zeros_are_slips: self.facts.zeros_are_slips(),
            top: self.facts.header.and_then(|header| header.top),
        }
    }

    /// Returns a document of the same file with another text.
    pub fn with_text(&self, text: &str) -> Document {
        Document::at(text, self.path.as_deref())
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// Returns the kind of line break that the text uses first. A lone CR among LF lines does not count,
    /// since other tools do not end a line there.
    pub(in crate::editor::analysis) fn line_break(&self) -> &'static str {
        let ends =
            (1..self.rope.len_lines()).take(MOST_LONE_RETURNS).map(|line| self.rope.line_to_byte(line));
        let mut kinds = ends.map(|end| match [2, 1].map(|back| self.rope.get_byte(end.wrapping_sub(back))) {
            [Some(b'\r'), Some(b'\n')] => "\r\n",
            [_, Some(b'\r')] => "\r",
            _ => "\n",
        });
        let first = kinds.next().unwrap_or("\n");
        if first == "\r" { kinds.find(|&kind| kind != first).unwrap_or(first) } else { first }
    }

    /// Returns the variable's literals in the clauses.
    pub(in crate::editor::analysis) fn clause_literals(&self, var: Var) -> Vec<Lit> {
        let mut found = Vec::new();
        for_each_item(self.facts.format, self.text().as_bytes(), TokeniserState::LineStart, |item| {
            if let Item::Clause(clause) = item {
                found.extend(clause.lits.iter().filter(|lit| lit.var() == var));
            }
        });
        found
    }
}
