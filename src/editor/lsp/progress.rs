//! Telling the user how far a long job has come, in the status and by the protocol's `$/progress`.

use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::work::{Job, JobProgress};

/// A job that is over within this time shows no progress. A longer one is reported this often.
pub const INTERVAL: Duration = Duration::from_secs(1);

pub fn of(job: &Job) -> JobProgress {
    let text = match job.control.activity() {
        _ if job.clock.is_paused() => "waiting for other files".into(),
        (activity, None) => activity.into(),
        (activity, Some(left)) => {
            let spent = job.budget.saturating_sub(left).as_secs_f64();
            format!("{activity}, {spent:.0} s of {} s", job.budget.as_secs_f64())
        }
    };
    JobProgress { text, is_long: job.time_worked() >= INTERVAL / 2 }
}

/// A progress that the client shows, and lets the user cancel. Dropping it ends it.
pub struct ShownProgress(watch::Sender<String>);

impl ShownProgress {
    pub fn begin(client: Client, token: &str, title: String, text: String) -> ShownProgress {
        let (sender, texts) = watch::channel(text);
        // A task of its own waits for the client, which may be slow to answer.
        tokio::spawn(show(client, ProgressToken::String(token.into()), title, texts));
        ShownProgress(sender)
    }

    pub fn report(&self, text: String) {
        self.0.send_replace(text);
    }
}

async fn show(client: Client, token: ProgressToken, title: String, mut texts: watch::Receiver<String>) {
    let params = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(params).await.is_err() {
        return;
    }
    let send = |value| {
        client.send_notification::<Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(value),
        })
    };
    let (cancellable, message) = (Some(true), Some(texts.borrow_and_update().clone()));
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, cancellable, message, percentage: None }))
        .await;
    while texts.changed().await.is_ok() {
        let message = Some(texts.borrow_and_update().clone());
        send(WorkDoneProgress::Report(WorkDoneProgressReport { cancellable, message, percentage: None }))
            .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
