//! Finding the clauses that are to blame for a contradictory run of windows: a MUS of its sliding clauses.
//! A run may be as long as the file, so only the windows that are shown are reduced to what is needed.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Document, slide};
use crate::editor::analysis::Span;
use crate::solving::engines::triplet::{Slide, States, Tier, keep_needed};

/// In a long run, only the clauses of this many windows at each end are shown.
const END: u32 = 12;

/// A contradictory run in which some windows have been reduced to the clauses that its conflict needs.
pub struct Blame<'a> {
    document: &'a Document,
    run: Range<u32>,
    /// What the needed clauses allow in each reduced window.
    tiers: BTreeMap<u32, Tier>,
    /// The needed clauses of the reduced windows, in the order of the text.
    pub clauses: Vec<(Slide, Span)>,
}

impl Document {
    /// Returns the window of the clause that was edited last.
    pub(in crate::editor::analysis) fn edited_window(&self) -> Option<u32> {
        let (lits, _) = self.clause_at(self.history.places().next()?.start)?;
        Some(slide(&lits)?.window)
    }

    /// Reduces a short run whole, and a long one at its ends and in the `edited` window.
    pub(in crate::editor::analysis) fn blame(&self, run: Range<u32>, edited: Option<u32>) -> Blame<'_> {
        let mut blame =
            Blame { document: self, run: run.clone(), tiers: BTreeMap::new(), clauses: Vec::new() };
        if run.len() as u32 > 2 * END {
            blame.reduce(run.start..run.start + END);
            if let Some(window) = edited {
                blame.reduce(window..window + 1);
            }
            blame.reduce(run.end - END..run.end);
        } else {
            blame.reduce(run);
        }
        blame
    }
}

impl Blame<'_> {
    /// Whether every window is reduced, so that the clauses are the whole conflict.
    pub fn is_whole(&self) -> bool {
        self.tiers.len() == self.run.len()
    }

    /// Adds the needed clauses of those of the windows that are in the run. The earlier ones stay needed.
    pub fn reduce(&mut self, windows: Range<u32>) {
        let (mut start, end) = (windows.start.max(self.run.start), windows.end.min(self.run.end));
        while start < end {
            let next_reduced = self.tiers.range(start..end).next().map_or(end, |(&window, _)| window);
            if start < next_reduced {
                self.reduce_afresh(start..next_reduced);
            }
            start = next_reduced + 1;
        }
        self.clauses.sort_by_key(|(_, span)| span.start);
    }

    fn reduce_afresh(&mut self, windows: Range<u32>) {
        let mut clauses = self.document.located_slides(windows.clone());
        clauses.sort_by_key(|(slide, span)| (slide.window, span.start));
        keep_needed(&mut clauses, windows.clone(), self.reaching(windows.start), self.leaving(windows.end));
        self.tiers.extend(windows.map(|window| (window, Tier::FULL)));
        for (slide, _) in &clauses {
            self.tiers.entry(slide.window).and_modify(|tier| *tier = *tier & !slide.forbidden);
        }
        self.clauses.append(&mut clauses);
    }

    /// Returns the states in which a path from the start of the run can enter this window.
    pub fn reaching(&self, window: u32) -> States {
        let products = &self.document.windows.products;
        let through = |windows: Range<u32>, states| products.forward(windows, states).unwrap_or(States::NONE);
        let (mut next, mut states) = (self.run.start, States::ALL);
        for (&reduced, tier) in self.tiers.range(..window) {
            states = tier.forward(if next < reduced { through(next..reduced, states) } else { states });
            next = reduced + 1;
        }
        through(next..window, states)
    }

    /// Returns the states from which a path that enters this window can reach the end of the run.
    fn leaving(&self, window: u32) -> States {
        let products = &self.document.windows.products;
        let through =
            |windows: Range<u32>, states| products.backward(windows, states).unwrap_or(States::NONE);
        let (mut end, mut states) = (self.run.end, States::ALL);
        for (&reduced, tier) in self.tiers.range(window..).rev() {
            states =
                tier.backward(if reduced + 1 < end { through(reduced + 1..end, states) } else { states });
            end = reduced;
        }
        through(window..end, states)
    }
}

impl Document {
    /// Returns the distinct clauses of these windows, by window, each with the span of its first copy.
    pub(in crate::editor::analysis) fn located_slides(&self, windows: Range<u32>) -> Vec<(Slide, Span)> {
        let located = |slide| Some((slide, self.windows.locate(slide, &self.chunks)?));
        self.windows.slides(windows).filter_map(located).collect()
    }
}
