//! What solving has shown of a text. It comes in parts, and outlives edits: an old part stays, as out of
//! date if the clauses have changed, until the new one is in.

use std::mem::discriminant;
use std::sync::Arc;

use tierce_checker::Lit;

use super::claim_results::{ClaimResult, ClaimTally, Claims, shift_results};
use super::conflict::Conflict;
use super::sources::{SourceCitation, Sources};
use crate::base::files::Stamp;
use crate::checking::Model;
use crate::editor::analysis::finding::{Finding, Findings};
use crate::editor::analysis::live::TextSnapshot;
use crate::editor::analysis::{Shift, Span};
use crate::formats::diagnostic::Code;
use crate::formats::dimacs::counts::Mismatch;
use crate::solving::Verdict;

/// What is known of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    Sat,
    Unsat,
    Unknown,
    /// The file has errors, or is no formula, so no verdict applies to it.
    Invalid,
}

impl Conclusion {
    pub fn name(self) -> &'static str {
        match self {
            Conclusion::Sat => "sat",
            Conclusion::Unsat => "unsat",
            Conclusion::Unknown => "unknown",
            Conclusion::Invalid => "invalid",
        }
    }
}

pub struct VerdictSummary {
    /// The verdict on the clauses that parse.
    pub(super) verdict: Arc<Verdict>,
    pub(super) conclusion: Conclusion,
    /// The verdict in one line.
    pub(super) summary: String,
}

/// What follows from the verdict.
pub struct Consequences {
    pub(super) conflict: Option<Conflict>,
    /// The backbone, in ascending order of variables.
    pub(super) forced: Option<Arc<[Lit]>>,
    pub(super) findings: Findings,
    /// Whether the text has claims, on which an update will follow.
    pub(super) awaits_claims: bool,
}

impl Consequences {
    pub(super) fn none(cap: usize) -> Consequences {
        Consequences { conflict: None, forced: None, findings: Findings::new(cap), awaits_claims: false }
    }

    fn shift(&mut self, shift: &Shift) {
        self.findings.shift(shift);
        if let Some(conflict) = &mut self.conflict {
            conflict.shift(shift);
        }
    }
}

/// What is known of a text without a verdict.
pub struct Reading {
    pub(super) lints: Findings,
    /// The claims, all as being checked.
    pub(super) claims: Vec<ClaimResult>,
    pub(super) sources: Sources,
}

impl Reading {
    pub(super) fn blank(cap: usize) -> Reading {
        Reading { lints: Findings::new(cap), claims: Vec::new(), sources: Sources::default() }
    }

    fn shift(&mut self, shift: &Shift) {
        self.lints.shift(shift);
        shift_results(&mut self.claims, shift);
        // There may be a section for each clause, so moving them would make a keystroke linear in the file.
        self.sources = Sources::default();
    }
}

pub enum Update {
    Reading(Reading),
    /// A verdict whose consequences are likely to follow soon, compared with the time that it has taken.
    Verdict(VerdictSummary),
    /// A verdict that was found from what was known before the edit. Its conflict stands in until the
    /// consequences come.
    QuickVerdict(VerdictSummary, Option<Conflict>),
    Consequences(Consequences),
    Claims(Claims),
}

impl Update {
    /// Whether this is the last update about its text.
    pub fn is_last(&self) -> bool {
        match self {
            Update::Consequences(consequences) => !consequences.awaits_claims,
            Update::Claims(claims) => claims.is_last,
            _ => false,
        }
    }

    /// Whether another update is likely to follow so soon that both can be shown at once.
    pub fn can_wait(&self) -> bool {
        !self.is_last() && !matches!(self, Update::QuickVerdict(..) | Update::Consequences(_))
    }

    /// Follows an edit that has left the clauses alone.
    pub fn shift(&mut self, shift: &Shift) {
        match self {
            Update::Reading(reading) => reading.shift(shift),
            Update::QuickVerdict(_, Some(conflict)) => conflict.shift(shift),
            Update::Verdict(_) | Update::QuickVerdict(_, None) => {}
            Update::Consequences(consequences) => consequences.shift(shift),
            Update::Claims(claims) => claims.shift(shift),
        }
    }
}

/// Which parts are about the present clauses.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Current {
    #[default]
    Nothing,
    Verdict,
    All,
}

#[derive(Default)]
pub struct SolverReport {
    reading: Option<Reading>,
    verdict: Option<VerdictSummary>,
    consequences: Option<Consequences>,
    current: Current,
    claims: Option<Claims>,
    has_current_claims: bool,
}

impl SolverReport {
    pub fn take(&mut self, update: Update) {
        match update {
            Update::Reading(reading) => self.reading = Some(reading),
            Update::Verdict(summary) => self.take_verdict(summary),
            Update::QuickVerdict(summary, conflict) => {
                self.take_verdict(summary);
                if self.consequences.is_none() && conflict.is_some() {
                    self.consequences = Some(Consequences { conflict, ..Consequences::none(0) });
                    self.current = Current::All;
                }
            }
            Update::Consequences(consequences) => {
                self.claims.take_if(|_| !consequences.awaits_claims);
                self.consequences = Some(consequences);
                self.current = Current::All;
            }
            Update::Claims(claims) => {
                self.claims = Some(claims);
                self.has_current_claims = true;
            }
        }
    }

    fn take_verdict(&mut self, summary: VerdictSummary) {
        let kind = |summary: &VerdictSummary| discriminant(&*summary.verdict);
        if self.verdict.as_ref().is_some_and(|old| kind(old) != kind(&summary)) {
            self.consequences = None;
        }
        self.verdict = Some(summary);
        self.current = self.current.max(Current::Verdict);
    }

    pub fn shift(&mut self, shift: &Shift) {
        if let Some(reading) = &mut self.reading {
            reading.shift(shift);
        }
        if let Some(consequences) = &mut self.consequences {
            consequences.shift(shift);
        }
        if let Some(claims) = &mut self.claims {
            claims.shift(shift);
        }
    }

    /// Notes that the clauses have changed.
    pub fn outdate(&mut self) {
        self.current = Current::Nothing;
        self.outdate_claims();
    }

    /// Notes that the claims have changed, or something that their truth depends on.
    pub fn outdate_claims(&mut self) {
        self.has_current_claims = false;
    }

    /// Whether a search about the present text has run out of time or been cancelled.
    pub fn is_unfinished(&self) -> bool {
        let consequences = self.consequences().filter(|_| self.has_current_consequences());
        let claims = self.claim_findings().and_then(|(findings, is_current)| is_current.then_some(findings));
        consequences.into_iter().chain(claims).any(|findings| findings.has(Code::BudgetExceeded))
    }

    /// Forgets the searches that were unfinished, since they are about to be repeated.
    pub fn forget_unfinished(&mut self) {
        if self.verdict.take_if(|summary| matches!(*summary.verdict, Verdict::Unknown)).is_some() {
            self.consequences = None;
            self.current = Current::Nothing;
        }
        if let Some(consequences) = &mut self.consequences {
            consequences.findings.list.retain(|finding| finding.problem.code != Code::BudgetExceeded);
        }
        if self.claims.take_if(|claims| claims.findings.has(Code::BudgetExceeded)).is_some() {
            self.outdate_claims();
        }
    }

    /// Returns `None` until the conclusion is known for the present clauses.
    pub fn conclusion(&self) -> Option<Conclusion> {
        self.last_conclusion().filter(|_| self.current >= Current::Verdict)
    }

    /// Returns the latest conclusion, which may be out of date.
    pub fn last_conclusion(&self) -> Option<Conclusion> {
        self.verdict.as_ref().map(|summary| summary.conclusion)
    }

    /// Returns the line that sums the text up.
    pub fn summary(&self, snapshot: &TextSnapshot) -> String {
        let Some(VerdictSummary { summary, .. }) = &self.verdict else { return "checking...".into() };
        match (self.conclusion(), snapshot.facts.mismatch) {
            (None, _) => format!("out of date, checking... Before the edit: {summary}"),
            (Some(Conclusion::Sat | Conclusion::Unsat), Some(Mismatch::Missing)) => {
                format!("{summary}, but the file has fewer clauses than its header declares")
            }
            _ => summary.clone(),
        }
    }

    /// Returns the checked model of the present clauses.
    pub fn model(&self) -> Option<&Model> {
        self.last_model().filter(|_| self.conclusion().is_some())
    }

    /// Returns the latest model, which may be out of date.
    pub fn last_model(&self) -> Option<&Model> {
        let summary = self.verdict.as_ref()?;
        match (&*summary.verdict, summary.conclusion) {
            (Verdict::Satisfiable(model), Conclusion::Sat) => Some(model),
            _ => None,
        }
    }

    /// Returns the forced literals, sorted by variable, once they are known for the present clauses.
    pub fn forced(&self) -> Option<&[Lit]> {
        self.consequences.as_ref().filter(|_| self.has_current_consequences())?.forced.as_deref()
    }

    /// Returns the conflict of the present clauses.
    pub fn conflict(&self) -> Option<&Conflict> {
        self.last_conflict().filter(|_| self.has_current_consequences())
    }

    /// Returns the latest conflict, which may be out of date. An old conflict in the tiers is left out, since
    /// the tiers have a finding of their own on each keystroke.
    pub fn last_conflict(&self) -> Option<&Conflict> {
        let conflict = self.consequences.as_ref()?.conflict.as_ref();
        conflict.filter(|conflict| self.has_current_consequences() || !conflict.is_in_tiers)
    }

    pub fn has_current_consequences(&self) -> bool {
        self.current == Current::All
    }

    /// Returns what is known of each claim in the present text, in its order.
    pub fn claims(&self) -> &[ClaimResult] {
        match (&self.claims, &self.reading) {
            (Some(claims), _) if self.has_current_claims => &claims.results,
            (_, Some(reading)) => &reading.claims,
            _ => &[],
        }
    }

    /// Returns the other files that the results of the claims rest on.
    pub fn other_files(&self) -> &[Stamp] {
        self.claims.as_ref().map_or(&[], |claims| &claims.other_files)
    }

    pub fn claim_tally(&self) -> Option<ClaimTally> {
        ClaimTally::of(self.claims())
    }

    /// Returns the findings on the claims, and whether they are about the present clauses.
    pub(in crate::editor::analysis) fn claim_findings(&self) -> Option<(&Findings, bool)> {
        self.claims.as_ref().map(|claims| (&claims.findings, self.has_current_claims))
    }

    pub(in crate::editor::analysis) fn lints(&self) -> Option<&Findings> {
        self.reading.as_ref().map(|reading| &reading.lints)
    }

    /// Returns the lines of the generator that wrote the clauses of a finding. The faint marks on a
    /// conflict's clauses have none, since they are many, and the conflict's own finding has them all.
    pub fn sources_of(&self, snapshot: &TextSnapshot, finding: &Finding) -> Vec<SourceCitation> {
        let places = [&finding.span].into_iter().chain(finding.related.iter().map(|(span, _)| span));
        self.sources(snapshot, places.filter(|_| finding.problem.code != Code::ConflictMember))
    }

    /// Returns the lines of the generator that wrote the clauses at these places.
    pub fn sources<'a>(
        &self,
        snapshot: &TextSnapshot,
        places: impl Iterator<Item = &'a Span>,
    ) -> Vec<SourceCitation> {
        self.reading.as_ref().map_or(Vec::new(), |reading| reading.sources.cite(snapshot, places))
    }

    /// Returns the findings that follow from the verdict, but for the conflict.
    pub(in crate::editor::analysis) fn consequences(&self) -> Option<&Findings> {
        self.consequences.as_ref().map(|consequences| &consequences.findings)
    }
}
