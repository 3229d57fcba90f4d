//! The handlers of the messages that Tierce adds to the protocol, and of one that tower-lsp lacks.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{NumberOrString, Position, TextDocumentIdentifier, WorkDoneProgressCancelParams};

use super::convert::file_path;
use super::open_document::OpenDocument;
use super::places::Places;
use super::replies::{request_failed, run_blocking};
use super::server::Server;
use super::unpacking;

const SHOWN_WINDOWS: u32 = 5;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ShowParams {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
    format: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    text_document: TextDocumentIdentifier,
}

impl Server {
    pub async fn show(&self, params: ShowParams) -> Result<Option<Value>> {
        Ok(self.read(&params.text_document.uri, |open| {
            let OpenDocument { document, view, report, .. } = open;
            let focus = params.position.and_then(|at| document.window_at(open.offset(at)));
            let picture = document.picture(document.windows_around(focus, SHOWN_WINDOWS), focus, report);
            let content = if params.format.as_deref() == Some("svg") {
                picture.to_svg()
            } else {
                picture.to_text(usize::MAX, false)
            };
            Some(json!({ "version": view.version, "content": content }))
        }))
    }

    pub async fn conflict(&self, params: DocumentParams) -> Result<Option<Places>> {
        Ok(self.read(&params.text_document.uri, |open| Some(Places::of_conflict(open))))
    }

    pub async fn focus(&self, params: DocumentParams) {
        self.put_first(&params.text_document.uri);
    }

    pub async fn unpack(&self, params: TextDocumentIdentifier) -> Result<Value> {
        let path = file_path(&params.uri).ok_or_else(|| Error::invalid_params("the URI must be a file's"))?;
        let text = run_blocking(move || unpacking::text(&path)).await?.map_err(request_failed)?;
        Ok(json!({ "text": text }))
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        let NumberOrString::String(token) = params.token else { return };
        let mut state = self.state();
        let mut all = state.documents.values_mut().map(|open| &mut open.work);
        if let Some(work) = all.find(|work| work.job().is_some_and(|job| job.token == token)) {
            work.cancel();
        }
    }
}
