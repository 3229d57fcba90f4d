//! The `o` lines of a MaxSAT solver, and the costs that its `s OPTIMUM FOUND` speaks of.

use super::lines::{fields, tag_offsets};
use super::status::json_value;
use crate::formats::certificate::{Malformed, Place};

#[derive(Debug, Default)]
pub struct Costs {
    /// Each `o` line with its cost, in order.
    pub lines: Vec<(u64, u128)>,
    /// The line of each `s OPTIMUM FOUND`, with its cost. That is the last one since the status before it, or
    /// else the next one.
    pub optima: Vec<(u64, Option<u128>)>,
    /// The first line whose cost is no whole number.
    flaw: Option<u64>,
    /// The last cost since the last status.
    latest: Option<u128>,
    /// Whether the last status is an optimum that still lacks its cost.
    awaits_cost: bool,
}

impl Costs {
    /// Records the cost of an `o` line after any prefix, or that in the JSON of `optimize`.
    pub(super) fn see(&mut self, text: &[u8], line: u64) {
        let is_numeric =
            |word: &&[u8]| matches!(word, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..]);
        let rests = tag_offsets(text, b'o').map(|at| &text[at + 1..]).chain(json_value(text, "\"cost\""));
        let Some(word) = rests.filter_map(|rest| fields(rest).next()).find(is_numeric) else { return };
        let number = word.split(|byte| b"\"'}".contains(byte)).next().unwrap_or_default();
        let Ok(cost) = String::from_utf8_lossy(number).trim_end_matches(',').parse() else {
            self.flaw.get_or_insert(line);
            return;
        };
        self.lines.push((line, cost));
        match self.optima.last_mut().filter(|_| std::mem::take(&mut self.awaits_cost)) {
            Some((_, awaited)) => *awaited = Some(cost),
            None => self.latest = Some(cost),
        }
    }

    pub(super) fn see_status(&mut self, is_optimum: bool, line: u64) {
        let latest = self.latest.take();
        self.optima.extend(is_optimum.then_some((line, latest)));
        self.awaits_cost = is_optimum && latest.is_none();
    }

    pub fn require_whole_numbers(&self) -> Result<(), Malformed> {
        self.flaw.map_or(Ok(()), |line| {
            Err(Malformed::At(Place::Line(line), "this cost is no whole number".into()))
        })
    }

    /// Returns the last cost up to this line, with its own line.
    pub fn up_to(&self, line: u64) -> Option<(u64, u128)> {
        self.lines[..self.lines.partition_point(|&(own, _)| own <= line)].last().copied()
    }

    /// Returns the least cost, with its line.
    pub fn least(&self) -> Option<(u64, u128)> {
        self.lines.iter().copied().min_by_key(|&(_, cost)| cost)
    }
}
