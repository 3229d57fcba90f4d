//! The clauses of a core as their author knows them: by line, by name, and under their heading.

use std::sync::Arc;

use serde::Serialize;

use crate::analysis::Span;
use crate::analysis::live::{Document, unescaped};
use crate::cnf::Formula;
use crate::dimacs::comment;
use crate::explain::Core;

/// A heading is the last so many lines with words of a block of comments.
const HEADING_LINES: usize = 3;

#[derive(Serialize)]
pub struct Member {
    /// From 1, as in proofs.
    pub clause: usize,
    pub line: usize,
    pub literals: Vec<i32>,
    pub names: Option<String>,
    pub heading: Option<Arc<str>>,
}

impl Document {
    pub fn members(&self, core: &Core) -> Vec<Member> {
        let snapshot = self.snapshot();
        let located = snapshot.located_formula();
        // What stands above the header describes the file, not its first clauses.
        let top = snapshot.facts.header.map_or(0, |_| snapshot.facts.anchor.end);
        let comments = &located.headings[located.headings.partition_point(|span| span.start < top)..];
        let mut members = Vec::new();
        let mut comments_above = 0;
        let mut heading = None;
        for &index in &core.clauses {
            let lits = located.formula.clause(index);
            let start = located.span(index).start;
            let above = comments.partition_point(|span| span.start < start);
            if above != comments_above {
                comments_above = above;
                heading = self.heading(&comments[..above]);
            }
            members.push(Member {
                clause: index + 1,
                line: self.line_number(start),
                literals: lits.iter().map(|lit| lit.to_dimacs()).collect(),
                names: self.spelled(lits),
                heading: heading.clone(),
            });
        }
        members
    }

    /// The line on which each clause starts, if they are those of `formula`.
    pub fn clause_lines(&self, formula: &Formula) -> Option<Vec<usize>> {
        let located = self.snapshot().located_formula();
        let lines = (0..formula.clause_count()).map(|index| self.line_number(located.span(index).start));
        located.formula.clauses().eq(formula.clauses()).then(|| lines.collect())
    }

    /// From the last block of comments on consecutive lines.
    fn heading(&self, comments: &[Span]) -> Option<Arc<str>> {
        let last_line = self.line_number(comments.last()?.start);
        let mut lines = Vec::new();
        for (back, span) in comments.iter().rev().enumerate() {
            if lines.len() == HEADING_LINES || self.line_number(span.start) + back != last_line {
                break;
            }
            let text = comment::decode(&unescaped(self.text(span.start + 1..span.end).as_bytes()));
            if text.chars().any(char::is_alphabetic) {
                lines.push(text.trim().to_owned());
            }
        }
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join(" ").into())
    }
}
