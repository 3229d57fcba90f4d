//! The findings on the header, and on clauses that do not match it.

use tierce_checker::Lit;

use super::lints::with_zero;
use crate::editor::analysis::Span;
use crate::editor::analysis::finding::{Change, Edit, Finding, Findings};
use crate::editor::analysis::live::file_facts::FileFacts;
use crate::editor::analysis::live::{Document, Item, literals, shifted, with_its_line};
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::counts::{self, Mismatch};
use crate::formats::dimacs::grammar::{Format, TokeniserState};
use crate::formats::dimacs::{Flaw, Vocabulary};

impl Document {
    pub(super) fn late_headers(&self, facts: &FileFacts, findings: &mut Findings) {
        let repeated = facts.repeats.iter().map(|span| {
            let finding = Finding::new(Flaw::RepeatedHeader.describe(b""), span.clone());
            finding.with_fix("Remove the repeated header", Change::DropRepeatedHeaders, true)
        });
        findings.extend(repeated, facts.repeats.len(), true);
        let early = usize::from(facts.header.is_some()) + facts.repeats.len();
        let total = self.chunks.total().headers as usize - early;
        let last_early = facts.repeats.last().unwrap_or(&facts.anchor);
        if total > 0 {
            let pick = |_: &[u8], item: Item<'_>, offset: usize| match item {
                Item::Header(_, span) if offset + span.start > last_early.start => {
                    Some(Finding::new(Flaw::LateHeader.describe(b""), shifted(&span, offset)))
                }
                _ => None,
            };
            findings.extend(self.collect(|summary| summary.headers > 0, findings.room(), pick), total, true);
        }
    }

    pub(super) fn header_findings(&self, facts: &FileFacts, findings: &mut Findings) {
        let is_safe = !facts.is_broken && !facts.lacks_clauses();
        let on_header = |problem| Finding::new(problem, facts.anchor.clone());
        let correct =
            |finding: Finding| finding.with_fix("Correct the header", Change::CorrectHeader, is_safe);
        if !facts.lacks_clauses() {
            forgotten_zeros(facts, findings);
        }
        if facts.header.is_none() && facts.format == Format::Wcnf {
            return;
        }
        let Some(header) = facts.header else {
            let finding = on_header(counts::missing_header(facts.max_var, facts.clauses));
            findings.push(finding.with_fix("Add the header", Change::CorrectHeader, is_safe));
            return self.list(Code::EmptyClause, findings);
        };
        let undeclared = |text: &[u8], item: Item<'_>, offset: usize| {
            let Item::Clause(clause) = item else { return None };
            let is_above = |lit: &Lit| lit.var().to_dimacs() > header.variables;
            clause.lits.iter().find(|lit| is_above(lit))?;
            let (lit, span) = literals(&text[clause.span.clone()], TokeniserState::InLine)
                .find(|(lit, _)| is_above(lit))?;
            let problem =
                counts::undeclared_variable(&self.label(lit.var()), header.variables, facts.max_var);
            Some(correct(Finding::new(problem, shifted(&span, offset + clause.span.start))))
        };
        findings.list.extend(self.collect(|summary| summary.max_var > header.variables, 1, undeclared));

        let counts = self.counts(header);
        match facts.mismatch {
            None => self.list(Code::EmptyClause, findings),
            Some(Mismatch::Extra) => {
                findings.push(correct(on_header(counts.describe(Mismatch::Extra, None))))
            }
            Some(Mismatch::Missing) => {
                let first_line = self.unclosed_lines(counts.declared - counts.found, facts, findings);
                findings.push(correct(on_header(counts.describe(Mismatch::Missing, first_line))));
                self.list(Code::EmptyClause, findings);
            }
            Some(mismatch) => {
                let zeros = self.first_of(Code::EmptyClause, findings.room()).into_iter().map(|zero| {
                    let edit = Edit::new(with_its_line(&self.rope, zero.span.clone()), "");
                    let finding = Finding::new(counts.describe(mismatch, None), zero.span);
                    finding.with_fix("Remove the 0", Change::Replace(edit), mismatch == Mismatch::StrayZero)
                });
                findings.extend(zeros, counts.empty as usize, true);
            }
        }
    }

    /// Reports the lines that end inside a clause, which are suspect when clauses are missing. Returns the
    /// first such line.
    fn unclosed_lines(&self, missing: u64, facts: &FileFacts, findings: &mut Findings) -> Option<u64> {
        let unclosed = u64::from(self.chunks.total().unclosed_lines);
        // The last clause counts without its 0, and has a finding of its own.
        let last = self.first_of(Code::MissingTerminator, 1).pop().map(|finding| finding.span.end);
        let mut spans = self.open_lines(findings.room().saturating_add(1));
        let ends_its_line = last.is_some_and(|end| self.line_number(end) < self.line_number(self.len()));
        spans.retain(|span| Some(span.end) != last);
        let unclosed = unclosed - u64::from(ends_its_line);
        let first_line = spans.first().map(|span| self.line_number(span.start) as u64);
        // If there are more open lines than missing clauses, the file wraps its clauses.
        if unclosed <= missing {
            let is_safe = unclosed == missing && !facts.is_broken;
            findings.extend(spans.into_iter().map(|span| open_line(span, is_safe)), unclosed as usize, true);
        } else {
            forgotten_zeros(facts, findings);
        }
        first_line
    }
}

/// Reports the lines that seem to lack their 0. The header does not confirm that, so their fix is not safe.
fn forgotten_zeros(facts: &FileFacts, findings: &mut Findings) {
    let spans = &facts.forgotten_zeros;
    findings.extend(spans.iter().map(|span| open_line(span.clone(), false)), spans.len(), true);
}

fn open_line(last_literal: Span, is_safe: bool) -> Finding {
    with_zero(Finding::new(counts::forgotten_zero(), last_literal), is_safe)
}
