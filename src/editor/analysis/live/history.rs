//! Tracking which edits have changed clauses, and where the latest of those are now. A conflict is blamed
//! first on what was edited last.

use std::collections::VecDeque;

use tierce_checker::Formula;

use super::items::{Item, for_each_item, shifted};
use crate::base::cnf::common_ends;
use crate::editor::analysis::{Shift, Span};
use crate::formats::dimacs::grammar::{Format, TokeniserState, Weight};

const MOST_REMEMBERED: usize = 16;
/// An edit that changes more clauses than this, as a generator's new output does, points at none of them.
const MOST_CHANGED: usize = 64;

#[derive(Clone, Default)]
pub struct History {
    /// The number of edits that may have changed a clause.
    pub revision: u64,
    /// The places of the latest edits that changed clauses, with the latest first.
    places: VecDeque<Span>,
}

/// The same region of a text before and after an edit. It starts and ends at boundaries of the scanner.
pub struct EditedRegion<'a> {
    pub start: usize,
    pub format: Format,
    pub place: TokeniserState,
    pub old: &'a str,
    pub new: &'a str,
}

impl EditedRegion<'_> {
    fn clauses(&self, text: &str) -> (Formula, Vec<Weight>, Vec<Span>) {
        let (mut formula, mut weights, mut spans) = (Formula::new(), Vec::new(), Vec::new());
        for_each_item(self.format, text.as_bytes(), self.place, |item| {
            if let Item::Clause(clause) = item
                && !clause.is_broken
            {
                formula.add_clause(clause.lits.iter().copied());
                weights.extend(clause.weight);
                spans.push(clause.span);
            }
        });
        (formula, weights, spans)
    }

    /// Trims the blanks off the ends of a span of the new text, since they would touch the neighbouring
    /// clauses.
    fn trimmed(&self, span: Span) -> Span {
        let text = self.new[span.start - self.start..span.end - self.start].trim_ascii_end();
        let end = span.start + text.len();
        end - text.trim_ascii_start().len()..end
    }
}

impl History {
    /// Records an edit. If its region is not given, the edit counts as a change of many clauses.
    pub fn record(&mut self, shift: &Shift, region: Option<EditedRegion<'_>>) {
        let replaced = &shift.replaced;
        self.places
            .retain(|place| replaced.is_empty() || place.start < replaced.start || replaced.end < place.end);
        for place in &mut self.places {
            shift.apply(place);
        }
        let Some(region) = region else {
            self.revision += 1;
            return;
        };
        let (old, old_weights, _) = region.clauses(region.old);
        let (new, new_weights, spans) = region.clauses(region.new);
        if old == new && old_weights == new_weights {
            return;
        }
        self.revision += 1;
        let (start, end) = common_ends(&old, &new);
        let changed = &spans[start..spans.len() - end];
        let (Some(first), Some(last), ..=MOST_CHANGED) = (changed.first(), changed.last(), changed.len())
        else {
            return;
        };
        // A clause that is being typed runs on into the next line, which is not to blame.
        let all = shifted(&(first.start..last.end), region.start);
        let inserted = region.trimmed(shift.inserted());
        let place = inserted.start.clamp(all.start, all.end)..inserted.end.clamp(all.start, all.end);
        let first = shifted(first, region.start);
        self.places.retain(|earlier| earlier.start < first.start || place.end < earlier.end);
        self.places.push_front(place);
        self.places.truncate(MOST_REMEMBERED);
    }

    /// Returns the edited places, with the latest first. A clause that touches one of them has been edited.
    pub fn places(&self) -> impl Iterator<Item = &Span> {
        self.places.iter()
    }

    /// Returns how many places have been edited since this clause was, or `None` if no edit of it is
    /// remembered.
    pub fn age(&self, clause: &Span) -> Option<usize> {
        self.places().position(|place| place.start <= clause.end && clause.start <= place.end)
    }
}
