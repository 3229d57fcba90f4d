//! Parsing the lists of literals that users give as assumptions: numbers and names, with `-` for negation and
//! commas between.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::Ordering;

use strsim::osa_distance;
use tierce_checker::{Lit, Var};

use super::comment::NOT;
use super::lists::{ListItem, items};
use super::names::{NameIndex, Names};
use super::spelled;
use crate::base::text::printable;

/// A name is suggested if at most one in this many characters is wrong. One wrong character is always
/// allowed.
const CHARACTERS_PER_TYPO: usize = 3;
const MOST_SUGGESTIONS: usize = 3;
/// Suggesting compares a name with all others, so only this many unknown names of a file get suggestions.
const MOST_SEARCHES: usize = 20;

/// The reason why an item of a list stands for no literal.
#[derive(Debug, PartialEq, Eq)]
pub struct BadLiteral {
    pub message: String,
    pub remedy: String,
}

type LiteralItem = ListItem<Vec<i64>, Result<Lit, BadLiteral>>;

/// The names of a file, as far as reading a list needs them. The editor has an index of its own.
pub trait NameLookup {
    /// Returns the variable's own name.
    fn name_of(&self, var: Var) -> Option<Cow<'_, str>>;

    /// Returns the variables that the name stands for, in ascending order.
    fn variables_called(&self, name: &str) -> impl Iterator<Item = Var>;

    /// Returns an upper bound on the number of parts into which commas cut a name.
    fn most_parts(&self) -> usize;

    /// Returns the literals of a list with their spans, and passes over the items that stand for none.
    fn located_literals(&self, last: u32, list: &str) -> Vec<(Lit, Range<usize>)> {
        let span = |part: &str| {
            let start = part.as_ptr().addr() - list.as_ptr().addr();
            start..start + part.len()
        };
        let number = |word: &str| Some((numbered(word.parse().ok()?, last).ok()?, span(word)));
        let mut found = Vec::new();
        for (item, at) in literal_items(self, last, list) {
            match item {
                ListItem::Numbers(_) => found.extend(list[at].split_whitespace().filter_map(number)),
                ListItem::Named(Ok(lit)) => found.push((lit, span(list[at].trim()))),
                ListItem::Named(Err(_)) | ListItem::Unknown => {}
            }
        }
        found
    }
}

impl NameLookup for Names {
    fn name_of(&self, var: Var) -> Option<Cow<'_, str>> {
        self.get(var).map(Cow::Borrowed)
    }

    fn variables_called(&self, name: &str) -> impl Iterator<Item = Var> {
        self.index().variables.get(name).into_iter().flatten().copied()
    }

    fn most_parts(&self) -> usize {
        self.index().most_parts
    }
}

impl Names {
    /// Returns the literals of the lists, in order, in a formula whose variables go up to `last`.
    pub fn literals(&self, last: u32, lists: &[String]) -> Result<Vec<Lit>, BadLiteral> {
        let mut lits = Vec::new();
        for list in lists {
            for (item, at) in literal_items(self, last, list) {
                match item {
                    ListItem::Numbers(numbers) => {
                        for number in numbers {
                            lits.push(numbered(number, last)?);
                        }
                    }
                    ListItem::Named(lit) => lits.push(lit?),
                    ListItem::Unknown => return Err(unknown(list[at].trim(), self.index())),
                }
            }
        }
        Ok(lits)
    }

    /// Returns the list with each literal replaced by what `respell` makes of it and of its spelling. The
    /// rest of the list stays as it is.
    pub fn respelled(&self, last: u32, list: &str, mut respell: impl FnMut(Lit, &str) -> String) -> String {
        let mut respelled = String::new();
        let mut done = 0;
        for (lit, at) in self.located_literals(last, list) {
            respelled.extend([&list[done..at.start], &respell(lit, &list[at.clone()])]);
            done = at.end;
        }
        respelled + &list[done..]
    }
}

fn literal_items(
    names: &(impl NameLookup + ?Sized),
    last: u32,
    list: &str,
) -> Vec<(LiteralItem, Range<usize>)> {
    let as_name = |text: &str| match spelled::literal(text, &|name| names.variables_called(name).next()) {
        Some(lit) => Some(unshared(names, lit, last)),
        None => with_number(names, text, last).map(Ok),
    };
    items(list, names.most_parts(), as_numbers, as_name)
}

/// Parses a name with its number, such as `pump (7)`, which a model shows where the name alone would be
/// unclear.
fn with_number(names: &(impl NameLookup + ?Sized), text: &str, last: u32) -> Option<Lit> {
    let (word, number) = text.strip_suffix(')')?.rsplit_once(" (")?;
    let var = numbered(number.parse().ok()?, last).ok()?.var();
    spelled::literal(word, &|name| (names.name_of(var).as_deref() == Some(name)).then_some(var))
}

/// Refuses a literal that was found by a name which several variables have.
fn unshared(names: &(impl NameLookup + ?Sized), lit: Lit, last: u32) -> Result<Lit, BadLiteral> {
    let name = names.name_of(lit.var()).unwrap_or_default();
    let mut namesakes = names.variables_called(&name);
    match namesakes.next().zip(namesakes.next()) {
        Some((first, second)) => Err(BadLiteral {
            message: format!("variables {first} and {second} are both called `{}`", printable(&name)),
            remedy: "give the number, or rename one of them".into(),
        }),
        None => numbered(lit.to_dimacs().into(), last),
    }
}

fn numbered(number: i64, last: u32) -> Result<Lit, BadLiteral> {
    let lit = i32::try_from(number).ok().and_then(Lit::from_dimacs);
    lit.filter(|lit| lit.var().to_dimacs() <= last).ok_or_else(|| BadLiteral {
        message: format!("the formula has no variable {}", number.unsigned_abs()),
        remedy: format!("its variables are 1 to {last}"),
    })
}

fn as_numbers(item: &str) -> Option<Vec<i64>> {
    let numbers: Option<Vec<i64>> = item.split_whitespace().map(|word| word.parse().ok()).collect();
    numbers.filter(|numbers| !numbers.is_empty())
}

fn unknown(item: &str, index: &NameIndex) -> BadLiteral {
    const HOW: &str = "give numbers, or names from comments such as `c 7 name`, with commas between";
    let name = spelled::unsigned(item).unwrap_or(item);
    if name.is_empty() {
        return BadLiteral { message: "the list has an empty item".into(), remedy: HOW.into() };
    }
    let known = index.variables.keys().map(|known| known.strip_prefix(NOT).unwrap_or(known));
    let may_search = index.searches.fetch_add(1, Ordering::Relaxed) < MOST_SEARCHES;
    let similar = if may_search { similar(name, known) } else { Vec::new() };
    let listed: Vec<String> = similar.iter().map(|name| format!("`{}`", printable(name))).collect();
    BadLiteral {
        message: format!("no variable is called `{}`", printable(name)),
        remedy: if listed.is_empty() { HOW.into() } else { format!("did you mean {}?", listed.join(" or ")) },
    }
}

/// Returns the names nearest to a mistyped one by edit distance, among those that are close to it or hold it.
fn similar<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let typed = typed.to_lowercase();
    let most_typos = (typed.chars().count() / CHARACTERS_PER_TYPO).max(1);
    let mut near: Vec<(usize, &str)> = Vec::new();
    for name in names {
        let lower = name.to_lowercase();
        let distance = osa_distance(&typed, &lower);
        if distance <= most_typos || lower.contains(&typed) {
            near.push((distance, name));
        }
    }
    near.sort_unstable();
    let best = near.iter().take_while(|(distance, _)| *distance == near[0].0);
    best.take(MOST_SUGGESTIONS).map(|&(_, name)| name).collect()
}
