//! Describing clauses as their author knows them: by line, in the variables' names, and under their heading.

use std::sync::Arc;

use serde::Serialize;
use tierce_checker::{Formula, Lit};

use crate::editor::analysis::live::Document;
use crate::editor::analysis::solver::{Heading, Headings};
use crate::formats::dimacs::Vocabulary;

const LONGEST_SHOWN: usize = 12;

/// A clause as an explanation lists it.
#[derive(Clone, Serialize)]
pub struct Member {
    /// The clause's number, counted from 1 as in proofs.
    pub clause: usize,
    /// The line on which the clause starts, or `None` for an assumption. It is 0 for a clause that a session
    /// has added.
    pub line: Option<usize>,
    pub literals: Vec<i32>,
    pub names: Option<String>,
    pub heading: Option<Arc<str>>,
    /// The place in the generator that the heading names, as in `roster.py:42`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Arc<str>>,
    /// The start of a clause that is too long for a line.
    #[serde(skip)]
    pub brief: Option<String>,
}

/// The place of each clause of a formula.
#[derive(Clone)]
pub struct Citations {
    pub lines: Vec<usize>,
    pub headings: Headings,
}

impl Document {
    pub fn citations(&self) -> Citations {
        let snapshot = self.snapshot();
        let located = snapshot.located_formula();
        let lines =
            (0..located.formula.clause_count()).map(|index| self.line_number(located.span(index).start));
        let sections = snapshot.sections(&snapshot.comments().headings);
        Citations { lines: lines.collect(), headings: Headings::of(&sections, &located) }
    }

    /// Returns the line on which each clause starts, if the document's clauses are those of `formula` without
    /// its last `assumptions` clauses.
    pub fn clause_lines(&self, formula: &Formula, assumptions: usize) -> Option<Vec<usize>> {
        let located = self.snapshot().located_formula();
        let count = formula.clause_count() - assumptions;
        let lines = (0..count).map(|index| self.line_number(located.span(index).start));
        located.formula.clauses().eq(formula.clauses().take(count)).then(|| lines.collect())
    }
}

impl Citations {
    /// Appends so many clauses that are in no text.
    pub fn add(&mut self, heading: Heading, clauses: usize) {
        self.lines.resize(self.lines.len() + clauses, 0);
        self.headings.push(heading, clauses);
    }

    /// An index past the last clause is that of an assumption, which has no line.
    pub fn line(&self, index: usize) -> Option<usize> {
        self.lines.get(index).copied()
    }

    pub fn member(&self, index: usize, lits: &[Lit], names: &dyn Vocabulary) -> Member {
        let Heading { title, source } = self.headings.above(index).cloned().unwrap_or_default();
        Member {
            clause: index + 1,
            line: self.line(index),
            literals: lits.iter().map(|lit| lit.to_dimacs()).collect(),
            names: names.spelled(lits),
            heading: title,
            source,
            brief: (lits.len() > LONGEST_SHOWN).then(|| names.brief(lits)),
        }
    }
}
