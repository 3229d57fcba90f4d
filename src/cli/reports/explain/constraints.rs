//! A conflict in the user's constraints: those that conflict, and a least set to remove.

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;

use super::{ReportedCores, Subject, minimality_remark, shown_of, write_first};
use crate::base::text::{counted, listed, printable};
use crate::cli::reports::ranges::{line_or_lines, ranges};
use crate::questions::explain::shared_helpers::HOW_TO_KEEP_HELPERS_APART;
use crate::questions::explain::{ConstraintConflict, CoreList, Minimality};

/// A list of up to so many constraints is shown whole.
const LONGEST_LISTED: usize = 30;

#[derive(Serialize)]
pub struct ConstraintReport {
    core: Vec<Arc<str>>,
    minimal: bool,
    /// This is null if no set to remove was found.
    remove: Option<Vec<Arc<str>>>,
    /// Whether the set to remove is known to be a smallest one.
    least: bool,
    #[serde(flatten)]
    cores: Option<ReportedCores<Arc<str>>>,
    /// The warning about the first constraint that has another's helper variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    shared_helpers: Option<String>,
    #[serde(skip)]
    text: ConstraintText,
}

struct ConstraintText {
    constraints: usize,
    minimality: Minimality,
    /// A line for each constraint of the core, and for each to remove.
    core: Vec<String>,
    remove: Vec<String>,
}

impl ConstraintReport {
    pub fn new(
        subject: &Subject<'_>,
        conflict: &ConstraintConflict,
        cores: Option<&CoreList<u32>>,
    ) -> ConstraintReport {
        let (constraints, shared) = (subject.constraints, &subject.constraints.shared_helpers);
        let titles = |groups: &[u32]| constraints.titles(groups);
        let clauses = constraints.clauses_by_group();
        let row = |&group: &u32| {
            let lines = clauses[group as usize].iter().filter_map(|&index| subject.citations.line(index));
            let lines = &Vec::from_iter(lines);
            format!("{}  ({} {})", printable(constraints.title(group)), line_or_lines(lines), ranges(lines))
        };
        let removed = conflict.removal.as_ref().map(|removal| &removal.groups[..]);
        ConstraintReport {
            core: titles(&conflict.core.groups),
            minimal: conflict.core.minimality == Minimality::Minimal,
            remove: removed.map(titles),
            least: conflict.removal.as_ref().is_some_and(|removal| removal.is_least),
            cores: cores.map(|list| ReportedCores::new(list, titles)),
            shared_helpers: shared.first().map(|first| {
                let others = match shared.len() - 1 {
                    0 => String::new(),
                    more => format!("; the same goes for {}", counted(more, "more constraint")),
                };
                format!("{}{others}", first.describe(constraints))
            }),
            text: ConstraintText {
                constraints: constraints.count(),
                minimality: conflict.core.minimality,
                core: conflict.core.groups.iter().map(row).collect(),
                remove: removed.unwrap_or_default().iter().map(row).collect(),
            },
        }
    }

    /// Whether the constraints tell a reader anything, which a single heading over all clauses does not.
    pub fn is_telling(&self) -> bool {
        self.text.constraints > 1
    }

    /// Writes the text that follows the headline.
    pub fn write(&self, lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
        let ConstraintText { constraints, minimality, core, remove } = &self.text;
        let verb = if core.len() == 1 { "cannot hold" } else { "conflict" };
        writeln!(out, "{} of its {} {verb}:", core.len(), counted(*constraints, "constraint"))?;
        write_first(core, shown_of(core.len(), LONGEST_LISTED, lists_all), out)?;
        if *minimality != Minimality::Minimal {
            writeln!(out, "{}", minimality_remark(*minimality))?;
        }
        let title = match (remove.len(), self.least) {
            (0, _) => "No set of constraints to remove was found.".into(),
            (1, _) => "Removing this constraint makes it satisfiable:".into(),
            (count, true) => {
                format!("Removing these {count} constraints makes it satisfiable, and no fewer do:")
            }
            (count, false) => {
                format!("Removing these {count} constraints makes it satisfiable, though fewer may do:")
            }
        };
        writeln!(out, "\n{title}")?;
        write_first(remove, shown_of(remove.len(), LONGEST_LISTED, lists_all), out)?;
        if let Some(warning) = &self.shared_helpers {
            writeln!(out, "\nwarning: {warning}\n  = help: {HOW_TO_KEEP_HELPERS_APART}")?;
        }
        Ok(())
    }

    /// Writes the minimal sets of constraints, if they were listed.
    pub fn write_cores(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |core: &[Arc<str>]| {
            listed(&core.iter().map(|title| format!("`{}`", printable(title))).collect::<Vec<_>>(), 0)
        };
        self.cores.as_ref().map_or(Ok(()), |cores| cores.write("constraints", row, out))
    }
}
