//! The `o` lines of a MaxSAT solver, and the costs that its `s OPTIMUM FOUND` speaks of.

use super::lines::{fields, tag_offsets};

#[derive(Debug, Default)]
pub struct Costs {
    /// The line and the cost of the least `o` line.
    pub least: Option<(u64, u128)>,
    /// The line of each `s OPTIMUM FOUND`, with its cost. That is the last one before it, or else the next.
    pub optima: Vec<(u64, Option<u128>)>,
    /// The last cost since the last of those lines.
    latest: Option<u128>,
}

impl Costs {
    /// Records the line if it is an `o` line, after any prefix. A cost that is too large saturates.
    pub(super) fn see(&mut self, text: &[u8], line: u64) {
        let cost = tag_offsets(text, b'o').find_map(|at| {
            let word = fields(&text[at + 1..]).next()?.split(|byte| b"\"'".contains(byte)).next()?;
            let is_cost = !word.is_empty() && word.iter().all(u8::is_ascii_digit);
            is_cost.then(|| String::from_utf8_lossy(word).parse().unwrap_or(u128::MAX))
        });
        let Some(cost) = cost else { return };
        if self.least.is_none_or(|(_, least)| cost < least) {
            self.least = Some((line, cost));
        }
        match self.optima.last_mut() {
            Some((_, awaited @ None)) => *awaited = Some(cost),
            _ => self.latest = Some(cost),
        }
    }

    pub(super) fn see_optimum(&mut self, line: u64) {
        self.optima.push((line, self.latest.take()));
    }

    /// Returns each cost that must be the optimum if the output is true, with its line.
    pub fn claimed_optima(&self) -> Vec<(u64, u128)> {
        self.optima.iter().filter_map(|&(line, cost)| Some((line, cost?))).chain(self.least).collect()
    }
}
