//! The picture of a whole file, for a caller that has no cursor and no solver running already.

use std::ops::Range;
use std::time::Duration;

use super::picture::Picture;
use crate::base::stop::Stop;
use crate::editor::analysis::{Document, Settings, SolverReport};

/// So many windows are drawn unless the caller chooses them.
const USUAL_WINDOWS: u32 = 9;

impl Document {
    pub const MOST_DRAWN_WINDOWS: usize = 10_000;

    /// Draws the tiers, in a better order if `reorders`, or else a conflict that they do not show. Chosen
    /// windows are drawn with all their clauses. If they are none or too many, the error is the number that
    /// the formula has.
    pub fn overview(
        mut self,
        chosen: Option<Range<u32>>,
        reorders: bool,
        time_budget: Duration,
    ) -> Result<Picture, u32> {
        let better = self.snapshot().located_formula().better_order(&Stop::new());
        if let Some(order) = better.as_ref().filter(|_| reorders) {
            self = Document::new(&self.snapshot().renumbered(order));
        }
        let windows = chosen.clone().unwrap_or_else(|| self.windows_around(None, USUAL_WINDOWS));
        let windows = windows.start..windows.end.min(self.window_count());
        if windows.is_empty() || windows.len() > Document::MOST_DRAWN_WINDOWS {
            return Err(self.window_count());
        }
        let mut settings = Settings::default();
        settings.time_budget = time_budget;
        settings.seeks_forced = false;
        let snapshot = self.snapshot();
        // A conflict in the tiers is drawn without a solver.
        let report = if snapshot.has_conflict { SolverReport::default() } else { snapshot.solve(&settings) };
        let mut picture = match chosen {
            Some(_) => self.picture_of(None, windows, None, &report),
            None => self.picture(windows, None, &report),
        };
        if chosen.is_some() || reorders {
            picture.keep_to_tiers();
        }
        match better {
            Some(order) if reorders => picture.relabel(&order.variables),
            Some(_) => picture.add_note("More clauses slide in another order, which --reorder draws."),
            None => {}
        }
        Ok(picture)
    }
}
