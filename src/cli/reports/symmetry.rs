//! The symmetries that were broken, in the words of the variables' names.

use serde::Serialize;

use super::ranges::{MOST_LISTED, ranges};
use crate::base::text::{counted, listed, printable};
use crate::formats::dimacs::Dimacs;
use crate::solving::passes::symmetry::{Symmetry, SymmetryKind};

/// Later symmetries are mostly what is left of the first ones.
const MOST_REPORTED: usize = 3;
/// A shorter word before a number is taken for an abbreviation, such as the `v` of `v3`.
const SHORTEST_NOUN: usize = 3;

#[derive(Serialize)]
pub struct SymmetryReport {
    pub summary: String,
    /// The variables that stand for what is symmetric.
    variables: Vec<usize>,
}

impl SymmetryReport {
    /// Reports the first few symmetries that read differently.
    pub fn all(symmetries: &[Symmetry], file: &Dimacs) -> Vec<SymmetryReport> {
        let mut reports = Vec::<(String, SymmetryReport)>::new();
        for symmetry in symmetries {
            let variables = Vec::from_iter(symmetry.variables.iter().map(|var| var.to_dimacs() as usize));
            let names: Option<Vec<String>> =
                symmetry.variables.iter().map(|&var| file.name(var).map(printable)).collect();
            let what = what(symmetry, names.as_deref());
            let examples = match &names {
                Some(names) => shortlist(names),
                None if variables.len() == 1 => format!("variable {}", variables[0]),
                None => format!("variables {}", ranges(&variables)),
            };
            if reports.iter().all(|(earlier, _)| *earlier != what) {
                let summary = format!("{what}, as in {examples}");
                reports.push((what, SymmetryReport { summary, variables }));
            }
            if reports.len() == MOST_REPORTED {
                break;
            }
        }
        reports.into_iter().map(|(_, report)| report).collect()
    }
}

fn what(symmetry: &Symmetry, names: Option<&[String]>) -> String {
    let count = symmetry.variables.len();
    match (symmetry.kind, names.and_then(difference)) {
        (SymmetryKind::Negatable, _) => {
            format!("true and false interchangeable in {}", counted(symmetry.moved, "variable"))
        }
        (_, Some((noun, values))) => {
            format!("{count} interchangeable {} ({})", plural(noun), shortlist(&values))
        }
        _ if symmetry.moved <= 2 => format!("{count} interchangeable variables"),
        _ => format!("{count} interchangeable groups of variables"),
    }
}

/// If the names differ in just one word or number, returns what that is called and its values.
fn difference(names: &[String]) -> Option<(&str, Vec<String>)> {
    let all = Vec::from_iter(names.iter().map(|name| words(name)));
    let first = &all[0];
    let mut differing = (0..first.len()).filter(|&at| all.iter().any(|other| other.get(at) != first.get(at)));
    let at = differing.next()?;
    if differing.next().is_some() || all.iter().any(|other| other.len() != first.len()) {
        return None;
    }
    // Only a number is labelled by the word before it, as in `shift_2`. In `Paris_red` that word is no label.
    let label = at.checked_sub(1).map(|before| first[before]).filter(|word| {
        word.len() >= SHORTEST_NOUN
            && !word.starts_with(char::is_numeric)
            && first[at].starts_with(char::is_numeric)
    });
    Some((label.unwrap_or("value"), all.iter().map(|other| other[at].to_owned()).collect()))
}

/// Splits a name into its runs of letters and its runs of digits.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut rest in name.split(|c: char| !c.is_alphanumeric()) {
        while let Some(first) = rest.chars().next() {
            let length = rest.find(|c: char| c.is_numeric() != first.is_numeric()).unwrap_or(rest.len());
            words.push(&rest[..length]);
            rest = &rest[length..];
        }
    }
    words
}

fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if ["ss", "x", "ch", "sh"].iter().any(|ending| noun.ends_with(ending)) => format!("{noun}es"),
        _ if noun.ends_with('s') => noun.to_owned(),
        _ => format!("{noun}s"),
    }
}

fn shortlist(items: &[String]) -> String {
    let shown = items.len().min(MOST_LISTED);
    listed(&items[..shown], items.len() - shown)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Clauses;

    fn described(names: &[&str]) -> String {
        let clause: Clauses = vec![(1..=names.len() as i32).collect()];
        let variables = tierce_checker::Formula::from_clauses(clause).used_variables();
        let names = Vec::from_iter(names.iter().map(|&name| name.to_owned()));
        what(&Symmetry { kind: SymmetryKind::Interchangeable, variables, moved: 10 }, Some(&names))
    }

    #[test]
    fn the_word_before_a_differing_number_names_the_things() {
        assert_eq!(described(&["v1_colour1", "v1_colour2"]), "2 interchangeable colours (1, 2)");
        assert_eq!(described(&["in(box 9, 3)", "in(box 10, 3)"]), "2 interchangeable boxes (9, 10)");
        assert_eq!(described(&["city=1", "city=2"]), "2 interchangeable cities (1, 2)");
    }

    #[test]
    fn other_names_give_their_values_or_nothing() {
        assert_eq!(described(&["Paris=red", "Paris=grün"]), "2 interchangeable values (red, grün)");
        assert_eq!(described(&["x[3][1]", "x[3][2]"]), "2 interchangeable values (1, 2)");
        for unlike in [["a_1", "b_2"], ["pump", "pump_2"], ["*", "+"]] {
            assert_eq!(described(&unlike), "2 interchangeable groups of variables");
        }
    }
}
