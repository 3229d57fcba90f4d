//! Variables as users list them: numbers, ranges and names, separated by commas.

use std::ops::RangeInclusive;

use super::Dimacs;
use super::lists::{Item, items};
use crate::cnf::Var;

impl Dimacs {
    /// The variables of the lists, ascending, or the first item that means none.
    pub(crate) fn select<'a>(&self, lists: &'a [String]) -> Result<Vec<Var>, &'a str> {
        if lists.is_empty() {
            return Ok(Vec::new());
        }
        let by_name = self.names.index();
        let last = self.formula.variable_count();
        let as_ranges = |item: &str| -> Option<Vec<_>> {
            item.split_whitespace().map(|word| range(word, last)).collect()
        };
        let mut selected = Vec::new();
        for item in items(lists, by_name.keys(), as_ranges, |name| by_name.get(name)) {
            match item {
                Item::Numbers(ranges) => selected.extend(ranges.into_iter().flatten().map(Var::new)),
                Item::Named(vars) => selected.extend(vars),
                Item::Unknown(item) => return Err(item),
            }
        }
        selected.sort_unstable();
        selected.dedup();
        Ok(selected)
    }
}

/// `7`, `3-9` or `3..9`, within the variables up to `last`.
fn range(word: &str, last: u32) -> Option<RangeInclusive<u32>> {
    let (low, high) = word.split_once("..").or(word.split_once('-')).unwrap_or((word, word));
    let low: u32 = low.parse().ok()?;
    let high: u32 = high.parse().ok()?;
    (1 <= low && low <= high && high <= last).then_some(low..=high)
}
