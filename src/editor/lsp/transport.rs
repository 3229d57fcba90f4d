//! Driving tower-lsp's service over standard input and output. Its own driver runs handlers side
//! by side, which reorders edits; here each notification is finished before the next is read.

use std::io::{self, Write};
use std::panic::AssertUnwindSafe;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use super::client_features;
use super::framing::{self, IncomingFrame, MOST_BYTES};
use super::server::Server;

/// Serves until the client says `exit` or goes, and returns the exit code.
pub fn serve() -> io::Result<u8> {
    crate::base::memory::keep_little_freed();
    // The channel is unbounded, so that a client that writes without reading cannot block both sides.
    let (sender, frames) = unbounded_channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while framing::read(&mut input).is_ok_and(|frame| sender.send(frame).is_ok()) {}
    });
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().max_blocking_threads(8).build()?;
    let code = runtime.block_on(dispatch(frames));
    runtime.shutdown_background();
    Ok(code)
}

async fn dispatch(mut frames: UnboundedReceiver<IncomingFrame>) -> u8 {
    let (mut service, socket) = LspService::build(Server::new)
        .custom_method("tierce/show", Server::show)
        .custom_method("tierce/conflict", Server::conflict)
        .custom_method("tierce/focus", Server::focus)
        .custom_method("tierce/unpack", Server::unpack)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let (outgoing, mut replies) = socket.split();
    tokio::spawn(outgoing.for_each(async |message| send(&message)));
    let mut is_shut_down = false;
    while let Some(frame) = frames.recv().await {
        let mut message = match frame {
            IncomingFrame::Message(message) => message,
            IncomingFrame::Malformed => {
                send(&Response::from_error(Id::Null, Error::parse_error()));
                continue;
            }
            IncomingFrame::Oversized(uri) => oversized(uri),
        };
        if message.get("method").is_none() {
            if let Ok(reply) = serde_json::from_value(message) {
                // The send fails only if nothing waits for the reply any more.
                let _ = replies.send(reply).await;
            }
            continue;
        }
        let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
        if let Some(fields) = message.as_object_mut().filter(|fields| fields["method"] == "shutdown") {
            fields.remove("params");
            is_shut_down = true;
        }
        if message["method"] == "initialize" {
            message["params"] = client_features::used_initialize_params(&message["params"]);
        }
        let Ok(request) = serde_json::from_value::<Request>(message) else {
            send(&Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request()));
            continue;
        };
        if request.method() == "exit" || futures::future::poll_fn(|cx| service.poll_ready(cx)).await.is_err()
        {
            break;
        }
        let is_ordered = id.is_none() || matches!(request.method(), "initialize" | "shutdown");
        let mut handling = Box::pin(AssertUnwindSafe(service.call(request)).catch_unwind().map(|result| {
            match (result, id) {
                (Ok(Ok(Some(response))), _) => send(&response),
                // tower-lsp answers no unknown method that starts with `$/`, not even a request.
                (Ok(Ok(None)), Some(id)) => send(&Response::from_error(id, Error::method_not_found())),
                (Err(_), Some(id)) => send(&Response::from_error(id, Error::internal_error())),
                _ => {}
            }
        }));
        if is_ordered {
            handling.await;
        } else if futures::poll!(&mut handling).is_pending() {
            // The first poll has read the document as it was when the request came.
            tokio::spawn(handling);
        }
        tokio::task::yield_now().await;
    }
    u8::from(!is_shut_down)
}

/// Warns of a skipped message, and returns one that closes its document, since our copy is no longer the
/// client's.
fn oversized(uri: Option<String>) -> Value {
    let limit = MOST_BYTES >> 20;
    let message = format!(
        "Tierce skipped a message over its limit of {limit} MiB. Use `tierce lint` for files this large."
    );
    send(
        &json!({"jsonrpc": "2.0", "method": "window/showMessage", "params": {"type": 1, "message": message}}),
    );
    json!({"jsonrpc": "2.0", "method": "textDocument/didClose", "params": {"textDocument": {"uri": uri}}})
}

fn send(message: &impl Serialize) {
    let Ok(body) = serde_json::to_vec(message) else { return };
    let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat();
    let mut out = io::stdout().lock();
    if out.write_all(&frame).and_then(|()| out.flush()).is_err() {
        std::process::exit(1);
    }
}
