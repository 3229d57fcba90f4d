//! The result of `split`.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use tierce_checker::Formula;

use super::discoveries::DiscoveriesReport;
use super::simplify::FormulaSize;
use crate::base::text::{counted, path_name, rough_time, shell_word};
use crate::solving::cubes::{Estimate, Split};

/// The fields are those of the JSON, in its order.
#[derive(Serialize)]
pub struct SplitReport {
    before: FormulaSize,
    after: FormulaSize,
    #[serde(flatten)]
    discoveries: DiscoveriesReport,
    cubes: usize,
    gaps: usize,
    estimate: Estimate,
}

impl SplitReport {
    pub fn new(
        formula: &Formula,
        split: &Split,
        estimate: Estimate,
        discoveries: DiscoveriesReport,
    ) -> SplitReport {
        let (before, after) = (FormulaSize::of(formula), FormulaSize::of(&split.map.simplified));
        SplitReport { before, after, discoveries, cubes: split.cubes.len(), gaps: split.gaps, estimate }
    }

    pub fn write(&self, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "before: {}\nafter:  {}", self.before, self.after)?;
        for line in self.discoveries.lines() {
            writeln!(out, "{line}")?;
        }
        if self.gaps > 0 {
            writeln!(
                out,
                "the given cubes leave gaps; filling them takes {}",
                counted(self.gaps, "more cube")
            )?;
        }
        writeln!(out, "{} written to {}", counted(self.cubes, "cube"), path_name(folder))?;
        let Estimate { samples, seconds, is_lower_bound, has_model } = self.estimate;
        let amount =
            format!("{} {}", if is_lower_bound { "more than" } else { "about" }, rough_time(seconds));
        writeln!(out, "estimated work: {amount} on one core, from a sample of {samples}")?;
        if has_model {
            writeln!(out, "the sample suggests that a model will end the work much sooner")?;
        }
        writeln!(out, "next: tierce conquer {}", shell_word(folder))
    }
}
