//! A core of groups. Nothing but its members is written as `group N`, so that a program can pick them out.

use std::io::{self, Write};

use serde::Serialize;

use super::{ReportedCores, ReportedCorrection, Subject, minimality_remark, without_suspects};
use crate::base::text::{counted, printable};
use crate::cli::reports::ranges::ranges;
use crate::editor::analysis::Member;
use crate::questions::explain::{ConflictExplanation, ConstraintConflict, Minimality};

#[derive(Serialize)]
pub struct GroupReport {
    #[serde(skip)]
    all_groups: usize,
    #[serde(skip)]
    minimality: Minimality,
    minimal: bool,
    groups: Vec<u32>,
    suspects: Vec<LocatedGroup>,
    suspects_complete: bool,
    correction: Option<ReportedCorrection<LocatedGroup>>,
    /// The clauses of the core, ordered by group.
    core: Vec<GroupedClause>,
    #[serde(flatten)]
    cores: Option<ReportedCores<GroupedClause>>,
}

#[derive(Serialize)]
struct LocatedGroup {
    group: u32,
    /// The line of the group's first clause.
    line: Option<usize>,
}

#[derive(Serialize)]
struct GroupedClause {
    group: u32,
    #[serde(flatten)]
    member: Member,
}

impl GroupReport {
    /// Returns `None` unless the subject is a `p gcnf` file.
    pub fn new(subject: &Subject<'_>, conflict: &ConflictExplanation) -> Option<GroupReport> {
        let (numbers, (suspects, is_complete)) =
            subject.groups.as_ref().zip(conflict.suspect_groups.as_ref())?;
        let ConstraintConflict { core, removal } = conflict.diagnosis.constraints.as_ref()?;
        let clauses = subject.constraints.clauses_by_group();
        let located = |&group: &u32| {
            let first = clauses[group as usize][0];
            LocatedGroup { group: numbers[first], line: subject.citations.line(first) }
        };
        let members = |groups: &[u32]| {
            let indices = groups.iter().flat_map(|&group| &clauses[group as usize]);
            indices
                .map(|&index| GroupedClause { group: numbers[index], member: subject.member(index) })
                .collect()
        };
        Some(GroupReport {
            all_groups: subject.constraints.count(),
            minimality: core.minimality,
            minimal: core.minimality == Minimality::Minimal,
            groups: core.groups.iter().map(|group| located(group).group).collect(),
            suspects: suspects.iter().map(located).collect(),
            suspects_complete: *is_complete,
            correction: removal.as_ref().filter(|_| suspects.is_empty()).map(|found| ReportedCorrection {
                minimal: found.is_minimal,
                remove: found.groups.iter().map(located).collect(),
            }),
            core: members(&core.groups),
            cores: conflict.constraint_cores.as_ref().map(|list| ReportedCores::new(list, members)),
        })
    }

    /// Writes the text that follows the headline.
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.groups.is_empty() {
            return writeln!(out, "The clauses that always hold, those after {{0}}, conflict by themselves.");
        }
        writeln!(out, "This core has {} of its {}.", self.groups.len(), counted(self.all_groups, "group"))?;
        writeln!(out, "{}\n", minimality_remark(self.minimality))?;
        let (title, listed) = if self.suspects.is_empty() {
            let removed = self.correction.as_ref().map_or(&[][..], |correction| &correction.remove);
            (without_suspects("one", self.suspects_complete, self.correction.as_ref()), removed)
        } else {
            ("Suspects: removing any one of these makes it satisfiable.".into(), &self.suspects[..])
        };
        writeln!(out, "{title}")?;
        if !listed.is_empty() {
            let tags: Vec<String> = listed.iter().map(|listed| format!("{{{}}}", listed.group)).collect();
            writeln!(out, "  {}", tags.join(" "))?;
        }
        writeln!(out)?;
        for members in self.core.chunk_by(|a, b| a.group == b.group) {
            let GroupedClause { group, member: first } = &members[0];
            let lines: Vec<usize> = members.iter().filter_map(|grouped| grouped.member.line).collect();
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            let names = first.brief.as_ref().or(first.names.as_ref()).filter(|_| members.len() == 1);
            let about =
                names.cloned().or(first.heading.as_ref().map(|heading| format!("c {}", printable(heading))));
            let about = about.map_or(String::new(), |about| format!("  {about}"));
            writeln!(out, "  group {group}: {noun} {}{about}", ranges(&lines))?;
        }
        let row = |core: &[GroupedClause]| {
            let tags =
                core.chunk_by(|a, b| a.group == b.group).map(|members| format!("{{{}}}", members[0].group));
            tags.collect::<Vec<_>>().join(" ")
        };
        self.cores.as_ref().map_or(Ok(()), |cores| cores.write("groups", row, out))
    }
}
