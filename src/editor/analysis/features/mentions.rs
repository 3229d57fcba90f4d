//! Finding the literals that comments mention: the assumptions of claims, the variables of projections, and
//! the literals of weights. They are read by the grammar that the gate and the counter use.

use tierce_checker::{Lit, Var};

use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Document, Item, TextSnapshot, for_each_item, shifted};
use crate::formats::dimacs::expectation::Expectation;
use crate::formats::dimacs::grammar::{Format, TokeniserState};
use crate::formats::dimacs::{NameLookup, directives};

/// Returns the span of the assumptions in a comment that is a claim.
pub fn assumption_list(comment: &str) -> Option<Span> {
    Expectation::all_of(comment.as_bytes()).into_iter().find_map(|expectation| match expectation {
        Expectation::Query(query) => Some(query.list),
        _ => None,
    })
}

/// Returns the literals that a comment mentions, with their spans in it. `last` is the formula's last
/// variable.
pub fn mentions(comment: &str, names: &impl NameLookup, last: u32) -> Vec<(Lit, Span)> {
    let mut found = directives::located_literals(comment);
    found.retain(|(lit, _)| lit.var().to_dimacs() <= last);
    if let Some(list) = assumption_list(comment) {
        let assumed = names.located_literals(last, &comment[list.clone()]).into_iter();
        found.extend(assumed.map(|(lit, span)| (lit, shifted(&span, list.start))));
    }
    found
}

/// Returns the literals of a variable in the clauses and the comments of a text that starts at a boundary.
pub fn references(
    format: Format,
    text: &str,
    place: TokeniserState,
    var: Var,
    names: &impl NameLookup,
    last: u32,
) -> Vec<(Lit, Span)> {
    let mut found = Vec::new();
    for_each_item(format, text.as_bytes(), place, |item| match item {
        Item::Clause(clause) => found.extend(clause.literals_of(var, text.as_bytes())),
        Item::Comment(comment) => {
            let own =
                mentions(&text[comment.clone()], names, last).into_iter().filter(|(lit, _)| lit.var() == var);
            found.extend(own.map(|(lit, span)| (lit, shifted(&span, comment.start))));
        }
        _ => {}
    });
    // A comment inside a clause is visited before that clause.
    found.sort_by_key(|(_, span)| span.start);
    found
}

impl Document {
    /// Returns the literals that the comment at this span mentions.
    pub(super) fn mentions_in(&self, comment: &Span) -> Vec<(Lit, Span)> {
        let found = mentions(&self.text(comment.clone()), self, self.facts().variables());
        found.into_iter().map(|(lit, span)| (lit, shifted(&span, comment.start))).collect()
    }
}

impl TextSnapshot {
    /// Returns every literal of the variable, in clauses and in comments, with its span.
    pub fn occurrences(&self, var: Var) -> Vec<(Lit, Span)> {
        let names = self.comments().names;
        references(
            self.facts.format,
            &self.text(),
            TokeniserState::LineStart,
            var,
            &names,
            self.facts.variables(),
        )
    }
}
