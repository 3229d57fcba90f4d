//! Describing clauses as their author knows them: by line, in the variables' names, and under their heading.

use std::sync::Arc;

use serde::Serialize;
use tierce_checker::{Formula, Lit};

use crate::editor::analysis::live::Document;
use crate::editor::analysis::solver::{LocatedFormula, Section};
use crate::formats::dimacs::Vocabulary;

const LONGEST_SHOWN: usize = 12;

/// A clause as an explanation lists it.
#[derive(Serialize)]
pub struct Member {
    /// The clause's number, counted from 1 as in proofs.
    pub clause: usize,
    /// The line on which the clause starts, or `None` for an assumption.
    pub line: Option<usize>,
    pub literals: Vec<i32>,
    pub names: Option<String>,
    pub heading: Option<Arc<str>>,
    /// The place in the generator that the heading names, as in `roster.py:42`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The start of a clause that is too long for a line.
    #[serde(skip)]
    pub brief: Option<String>,
}

pub struct Citations<'a> {
    document: &'a Document,
    located: LocatedFormula,
    sections: Vec<Section>,
}

impl Document {
    pub fn citations(&self) -> Citations<'_> {
        let snapshot = self.snapshot();
        let sections = snapshot.sections(&snapshot.comments().headings);
        Citations { document: self, located: snapshot.located_formula(), sections }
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

impl Citations<'_> {
    pub fn clause_count(&self) -> usize {
        self.located.formula.clause_count()
    }

    /// Returns the offset of a clause. An index past the document's clauses is that of an assumption, which
    /// has no place.
    fn start(&self, index: usize) -> Option<usize> {
        (index < self.clause_count()).then(|| self.located.span(index).start)
    }

    pub fn line(&self, index: usize) -> Option<usize> {
        self.start(index).map(|start| self.document.line_number(start))
    }

    pub fn member(&self, index: usize, lits: &[Lit]) -> Member {
        let start = self.start(index);
        let above =
            start.map_or(0, |start| self.sections.partition_point(|section| section.span.start < start));
        let section = self.sections[..above].last();
        Member {
            clause: index + 1,
            line: self.line(index),
            literals: lits.iter().map(|lit| lit.to_dimacs()).collect(),
            names: self.document.spelled(lits),
            heading: section.and_then(|section| section.title.clone()),
            source: section.and_then(|section| Some(section.source.as_ref()?.to_string())),
            brief: (lits.len() > LONGEST_SHOWN).then(|| self.document.brief(lits)),
        }
    }
}
