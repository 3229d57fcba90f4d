//! A snapshot read in full: its formula, with the place of each clause.

use crate::analysis::Span;
use crate::analysis::live::{Item, TextSnapshot, for_each_item};
use crate::cnf::Formula;
use crate::dimacs::counts::Mismatch;
use crate::dimacs::expectation::Expectation;
use crate::dimacs::grammar::Place;
use crate::dimacs::{comment, first_lone_return};

/// The clauses that parse. If nothing is broken, this is the formula that `solve` reads.
pub struct LocatedFormula {
    pub formula: Formula,
    spans: Vec<[u32; 2]>,
    pub(super) expectations: Vec<(Expectation, Span)>,
    pub(super) lone_return: Option<usize>,
    /// The comments that have a line to themselves and are neither names nor expectations.
    pub headings: Vec<Span>,
}

impl TextSnapshot {
    pub fn located_formula(&self) -> LocatedFormula {
        let mut located = LocatedFormula {
            formula: Formula::new(),
            spans: Vec::new(),
            expectations: Vec::new(),
            lone_return: None,
            headings: Vec::new(),
        };
        let zeros_are_slips =
            matches!(self.facts.mismatch, Some(Mismatch::StrayZero | Mismatch::DoubledZero));
        let text = self.text().into_bytes();
        located.lone_return = first_lone_return(&text);
        for_each_item(&text, Place::LineStart, |item| match item {
            Item::Clause(clause) if !(clause.is_broken || clause.is_empty() && zeros_are_slips) => {
                located.formula.add_clause(clause.lits.iter().copied());
                located.spans.push([clause.span.start as u32, clause.span.end as u32]);
            }
            Item::Comment(span) => {
                let before = text[..span.start].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
                if let Some(expectation) = Expectation::of(&text[span.clone()]) {
                    located.expectations.push((expectation, span));
                } else if matches!(before, None | Some(b'\n' | b'\r'))
                    && comment::variable_name(&text[span.clone()]).is_none()
                {
                    located.headings.push(span);
                }
            }
            _ => {}
        });
        located.formula.declare_count(self.facts.variables());
        located
    }
}

impl LocatedFormula {
    pub fn span(&self, clause: usize) -> Span {
        self.spans[clause][0] as usize..self.spans[clause][1] as usize
    }
}
