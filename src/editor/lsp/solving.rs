//! Solving a document in the background: the wait for a pause in typing, the job's turns, and the publishing
//! of its results and its progress.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{Instant, timeout, timeout_at};
use tower_lsp::lsp_types::Url;

use super::open_document::OpenDocument;
use super::progress::{self, ShownProgress};
use super::scheduler;
use super::server::Server;
use super::work::Job;
use crate::base::files::Stamp;
use crate::base::stop::Stop;
use crate::editor::analysis::{ShownValues, Update};

/// An early result waits this long for the next, so that the two can be published in one message.
const PUBLISH_DELAY: Duration = Duration::from_millis(120);
/// The files that claims name are looked at this often.
const WATCH_INTERVAL: Duration = Duration::from_millis(500);

impl Server {
    /// Gives the jobs their turns, for as long as the server runs.
    pub async fn schedule(self) {
        loop {
            let slice = scheduler::give_turn(self.state().documents.values().map(|open| &open.work));
            // Either the slice has ended or the jobs have changed, and both call for a new choice.
            let _ = timeout(slice.unwrap_or(Duration::MAX), self.jobs_changed.notified()).await;
        }
    }

    /// Puts the document's job before those of the others.
    pub fn put_first(&self, uri: &Url) {
        self.update(uri, |open| open.work.touched = std::time::Instant::now());
        self.jobs_changed.notify_one();
    }

    pub async fn solve(self, uri: Url, superseded: Stop) {
        let settings = self.settings();
        // A timer takes a millisecond at least, so a pause of zero sets none.
        if !settings.typing_pause.is_zero() {
            tokio::time::sleep(settings.typing_pause).await;
        }
        let lock = self.read(&uri, |open| Some(Arc::clone(&open.work.solver_lock)));
        let Some(lock) = lock.filter(|_| !superseded.has_fired()) else { return };
        self.ask_for_edit(&uri, |open| {
            open.header.edit_on_pause(&open.view.snapshot, settings.header_update)
        });
        let solver = lock.lock().await;
        if superseded.has_fired() {
            return;
        }
        let token = self.new_token();
        if let Some((job, updates)) = self.update(&uri, |open| open.begin_job(settings, token)) {
            self.jobs_changed.notify_one();
            self.relay(&uri, &job, updates, &superseded).await;
            drop(job);
            self.jobs_changed.notify_one();
        }
        drop(solver);
        self.watch_other_files(uri, &superseded).await;
    }

    /// Has the claims checked again once a file that they name has changed on the disk. Not every editor
    /// tells of that, so the server looks for itself, for as long as the results are the latest.
    async fn watch_other_files(self, uri: Url, superseded: &Stop) {
        let stamps = self.read(&uri, |open| Some(open.report.other_files().to_vec())).unwrap_or_default();
        while !stamps.is_empty() && !superseded.has_fired() && self.view(&uri).is_some() {
            if !stamps.iter().all(Stamp::is_current) {
                self.update(&uri, OpenDocument::outdate_claims);
                return self.refresh_later(uri);
            }
            tokio::time::sleep(WATCH_INTERVAL).await;
        }
    }

    /// The new task keeps the future of [`Server::solve`] from containing itself.
    fn refresh_later(self, uri: Url) {
        tokio::spawn(async move { self.refresh(uri).await });
    }

    /// Applies and publishes the solver's results until the analysis is over.
    async fn relay(&self, uri: &Url, job: &Job, mut updates: UnboundedReceiver<Update>, superseded: &Stop) {
        let mut publish_at = None;
        let mut report_at = Instant::now() + progress::INTERVAL;
        let mut shown = None;
        let mut is_over = false;
        while !is_over {
            let next = timeout_at(publish_at.map_or(report_at, |at| report_at.min(at)), updates.recv()).await;
            let now = Instant::now();
            match next {
                Ok(None) => return,
                _ if job.control.is_obsolete() => {
                    drop(shown);
                    // The next job takes its snapshot only when the thread is free for it.
                    while updates.recv().await.is_some() {}
                    return;
                }
                Ok(Some(update)) => {
                    is_over = update.is_last();
                    publish_at =
                        if update.can_wait() { publish_at.or(Some(now + PUBLISH_DELAY)) } else { Some(now) };
                    self.update(uri, |open| open.take(update, &job.control, !superseded.has_fired()));
                }
                Err(_) if now >= report_at => {
                    report_at = now + progress::INTERVAL;
                    self.report_progress(uri, job, &mut shown).await;
                }
                Err(_) => {}
            }
            if publish_at.take_if(|at| *at <= now).is_some() {
                self.publish(uri.clone()).await;
                let shows_values = self.read(uri, |open| Some(!matches!(open.values, ShownValues::Nothing)));
                self.refresh_decorations(shows_values == Some(true));
            }
        }
    }

    async fn report_progress(&self, uri: &Url, job: &Job, shown: &mut Option<ShownProgress>) {
        let progress = progress::of(job);
        let Some((before, name)) =
            self.update(uri, |open| (open.work.progress.replace(progress.clone()), open.view.file_name()))
        else {
            return;
        };
        if before.as_ref() == Some(&progress) {
            return;
        }
        self.publish_status(uri).await;
        if progress.is_long && !before.is_some_and(|before| before.is_long) {
            self.refresh_decorations(false);
        }
        match shown {
            Some(shown) => shown.report(progress.text),
            None if progress.is_long && self.features().shows_progress => {
                *shown = Some(ShownProgress::begin(self.client.clone(), &job.token, name, progress.text));
            }
            None => {}
        }
    }
}
