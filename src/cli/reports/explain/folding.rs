//! Folding many clauses into a few rows: by heading, and where there is none by runs of one shape.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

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

#[derive(Serialize)]
pub struct FoldedRow {
    count: usize,
    /// The words that follow the count, as in `clauses of 2 negative literals`.
    kind: String,
    #[serde(skip)]
    lines: Vec<usize>,
}

pub fn fold(members: &[&Member]) -> Vec<FoldedRow> {
    let mut finer = [FoldingLevel::Runs, FoldingLevel::Kinds].into_iter().map(|level| rows(members, level));
    let mut rows =
        finer.find(|rows| rows.len() <= MOST_ROWS).unwrap_or_else(|| rows(members, FoldingLevel::Families));
    let mut others = Vec::new();
    if rows.len() > MOST_ROWS {
        rows.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
        others = rows.split_off(MOST_ROWS - 1);
    }
    let row = |(kind, members): (String, Vec<&Member>)| {
        let (noun, rest) = kind.split_at(kind.find([' ', ',']).unwrap_or(kind.len()));
        let noun = if members.len() == 1 { noun.trim_end_matches('s') } else { noun };
        let lines = members.iter().filter_map(|member| member.line).collect();
        FoldedRow { count: members.len(), kind: format!("{noun}{rest}"), lines }
    };
    let rest = (!others.is_empty()).then(|| FoldedRow {
        count: others.iter().map(|(_, members)| members.len()).sum(),
        kind: format!("of {}", counted(others.len(), "other kind")),
        lines: Vec::new(),
    });
    rows.into_iter().map(row).chain(rest).collect()
}

pub fn write(rows: &[FoldedRow], out: &mut dyn Write) -> io::Result<()> {
    let digits = rows.iter().map(|row| row.count).sum::<usize>().to_string().len();
    for FoldedRow { count, kind, lines } in rows {
        let place = match lines[..] {
            [] => String::new(),
            [line] => format!(": line {line}"),
            _ => format!(": lines {}", ranges(lines)),
        };
        writeln!(out, "  {count:>digits$} {kind}{place}")?;
    }
    Ok(())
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
    // A clause that a session has added stands under no comment.
    let under = if member.line == Some(0) { "of `" } else { "under `c " };
    match &member.heading {
        None if member.line.is_none() => "assumptions".into(),
        Some(heading) if level == FoldingLevel::Families => {
            format!("clauses {under}{}`", printable(&family(heading)))
        }
        Some(heading) => format!("clauses {under}{}`", printable(heading)),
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
