//! Variables as users list them: numbers, ranges and names, separated by commas.

use std::ops::RangeInclusive;

use super::Dimacs;
use crate::cnf::Var;

impl Dimacs {
    /// The variables of the lists, ascending, or the first item that means none. A name may hold
    /// commas, so the longest run of items that is a name counts as one.
    pub(crate) fn select<'a>(&self, lists: &'a [String]) -> Result<Vec<Var>, &'a str> {
        if lists.is_empty() {
            return Ok(Vec::new());
        }
        let by_name = self.names.index();
        let most_items = by_name.keys().map(|name| name.split(',').count()).max().unwrap_or(0);
        let last = self.formula.variable_count();
        let mut selected = Vec::new();
        for list in lists {
            let items: Vec<&str> = list.split(',').collect();
            let mut rest = &items[..];
            while let [item, ..] = rest {
                let mut counts = (1..=most_items.min(rest.len())).rev();
                let named =
                    counts.find_map(|count| Some((count, by_name.get(rest[..count].join(",").trim())?)));
                let ranges: Option<Vec<_>> = item.split_whitespace().map(|word| range(word, last)).collect();
                match (ranges, named) {
                    (Some(ranges), None | Some((1, _))) => {
                        selected.extend(ranges.into_iter().flatten().map(Var::new));
                        rest = &rest[1..];
                    }
                    (_, Some((count, vars))) => {
                        selected.extend(vars);
                        rest = &rest[count..];
                    }
                    (None, None) => return Err(item),
                }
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
