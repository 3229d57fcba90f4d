//! Literals as users list them: numbers and names, with `-` for negation and commas between.

use rustc_hash::FxHashMap;
use strsim::osa_distance;

use super::comment::NOT;
use super::lists::{Item, items};
use super::names::Names;
use super::spelled;
use crate::cnf::{Lit, Var};
use crate::text::printable;

/// A name is suggested if no more than one in so many characters is wrong, or just one.
const CHARACTERS_PER_SLIP: usize = 3;
const MOST_SUGGESTIONS: usize = 3;

/// An item of a list that means no literal.
#[derive(Debug, PartialEq, Eq)]
pub struct BadLiteral {
    pub message: String,
    pub remedy: String,
}

impl Names {
    /// The literals of the lists, in order, in a formula whose variables go up to `last`.
    pub fn literals(&self, last: u32, lists: &[String]) -> Result<Vec<Lit>, BadLiteral> {
        if lists.is_empty() {
            return Ok(Vec::new());
        }
        let index = self.index();
        let find = |name: &str| Some(index.get(name)?[0]);
        let as_name = |text: &str| match spelled::literal(text, &find) {
            Some(lit) => Some(self.unshared(lit, &index, last)),
            None => self.with_number(text, last).map(Ok),
        };
        let mut lits = Vec::new();
        for item in items(lists, index.keys(), as_numbers, as_name) {
            match item {
                Item::Numbers(numbers) => {
                    for number in numbers {
                        lits.push(numbered(number, last)?);
                    }
                }
                Item::Named(lit) => lits.push(lit?),
                Item::Unknown(item) => return Err(unknown(item.trim(), &index)),
            }
        }
        Ok(lits)
    }

    /// `pump (7)`, as a model has it where the name alone would be unclear.
    fn with_number(&self, text: &str, last: u32) -> Option<Lit> {
        let (word, number) = text.strip_suffix(')')?.rsplit_once(" (")?;
        let var = numbered(number.parse().ok()?, last).ok()?.var();
        spelled::literal(word, &|name| (self.get(var) == Some(name)).then_some(var))
    }

    /// Refuses a literal that was found by a name which several variables have.
    fn unshared(&self, lit: Lit, index: &FxHashMap<String, Vec<Var>>, last: u32) -> Result<Lit, BadLiteral> {
        let name = self.get(lit.var()).unwrap_or_default();
        match index.get(name).map(Vec::as_slice) {
            Some([first, second, ..]) => Err(BadLiteral {
                message: format!("variables {first} and {second} are both called `{}`", printable(name)),
                remedy: "give the number, or rename one of them".into(),
            }),
            _ => numbered(lit.to_dimacs().into(), last),
        }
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

fn unknown(item: &str, index: &FxHashMap<String, Vec<Var>>) -> BadLiteral {
    const HOW: &str = "give numbers, or names from comments such as `c 7 name`, with commas between";
    let name = spelled::unsigned(item).unwrap_or(item);
    if name.is_empty() {
        return BadLiteral { message: "the list has an empty item".into(), remedy: HOW.into() };
    }
    let similar = similar(name, index.keys().map(|known| known.strip_prefix(NOT).unwrap_or(known)));
    let listed: Vec<String> = similar.iter().map(|name| format!("`{}`", printable(name))).collect();
    BadLiteral {
        message: format!("no variable is called `{}`", printable(name)),
        remedy: if listed.is_empty() { HOW.into() } else { format!("did you mean {}?", listed.join(" or ")) },
    }
}

/// The names that are nearest to a mistyped one, or else the shortest that hold it.
fn similar<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let typed = typed.to_lowercase();
    let most_slips = (typed.chars().count() / CHARACTERS_PER_SLIP).max(1);
    let mut near: Vec<(usize, &str)> = Vec::new();
    for name in names {
        let lower = name.to_lowercase();
        let distance = osa_distance(&typed, &lower);
        if distance <= most_slips || lower.contains(&typed) {
            near.push((distance, name));
        }
    }
    near.sort_unstable();
    let best = near.iter().take_while(|(distance, _)| *distance == near[0].0);
    best.take(MOST_SUGGESTIONS).map(|&(_, name)| name).collect()
}
