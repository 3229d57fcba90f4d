//! The open documents. A change is applied before any `await`, and its findings are published at
//! once. Solving follows in the background, and counts only if nothing has changed since.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, TextDocumentContentChangeEvent, Url};

use super::capabilities::Abilities;
use super::configuration;
use super::convert::{self, View};
use crate::analysis::{Conclusion, Document, Findings, Settings, SolverReport};
use crate::stop::Stop;

/// Solving starts once typing has paused for this long.
const PAUSE: Duration = Duration::from_millis(120);

#[derive(Serialize, Deserialize)]
pub struct Status {
    uri: Url,
    version: i32,
    state: String,
    text: String,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &str = "tierce/status";
}

/// Fires its stop when dropped.
#[derive(Default)]
pub struct Running(pub Stop);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.request();
    }
}

pub struct Open {
    pub document: Document,
    pub view: View,
    pub findings: Findings,
    pub report: Option<SolverReport>,
    _solving: Running,
}

impl Open {
    /// The instant findings and those of the solver.
    pub fn all_findings(&self) -> Findings {
        let mut all = self.findings.clone();
        all.list.extend(self.report.iter().flat_map(|report| report.findings.list.clone()));
        all
    }

    /// `None` while it is being solved.
    pub fn conclusion(&self) -> Option<Conclusion> {
        self.report.as_ref().map(|report| report.conclusion)
    }

    /// The line that sums the document up.
    pub fn summary(&self) -> &str {
        self.report.as_ref().map_or("checking...", |report| &report.summary)
    }
}

#[derive(Default)]
pub struct State {
    pub abilities: Abilities,
    pub settings: Settings,
    /// The `initializationOptions`.
    initial_settings: Value,
    /// Counts pushes and pulls, so that a late reply undoes no newer settings.
    settings_news: u64,
    /// What the user has been told of the settings in force.
    complaints: Vec<String>,
    pub documents: HashMap<Url, Open>,
}

#[derive(Clone)]
pub struct Workspace {
    pub client: Client,
    state: Arc<Mutex<State>>,
    /// Held from reading a document's findings until they are sent, to keep them in order.
    publishing: Arc<tokio::sync::Mutex<()>>,
    /// Documents are solved one at a time, which bounds memory and leaves a core to the keystrokes.
    solving: Arc<tokio::sync::Mutex<()>>,
}

impl Workspace {
    pub fn new(client: Client) -> Workspace {
        Workspace { client, state: Arc::default(), publishing: Arc::default(), solving: Arc::default() }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn preferences(&self) -> (Settings, Abilities) {
        let state = self.state();
        (state.settings.clone(), state.abilities)
    }

    /// `None` for a document that is not open.
    pub fn read<T>(&self, uri: &Url, read: impl FnOnce(&Open) -> Option<T>) -> Option<T> {
        self.state().documents.get(uri).and_then(read)
    }

    pub async fn open(&self, uri: Url, version: i32, document: Document) {
        let (settings, Abilities { unit, .. }) = self.preferences();
        let view = View { uri: uri.clone(), version, snapshot: document.snapshot(), unit };
        let solving = Running::default();
        tokio::spawn(self.clone().solve(uri.clone(), settings.clone(), solving.0.clone()));
        let open = Open {
            findings: document.findings(settings.cap),
            document,
            view,
            report: None,
            _solving: solving,
        };
        self.state().documents.insert(uri.clone(), open);
        self.publish(uri).await;
    }

    pub async fn change(&self, uri: Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let removed = self.state().documents.remove(&uri);
        let Some((mut document, unit)) = removed.map(|open| (open.document, open.view.unit)) else { return };
        for change in changes {
            let span = change.range.map_or(0..document.len(), |range| convert::span(&document, range, unit));
            // The text is changed first, so whatever went wrong after that, it is still the client's.
            if catch_unwind(AssertUnwindSafe(|| document.edit(span, &change.text))).is_err() {
                document = Document::new(&document.text(0..document.len()));
            }
        }
        self.open(uri, version, document).await;
    }

    pub async fn close(&self, uri: Url) {
        if self.state().documents.remove(&uri).is_some() {
            let _turn = self.publishing.lock().await;
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }

    pub async fn take_initial_settings(&self, value: &Value) {
        self.state().initial_settings = value.clone();
        self.configure(&[value]).await;
    }

    /// They replace all others, unless they are empty.
    pub async fn take_pushed_settings(&self, value: &Value) {
        self.state().settings_news += 1;
        let is_empty = !configuration::has_any(configuration::section(value));
        let value = if is_empty { self.state().initial_settings.clone() } else { value.clone() };
        self.configure(&[&value]).await;
    }

    /// Asks a client that can be asked. What its reply leaves out stays as it was at the start.
    pub fn pull_settings(&self) {
        let mut state = self.state();
        if !state.abilities.has_configuration {
            return;
        }
        state.settings_news += 1;
        let workspace = self.clone();
        let news = state.settings_news;
        let initial = state.initial_settings.clone();
        // Awaiting the client in a handler would keep its reply from being read.
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("tierce".into()) };
            let reply = workspace.client.configuration(vec![item]).await;
            let is_current = workspace.state().settings_news == news;
            if is_current && let Ok([pulled @ Value::Object(_)]) = reply.as_deref() {
                workspace.configure(&[&initial, pulled]).await;
            }
        });
    }

    async fn configure(&self, layers: &[&Value]) {
        let (settings, complaints) = configuration::settings(layers);
        let earlier = std::mem::replace(&mut self.state().complaints, complaints.clone());
        if std::mem::replace(&mut self.state().settings, settings.clone()) != settings {
            let uris: Vec<Url> = self.state().documents.keys().cloned().collect();
            for uri in uris {
                if let Some(version) = self.read(&uri, |open| Some(open.view.version)) {
                    self.change(uri, version, Vec::new()).await;
                }
            }
        }
        for complaint in complaints.iter().filter(|complaint| !earlier.contains(complaint)) {
            self.client.show_message(MessageType::WARNING, format!("Tierce's settings: {complaint}")).await;
        }
    }

    async fn publish(&self, uri: Url) {
        let _turn = self.publishing.lock().await;
        let settings = self.state().settings.clone();
        let Some((diagnostics, status)) = self.read(&uri, |open| {
            let findings = open.all_findings();
            let rated = findings.rated(&settings).into_iter();
            let diagnostics = rated.map(|(severity, finding)| open.view.diagnostic(severity, finding));
            let status = Status {
                uri: uri.clone(),
                version: open.view.version,
                state: open.conclusion().map_or("checking", Conclusion::name).into(),
                text: open.summary().into(),
            };
            Some((diagnostics.collect(), status))
        }) else {
            return;
        };
        self.client.publish_diagnostics(uri, diagnostics, Some(status.version)).await;
        self.client.send_notification::<Status>(status).await;
    }

    async fn solve(self, uri: Url, settings: Settings, cancel: Stop) {
        tokio::time::sleep(PAUSE).await;
        let _turn = self.solving.lock().await;
        let snapshot = self.read(&uri, |open| (!cancel.has_fired()).then(|| open.view.snapshot.clone()));
        let Some(snapshot) = snapshot else { return };
        let (sender, mut results) = tokio::sync::mpsc::unbounded_channel();
        let stop = cancel.clone();
        tokio::task::spawn_blocking(move || {
            let report = snapshot.solve(&settings, &stop, |early| drop(sender.send(early.clone())));
            drop(sender.send(report));
        });
        while let Some(report) = results.recv().await {
            // A verdict that is followed at once by the rest is not worth its own message.
            let soon = tokio::time::timeout(PAUSE, results.recv()).await;
            match self.state().documents.get_mut(&uri) {
                Some(open) if !cancel.has_fired() => {
                    open.report = Some(soon.ok().flatten().unwrap_or(report));
                }
                _ => continue,
            }
            self.publish(uri.clone()).await;
            if self.state().abilities.refreshes_lenses {
                let client = self.client.clone();
                tokio::spawn(async move { client.code_lens_refresh().await });
            }
        }
    }
}
