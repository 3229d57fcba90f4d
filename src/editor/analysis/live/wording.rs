//! The wording that all kinds of conflict share: the marked clause, the steps, and lists of variables.

use std::ops::RangeInclusive;

use tierce_checker::{Lit, Var};

use super::{Document, Name};
use crate::base::text::listed;
use crate::formats::dimacs::Vocabulary;
use crate::questions::explain::describe_step;

/// A list of variables shows this many names or ranges.
const MOST_LISTED: usize = 8;
/// Names are looked for among only this many names and ranges, since a list is worded on every keystroke.
const MOST_EXAMINED: usize = 200;

/// A set of variables, of which only as much is kept as its wording needs.
#[derive(Clone, Default)]
pub struct VariableList {
    /// The first runs of consecutive numbers.
    runs: Vec<RangeInclusive<u32>>,
    pub count: usize,
}

impl VariableList {
    pub fn of(ascending: &[Var]) -> VariableList {
        let runs = ascending.chunk_by(|a, b| a.index() + 1 == b.index()).take(MOST_EXAMINED);
        let runs = runs.map(|run| run[0].to_dimacs()..=run[run.len() - 1].to_dimacs());
        VariableList { runs: runs.collect(), count: ascending.len() }
    }
}

/// A name, or else a range of numbers, in a list of variables.
struct ListEntry {
    numbers: RangeInclusive<u32>,
    name: Option<String>,
}

impl Document {
    /// Words variables as in `pump, 4-9, valve and 12 more`. A list that is cut prefers names.
    pub(in crate::editor::analysis) fn variable_list(&self, list: &VariableList) -> String {
        let entries = list.runs.iter().flat_map(|run| self.entries(run.clone()));
        let mut entries: Vec<ListEntry> = entries.take(MOST_EXAMINED).collect();
        entries.sort_by_key(|entry| entry.name.is_none());
        entries.truncate(MOST_LISTED);
        entries.sort_by_key(|entry| *entry.numbers.start());
        let mut left_out = list.count;
        let words = entries.into_iter().map(|ListEntry { numbers, name }| {
            let (first, last) = numbers.into_inner();
            left_out -= (last - first) as usize + 1;
            name.unwrap_or_else(|| match last - first {
                0 => first.to_string(),
                1 => format!("{first}, {last}"),
                _ => format!("{first}-{last}"),
            })
        });
        listed(&words.collect::<Vec<_>>(), left_out)
    }

    fn entries(&self, run: RangeInclusive<u32>) -> impl Iterator<Item = ListEntry> {
        let (mut next, end) = run.into_inner();
        std::iter::from_fn(move || {
            let first = Some(next).filter(|&first| first <= end).map(Var::new)?;
            let name = self.shown_name(first);
            let before_name =
                || self.named.variable_after(first).map_or(end, |var| end.min(var.to_dimacs() - 1));
            let last = if name.is_some() { next } else { before_name() };
            Some(ListEntry { numbers: std::mem::replace(&mut next, last + 1)..=last, name })
        })
    }

    /// Looks up the names of these variables, which must be ascending.
    pub(super) fn names_of(&self, variables: &[Var]) -> ShownNames {
        let names = variables.iter().filter_map(|&var| self.name(var));
        let shown =
            |name: Name| ShownName { var: name.var, text: name.shown(), is_negated: name.form.is_negated() };
        ShownNames(names.map(shown).collect())
    }
}

/// The names of a few variables, in ascending order. A conflict is worded on every keystroke and mentions
/// each variable many times, while a document searches a chunk for each name.
pub struct ShownNames(Vec<ShownName>);

struct ShownName {
    var: Var,
    text: String,
    is_negated: bool,
}

impl ShownNames {
    fn get(&self, var: Var) -> Option<&ShownName> {
        self.0.binary_search_by_key(&var, |name| name.var).ok().map(|index| &self.0[index])
    }
}

impl Vocabulary for ShownNames {
    fn shown_name(&self, var: Var) -> Option<String> {
        self.get(var).map(|name| name.text.clone())
    }

    fn is_negated(&self, var: Var) -> bool {
        self.get(var).is_some_and(|name| name.is_negated)
    }
}

fn has_names(names: &impl Vocabulary, clause: &[Lit]) -> bool {
    clause.iter().any(|lit| names.shown_name(lit.var()).is_some())
}

/// Words the clause that a finding is on, as in `this clause (not pump or valve)`.
pub fn this_clause(names: &impl Vocabulary, clause: &[Lit]) -> String {
    if has_names(names, clause) {
        format!("this clause ({})", names.brief(clause))
    } else {
        "this clause".into()
    }
}

/// Words a related clause as a step of a chain. The number comes first, since an editor may list the steps in
/// the order of their lines.
pub fn step_note(
    names: &impl Vocabulary,
    (number, forced): (usize, Lit),
    clause: &[Lit],
    step_count: usize,
) -> String {
    let step = describe_step(names, forced, clause, number == step_count);
    if clause.len() > 1 && has_names(names, clause) {
        format!("step {number}: {step} [{}]", names.brief(clause))
    } else {
        format!("step {number}: {step}")
    }
}
