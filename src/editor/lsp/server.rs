//! The server's state: its settings and its open documents. A change is applied before any `await`, and its
//! findings are published at once. Solving follows in the background, and counts only if the clauses have not
//! changed since.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration, Url};

use super::client_features::ClientFeatures;
use super::configuration;
use super::convert::DocumentView;
use super::open_document::OpenDocument;
use super::status::StatusNotification;
use crate::editor::analysis::{Edit, Settings};

#[derive(Default)]
pub struct ServerState {
    pub features: ClientFeatures,
    pub settings: Settings,
    /// The settings that came in `initializationOptions`.
    initial_settings: Value,
    /// The number of pushes and pulls so far, which keeps a late reply from undoing newer settings.
    settings_revision: u64,
    /// The complaints about the settings in force that the user has been shown already.
    complaints: Vec<String>,
    tokens_given: u64,
    pub documents: HashMap<Url, OpenDocument>,
}

#[derive(Clone)]
pub struct Server {
    pub client: Client,
    state: Arc<Mutex<ServerState>>,
    /// This lock is held from reading a document's findings until they are sent, to keep them in order.
    publishing: Arc<tokio::sync::Mutex<()>>,
    /// This wakes the scheduler when a job has begun or ended, or a document has been touched.
    pub jobs_changed: Arc<Notify>,
}

impl Server {
    pub fn new(client: Client) -> Server {
        let server = Server {
            client,
            state: Arc::default(),
            publishing: Arc::default(),
            jobs_changed: Arc::default(),
        };
        tokio::spawn(server.clone().schedule());
        server
    }

    pub fn state(&self) -> MutexGuard<'_, ServerState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn settings(&self) -> Settings {
        self.state().settings.clone()
    }

    pub fn features(&self) -> ClientFeatures {
        self.state().features
    }

    /// Returns a name for a job's progress, which no other job has had.
    pub fn new_token(&self) -> String {
        let mut state = self.state();
        state.tokens_given += 1;
        format!("tierce/{}", state.tokens_given)
    }

    pub fn view(&self, uri: &Url) -> Option<DocumentView> {
        self.read(uri, |open| Some(open.view.clone()))
    }

    /// Calls `read` on a document, or returns `None` if the document is not open.
    pub fn read<T>(&self, uri: &Url, read: impl FnOnce(&OpenDocument) -> Option<T>) -> Option<T> {
        self.state().documents.get(uri).and_then(read)
    }

    pub fn update<T>(&self, uri: &Url, update: impl FnOnce(&mut OpenDocument) -> T) -> Option<T> {
        self.state().documents.get_mut(uri).map(update)
    }

    /// Publishes what is known at once, and starts the solving in the background.
    pub async fn refresh(&self, uri: Url) {
        if let Some(superseded) = self.update(&uri, OpenDocument::begin_waiting) {
            tokio::spawn(self.clone().solve(uri.clone(), superseded));
            self.publish(uri).await;
        }
    }

    /// Has the client make an edit that the user has asked for in advance.
    pub fn ask_for_edit(&self, uri: &Url, edit: impl FnOnce(&OpenDocument) -> Option<Edit>) {
        if let Some(edit) = self.read(uri, |open| Some(open.view.workspace_edit(vec![edit(open)?]))) {
            let client = self.client.clone();
            tokio::spawn(async move { client.apply_edit(edit).await });
        }
    }

    /// Has the client ask for the lenses again, and for the hints if they have changed.
    pub fn refresh_decorations(&self, with_hints: bool) {
        let features = self.features();
        if features.refreshes_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        if features.refreshes_hints && with_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    pub async fn close(&self, uri: Url) {
        let closed = self.state().documents.remove(&uri);
        if let Some(closed) = closed {
            closed.work.end();
            self.jobs_changed.notify_one();
            // Freeing a large document takes long enough to delay a keystroke in another.
            tokio::task::spawn_blocking(|| drop(closed));
            let _turn = self.publishing.lock().await;
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }

    pub async fn take_initial_settings(&self, value: &Value) {
        self.state().initial_settings = value.clone();
        self.configure(&[value]).await;
    }

    /// Takes settings that the client has pushed. They replace all others, but empty ones restore the initial
    /// settings.
    pub async fn take_pushed_settings(&self, value: &Value) {
        self.state().settings_revision += 1;
        let is_empty = !configuration::has_any(configuration::section(value));
        let value = if is_empty { self.state().initial_settings.clone() } else { value.clone() };
        self.configure(&[&value]).await;
    }

    /// Asks to be told when the settings change, which some clients say only to a server that has asked.
    pub fn register_for_settings(&self) {
        if self.features().registers_configuration {
            let method = "workspace/didChangeConfiguration";
            let registration =
                Registration { id: method.into(), method: method.into(), register_options: None };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    /// Asks the client for its settings, if it can be asked. What its reply leaves out stays as it was at the
    /// start.
    pub fn pull_settings(&self) {
        let mut state = self.state();
        if !state.features.has_configuration {
            return;
        }
        state.settings_revision += 1;
        let server = self.clone();
        let revision = state.settings_revision;
        let initial = state.initial_settings.clone();
        // Awaiting the client in a handler would keep its reply from being read.
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("tierce".into()) };
            let reply = server.client.configuration(vec![item]).await;
            let is_current = server.state().settings_revision == revision;
            if is_current && let Ok([pulled @ Value::Object(_)]) = reply.as_deref() {
                server.configure(&[&initial, pulled]).await;
            }
        });
    }

    async fn configure(&self, layers: &[&Value]) {
        let (settings, complaints) = configuration::settings(layers);
        let earlier = std::mem::replace(&mut self.state().complaints, complaints.clone());
        let before = std::mem::replace(&mut self.state().settings, settings.clone());
        if before != settings {
            let uris: Vec<Url> = self.state().documents.keys().cloned().collect();
            for uri in uris {
                if before.time_budget != settings.time_budget {
                    self.update(&uri, OpenDocument::outdate);
                }
                self.refresh(uri).await;
            }
        }
        for complaint in complaints.iter().filter(|complaint| !earlier.contains(complaint)) {
            self.client.show_message(MessageType::WARNING, format!("Tierce's settings: {complaint}")).await;
        }
    }

    pub async fn publish(&self, uri: Url) {
        let _turn = self.publishing.lock().await;
        let settings = self.settings();
        let Some((diagnostics, status)) =
            self.read(&uri, |open| Some((open.diagnostics(&settings), StatusNotification::of(open))))
        else {
            return;
        };
        self.client.publish_diagnostics(uri, diagnostics, Some(status.version)).await;
        self.client.send_notification::<StatusNotification>(status).await;
    }

    pub async fn publish_status(&self, uri: &Url) {
        let _turn = self.publishing.lock().await;
        if let Some(status) = self.read(uri, |open| Some(StatusNotification::of(open))) {
            self.client.send_notification::<StatusNotification>(status).await;
        }
    }
}
