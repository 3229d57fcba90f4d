//! The commands that lenses, code actions and editors run. The first argument of each is a file's URI.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeAction, ExecuteCommandParams, MessageType, Position, Range, ShowDocumentParams, Url,
};

use super::certificates::{self, CHECK};
use super::convert::DocumentView;
use super::places::{self, Places};
use super::replies::{request_failed, run_blocking};
use super::saving::{self, WRITE_CERTIFICATE, WRITE_CORE};
use super::server::Server;
use crate::base::stop::{Stop, StopOnDrop};
use crate::base::text::path_name;
use crate::editor::analysis::{HeaderUpdate, ShownValues};

pub const SHOW_CONFLICT: &str = "tierce.showConflict";
pub const SHOW_CLAIM: &str = "tierce.showClaim";
pub const TOGGLE_MODEL: &str = "tierce.toggleModel";
pub const KEEP_HEADER: &str = "tierce.keepHeader";
pub const CANCEL: &str = "tierce.cancel";
pub const SOLVE_LONGER: &str = "tierce.solveLonger";
pub const APPLY_ACTION: &str = "tierce.applyAction";
pub const ALL: [&str; 10] = [
    WRITE_CERTIFICATE,
    WRITE_CORE,
    SHOW_CONFLICT,
    SHOW_CLAIM,
    TOGGLE_MODEL,
    KEEP_HEADER,
    CANCEL,
    SOLVE_LONGER,
    APPLY_ACTION,
    CHECK,
];

pub async fn run(server: &Server, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let ExecuteCommandParams { command, arguments, .. } = params;
    // The lens of most verdicts has no command, and some editors run it all the same.
    if command.is_empty() {
        return Ok(None);
    }
    if !ALL.contains(&&*command) {
        return Err(Error::invalid_params("unknown command"));
    }
    if command == CHECK {
        return check(server, argument(&arguments, 0, "the first argument must be a file's URI")?).await;
    }
    let uri = arguments.first().and_then(|uri| Url::deserialize(uri).ok());
    let view = uri.and_then(|uri| server.view(&uri));
    let view =
        view.ok_or_else(|| Error::invalid_params("the first argument must be an open document's URI"))?;
    match &*command {
        SHOW_CONFLICT => show_conflict(server, view.uri),
        SHOW_CLAIM => {
            show_claim(server, &view.uri, argument(&arguments, 1, "the second argument must be a position")?)
                .await
        }
        TOGGLE_MODEL => Ok(toggle_model(server, &view.uri)),
        KEEP_HEADER => {
            let update: HeaderUpdate =
                argument(&arguments, 1, "the second argument must be off, onSave or onType")?;
            server.update(&view.uri, |open| open.header.choose(update));
            server.ask_for_edit(&view.uri, |open| open.header.edit_on_save(&open.view.snapshot, update));
            Ok(None)
        }
        CANCEL => cancel(server, &view.uri),
        SOLVE_LONGER => solve_longer(server, view.uri).await,
        APPLY_ACTION if arguments.get(1) != Some(&json!(view.version)) => Err(Error::content_modified()),
        APPLY_ACTION => {
            apply_action(server, argument(&arguments, 2, "the third argument must be a code action")?).await
        }
        _ => save(server, command, view, arguments.get(1).and_then(Value::as_str).map(PathBuf::from)).await,
    }
}

fn argument<T: DeserializeOwned>(arguments: &[Value], index: usize, complaint: &'static str) -> Result<T> {
    arguments
        .get(index)
        .and_then(|value| T::deserialize(value).ok())
        .ok_or_else(|| Error::invalid_params(complaint))
}

fn show_conflict(server: &Server, uri: Url) -> Result<Option<Value>> {
    let range = server.read(&uri, |open| Some(Places::of_conflict(open).places.first()?.range));
    let range = range.ok_or_else(|| request_failed("no conflict is marked in this formula".into()))?;
    if server.features().shows_documents {
        let client = server.client.clone();
        // The selection is empty, since the next key would replace a selected clause.
        let selection = Some(Range::new(range.start, range.start));
        let place = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection };
        tokio::spawn(async move { client.show_document(place).await });
    }
    Ok(Some(json!({ "range": range })))
}

async fn show_claim(server: &Server, uri: &Url, position: Position) -> Result<Option<Value>> {
    let shown = server.update(uri, |open| places::show_claim(open, open.offset(position))).flatten();
    let shown = shown.ok_or_else(|| request_failed("no claim on this line is known to be false".into()))?;
    server.refresh_decorations(true);
    server.client.show_message(MessageType::INFO, &shown.message).await;
    Ok(Some(json!(shown)))
}

fn toggle_model(server: &Server, uri: &Url) -> Option<Value> {
    let is_shown = server.update(uri, |open| {
        let shows = matches!(open.values, ShownValues::Nothing);
        open.values = if shows { ShownValues::Model } else { ShownValues::Nothing };
        shows
    });
    server.refresh_decorations(true);
    Some(json!({ "shown": is_shown }))
}

fn cancel(server: &Server, uri: &Url) -> Result<Option<Value>> {
    let was_pending = server.update(uri, |open| open.is_pending.then(|| open.work.cancel())).flatten();
    was_pending.map(|()| None).ok_or_else(|| request_failed("this formula is not being solved".into()))
}

async fn solve_longer(server: &Server, uri: Url) -> Result<Option<Value>> {
    if server.read(&uri, |open| Some(open.report.is_unfinished())) != Some(true) {
        return Err(request_failed("nothing about this formula has run out of time".into()));
    }
    let settings = server.settings();
    server.update(&uri, |open| open.raise_budget(&settings));
    server.put_first(&uri);
    server.refresh(uri).await;
    server.refresh_decorations(false);
    Ok(None)
}

async fn apply_action(server: &Server, action: CodeAction) -> Result<Option<Value>> {
    if let Some(edit) = server.code_action_resolve(action).await?.edit {
        let client = server.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
    }
    Ok(None)
}

async fn check(server: &Server, uri: Url) -> Result<Option<Value>> {
    // Cancelling the request drops this guard, which ends the work.
    let running = StopOnDrop::default();
    let stop = running.0.clone();
    let (is_verified, message) = match run_blocking(move || certificates::check(&uri, stop)).await? {
        Ok(proved) => (true, format!("Verified: {proved}")),
        Err(reason) => (false, format!("Not verified: {reason}")),
    };
    server
        .client
        .show_message(if is_verified { MessageType::INFO } else { MessageType::ERROR }, &message)
        .await;
    Ok(Some(json!({ "verified": is_verified, "message": message })))
}

async fn save(
    server: &Server,
    command: String,
    view: DocumentView,
    path: Option<PathBuf>,
) -> Result<Option<Value>> {
    let settings = server.settings();
    let budget = server.read(&view.uri, |open| Some(open.work.budget(&settings)));
    // Cancelling the request drops this guard, which ends the work.
    let running = StopOnDrop(Stop::after(budget.unwrap_or(settings.time_budget)));
    let stop = running.0.clone();
    let (path, what) =
        run_blocking(move || saving::run(&command, &view, path, &stop)).await?.map_err(request_failed)?;
    server.client.show_message(MessageType::INFO, format!("Wrote {what} to {}", path_name(&path))).await;
    Ok(Some(json!({ "path": path.to_string_lossy() })))
}
