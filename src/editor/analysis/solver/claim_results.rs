//! What is known of each claim in the comments, as places in the text that follow its edits.

use serde::{Deserialize, Serialize};

use crate::base::files::Stamp;
use crate::base::text::counted;
use crate::editor::analysis::finding::Findings;
use crate::editor::analysis::{Shift, Span};
use crate::gate::claims::Assignment;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClaimState {
    Holds,
    /// The claim is false or not understood, and so the gate would refuse it.
    Fails,
    Unknown,
    Checking,
}

#[derive(Clone)]
pub struct ClaimResult {
    pub span: Span,
    pub state: ClaimState,
    /// A few words for the claim's lens.
    pub label: String,
    pub evidence: Option<Evidence>,
}

/// What a user is shown who asks why a claim fails.
#[derive(Clone)]
pub enum Evidence {
    /// The formula has no model, and its own conflict shows why.
    Conflict,
    Details {
        message: String,
        /// The clauses of a core, or the variables that matter in the models, each with a note.
        places: Vec<(Span, String)>,
        models: Vec<Assignment>,
    },
}

impl ClaimResult {
    pub(super) fn new(span: &Span, state: ClaimState, label: impl Into<String>) -> ClaimResult {
        ClaimResult { span: span.clone(), state, label: label.into(), evidence: None }
    }

    pub(super) fn checking(span: &Span) -> ClaimResult {
        ClaimResult::new(span, ClaimState::Checking, "checking...")
    }
}

pub struct Claims {
    pub results: Vec<ClaimResult>,
    /// The findings on queries. A wrong plain verdict is reported with the formula's verdict.
    pub findings: Findings,
    /// The files that claims name, as they were for these results.
    pub other_files: Vec<Stamp>,
    /// Whether the analysis ends with these results.
    pub is_last: bool,
}

impl Claims {
    pub(super) fn shift(&mut self, shift: &Shift) {
        self.findings.shift(shift);
        shift_results(&mut self.results, shift);
    }
}

/// Moves the results with an edit, and drops those of the claims that it replaces whole, which it outdates
/// too.
pub(super) fn shift_results(results: &mut Vec<ClaimResult>, shift: &Shift) {
    results.retain(|result| result.span.start < shift.replaced.start || shift.replaced.end < result.span.end);
    for result in results {
        shift.apply(&mut result.span);
        if let Some(Evidence::Details { places, .. }) = &mut result.evidence {
            for (span, _) in places {
                shift.apply(span);
            }
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ClaimTally {
    total: usize,
    failed: usize,
    /// The number of claims that are unknown or still being checked.
    open: usize,
    #[serde(skip)]
    is_checking: bool,
}

impl ClaimTally {
    /// Returns `None` if there is no claim.
    pub(super) fn of(results: &[ClaimResult]) -> Option<ClaimTally> {
        let count = |state| results.iter().filter(|result| result.state == state).count();
        (!results.is_empty()).then(|| ClaimTally {
            total: results.len(),
            failed: count(ClaimState::Fails),
            open: count(ClaimState::Unknown) + count(ClaimState::Checking),
            is_checking: count(ClaimState::Checking) > 0,
        })
    }

    /// Returns words such as `2 of 3 claims fail`.
    pub fn words(self) -> String {
        let claims = counted(self.total, "claim");
        let verb = |count: usize, verb: &str| if count == 1 { format!("{verb}s") } else { verb.into() };
        let open = if self.is_checking { "being checked" } else { "undecided" };
        match (self.failed, self.open) {
            (0, 0) => format!("{claims} {}", verb(self.total, "hold")),
            (0, count) => format!("{count} of {claims} {open}"),
            (failed, 0) => format!("{failed} of {claims} {}", verb(failed, "fail")),
            (failed, count) => format!("{failed} of {claims} {}, {count} {open}", verb(failed, "fail")),
        }
    }
}
