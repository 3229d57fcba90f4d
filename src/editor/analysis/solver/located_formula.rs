//! A snapshot read in full: its formula, with the place of each clause.

use std::sync::Arc;

use tierce_checker::{Formula, SoftClauses};

use crate::editor::analysis::Span;
use crate::editor::analysis::live::{Item, TextSnapshot, for_each_item};
use crate::formats::dimacs::grammar::{Format, TokeniserState};

/// The clauses that parse. If nothing is broken, this is the formula that `solve` reads.
pub struct LocatedFormula {
    pub formula: Arc<Formula>,
    /// The soft clauses, if the text is WCNF. `formula` then has the hard ones.
    pub soft: Option<Arc<SoftClauses>>,
    spans: Vec<[u32; 2]>,
}

impl TextSnapshot {
    pub fn located_formula(&self) -> LocatedFormula {
        let mut formula = Formula::new();
        let mut spans = Vec::with_capacity(self.facts.clauses as usize);
        let zeros_are_slips = self.facts.zeros_are_slips();
        let mut soft = SoftClauses::default();
        for_each_item(self.facts.format, self.text().as_bytes(), TokeniserState::LineStart, |item| {
            if let Item::Clause(clause) = item
                && !(clause.is_broken || clause.is_empty() && zeros_are_slips)
            {
                if let Some(cost) = clause.weight.and_then(|weight| weight.cost(self.facts.header)) {
                    return soft.add(cost, clause.lits.iter().copied());
                }
                formula.add_clause(clause.lits.iter().copied());
                spans.push([clause.span.start as u32, clause.span.end as u32]);
            }
        });
        formula.declare_count(self.facts.variables());
        let soft = (self.facts.format == Format::Wcnf).then(|| Arc::new(soft));
        LocatedFormula { formula: Arc::new(formula), soft, spans }
    }
}

impl LocatedFormula {
    pub fn span(&self, clause: usize) -> Span {
        self.spans[clause][0] as usize..self.spans[clause][1] as usize
    }

    /// Returns the number of clauses that start at the offset or before it.
    pub(super) fn clauses_before(&self, offset: usize) -> usize {
        self.spans.partition_point(|&[start, _]| start as usize <= offset)
    }

    /// Returns the edited clauses from the latest on, each with the number of places edited after it.
    pub(super) fn edited(&self, snapshot: &TextSnapshot) -> Vec<(usize, usize)> {
        let touching = |place: &Span| {
            let first = self.spans.partition_point(|&[_, end]| (end as usize) < place.start);
            first..self.spans.partition_point(|&[start, _]| start as usize <= place.end)
        };
        let places = snapshot.history.places().enumerate();
        places.flat_map(|(age, place)| touching(place).rev().map(move |clause| (clause, age))).collect()
    }
}
