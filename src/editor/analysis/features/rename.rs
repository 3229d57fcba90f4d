//! Giving a variable a name, or another one. Clauses hold numbers, so only comments change: the
//! one that gives the name, and the claims that use it.

use tierce_checker::{Lit, Var};

use super::fixes::apply;
use crate::base::text::is_unprintable;
use crate::editor::analysis::finding::Edit;
use crate::editor::analysis::live::{Document, shifted};
use crate::editor::analysis::solver::Comments;
use crate::formats::dimacs::comment::{self, Form, naming_comment};
use crate::formats::dimacs::expectation::Expectation;
use crate::formats::dimacs::query::Query;
use crate::formats::dimacs::{NameLookup, spelled};

/// A new naming comment goes after that of the nearest of this many variables before it, or else above the
/// header.
const MOST_PASSED: u32 = 1000;

impl Document {
    /// Returns the edits, in order, that give the variable this name. The error says why it cannot be given.
    pub fn rename(&self, var: Var, name: &str) -> Result<Vec<Edit>, String> {
        let name = name.trim();
        let mut edits = vec![self.naming(var, name)?];
        let snapshot = self.snapshot();
        let (before, last) = (snapshot.comments(), snapshot.facts.variables());
        let claims = resolved(&before, last);
        if claims.is_empty() {
            return Ok(edits);
        }
        for (expectation, comment) in &before.expectations {
            let Expectation::Query(query) = expectation else { continue };
            let list = shifted(&query.list, comment.start);
            let text = self.text(list.clone());
            for (lit, at) in before.names.located_literals(last, &text) {
                let written = &text[at.clone()];
                if lit.var() == var && written.parse::<i64>().is_err() {
                    edits.push(Edit::new(shifted(&at, list.start), respelled(lit, written, name)));
                }
            }
        }
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        // A name such as `7` or `a, b` could make a claim say something else.
        let after =
            resolved(&snapshot.with_text(&apply(&snapshot.text(), &edits)).snapshot().comments(), last);
        let is_kept = |(old, new): (&Option<Query>, &Option<Query>)| old.is_none() || old == new;
        if after.len() != claims.len() || !claims.iter().zip(&after).all(is_kept) {
            return Err("With that name, a claim would mean something else.".into());
        }
        Ok(edits)
    }

    /// Returns the edit of the comment that gives the name.
    fn naming(&self, var: Var, name: &str) -> Result<Edit, String> {
        if name.is_empty() || name.chars().any(is_unprintable) {
            return Err("A name is text on one line.".into());
        }
        if let Some(other) = self.variable_named(name).filter(|&other| other != var) {
            return Err(format!("Variable {other} has that name."));
        }
        let Some(old) = self.name(var).filter(|old| !matches!(old.form, Form::Bit { .. })) else {
            return Ok(self.insertion(var, name));
        };
        let (_, comment) = self.variable_at(old.span.start).ok_or("The name is not in a comment.")?;
        let in_place = format!("{}{name}", self.text(comment.start..old.span.start));
        Ok(match comment::namings(in_place.as_bytes()).first() {
            Some(naming) if naming.form == Form::Plain => Edit::new(old.span, name),
            _ => Edit::new(comment.start..old.span.end, naming_comment(var, name)),
        })
    }

    /// Inserts a new naming comment, never below the header. CBMC's names follow the clauses, so the new one
    /// comes first and takes their place.
    fn insertion(&self, var: Var, name: &str) -> Edit {
        let snapshot = self.snapshot();
        let top = self.rope.byte_to_line(snapshot.facts.anchor.start);
        let earlier =
            (var.to_dimacs().saturating_sub(MOST_PASSED)..var.to_dimacs()).rev().filter_map(Var::from_dimacs);
        let mut lines =
            earlier.filter_map(|other| self.name(other)).map(|name| self.rope.byte_to_line(name.span.start));
        let start = self.rope.line_to_byte(lines.next().map_or(top, |line| top.min(line + 1)));
        Edit::new(start..start, naming_comment(var, name) + snapshot.line_break())
    }
}

/// Resolves the query of each claim. A query that names something which the formula lacks gives `None`.
fn resolved(comments: &Comments, last: u32) -> Vec<Option<Query>> {
    let queries = comments.expectations.iter().filter_map(|(expectation, _)| match expectation {
        Expectation::Query(written) => Some(written.resolve(&comments.names, last).ok()),
        _ => None,
    });
    queries.collect()
}

/// Spells an assumption with a new name. A negated one keeps its own sign of negation.
fn respelled(lit: Lit, written: &str, name: &str) -> String {
    let sign = spelled::unsigned(written).map_or("-", |rest| &written[..written.len() - rest.len()]);
    format!("{}{name}", if lit.is_positive() { "" } else { sign })
}
