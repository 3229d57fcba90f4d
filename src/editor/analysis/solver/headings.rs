//! Which clauses stand under which heading, by their indices in the formula.

use std::sync::Arc;

use super::located_formula::LocatedFormula;
use super::sections::Section;
use crate::questions::explain::Constraints;

#[derive(Clone, Default)]
pub struct Heading {
    pub title: Option<Arc<str>>,
    /// The place in the generator that wrote the clauses, as in `roster.py:42`.
    pub source: Option<Arc<str>>,
}

/// Each heading with the index after its last clause. The clauses before any heading have a blank one.
#[derive(Clone, Default)]
pub struct Headings(Vec<(Heading, usize)>);

impl Headings {
    pub fn of(sections: &[Section], located: &LocatedFormula) -> Headings {
        let (mut runs, mut heading) = (Vec::new(), Heading::default());
        for section in sections {
            let source = section.source.as_ref().map(|at| at.to_string().into());
            let next = Heading { title: section.title.clone(), source };
            runs.push((std::mem::replace(&mut heading, next), located.clauses_before(section.span.start)));
        }
        runs.push((heading, located.formula.clause_count()));
        Headings(runs)
    }

    /// Appends so many clauses under a heading of their own.
    pub fn push(&mut self, heading: Heading, clauses: usize) {
        self.0.push((heading, self.0.last().map_or(0, |&(_, end)| end) + clauses));
    }

    /// Returns `None` for an index past the last clause.
    pub fn above(&self, clause: usize) -> Option<&Heading> {
        self.0.get(self.0.partition_point(|&(_, end)| end <= clause)).map(|(heading, _)| heading)
    }

    pub fn constraints(&self) -> Constraints {
        let mut start = 0;
        let runs = self
            .0
            .iter()
            .map(|(heading, end)| (end - std::mem::replace(&mut start, *end), heading.title.clone()));
        Constraints::of_runs(runs)
    }
}
