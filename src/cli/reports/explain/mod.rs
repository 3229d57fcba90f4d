//! The report of `explain`, as text or as JSON.

pub(super) mod clauses;
mod conflict;
mod constraints;
mod folding;
mod groups;

use std::io::{self, Write};

use serde::Serialize;

use self::conflict::CoreReport;
use self::constraints::ConstraintReport;
use self::groups::GroupReport;
use crate::base::text::{counted, listed};
use crate::cli::Assumptions;
use crate::editor::analysis::{Citations, Member};
use crate::formats::dimacs::{Dimacs, Vocabulary};
use crate::questions::explain::{
    ConflictExplanation, Constraints, CoreList, CorrectionSets, Explanation, Minimality,
};

/// The formula that is explained, with its assumptions at the end.
pub struct Subject<'a> {
    pub file: &'a Dimacs,
    pub citations: &'a Citations,
    pub constraints: &'a Constraints,
    /// The group of each clause, for a `p gcnf` file.
    pub groups: Option<Vec<u32>>,
}

impl Subject<'_> {
    fn member(&self, index: usize) -> Member {
        self.citations.member(index, self.file.formula.clause(index), self.file)
    }
}

#[derive(Serialize)]
pub struct ExplainReport {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumptions: Option<Vec<i32>>,
    #[serde(flatten)]
    failed: Option<FailedAssumptions>,
    /// Whether the literal of `--why` holds in every model.
    #[serde(skip_serializing_if = "Option::is_none")]
    forced: Option<bool>,
    /// The sentence that opens the text.
    #[serde(skip)]
    headline: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<ConstraintReport>,
    #[serde(flatten)]
    details: ExplanationDetails,
}

#[derive(Serialize)]
struct FailedAssumptions {
    failed: Vec<i32>,
    failed_minimal: bool,
    /// The text says this, unless every assumption has failed.
    #[serde(skip)]
    sentence: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ExplanationDetails {
    NoCore { minimal: (), core: (), suspects: [(); 0] },
    Clauses(Box<CoreReport>),
    Groups(Box<GroupReport>),
}

/// Every minimal core, or as many as were found.
#[derive(Serialize)]
struct ReportedCores<T> {
    cores: Vec<Vec<T>>,
    cores_complete: bool,
}

impl<T> ReportedCores<T> {
    fn new<Id>(list: &CoreList<Id>, members: impl Fn(&[Id]) -> Vec<T>) -> ReportedCores<T> {
        ReportedCores {
            cores: list.cores.iter().map(|core| members(core)).collect(),
            cores_complete: list.is_complete,
        }
    }

    /// Writes a row for each core. `members` says what the cores are made of.
    fn write(&self, members: &str, row: impl Fn(&[T]) -> String, out: &mut dyn Write) -> io::Result<()> {
        let (bound, rest) = if self.cores_complete {
            ("", "")
        } else {
            ("at least ", "; raise --limit or --timeout for more")
        };
        writeln!(out, "\nBy {members}, it has {bound}{}{rest}:", counted(self.cores.len(), "minimal core"))?;
        for (core, number) in self.cores.iter().zip(1..) {
            writeln!(out, "  {number}. {}", row(core))?;
        }
        Ok(())
    }
}

/// The clauses, or the groups, whose removal together leaves a satisfiable formula.
#[derive(Serialize)]
struct ReportedCorrection<T> {
    minimal: bool,
    remove: Vec<T>,
}

impl ExplainReport {
    pub fn new(
        explanation: Explanation,
        subject: &Subject<'_>,
        file_name: &str,
        assumed: &Assumptions,
    ) -> ExplainReport {
        let file = subject.file;
        let opening = assumed.phrase().map_or(file_name.into(), |phrase| format!("{file_name}, {phrase},"));
        let object = format!("{file_name}{}", assumed.suffix());
        let plain = |forced, headline| ExplainReport {
            verdict: "sat",
            assumptions: assumed.numbers(),
            failed: None,
            forced,
            headline,
            constraints: None,
            details: ExplanationDetails::NoCore { minimal: (), core: (), suspects: [] },
        };
        match explanation {
            Explanation::Satisfiable => {
                plain(None, format!("{opening} is satisfiable, so no clauses conflict."))
            }
            Explanation::NotForced { asked, is_negation_forced: true } => {
                let (opposite, lit) = (file.statement(!asked), !asked);
                plain(
                    Some(false),
                    format!(
                        "On the contrary: {opposite} in every model of {object}. `--why {lit}` says why."
                    ),
                )
            }
            Explanation::NotForced { asked, .. } => plain(
                Some(false),
                format!("{} in some models of {object}, and not in others.", file.statement(asked)),
            ),
            Explanation::Forced(asked, core) => {
                let report = CoreReport::new(subject, &core, &CorrectionSets::default(), None);
                let headline = format!("{} in every model of {object}.", file.statement(asked));
                ExplainReport {
                    details: ExplanationDetails::Clauses(Box::new(report)),
                    ..plain(Some(true), headline)
                }
            }
            Explanation::Conflict(conflict) => {
                plain(None, format!("{opening} is unsatisfiable.")).with_conflict(&conflict, subject, assumed)
            }
        }
    }

    fn with_conflict(
        self,
        conflict: &ConflictExplanation,
        subject: &Subject<'_>,
        assumed: &Assumptions,
    ) -> ExplainReport {
        let (diagnosis, file) = (&conflict.diagnosis, subject.file);
        let constraints = diagnosis
            .constraints
            .as_ref()
            .map(|found| ConstraintReport::new(subject, found, conflict.constraint_cores.as_ref()));
        let details = match GroupReport::new(subject, conflict) {
            Some(report) => ExplanationDetails::Groups(Box::new(report)),
            None => {
                let cores = conflict.clause_cores.as_ref();
                ExplanationDetails::Clauses(Box::new(CoreReport::new(
                    subject,
                    &diagnosis.core,
                    &diagnosis.remedies,
                    cores,
                )))
            }
        };
        let failed = (!assumed.lits.is_empty()).then(|| FailedAssumptions::new(conflict, file, assumed));
        ExplainReport { verdict: "unsat", failed, constraints, details, ..self }
    }

    pub fn has_core(&self) -> bool {
        !matches!(self.details, ExplanationDetails::NoCore { .. })
    }

    pub fn write(&self, lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{}{}", self.headline, if self.has_core() { ' ' } else { '\n' })?;
        if let Some(sentence) = self.failed.as_ref().and_then(|failed| failed.sentence.as_ref()) {
            writeln!(out, "{sentence}")?;
        }
        match &self.details {
            ExplanationDetails::NoCore { .. } => Ok(()),
            ExplanationDetails::Groups(groups) => groups.write(out),
            ExplanationDetails::Clauses(core) => {
                let constraints = self.constraints.as_ref().filter(|report| report.is_telling());
                if let Some(constraints) = constraints {
                    constraints.write(lists_all, out)?;
                    write!(out, "\nNow for the clauses. ")?;
                }
                core.write(self.forced.is_some(), lists_all, out)?;
                constraints.map_or(Ok(()), |constraints| constraints.write_cores(out))?;
                core.write_cores(out)
            }
        }
    }
}

impl FailedAssumptions {
    fn new(conflict: &ConflictExplanation, file: &Dimacs, assumed: &Assumptions) -> FailedAssumptions {
        let lits = conflict.failed.iter().map(|&place| assumed.lits[place]);
        let words: Vec<String> = lits.clone().map(|lit| file.word(lit)).collect();
        let sentence = match words.len() {
            0 => Some("It is so without any assumption too.".into()),
            all if all == assumed.lits.len() => None,
            _ => Some(format!("Of the assumptions, that takes only {}.", listed(&words, 0))),
        };
        let failed = lits.map(|lit| lit.to_dimacs()).collect();
        FailedAssumptions { failed, failed_minimal: conflict.is_failed_minimal, sentence }
    }
}

/// Returns how many rows of a list to show.
fn shown_of(rows: usize, most: usize, lists_all: bool) -> usize {
    // The line that counts the rest could as well be the last one.
    if lists_all || rows <= most + 1 { rows } else { most }
}

/// Writes so many rows, and the number of the rest.
fn write_first(rows: &[String], shown: usize, out: &mut dyn Write) -> io::Result<()> {
    for row in &rows[..shown] {
        writeln!(out, "  {row}")?;
    }
    match rows.len() - shown {
        0 => Ok(()),
        rest => writeln!(out, "  and {rest} more, which --all lists"),
    }
}

fn minimality_remark(minimality: Minimality) -> &'static str {
    match minimality {
        Minimality::Minimal => "It is minimal: without any one of them, the others are satisfiable.",
        Minimality::Unfinished => {
            "Time ran out, so it may not be minimal; raise --timeout to shrink it further."
        }
        Minimality::TooHard => {
            "It may not be minimal: whether some of them are needed is too hard to decide."
        }
    }
}

/// Returns the text for a core without suspects. `noun` names the things that can be removed.
fn without_suspects<T>(noun: &str, is_complete: bool, correction: Option<&ReportedCorrection<T>>) -> String {
    let single = if is_complete {
        format!("No single {noun} is to blame: there is more than one conflict.")
    } else {
        format!("Whether a single {noun} is to blame could not be decided.")
    };
    match correction {
        Some(ReportedCorrection { minimal: true, .. }) => {
            format!("{single}\nRemoving all of these makes it satisfiable, and each of them has to go:")
        }
        Some(_) => {
            format!("{single}\nRemoving all of these makes it satisfiable, though a part of them may do:")
        }
        None => format!("{single} No set to remove was found."),
    }
}
