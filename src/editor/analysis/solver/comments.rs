//! What the comments of a snapshot say, and the findings on them.

use rustc_hash::FxHashMap;
use tierce_checker::Var;

use crate::base::stop::Stop;
use crate::base::text::verdict_word;
use crate::editor::analysis::finding::{Change, Edit, Finding, Findings, WRITE_NUMBERS};
use crate::editor::analysis::live::{FileFacts, Item, Name, TextSnapshot, for_each_item, unescaped};
use crate::editor::analysis::{Shift, Span};
use crate::formats::diagnostic::{Code, Problem};
use crate::formats::dimacs::comment::Form;
use crate::formats::dimacs::directives::{Directive, Directives, Topic};
use crate::formats::dimacs::expectation::{self, Expectation, HOW_TO_EXCLUDE};
use crate::formats::dimacs::grammar::TokeniserState;
use crate::formats::dimacs::source::Source;
use crate::formats::dimacs::{Flaw, Names, counts, first_lone_return, spelled};

/// An edit of more bytes than this is not read to see whether it bears on the claims.
const MOST_READ_ON_KEYSTROKE: usize = 16 << 10;

#[derive(Default)]
pub struct Comments {
    pub names: Names,
    /// Each comment that gives a name, with the first name that it gives.
    pub namings: Vec<(Span, Name)>,
    /// The comments that have a line to themselves, and are no names, expectations or directives. A name that
    /// gives a source is a heading too, or the clauses under `c 3 shifts (roster.py:42)` would count as an
    /// earlier rule's.
    pub headings: Vec<Span>,
    pub(in crate::editor::analysis) expectations: Vec<(Expectation, Span)>,
    pub(in crate::editor::analysis) directives: Directives,
    /// The span of each directive. A directive's `line` is its index here.
    directive_spans: Vec<Span>,
    /// The comments that may be clauses, each with its text.
    clause_like: Vec<(Span, Vec<u8>)>,
    lone_return: Option<usize>,
}

impl TextSnapshot {
    pub fn comments(&self) -> Comments {
        let text = self.text().into_bytes();
        let mut comments = Comments { lone_return: first_lone_return(&text), ..Comments::default() };
        comments.directives.declared_projection = self.facts.header.and_then(|header| header.projected);
        let is_alone = |span: &Span| {
            let before = text[..span.start].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
            matches!(before, None | Some(b'\n' | b'\r'))
        };
        for_each_item(self.facts.format, &text, TokeniserState::LineStart, |item| {
            let Item::Comment(span) = item else { return };
            let comment = unescaped(&text[span.clone()]);
            comments.names.see(&comment);
            let expectations = Expectation::all_of(&comment);
            if !expectations.is_empty() {
                // A heading stays one though it happens to state a verdict.
                let is_prose = expectations
                    .iter()
                    .all(|claim| matches!(claim, Expectation::Verdict { is_explicit: false, .. }));
                comments.headings.extend((is_prose && is_alone(&span)).then(|| span.clone()));
                comments.expectations.extend(expectations.into_iter().map(|claim| (claim, span.clone())));
            } else if let Some(directive) =
                Directive::of(&comment, comments.directive_spans.len() as u64, || 1)
            {
                comments.directives.push(directive, false);
                comments.directive_spans.push(span);
            } else if let Some(name) = Name::all_of_comment(&text, span.clone()).next() {
                let has_source = comment.contains(&b':')
                    && Source::in_comment(&String::from_utf8_lossy(&comment)).is_some();
                let is_heading = has_source && span.start >= self.clauses_start() && is_alone(&span);
                comments.headings.extend(is_heading.then(|| span.clone()));
                comments.namings.push((span, name));
            } else {
                if spelled::may_swallow_clause(&comment) {
                    comments.clause_like.push((span.clone(), comment.into_owned()));
                }
                comments.headings.extend(is_alone(&span).then_some(span));
            }
        });
        let names = &comments.names;
        let is_prose = |name: &Name| names.is_prose(name.var, &name.text, name.form);
        let prose = comments.namings.extract_if(.., |(_, name)| is_prose(name)).map(|(span, _)| span);
        comments.headings.extend(prose.filter(is_alone));
        comments.headings.sort_unstable_by_key(|span| span.start);
        comments.headings.dedup();
        comments
    }

    /// Whether edits that have left the clauses alone may have changed what is claimed, or whether that
    /// holds.
    pub fn may_differ_in_claims(&self, before: &TextSnapshot, edits: &[Shift]) -> bool {
        let mut length = before.rope.len_bytes();
        // No edit has touched this many bytes at the start of the text, and this many at its end.
        let (mut head, mut tail) = (length, length);
        for edit in edits {
            (head, tail) = (head.min(edit.replaced.start), tail.min(length - edit.replaced.end));
            length = length - edit.replaced.len() + edit.new_length;
        }
        let basis = |text: &TextSnapshot| (text.facts.header, text.facts.may_be_cut());
        let is_touched = |text: &TextSnapshot| text.may_bear_on_claims(head..text.rope.len_bytes() - tail);
        !edits.is_empty() && (basis(self) != basis(before) || is_touched(before) || is_touched(self))
    }

    /// Whether the lines of `span` may have a claim, or a name or a directive on which a claim depends.
    fn may_bear_on_claims(&self, span: Span) -> bool {
        let start = self.rope.line_to_byte(self.rope.byte_to_line(span.start));
        let end = self.rope.line_to_byte(self.rope.byte_to_line(span.end) + 1);
        if end - start > MOST_READ_ON_KEYSTROKE {
            return true;
        }
        let text = self.rope.byte_slice(start..end).to_string().into_bytes();
        let mut bears = false;
        for_each_item(self.facts.format, &text, TokeniserState::LineStart, |item| {
            if let Item::Comment(span) = item {
                let comment = unescaped(&text[span.clone()]);
                bears |= !Expectation::all_of(&comment).is_empty()
                    || Directive::of(&comment, 0, || 1).is_some()
                    || Name::all_of_comment(&text, span).next().is_some();
            }
        });
        bears
    }
}

impl Comments {
    /// Reports the places that another reader, or the gate, would not take as their author meant.
    pub(super) fn ambiguous_text(&self, facts: &FileFacts, stop: &Stop, findings: &mut Findings) {
        if let Some(at) = self.lone_return {
            findings.push(Finding::new(Flaw::LoneCr.describe(b""), at..at));
        }
        if self.directives.declared_projection.is_some() && !self.directives.has(Topic::Projection) {
            findings.push(Finding::new(counts::stray_third_count(), facts.anchor.clone()));
        }
        let unclear =
            self.expectations.iter().filter(|(expectation, _)| *expectation == Expectation::Unclear);
        let listed = unclear.clone().map(|(_, span)| Finding::new(expectation::unclear(), span.clone()));
        findings.extend(listed, unclear.count(), true);
        self.bad_directives(facts.variables(), stop, findings);
        self.swallowed_clauses(findings);
        self.duplicate_names(findings);
    }

    /// Reports the first fault of each topic.
    fn bad_directives(&self, variables: u32, stop: &Stop, findings: &mut Findings) {
        let all = &self.directives;
        let lists = [all.projection(variables).err(), all.determined(variables).err()];
        let numbers = [all.weights(variables, stop).err(), all.multiplier(stop).err()];
        let mut faults: Vec<_> = lists.into_iter().chain(numbers).flatten().collect();
        // An unknown type is a fault of the projection and of the weights.
        faults.dedup_by_key(|fault| fault.problem.clone());
        for fault in faults {
            findings
                .push(Finding::new(fault.problem, self.directive_spans[fault.excerpt.line as usize].clone()));
        }
    }

    pub(in crate::editor::analysis) fn swallowed_clauses(&self, findings: &mut Findings) {
        if self.clause_like.is_empty() {
            return;
        }
        let index = self.names.index();
        let swallowed = self.clause_like.iter().filter_map(|(span, comment)| {
            let (problem, clause) = spelled::swallowed_clause(comment, &|name| index.first(name))?;
            let change = Change::Replace(Edit::new(span.clone(), clause));
            Some(Finding::new(problem, span.clone()).with_fix(WRITE_NUMBERS, change, false))
        });
        let swallowed: Vec<Finding> = swallowed.collect();
        let total = swallowed.len();
        findings.extend(swallowed, total, true);
    }

    /// Passes over CBMC's names, since it gives a variable many on purpose.
    fn duplicate_names(&self, findings: &mut Findings) {
        let mut by_text = FxHashMap::<&str, &Name>::default();
        let mut by_variable = FxHashMap::<Var, &Name>::default();
        let mut duplicates = Vec::new();
        for (_, name) in self.namings.iter().filter(|(_, name)| !matches!(name.form, Form::Bit { .. })) {
            let earlier = *by_variable.entry(name.var).or_insert(name);
            if earlier.text != name.text {
                duplicates.push((name, earlier));
            } else if let same_name = *by_text.entry(&name.text).or_insert(name)
                && same_name.var != name.var
            {
                duplicates.push((name, same_name));
            }
        }
        let listed = duplicates.iter().map(|(name, earlier)| {
            let message = format!("variable {} is already called `{}`", earlier.var, earlier.shown());
            let remedy = if earlier.var == name.var {
                "the first name counts; correct the number, or remove one of the two".into()
            } else {
                format!("give variable {} another name", name.var)
            };
            let finding = Finding::new(Problem::new(Code::DuplicateName, message, remedy), name.span.clone());
            Finding { related: vec![(earlier.span.clone(), "named here".into())], ..finding }
        });
        findings.extend(listed, duplicates.len(), true);
    }

    pub(super) fn wrong_expectations(&self, is_satisfiable: bool, findings: &mut Findings) {
        let wrong = self.expectations.iter().filter(|(expectation, _)| match expectation {
            Expectation::Verdict { is_satisfiable: claimed, .. } => *claimed != is_satisfiable,
            _ => false,
        });
        let message = format!("the formula is {}, against this comment", verdict_word(is_satisfiable));
        let remedy = format!(
            "mend the formula, or write `c expect {}`; {HOW_TO_EXCLUDE}",
            if is_satisfiable { "sat" } else { "unsat" }
        );
        let problem = Problem::new(Code::WrongExpectation, message, remedy);
        let listed = wrong.clone().map(|(_, span)| Finding::new(problem.clone(), span.clone()));
        findings.extend(listed, wrong.count(), true);
    }
}
