//! The faint marks that an editor shows on the other clauses of a conflict, and on forced variables. They are
//! limited, since they are many and each is sent again on every keystroke.

use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::Document;
use crate::editor::analysis::solver::SolverReport;
use crate::editor::analysis::{Settings, Span};
use crate::formats::diagnostic::{Code, Problem};

const MOST_MEMBERS: usize = 1000;
/// The number of lines on each side of an edit that count as in sight, which is more than a window shows.
const LINES_IN_SIGHT: usize = 150;

impl Document {
    /// Adds the marks of the conflicts among `all`. Until solving has caught up with the latest edit, only
    /// the marks in sight of it stay.
    pub fn mark(&self, all: &mut Findings, report: &SolverReport, edit: Option<&Span>, settings: &Settings) {
        let sight = edit.filter(|_| !report.has_current_consequences()).map(|edit| self.in_sight_of(edit));
        let is_kept = |span: &Span| sight.as_ref().is_none_or(|sight| sight.contains(&span.start));
        let is_on = |code: Code| settings.severity(code, code.default_severity()).is_some();
        let member = |(span, anchor): (&Span, &Span)| {
            let message = format!("part of the conflict on line {}", self.line_number(anchor.start));
            Finding::new(Problem::new(Code::ConflictMember, message, ""), span.clone())
        };
        let in_tiers = all
            .list
            .iter()
            .filter(|finding| finding.problem.code == Code::EmptyTier && is_on(Code::EmptyTier))
            .flat_map(|finding| finding.related.iter().map(|(span, _)| (span, &finding.span)))
            .filter(|(span, anchor)| span != anchor);
        let mut members: Vec<Finding> =
            in_tiers.take(all.cap).filter(|(span, _)| is_kept(span)).map(member).collect();
        if let Some(conflict) =
            report.last_conflict().filter(|conflict| !conflict.is_in_tiers && is_on(Code::Unsatisfiable))
        {
            let anchor = &conflict.cited[conflict.anchor].span;
            let spans = conflict.members().map(|cited| &cited.span);
            let others = spans.filter(|&span| span != anchor && !span.is_empty()).take(MOST_MEMBERS);
            members.extend(others.filter(|span| is_kept(span)).map(|span| member((span, anchor))));
        }
        all.list.retain(|finding| finding.problem.code != Code::ForcedVariable || is_kept(&finding.span));
        all.list.extend(members);
    }

    fn in_sight_of(&self, span: &Span) -> Span {
        let first = self.rope.byte_to_line(span.start).saturating_sub(LINES_IN_SIGHT);
        let end = (self.rope.byte_to_line(span.end) + LINES_IN_SIGHT).min(self.rope.len_lines());
        self.rope.line_to_byte(first)..self.rope.line_to_byte(end)
    }
}
