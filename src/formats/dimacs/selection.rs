//! Parsing the lists of variables that users give: numbers, ranges and names, separated by commas.

use std::ops::RangeInclusive;

use tierce_checker::{Lit, Var};

use super::Dimacs;
use super::comment::NOT;
use super::lists::{ListItem, items};
use crate::base::cnf::sorted_set;

/// The variables of some lists, apart by how they were written.
#[derive(Default)]
pub struct Selection<'a> {
    pub numbered: Vec<Var>,
    /// Each name, with the literals that are true when the thing of that name is.
    pub named: Vec<(&'a str, Vec<Lit>)>,
}

impl Dimacs {
    /// Returns the variables of the lists in ascending order. The error is the first item that stands for
    /// none.
    pub(crate) fn select<'a>(&self, lists: &'a [String]) -> Result<Vec<Var>, &'a str> {
        let Selection { numbered, named } = self.select_apart(lists, self.formula.variable_count())?;
        Ok(sorted_set(
            numbered.into_iter().chain(named.iter().flat_map(|(_, lits)| lits).map(|lit| lit.var())),
        ))
    }

    /// Reads the lists as [`Dimacs::select`] does, with numbers up to `last`.
    pub(crate) fn select_apart<'a>(&self, lists: &'a [String], last: u32) -> Result<Selection<'a>, &'a str> {
        let as_ranges = |item: &str| -> Option<Vec<_>> {
            item.split_whitespace().map(|word| range(word, last)).collect()
        };
        let mut selected = Selection::default();
        for list in lists {
            let index = self.names.index();
            // CBMC may name the negation of a variable, which is the same variable to keep or to count.
            let as_name = |name: &str| {
                let lits = |name: &str, value| {
                    Some(Vec::from_iter(index.variables.get(name)?.iter().map(|var| var.lit(value))))
                };
                lits(name, true).or_else(|| lits(&format!("{NOT}{name}"), false))
            };
            for (item, at) in items(list, index.most_parts, as_ranges, as_name) {
                match item {
                    ListItem::Numbers(ranges) => {
                        selected.numbered.extend(ranges.into_iter().flatten().map(Var::new))
                    }
                    ListItem::Named(lits) => selected.named.push((list[at].trim(), lits)),
                    ListItem::Unknown => return Err(&list[at]),
                }
            }
        }
        Ok(selected)
    }
}

/// Parses `7`, `3-9` or `3..9` as a range within the variables up to `last`.
fn range(word: &str, last: u32) -> Option<RangeInclusive<u32>> {
    let (low, high) = word.split_once("..").or(word.split_once('-')).unwrap_or((word, word));
    let low: u32 = low.parse().ok()?;
    let high: u32 = high.parse().ok()?;
    (1 <= low && low <= high && high <= last).then_some(low..=high)
}
