//! The document as a whole: its header against its clauses, and the list of instant findings.

use super::finding::{Change, Edit, Finding, Findings};
use super::fixes::with_its_line;
use super::lints::with_zero;
use super::scan::{Item, literals, shifted};
use super::{Document, Span};
use crate::diagnostic::{Code, Problem};
use crate::dimacs::counts::{self, Counts, Mismatch};
use crate::dimacs::grammar::{Header, Place};
use crate::dimacs::{Flaw, foreign};

const ERRORS: [Code; 3] = [Code::Syntax, Code::OtherFormat, Code::TooLarge];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub header: Option<Header>,
    /// Where findings about the whole file go: the header, or else the start of the first clause.
    pub anchor: Span,
    /// Where the header stands again before any clause.
    pub repeats: Vec<Span>,
    pub mismatch: Option<Mismatch>,
    /// Without a stray 0.
    pub clauses: u64,
    pub max_var: u32,
    /// Some of the text is set aside, so no verdict on the rest is one on the file.
    pub is_broken: bool,
    /// The text is in another format, or there is none, so its numbers mean nothing.
    pub is_formula: bool,
}

impl Outline {
    pub fn variables(&self) -> u32 {
        self.header.map_or(0, |header| header.variables).max(self.max_var)
    }
}

impl Document {
    pub fn outline(&self) -> Outline {
        let total = self.chunks.total();
        let opening = self.collect(
            |summary| summary.headers + summary.clauses > 0,
            total.headers.max(1) as usize,
            |text, item, offset| match item {
                Item::Header(header, span) => Some((Some(header), shifted(&span, offset))),
                Item::Clause(clause) => {
                    let first = literals(&text[clause.span.clone()], Place::InLine).next();
                    Some((None, shifted(&first.map_or(0..1, |(_, span)| span), offset + clause.span.start)))
                }
                _ => None,
            },
        );
        let mut opening = opening.into_iter();
        let (header, anchor) = opening.next().unwrap_or((None, 0..0));
        let repeats = opening.take_while(|(next, _)| header.is_some() && *next == header);
        let repeats: Vec<Span> = repeats.map(|(_, span)| span).collect();
        let mismatch = header.and_then(|header| self.counts(header).mismatch());
        let is_foreign = header.is_none() && (total.count(Code::OtherFormat) > 0 || self.foreign().is_some());
        Outline {
            header,
            anchor,
            mismatch,
            clauses: u64::from(total.clauses) - u64::from(mismatch == Some(Mismatch::StrayZero)),
            max_var: total.max_var,
            is_broken: ERRORS.iter().any(|&code| total.count(code) > 0)
                || total.headers as usize > usize::from(header.is_some()) + repeats.len()
                || mismatch == Some(Mismatch::DoubledZero),
            is_formula: !is_foreign && (header.is_some() || total.clauses > 0),
            repeats,
        }
    }

    fn foreign(&self) -> Option<Problem> {
        foreign::whole_file(&super::unescaped(&self.rope.bytes().take(1024).collect::<Vec<u8>>()))
    }

    fn counts(&self, header: Header) -> Counts {
        let total = self.chunks.total();
        let (found, empty) = (u64::from(total.clauses), total.count(Code::EmptyClause) as u64);
        let last_is_empty = empty == 1 && found.checked_sub(1) == Some(header.clauses) && {
            let zero = self.first_of(Code::EmptyClause, 1).remove(0).span;
            self.last_clause_start() == Some(zero.start)
        };
        Counts { declared: header.clauses, found, empty, last_is_empty }
    }

    fn last_clause_start(&self) -> Option<usize> {
        let (span, chunk) = self.chunks.last(|summary| summary.clauses > 0)?;
        let mut last = None;
        super::scan::scan(self.text(span.clone()).as_bytes(), chunk.place, |item| {
            if let Item::Clause(clause) = item {
                last = Some(span.start + clause.span.start);
            }
        });
        last
    }

    /// Everything that is known without reading the whole text, at most `cap` of each code.
    pub fn findings(&self, cap: usize) -> Findings {
        let outline = self.outline();
        let mut findings = self.text_findings(&outline, cap);
        if outline.is_formula {
            self.non_sliding(&outline, &mut findings);
            self.conflicts(&mut findings);
        }
        findings
    }

    /// The findings on how the formula is written, which are those that can have a fix.
    pub(super) fn text_findings(&self, outline: &Outline, cap: usize) -> Findings {
        let mut findings = Findings::new(cap);
        if let (None, Some(problem)) = (outline.header, self.foreign()) {
            findings.push(Finding::new(problem, 0..0));
            return findings;
        }
        ERRORS.iter().for_each(|&code| self.list(code, &mut findings));
        if !outline.is_formula {
            if findings.list.is_empty() {
                findings.push(Finding::new(counts::empty_file(), 0..0));
            }
            return findings;
        }
        self.late_headers(outline, &mut findings);
        self.header_findings(outline, &mut findings);
        for code in [
            Code::MissingTerminator,
            Code::CommaSeparator,
            Code::UnicodeCharacter,
            Code::IgnoredText,
            Code::Tautology,
            Code::RepeatedLiteral,
        ] {
            self.list(code, &mut findings);
        }
        findings
    }

    fn late_headers(&self, outline: &Outline, findings: &mut Findings) {
        let repeated = outline.repeats.iter().map(|span| {
            let finding = Finding::new(Flaw::RepeatedHeader.describe(b""), span.clone());
            finding.with_fix("Remove the repeated header", Change::DropRepeatedHeaders, true)
        });
        findings.extend(repeated, outline.repeats.len(), true);
        let early = usize::from(outline.header.is_some()) + outline.repeats.len();
        let total = self.chunks.total().headers as usize - early;
        let last_early = outline.repeats.last().unwrap_or(&outline.anchor);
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

    fn header_findings(&self, outline: &Outline, findings: &mut Findings) {
        let is_safe = !outline.is_broken && outline.mismatch != Some(Mismatch::Missing);
        let on_header = |problem| Finding::new(problem, outline.anchor.clone());
        let correct =
            |finding: Finding| finding.with_fix("Correct the header", Change::CorrectHeader, is_safe);
        let Some(header) = outline.header else {
            let finding = on_header(counts::missing_header(outline.max_var, outline.clauses));
            findings.push(finding.with_fix("Add the header", Change::CorrectHeader, is_safe));
            return self.list(Code::EmptyClause, findings);
        };
        let undeclared = |text: &[u8], item: Item<'_>, offset: usize| {
            let Item::Clause(clause) = item else { return None };
            let is_above = |lit: &crate::cnf::Lit| lit.var().to_dimacs() > header.variables;
            clause.lits.iter().find(|lit| is_above(lit))?;
            let (lit, span) =
                literals(&text[clause.span.clone()], Place::InLine).find(|(lit, _)| is_above(lit))?;
            let problem =
                counts::undeclared_variable(lit.var().to_dimacs(), header.variables, outline.max_var);
            Some(correct(Finding::new(problem, shifted(&span, offset + clause.span.start))))
        };
        findings.list.extend(self.collect(|summary| summary.max_var > header.variables, 1, undeclared));

        let counts = self.counts(header);
        match outline.mismatch {
            None => self.list(Code::EmptyClause, findings),
            Some(Mismatch::Extra) => {
                findings.push(correct(on_header(counts.describe(Mismatch::Extra, None))))
            }
            Some(Mismatch::Missing) => {
                let first_line = self.unclosed_lines(counts, outline, findings);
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

    /// With clauses missing, a line that ends inside one is suspect. Returns the first such line.
    fn unclosed_lines(&self, counts: Counts, outline: &Outline, findings: &mut Findings) -> Option<u64> {
        let (unclosed, missing) =
            (u64::from(self.chunks.total().unclosed_lines), counts.declared - counts.found);
        // The last clause counts without its 0, and has a finding of its own.
        let last = self.first_of(Code::MissingTerminator, 1).pop().map(|finding| finding.span.end);
        let pick = |_: &[u8], item: Item<'_>, offset: usize| match item {
            Item::Unclosed(span) => Some(shifted(&span, offset)),
            _ => None,
        };
        let mut spans =
            self.collect(|summary| summary.unclosed_lines > 0, findings.room().saturating_add(1), pick);
        let ends_its_line = last.is_some_and(|end| self.line_number(end) < self.line_number(self.len()));
        spans.retain(|span| Some(span.end) != last);
        let unclosed = unclosed - u64::from(ends_its_line);
        let first_line = spans.first().map(|span| self.line_number(span.start) as u64);
        // More open lines than missing clauses: the file wraps its clauses.
        if unclosed <= missing {
            let is_safe = unclosed == missing && !outline.is_broken;
            let suspects = spans.into_iter().map(|span| {
                let message = "the line does not end in 0, so its clause runs on into the next";
                with_zero(
                    Finding::new(Problem::new(Code::MissingTerminator, message, "add the 0"), span),
                    is_safe,
                )
            });
            findings.extend(suspects, unclosed as usize, true);
        }
        first_line
    }

    fn non_sliding(&self, outline: &Outline, findings: &mut Findings) {
        let count = self.chunks.total().count(Code::NonSlidingClause);
        if count < 2 || 2 * count as u64 <= outline.clauses {
            return self.list(Code::NonSlidingClause, findings);
        }
        let message =
            format!("{count} of the {} clauses do not fit three consecutive variables", outline.clauses);
        let remedy = "they count for the verdict, but not in the tiers";
        findings.push(Finding::new(
            Problem::new(Code::NonSlidingClause, message, remedy),
            outline.anchor.clone(),
        ));
    }
}
