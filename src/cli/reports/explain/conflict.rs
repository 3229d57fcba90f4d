//! A core of clauses: the suspects first, then the steps, the facts and the rules. What is long is folded.

use std::io::{self, Write};

use serde::Serialize;

use super::clauses::{Columns, digits, place};
use super::folding::fold;
use super::{ReportedCorrection, minimality_remark, without_suspects};
use crate::base::text::counted;
use crate::cli::reports::sum::SumReport;
use crate::editor::analysis::{Document, Member};
use crate::formats::dimacs::Dimacs;
use crate::questions::explain::{Clue, Core, CorrectionSets, Minimality};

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
    pub fn new(file: &Dimacs, document: &Document, core: &Core, remedies: &CorrectionSets) -> CoreReport {
        let formula = &file.formula;
        let citations = document.citations();
        let member = |&index: &usize| citations.member(index, formula.clause(index));
        let steps = core.chain.as_ref().map(|chain| {
            let steps = chain.steps.iter().enumerate().map(|(at, step)| {
                let clause = (step.clause < formula.clause_count()).then_some(step.clause + 1);
                let text = chain.tell(at, formula, file);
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
        let lines =
            || (0..formula.clause_count()).map_while(|index| citations.line(index)).collect::<Vec<usize>>();
        CoreReport {
            own_clauses: citations.clause_count(),
            minimality: core.minimality,
            minimal: core.is_minimal(),
            suspects: suspects.collect(),
            suspects_complete: remedies.is_complete,
            correction,
            steps,
            sum: core.argument.as_ref().map(|argument| SumReport::new(argument, file, Some(&lines()))),
            core: core.clauses.iter().map(member).collect(),
        }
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
        // The line that counts the rest could as well be the last one.
        let shown = if lists_all || listed.len() <= most + 1 { &listed[..] } else { &listed[..most] };
        let columns = Columns::of(shown.iter().map(|(member, _)| *member), lists_all);
        writeln!(out, "\n{title}")?;
        for (member, clues) in shown {
            let words = clues.iter().map(|clue| -> &str { clue.words() });
            let words: Vec<&str> = member.source.as_deref().into_iter().chain(words).collect();
            let clues = if words.is_empty() { String::new() } else { format!("  ({})", words.join(", ")) };
            writeln!(out, "{}{clues}", columns.line(member))?;
        }
        if shown.len() < listed.len() {
            writeln!(out, "  and {} more, which --all lists", listed.len() - shown.len())?;
        }
        Ok(())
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
                writeln!(out, "\n{title}, folded (--all lists them):\n{}", fold(&members).join("\n"))?;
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
