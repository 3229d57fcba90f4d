//! A parity or counting argument, with the places of its clauses.

use serde::Serialize;

use crate::dimacs::Dimacs;
use crate::sums::Argument;
use crate::text::printable;

/// A list on a terminal ends after so many ranges or names.
const MOST_LISTED: usize = 6;

#[derive(Serialize)]
pub struct Sum {
    pub summary: String,
    variables: Vec<usize>,
    /// Of the first few variables, if they all have one.
    #[serde(skip)]
    names: Option<Vec<String>>,
    parts: Vec<Part>,
}

#[derive(Serialize)]
struct Part {
    name: String,
    /// From 1, as in proofs.
    clauses: Vec<usize>,
    /// `None` if the text is not at hand.
    lines: Option<Vec<usize>>,
}

impl Sum {
    /// `lines` has that of each clause of the file.
    pub fn new(argument: &Argument, file: &Dimacs, lines: Option<&[usize]>) -> Sum {
        let parts = argument.parts.iter().map(|part| Part {
            name: part.name.clone(),
            clauses: part.clauses.iter().map(|index| index + 1).collect(),
            lines: lines.map(|lines| part.clauses.iter().map(|&index| lines[index]).collect()),
        });
        let names = argument.variables.iter().take(MOST_LISTED).map(|&var| file.name(var).map(printable));
        Sum {
            summary: argument.summary.clone(),
            variables: argument.variables.iter().map(|var| var.to_dimacs() as usize).collect(),
            names: names.collect(),
            parts: parts.collect(),
        }
    }

    /// One line for the variables, and one for each part.
    pub fn details(&self) -> Vec<String> {
        let mut details = Vec::new();
        if !self.variables.is_empty() {
            let listed = match &self.names {
                Some(names) => listed(names, self.variables.len() - names.len()),
                None => ranges(&self.variables),
            };
            details.push(format!("variables: {listed}"));
        }
        for Part { name, clauses, lines } in &self.parts {
            let (noun, numbers) = lines.as_ref().map_or(("clause", clauses), |lines| ("line", lines));
            let plural = if numbers.first() == numbers.last() { "" } else { "s" };
            details.push(format!("{name}: {noun}{plural} {}", ranges(numbers)));
        }
        details
    }
}

/// Of numbers that do not descend.
fn ranges(numbers: &[usize]) -> String {
    let mut numbers = numbers.to_vec();
    numbers.dedup();
    let runs: Vec<&[usize]> = numbers.chunk_by(|a, b| a + 1 == *b).take(MOST_LISTED).collect();
    let spelled = runs.iter().map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    listed(&spelled.collect::<Vec<String>>(), numbers.len() - runs.iter().map(|run| run.len()).sum::<usize>())
}

fn listed(items: &[String], left_out: usize) -> String {
    let list = items.join(", ");
    if left_out == 0 { list } else { format!("{list} and {left_out} more") }
}
