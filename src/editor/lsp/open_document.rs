//! One open document, with what has been found for it. The findings move with its edits, and are out of date
//! only after an edit that changes the clauses.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tokio::sync::mpsc::UnboundedReceiver;
use tower_lsp::lsp_types::{Diagnostic, DidChangeTextDocumentParams, Position, Range, TextDocumentItem};

use super::client_features::ClientFeatures;
use super::convert::{DocumentView, file_path};
use super::sources::SourceFinder;
use super::work::{Job, Work};
use crate::base::stop::Stop;
use crate::editor::analysis::{
    AnalysisControl, Document, Findings, HeaderKeeper, LineColumn, Settings, Shift, ShownValues,
    SolverReport, Span, Update,
};

/// The language id of a document whose editor shows a lone CR inside its line, against the protocol.
const LF_ONLY: &str = "dimacs-lf";

pub struct OpenDocument {
    pub document: Document,
    pub view: DocumentView,
    instant: Findings,
    pub report: SolverReport,
    pub header: HeaderKeeper,
    pub values: ShownValues,
    /// The edits since the solver took its snapshot.
    unseen: Vec<Shift>,
    /// The span of the last edit, where the user is likely to be looking.
    last_edit: Option<Span>,
    /// Whether more findings may come for this version.
    pub is_pending: bool,
    /// This field is dropped last, since its thread then gives back the memory of the others too.
    pub work: Work,
}

impl OpenDocument {
    pub fn new(item: TextDocumentItem, settings: &Settings, features: ClientFeatures) -> OpenDocument {
        let TextDocumentItem { uri, version, text, language_id } = item;
        let document = Document::at(&text, file_path(&uri).as_deref());
        let document = if language_id == LF_ONLY { document.with_inline_returns() } else { document };
        let ClientFeatures { unit, versions_edits, .. } = features;
        let snapshot = document.snapshot();
        OpenDocument {
            instant: document.findings(settings.cap),
            document,
            report: SolverReport::default(),
            header: HeaderKeeper::new(&snapshot),
            view: DocumentView { uri, version, snapshot, unit, versions_edits },
            values: ShownValues::Nothing,
            unseen: Vec::new(),
            last_edit: None,
            is_pending: true,
            work: Work::new(),
        }
    }

    pub fn offset(&self, position: Position) -> usize {
        let place = LineColumn { line: position.line as usize, column: position.character as usize };
        self.document.offset(place, self.view.unit)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams, settings: &Settings) {
        let mut shifts = Vec::new();
        let mut has_failed = false;
        for change in params.content_changes {
            let span = change.range.map_or(0..self.document.len(), |range| self.span(range));
            let document = &mut self.document;
            // The text is changed first, so whatever went wrong after that, it is still the client's.
            match catch_unwind(AssertUnwindSafe(|| document.edit(span, &change.text))) {
                Ok(shift) => shifts.push(shift),
                Err(_) => {
                    *document = document.reopened();
                    has_failed = true;
                }
            }
        }
        for shift in &shifts {
            self.report.shift(shift);
            self.last_edit = Some(shift.inserted());
        }
        let snapshot = self.document.snapshot();
        self.header.follow(&self.view.snapshot, &snapshot, &shifts);
        if has_failed {
            self.report = SolverReport::default();
            self.last_edit = None;
        }
        if has_failed || snapshot.meaning() != self.view.snapshot.meaning() {
            self.outdate();
        } else {
            if snapshot.may_differ_in_claims(&self.view.snapshot, &shifts) {
                self.outdate_claims();
            }
            self.unseen.extend(shifts);
        }
        self.view.version = params.text_document.version;
        self.view.snapshot = snapshot;
        self.instant = self.document.findings(settings.cap);
    }

    /// Ends any solving, and shows its results as out of date.
    pub fn outdate(&mut self) {
        self.report.outdate();
        self.outdate_claims();
        self.work.restart(None);
    }

    pub fn outdate_claims(&mut self) {
        self.report.outdate_claims();
        if let Some(job) = self.work.job() {
            job.control.outdate_claims();
        }
        self.hide_counterexample();
    }

    pub fn hide_counterexample(&mut self) {
        if matches!(self.values, ShownValues::Counterexample(_)) {
            self.values = ShownValues::Nothing;
        }
    }

    /// Ends any solving, so that the next has a longer budget.
    pub fn raise_budget(&mut self, settings: &Settings) {
        self.report.forget_unfinished();
        self.work.restart(Some(self.work.longer_budget(settings)));
    }

    /// Starts a wait for a pause in typing. The stop that is returned fires when a later wait starts.
    pub fn begin_waiting(&mut self) -> Stop {
        self.is_pending = true;
        self.work.begin_waiting()
    }

    /// Starts the analysis of the present text, and returns it with the channel of its results.
    pub fn begin_job(&mut self, settings: Settings, token: String) -> (Arc<Job>, UnboundedReceiver<Update>) {
        self.unseen.clear();
        self.work.begin_job(self.view.snapshot.clone(), settings, token)
    }

    /// Takes a result of the job that began last. `is_latest` says that no other job will follow.
    pub fn take(&mut self, mut update: Update, control: &AnalysisControl, is_latest: bool) {
        self.is_pending = !(is_latest && update.is_last());
        self.work.progress.take_if(|_| update.is_last());
        if matches!(update, Update::Claims(_)) && control.has_obsolete_claims() {
            return;
        }
        for shift in &self.unseen {
            update.shift(shift);
        }
        self.report.take(update);
    }

    /// Returns the instant findings and those of the solver.
    pub fn all_findings(&self) -> Findings {
        self.findings_with(self.instant.cap)
    }

    pub fn findings_with(&self, most_related: usize) -> Findings {
        self.document.all_findings(&self.instant, &self.report, most_related)
    }

    pub fn diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        let mut findings = self.all_findings();
        self.document.mark(&mut findings, &self.report, self.last_edit.as_ref(), settings);
        let mut finder = SourceFinder::new(&self.view);
        let diagnostics = findings.rated(settings).into_iter().map(|(severity, finding)| {
            let mut diagnostic = self.view.diagnostic(severity, finding);
            let sources = finder.locate(self.report.sources_of(&self.view.snapshot, finding));
            if !sources.is_empty() {
                diagnostic.related_information.get_or_insert_default().extend(sources);
            }
            diagnostic
        });
        diagnostics.collect()
    }
}
