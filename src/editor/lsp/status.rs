//! The `tierce/status` notification, which gives the verdict on a version of a document.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

use super::open_document::OpenDocument;
use crate::editor::analysis::{ClaimTally, Conclusion};

#[derive(Serialize, Deserialize)]
pub struct StatusNotification {
    uri: Url,
    pub version: i32,
    state: String,
    text: String,
    /// The state before the edit, which is given only while the state is `checking`.
    previous: Option<String>,
    /// Whether more findings may come for this version.
    pending: bool,
    claims: Option<ClaimTally>,
    progress: Option<String>,
}

impl Notification for StatusNotification {
    type Params = StatusNotification;
    const METHOD: &str = "tierce/status";
}

impl StatusNotification {
    pub fn of(open: &OpenDocument) -> StatusNotification {
        let OpenDocument { report, view, .. } = open;
        let conclusion = report.conclusion();
        let previous = report.last_conclusion().filter(|_| conclusion.is_none());
        let claims = report.claim_tally();
        let mut text = report.summary(&view.snapshot);
        if let Some(claims) = claims.filter(|_| conclusion.is_some()) {
            text = format!("{text}; {}", claims.words());
        }
        StatusNotification {
            uri: view.uri.clone(),
            version: view.version,
            state: conclusion.map_or("checking", Conclusion::name).into(),
            text,
            previous: previous.map(|previous| previous.name().into()),
            pending: open.is_pending,
            claims,
            progress: open.work.progress.as_ref().map(|progress| progress.text.clone()),
        }
    }
}
