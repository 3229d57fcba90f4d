//! Folding many clauses into a few rows: by heading, and where there is none by runs of one shape.

use rustc_hash::FxHashMap;

use crate::base::text::{counted, printable};
use crate::cli::reports::ranges::ranges;
use crate::editor::analysis::Member;
use crate::formats::dimacs::source::Source;

const MOST_ROWS: usize = 8;

/// The levels are listed from the finest, and the first whose rows are few enough is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FoldingLevel {
    /// Neighbouring clauses of one kind share a row.
    Runs,
    /// Runs of one kind share a row, wherever they are.
    Kinds,
    /// Headings that differ only in numbers share a row too, as do shapes that differ only in signs.
    Families,
}

pub fn fold(members: &[&Member]) -> Vec<String> {
    let mut finer = [FoldingLevel::Runs, FoldingLevel::Kinds].into_iter().map(|level| rows(members, level));
    let mut rows =
        finer.find(|rows| rows.len() <= MOST_ROWS).unwrap_or_else(|| rows(members, FoldingLevel::Families));
    let mut others = Vec::new();
    if rows.len() > MOST_ROWS {
        rows.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
        others = rows.split_off(MOST_ROWS - 1);
    }
    let digits = members.len().to_string().len();
    let row = |(kind, members): &(String, Vec<&Member>)| {
        let lines: Vec<usize> = members.iter().filter_map(|member| member.line).collect();
        let place = match lines[..] {
            [] => String::new(),
            [line] => format!(": line {line}"),
            _ => format!(": lines {}", ranges(&lines)),
        };
        let (noun, rest) = kind.split_at(kind.find([' ', ',']).unwrap_or(kind.len()));
        let noun = if members.len() == 1 { noun.trim_end_matches('s') } else { noun };
        format!("  {:>digits$} {noun}{rest}{place}", members.len())
    };
    let mut text: Vec<String> = rows.iter().map(row).collect();
    if !others.is_empty() {
        let count: usize = others.iter().map(|(_, members)| members.len()).sum();
        text.push(format!("  {count:>digits$} of {}", counted(others.len(), "other kind")));
    }
    text
}

fn rows<'a>(members: &[&'a Member], level: FoldingLevel) -> Vec<(String, Vec<&'a Member>)> {
    let mut rows: Vec<(String, Vec<&Member>)> = Vec::new();
    let mut places = FxHashMap::<String, usize>::default();
    for &member in members {
        let kind = kind(member, level);
        let earlier = places
            .get(&kind)
            .copied()
            .filter(|&place| level != FoldingLevel::Runs || place + 1 == rows.len());
        let place = earlier.unwrap_or_else(|| {
            places.insert(kind.clone(), rows.len());
            rows.push((kind, Vec::new()));
            rows.len() - 1
        });
        rows[place].1.push(member);
    }
    rows
}

/// Describes the clause's kind, with a noun in the plural.
fn kind(member: &Member, level: FoldingLevel) -> String {
    let length = member.literals.len();
    let negative = member.literals.iter().filter(|&&lit| lit < 0).count();
    let sign = if negative == 0 { "positive" } else { "negative" };
    match &member.heading {
        None if member.line.is_none() => "assumptions".into(),
        Some(heading) if level == FoldingLevel::Families => {
            format!("clauses under `c {}`", printable(&family(heading)))
        }
        Some(heading) => format!("clauses under `c {}`", printable(heading)),
        None if length == 1 => format!("units, {sign}"),
        None if level == FoldingLevel::Families => format!("clauses of {length} literals"),
        None if negative == 0 || negative == length => format!("clauses of {length} {sign} literals"),
        None => format!("clauses of {length} literals, {negative} negative"),
    }
}

/// Returns the heading without its numbers, but for the line of its source, which tells one rule from
/// another.
fn family(heading: &str) -> String {
    let source = Source::in_comment(heading).map_or(0..0, |(_, span)| span);
    let (before, after) = (&heading[..source.start], &heading[source.end..]);
    without_numbers(before) + &heading[source] + &without_numbers(after)
}

fn without_numbers(text: &str) -> String {
    let mut chars: Vec<char> = text.chars().map(|c| if c.is_ascii_digit() { '#' } else { c }).collect();
    chars.dedup_by(|a, b| *a == '#' && *b == '#');
    chars.into_iter().collect()
}
