//! The solving of one open document: its wait for a pause in typing, the analysis that is under way, and the
//! clock by which the [scheduler](super::scheduler) pauses that.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use tokio::sync::mpsc::UnboundedReceiver;

use super::solver_thread::SolverThread;
use crate::base::clock::Clock;
use crate::base::stop::{Stop, StopOnDrop};
use crate::editor::analysis::{AnalysisControl, Settings, TextSnapshot, Update};

/// "Solve longer" multiplies the time budget by this.
const LONGER: u32 = 10;

/// The analysis of one snapshot, which counts as under way until this is dropped.
pub struct Job {
    pub control: Arc<AnalysisControl>,
    pub budget: Duration,
    /// The name by which the client cancels the job's progress.
    pub token: String,
    pub clock: Clock,
    started: Instant,
}

impl Job {
    /// Returns how long the job has run, without its pauses.
    pub fn time_worked(&self) -> Duration {
        self.clock.now() - self.started
    }
}

/// What the user is told of a job that takes long.
#[derive(Clone, PartialEq, Eq)]
pub struct JobProgress {
    pub text: String,
    /// Whether the job has itself worked long, and has not just waited.
    pub is_long: bool,
}

pub struct Work {
    /// The last time at which the user opened the document, edited it or turned to it.
    pub touched: Instant,
    pub progress: Option<JobProgress>,
    /// This lock is held while the solver has a snapshot, so that the next is taken as late as possible.
    pub solver_lock: Arc<tokio::sync::Mutex<()>>,
    /// The budget that the user has asked for, for the present clauses.
    raised_budget: Option<Duration>,
    /// Whether the user has cancelled since the last edit, which holds for a job that is yet to begin too.
    is_cancelled: bool,
    clock: Clock,
    job: Weak<Job>,
    /// This stop fires when the clauses change.
    solving: StopOnDrop,
    /// This stop fires with any change, which makes the wait for a pause start again.
    waiting: StopOnDrop,
    thread: SolverThread,
}

impl Work {
    pub fn new() -> Work {
        let clock = Clock::default();
        Work {
            touched: Instant::now(),
            progress: None,
            solver_lock: Arc::default(),
            is_cancelled: false,
            raised_budget: None,
            job: Weak::new(),
            solving: StopOnDrop(Stop::on(&clock)),
            waiting: StopOnDrop::default(),
            thread: SolverThread::start(),
            clock,
        }
    }

    /// Returns the job that is under way, unless its results no longer count.
    pub fn job(&self) -> Option<Arc<Job>> {
        self.job.upgrade().filter(|job| !job.control.is_obsolete())
    }

    pub fn budget(&self, settings: &Settings) -> Duration {
        self.raised_budget.unwrap_or(settings.time_budget)
    }

    pub fn longer_budget(&self, settings: &Settings) -> Duration {
        self.budget(settings).saturating_mul(LONGER).max(Duration::from_secs(1))
    }

    /// Ends any job, so that the next can start with this budget, or else with that of the settings.
    pub fn restart(&mut self, raised_budget: Option<Duration>) {
        self.solving = StopOnDrop(Stop::on(&self.clock));
        self.raised_budget = raised_budget;
        self.progress = None;
    }

    pub fn cancel(&mut self) {
        self.is_cancelled = true;
        if let Some(job) = self.job() {
            job.control.cancel();
        }
    }

    /// Ends any job and any wait, whose results would otherwise reach a document that is opened under the
    /// same URI.
    pub fn end(&self) {
        self.solving.0.request();
        self.waiting.0.request();
    }

    /// Starts a wait for a pause in typing. The stop that is returned fires when a later wait starts.
    pub fn begin_waiting(&mut self) -> Stop {
        self.is_cancelled = false;
        self.waiting = StopOnDrop::default();
        self.waiting.0.clone()
    }

    /// Starts a job, which waits until the scheduler gives it a turn.
    pub fn begin_job(
        &mut self,
        snapshot: TextSnapshot,
        mut settings: Settings,
        token: String,
    ) -> (Arc<Job>, UnboundedReceiver<Update>) {
        settings.time_budget = self.budget(&settings);
        self.clock.pause();
        let control = Arc::new(AnalysisControl::new(&self.solving.0));
        let job = Arc::new(Job {
            control: Arc::clone(&control),
            budget: settings.time_budget,
            token,
            clock: self.clock.clone(),
            started: self.clock.now(),
        });
        self.job = Arc::downgrade(&job);
        self.progress = None;
        if self.is_cancelled {
            control.cancel();
        }
        (job, self.thread.analyse(snapshot, settings, control))
    }
}
