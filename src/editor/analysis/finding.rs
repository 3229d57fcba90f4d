//! Findings, their fixes, and the cap on how many of one code are listed.

use super::{Settings, Shift, Span};
use crate::formats::diagnostic::{Code, Problem, Severity};

pub const RAISE_BUDGET: &str = "raise the budget (`timeBudget` in an editor, `--timeout` in a terminal)";
pub const WRITE_NUMBERS: &str = "Write the number in place of the name";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }
}

/// What a fix does. The edit of the header is worked out only when fixes are applied, so that many can share
/// it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Replace(Edit),
    DropClause(Span),
    CommentOut(Span),
    CorrectHeader,
    DropRepeatedHeaders,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: &'static str,
    pub change: Change,
    /// Whether the formula keeps its models, and no sign of a damaged file is lost.
    pub is_safe: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub problem: Problem,
    pub span: Span,
    pub related: Vec<(Span, String)>,
    pub fix: Option<Fix>,
    /// Whether the finding is shown only to a user who has given its code a severity.
    pub is_on_request: bool,
}

impl Finding {
    pub fn new(problem: Problem, span: Span) -> Finding {
        Finding { problem, span, related: Vec::new(), fix: None, is_on_request: false }
    }

    pub fn with_fix(self, title: &'static str, change: Change, is_safe: bool) -> Finding {
        Finding { fix: Some(Fix { title, change, is_safe }), ..self }
    }

    /// Adds a safe fix that puts `text` in place of what is marked.
    pub fn replaced_by(self, title: &'static str, text: impl Into<String>) -> Finding {
        let edit = Edit::new(self.span.clone(), text);
        self.with_fix(title, Change::Replace(edit), true)
    }

    pub fn is_conflict(&self) -> bool {
        matches!(self.problem.code, Code::EmptyTier | Code::Unsatisfiable)
    }

    /// Moves the finding's spans with an edit. The fix is dropped, since the edit may have made it wrong.
    fn shift(&mut self, shift: &Shift) {
        self.fix = None;
        shift.apply(&mut self.span);
        for (span, _) in &mut self.related {
            shift.apply(span);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    pub list: Vec<Finding>,
    /// The most findings of one code that are listed.
    pub cap: usize,
}

impl Findings {
    pub fn new(cap: usize) -> Findings {
        Findings { list: Vec::new(), cap }
    }

    /// Returns how many findings of one code are needed to fill the cap, and to place the count of the rest.
    pub(super) fn room(&self) -> usize {
        self.cap.saturating_add(1)
    }

    pub(super) fn push(&mut self, finding: Finding) {
        self.list.push(finding);
    }

    /// Adds the first of `total` findings of one code, and one that counts the rest.
    pub(super) fn extend(&mut self, first: impl IntoIterator<Item = Finding>, total: usize, is_exact: bool) {
        let mut first = first.into_iter();
        self.list.extend(first.by_ref().take(self.cap));
        if let Some(next) = first.next() {
            let (code, bound) = (next.problem.code, if is_exact { "" } else { "at least " });
            let message = format!("{bound}{} more of `{}` from here on", total - self.cap, code.name());
            self.push(Finding::new(
                Problem::new(code, message, "mend the earlier ones to see these"),
                next.span,
            ));
        }
    }

    /// Moves the findings with an edit, and drops those on the text that it changes.
    pub(super) fn shift(&mut self, shift: &Shift) {
        self.list.retain(|finding| !shift.cuts(&finding.span));
        for finding in &mut self.list {
            finding.shift(shift);
        }
    }

    /// Returns the findings that are not switched off, with their severities, in the order of the text.
    pub fn rated<'a>(&'a self, settings: &Settings) -> Vec<(Severity, &'a Finding)> {
        let rate = |finding: &'a Finding| {
            let code = finding.problem.code;
            let severity = settings.severity(code, code.default_severity())?;
            (!finding.is_on_request || settings.has_severity(code)).then_some((severity, finding))
        };
        let mut rated: Vec<_> = self.list.iter().filter_map(rate).collect();
        rated.sort_by_key(|(severity, finding)| (finding.span.start, *severity, finding.problem.code));
        rated
    }

    pub fn has(&self, code: Code) -> bool {
        self.list.iter().any(|finding| finding.problem.code == code)
    }
}
