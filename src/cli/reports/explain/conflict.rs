//! A core of clauses: the suspects first, then the steps, the facts and the rules. What is long is folded.

use std::io::{self, Write};

use serde::Serialize;

use super::clauses::{Columns, digits, place};
use super::folding::{self, FoldedRow};
use super::{
    ReportedCores, ReportedCorrection, Subject, minimality_remark, shown_of, without_suspects, write_first,
};
use crate::base::text::counted;
use crate::cli::reports::ranges::{all_ranges, line_or_lines};
use crate::cli::reports::sum::SumReport;
use crate::editor::analysis::Member;
use crate::questions::explain::{Clue, Core, CoreList, CorrectionSets, Minimality};

/// A core of up to so many clauses is listed, and a chain of up to so many steps.
const LONGEST_LISTED: usize = 30;
/// Only so many clauses or steps of a longer list are shown.
const FEW_CLAUSES: usize = 5;
const FEW_STEPS: usize = 3;

#[derive(Serialize)]
pub struct CoreReport {
    #[serde(skip)]
    own_clauses: usize,
    #[serde(skip)]
    minimality: Minimality,
    minimal: bool,
    suspects: Vec<ReportedSuspect>,
    suspects_complete: bool,
    correction: Option<ReportedCorrection<Member>>,
    steps: Option<Vec<ReportedStep>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sum: Option<SumReport>,
    core: Vec<Member>,
    /// The rows into which the text folds a long core, for the Python module to do the same.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    folded: Vec<FoldedRow>,
    #[serde(flatten)]
    cores: Option<ReportedCores<Member>>,
}

#[derive(Serialize)]
struct ReportedSuspect {
    #[serde(flatten)]
    member: Member,
    clues: Vec<Clue>,
}

#[derive(Serialize)]
struct ReportedStep {
    /// The number of the clause, counting from 1. The value that `--why` supposes has no clause.
    clause: Option<usize>,
    line: Option<usize>,
    literal: i32,
    text: String,
}

impl CoreReport {
    pub fn new(
        subject: &Subject<'_>,
        core: &Core,
        remedies: &CorrectionSets,
        cores: Option<&CoreList<usize>>,
    ) -> CoreReport {
        let (Subject { file, citations, .. }, formula) = (subject, &subject.file.formula);
        let member = |&index: &usize| subject.member(index);
        let steps = core.chain.as_ref().map(|chain| {
            let steps = chain.steps.iter().enumerate().map(|(at, step)| {
                let clause = (step.clause < formula.clause_count()).then_some(step.clause + 1);
                let text = chain.tell(at, formula, *file);
                ReportedStep {
                    clause,
                    line: citations.line(step.clause),
                    literal: step.lit.to_dimacs(),
                    text,
                }
            });
            steps.collect()
        });
        let suspects = remedies
            .suspects
            .iter()
            .map(|found| ReportedSuspect { member: member(&found.clause), clues: found.clues.clone() });
        let correction = remedies.correction.as_ref().map(|found| ReportedCorrection {
            minimal: found.is_minimal,
            remove: found.clauses.iter().map(member).collect(),
        });
        let members: Vec<Member> = core.clauses.iter().map(member).collect();
        let is_long = members.len() > LONGEST_LISTED;
        CoreReport {
            own_clauses: citations.lines.len(),
            minimality: core.minimality,
            minimal: core.is_minimal(),
            suspects: suspects.collect(),
            suspects_complete: remedies.is_complete,
            correction,
            steps,
            sum: core
                .argument
                .as_ref()
                .map(|argument| SumReport::new(argument, file, Some(&citations.lines))),
            folded: if is_long { folding::fold(&members.iter().collect::<Vec<_>>()) } else { Vec::new() },
            core: members,
            cores: cores.map(|list| ReportedCores::new(list, |core| core.iter().map(member).collect())),
        }
    }

    /// Writes the minimal cores, if they were listed.
    pub(super) fn write_cores(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |core: &[Member]| {
            let lines: Vec<usize> = core.iter().filter_map(|member| member.line).collect();
            let assumed = core.iter().filter(|member| member.line.is_none());
            let assumed = assumed.map(|member| {
                format!("assumed {}", member.names.clone().unwrap_or(member.literals[0].to_string()))
            });
            let own =
                (!lines.is_empty()).then(|| format!("{} {}", line_or_lines(&lines), all_ranges(&lines)));
            own.into_iter().chain(assumed).collect::<Vec<_>>().join("; ")
        };
        self.cores.as_ref().map_or(Ok(()), |cores| cores.write("clauses", row, out))
    }

    /// Writes the text that follows the headline.
    pub(super) fn write(&self, forces_literal: bool, lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
        let assumed = self.core.iter().filter(|member| member.line.is_none()).count();
        let mut size =
            format!("{} of its {}", self.core.len() - assumed, counted(self.own_clauses, "clause"));
        if assumed > 0 {
            size += &format!(", and {}", counted(assumed, "assumption"));
        }
        if forces_literal {
            writeln!(out, "That follows from {size}.")?;
        } else {
            writeln!(out, "This core has {size}.")?;
            writeln!(out, "{}", minimality_remark(self.minimality))?;
            self.write_suspects(lists_all, out)?;
        }
        if let Some(sum) = &self.sum {
            writeln!(out, "\nThey conflict because {}.", sum.summary)?;
            for detail in sum.details() {
                writeln!(out, "  {detail}")?;
            }
        }
        if let Some(steps) = &self.steps {
            write_steps(steps, lists_all, out)?;
        }
        self.write_core(lists_all, out)
    }

    fn write_suspects(&self, lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
        let bound = if self.suspects_complete { "" } else { "at least " };
        let (title, listed): (String, Vec<(&Member, &[Clue])>) = match &self.suspects[..] {
            [] => {
                let removed = self.correction.iter().flat_map(|correction| &correction.remove);
                let title = without_suspects("clause", self.suspects_complete, self.correction.as_ref());
                (title, removed.map(|member| (member, &[][..])).collect())
            }
            [only] => (
                "Suspect: removing this clause makes it satisfiable.".into(),
                vec![(&only.member, &only.clues)],
            ),
            all => (
                format!(
                    "Suspects, likeliest first: removing any one of {bound}{} clauses makes it satisfiable.",
                    all.len()
                ),
                all.iter().map(|suspect| (&suspect.member, &suspect.clues[..])).collect(),
            ),
        };
        // A part of a set to remove is of little use.
        let most = if self.suspects.is_empty() { LONGEST_LISTED } else { FEW_CLAUSES };
        let most = shown_of(listed.len(), most, lists_all);
        let columns = Columns::of(listed[..most].iter().map(|(member, _)| *member), lists_all);
        let row = |(member, clues): &(&Member, &[Clue])| {
            let words = clues.iter().map(|clue| -> &str { clue.words() });
            let words: Vec<&str> = member.source.as_deref().into_iter().chain(words).collect();
            let clues = if words.is_empty() { String::new() } else { format!("  ({})", words.join(", ")) };
            columns.line(member) + &clues
        };
        writeln!(out, "\n{title}")?;
        write_first(&listed.iter().map(row).collect::<Vec<_>>(), most, out)
    }

    fn write_core(&self, lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
        let is_listed = lists_all || self.core.len() <= LONGEST_LISTED;
        let columns = Columns::of(self.core.iter(), lists_all);
        let (facts, rules): (Vec<&Member>, Vec<&Member>) =
            self.core.iter().partition(|member| member.literals.len() == 1);
        for (title, members) in [("Facts", facts), ("Rules", rules)] {
            if members.is_empty() {
                continue;
            }
            if is_listed || members.len() <= FEW_CLAUSES {
                writeln!(out, "\n{title}:")?;
                columns.write(&members, out)?;
            } else {
                writeln!(out, "\n{title}, folded (--all lists them):")?;
                folding::write(&folding::fold(&members), out)?;
            }
        }
        Ok(())
    }
}

fn write_steps(steps: &[ReportedStep], lists_all: bool, out: &mut dyn Write) -> io::Result<()> {
    let first = if lists_all || steps.len() <= LONGEST_LISTED { 0 } else { steps.len() - FEW_STEPS };
    if first == 0 {
        writeln!(out, "\nStep by step:")?;
    } else {
        writeln!(out, "\nThe last of {} steps (--all lists them):", steps.len())?;
    }
    let digits = digits(steps[first..].iter().map(|step| step.line));
    let width = steps.len().to_string().len();
    for (step, number) in steps.iter().zip(1..).skip(first) {
        let place = if step.clause.is_some() { place(step.line, digits) + "  " } else { String::new() };
        writeln!(out, "  {number:>width$}. {place}{}", step.text)?;
    }
    Ok(())
}
