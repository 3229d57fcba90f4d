//! A core, under the comments that head its clauses, or as JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::sum::Sum;
use crate::analysis::Member;
use crate::cli::console;
use crate::cli::failure::Failure;
use crate::explain::Minimality;
use crate::text::{counted, printable};

/// A longer clause pushes its own names out of line.
const WIDEST_CLAUSE: usize = 40;

pub enum Report {
    Satisfiable,
    Core { members: Vec<Member>, all_clauses: usize, minimality: Minimality, sum: Option<Sum> },
}

#[derive(Serialize)]
struct Json<'a> {
    verdict: &'a str,
    minimal: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    sum: Option<&'a Sum>,
    core: &'a [Member],
}

impl Report {
    pub fn print_json(&self) -> Result<(), Failure> {
        match self {
            Report::Satisfiable => {
                console::print_json(&json!({"verdict": "sat", "minimal": null, "core": null}))
            }
            Report::Core { members, minimality, sum, .. } => {
                let minimal = *minimality == Minimality::Minimal;
                console::print_json(&Json { verdict: "unsat", minimal, sum: sum.as_ref(), core: members })
            }
        }
    }

    /// `name` is the formula's.
    pub fn write(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let Report::Core { members, all_clauses, minimality, sum } = self else {
            return writeln!(out, "{name} is satisfiable, so no clauses conflict.");
        };
        let all = counted(*all_clauses, "clause");
        writeln!(out, "{name} is unsatisfiable. This core has {} of its {all}.", members.len())?;
        let remark = match minimality {
            Minimality::Minimal => "It is minimal: without any one of them, the others are satisfiable.",
            Minimality::Unfinished => {
                "Time ran out, so it may not be minimal; raise --timeout to shrink it further."
            }
            Minimality::TooHard => {
                "It may not be minimal: whether some of them are needed is too hard to decide."
            }
        };
        writeln!(out, "{remark}")?;
        if let Some(sum) = sum {
            writeln!(out, "\nThey conflict because {}.", sum.summary)?;
            for detail in sum.details() {
                writeln!(out, "  {detail}")?;
            }
        }
        write_members(out, members)
    }
}

fn write_members(out: &mut dyn Write, members: &[Member]) -> io::Result<()> {
    let digits = members.last().map_or(1, |member| member.line.to_string().len());
    let text =
        |member: &Member| member.literals.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0";
    let named = members.iter().filter(|member| member.names.is_some());
    let longest = named.map(|member| text(member).len()).max().unwrap_or(0);
    let width = longest.min(WIDEST_CLAUSE);
    for group in members.chunk_by(|a, b| a.heading == b.heading) {
        writeln!(out)?;
        if let Some(heading) = &group[0].heading {
            writeln!(out, "c {}", printable(heading))?;
        }
        for member in group {
            write!(out, "  line {:>digits$}:  ", member.line)?;
            match &member.names {
                Some(names) => writeln!(out, "{:width$}  {names}", text(member))?,
                None => writeln!(out, "{}", text(member))?,
            }
        }
    }
    Ok(())
}
