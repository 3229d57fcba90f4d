//! Shortening a list of numbers to its ranges.

use crate::base::text::listed;

/// A list on a terminal ends after so many ranges or names.
pub const MOST_LISTED: usize = 6;

/// Spells numbers that do not descend as a phrase such as `1-9, 12 and 30 more`.
pub fn ranges(numbers: &[usize]) -> String {
    first_ranges(numbers, MOST_LISTED)
}

/// Returns the noun for line numbers that do not descend.
pub fn line_or_lines(lines: &[usize]) -> &'static str {
    if lines.first() == lines.last() { "line" } else { "lines" }
}

pub fn all_ranges(numbers: &[usize]) -> String {
    first_ranges(numbers, usize::MAX)
}

fn first_ranges(numbers: &[usize], most: usize) -> String {
    let mut numbers = numbers.to_vec();
    numbers.dedup();
    let runs: Vec<&[usize]> = numbers.chunk_by(|a, b| a + 1 == *b).take(most).collect();
    let spelled = runs.iter().map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    listed(&spelled.collect::<Vec<String>>(), numbers.len() - runs.iter().map(|run| run.len()).sum::<usize>())
}
