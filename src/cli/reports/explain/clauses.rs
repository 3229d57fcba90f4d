//! Listing clauses one a line, each with its place, its literals and its names.

use std::io::{self, Write};

use crate::base::text::printable;
use crate::editor::analysis::Member;

/// A longer clause pushes its own names out of line.
const WIDEST_CLAUSE: usize = 40;
const ASSUMED: &str = "assumed:";

/// Lines up the parts of some clauses.
pub struct Columns {
    digits: usize,
    clause: usize,
    is_whole: bool,
}

impl Columns {
    /// Long clauses are cut, unless `is_whole`.
    pub fn of<'a>(members: impl Iterator<Item = &'a Member> + Clone, is_whole: bool) -> Columns {
        let named = members.clone().filter(|member| member.names.is_some() && member.brief.is_none());
        let longest = named.map(|member| written(member).len()).max().unwrap_or(0);
        Columns {
            digits: digits(members.map(|member| member.line)),
            clause: longest.min(WIDEST_CLAUSE),
            is_whole,
        }
    }

    pub fn line(&self, member: &Member) -> String {
        let text = match (member.brief.as_ref().filter(|_| !self.is_whole), &member.names) {
            (Some(brief), _) => brief.clone(),
            (None, Some(names)) => format!("{:1$}  {names}", written(member), self.clause),
            (None, None) => written(member),
        };
        format!("{}  {text}", place(member.line, self.digits))
    }

    /// Writes the clauses under their headings.
    pub fn write(&self, members: &[&Member], out: &mut dyn Write) -> io::Result<()> {
        for (index, group) in members.chunk_by(|a, b| a.heading == b.heading).enumerate() {
            match &group[0].heading {
                Some(heading) => writeln!(out, "c {}", printable(heading))?,
                None if index > 0 => writeln!(out)?,
                None => {}
            }
            for member in group {
                writeln!(out, "  {}", self.line(member))?;
            }
        }
        Ok(())
    }
}

/// Returns the width of the largest line number, with room for an assumption's place.
pub fn digits(lines: impl Iterator<Item = Option<usize>>) -> usize {
    let for_assumption = ASSUMED.len() - "line :".len();
    lines.map(|line| line.map_or(for_assumption, |line| line.to_string().len())).max().unwrap_or(1)
}

/// Returns a place such as `line 12:`, or `assumed:` for an assumption.
pub fn place(line: Option<usize>, digits: usize) -> String {
    match line {
        Some(line) => format!("line {line:>digits$}:"),
        None => format!("{:1$}", ASSUMED, "line :".len() + digits),
    }
}

fn written(member: &Member) -> String {
    member.literals.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0"
}
