//! The `o` lines of a MaxSAT solver, and the costs that its `s OPTIMUM FOUND` speaks of.

use super::lines::{fields, tag_offsets};
use super::status::json_value;
use crate::formats::certificate::{Malformed, Place};

/// These words can stand between the start of a status and its cost.
const FILLERS: [&str; 8] = ["", "s", "optimum", "optimal", "found", "optimum-found", "with", "cost"];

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
        let rests = tag_offsets(text, b'o').map(|at| &text[at + 1..]).chain(json_value(text, "\"cost\""));
        let word = rests.filter_map(|rest| fields(rest).next()).find(is_numeric);
        let Some(cost) = word.and_then(|word| self.parse(word, line)) else { return };
        self.lines.push((line, cost));
        match self.optima.last_mut().filter(|_| std::mem::take(&mut self.awaits_cost)) {
            Some((_, awaited)) => *awaited = Some(cost),
            None => self.latest = Some(cost),
        }
    }

    /// Records any status but an optimum, after which the earlier costs belong to another run.
    pub(super) fn see_other_status(&mut self) {
        (self.latest, self.awaits_cost) = (None, false);
    }

    /// Records `s OPTIMUM FOUND`, with which `text` starts. A number right after it is a further claim.
    pub(super) fn see_optimum(&mut self, text: &[u8], line: u64) {
        let mut words = text.split(|byte| byte.is_ascii_whitespace() || b":=()_".contains(byte));
        let is_filler = |word: &&[u8]| FILLERS.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()));
        let word = words.find(|word| !is_filler(word)).filter(is_numeric);
        let stated = word.and_then(|word| self.parse(word, line));
        let latest = self.latest.take().or(stated);
        self.optima.push((line, latest));
        self.optima.extend(stated.map(|cost| (line, Some(cost))));
        self.awaits_cost = latest.is_none();
    }

    fn parse(&mut self, word: &[u8], line: u64) -> Option<u128> {
        let number = word.split(|byte| b"\"'}".contains(byte)).next().unwrap_or_default();
        let cost = String::from_utf8_lossy(number).trim_end_matches(',').parse().ok();
        self.flaw = self.flaw.or(cost.is_none().then_some(line));
        cost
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

fn is_numeric(word: &&[u8]) -> bool {
    matches!(word, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..])
}
