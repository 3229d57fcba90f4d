//! Long work runs on its own thread while the main one shows progress and watches the clock and
//! Ctrl-C. So the answer to either is prompt even when the work is stuck in a read or in C++.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{panic, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::console;
use crate::base::files;
use crate::base::stop::Stop;
use crate::base::subprocess;
use crate::solving::SolveOptions;

/// A signal or a timeout is noticed within this time.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Runs that are shorter than this show no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(700);
/// Progress goes to a log after this time, then after twice that, and so on up to a fixed interval.
const FIRST_LOG_LINE: Duration = Duration::from_secs(5);
const MOST_BETWEEN_LOG_LINES: Duration = Duration::from_secs(600);
/// Work that watches the time itself gets at least this long to finish after its limit.
const LEAST_GRACE_PERIOD: Duration = Duration::from_secs(3);

/// The progress line is hidden until a run proves long, and always if standard error is not a terminal.
static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Handlers are never taken away, so a session that runs many commands registers them once.
static SIGNALS: LazyLock<(Arc<AtomicBool>, Arc<AtomicBool>)> = LazyLock::new(watch_signals);
static HAS_LEFT_WORK_RUNNING: AtomicBool = AtomicBool::new(false);

/// Whether work has been interrupted, after which the process must end.
pub fn has_left_work_running() -> bool {
    HAS_LEFT_WORK_RUNNING.load(Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Interruption {
    #[error("interrupted")]
    Signal,
    #[error("timed out after {} s", .0.as_secs_f64())]
    Timeout(Duration),
}

impl Interruption {
    /// Returns what has fired a stop that was made with this timeout, if anything has.
    pub fn of(stop: &Stop, timeout: Option<Duration>) -> Interruption {
        timeout.filter(|_| !stop.is_requested()).map_or(Interruption::Signal, Interruption::Timeout)
    }
}

#[derive(Default)]
pub struct Supervisor {
    /// A signal fires this stop, if there is one, and the work then has a grace period to end in.
    winding_down: Option<Stop>,
    timeout: Option<Duration>,
    has_grace: bool,
    is_quiet: bool,
    prints_stats: bool,
    logs_progress: bool,
}

impl Supervisor {
    /// Supervises work that watches the time itself, and so can end with a partial result. The supervisor
    /// steps in only if that work is stuck, as in a read.
    pub fn with_grace_period(limit: Option<Duration>) -> Supervisor {
        Supervisor { timeout: limit, has_grace: true, ..Supervisor::default() }
    }

    pub fn new(timeout: Option<Duration>) -> Supervisor {
        Supervisor { timeout, ..Supervisor::default() }
    }

    /// Has a signal fire the stop, so that the work can end with a partial result.
    pub fn winding_down_by(self, stop: &Stop) -> Supervisor {
        Supervisor { winding_down: Some(stop.clone()), ..self }
    }

    pub fn quiet_if(self, is_quiet: bool) -> Supervisor {
        Supervisor { is_quiet, ..self }
    }

    pub fn with_stats_if(self, prints_stats: bool) -> Supervisor {
        Supervisor { prints_stats, ..self }
    }

    /// Has the progress written as lines if standard error is no terminal, as in the log of a cluster's job.
    pub fn logging_progress(self) -> Supervisor {
        Supervisor { logs_progress: !std::io::stderr().is_terminal(), ..self }
    }

    /// Runs `work` as [`Supervisor::run`] does, and shows the progress that it reports through `options`.
    pub fn run_solver<T: Send + 'static>(
        &self,
        options: SolveOptions,
        work: impl FnOnce(&SolveOptions) -> T + Send + 'static,
    ) -> Result<T, Interruption> {
        let (progress, stats) = (Arc::clone(&options.progress), Arc::clone(&options.stats));
        let result = self.run(|| progress.describe(), move || work(&options));
        if self.prints_stats {
            // Standard error is the last place for a message, so a failure to write there has no remedy.
            let _ = write!(anstream::stderr(), "{stats}");
        }
        result
    }

    /// Returns the result of `work`, unless it is interrupted. In that case the work still runs, unable to
    /// put any file in place, and the caller must end the process.
    pub fn run<T: Send + 'static>(
        &self,
        describe: impl Fn() -> String,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Interruption> {
        let started = Instant::now();
        let (signalled, is_over) = &*SIGNALS;
        is_over.store(false, Ordering::Relaxed);
        let (finish, finished) = channel();
        let worker = thread::spawn(move || drop(finish.send(work())));
        let grace =
            |limit: Duration| if self.has_grace { LEAST_GRACE_PERIOD.max(limit / 4) } else { Duration::ZERO };
        let (mut is_shown, mut next_line, mut signalled_at) = (false, FIRST_LOG_LINE, None);
        let result = loop {
            match finished.recv_timeout(POLL_INTERVAL) {
                Ok(result) => break Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    panic::resume_unwind(worker.join().expect_err("a worker that ends well sends its result"))
                }
            }
            if signalled.load(Ordering::Relaxed) {
                let waited = signalled_at.get_or_insert_with(Instant::now).elapsed();
                match &self.winding_down {
                    Some(stop) if waited < LEAST_GRACE_PERIOD => stop.request(),
                    _ => break Err(Interruption::Signal),
                }
            }
            if let Some(limit) =
                self.timeout.filter(|&limit| started.elapsed() >= limit.saturating_add(grace(limit)))
            {
                break Err(Interruption::Timeout(limit));
            }
            if !self.is_quiet && started.elapsed() >= PROGRESS_DELAY {
                if !std::mem::replace(&mut is_shown, true) {
                    PROGRESS.set_style(ProgressStyle::with_template("{wide_msg}").expect("a valid template"));
                    PROGRESS.set_draw_target(ProgressDrawTarget::stderr_with_hz(5));
                }
                let line = format!("[{} s] {}", started.elapsed().as_secs(), describe());
                if self.logs_progress && started.elapsed() >= next_line {
                    next_line += next_line.min(MOST_BETWEEN_LOG_LINES);
                    console::note(&format!("c {line}"));
                }
                PROGRESS.set_message(line);
            }
        };
        PROGRESS.finish_and_clear();
        match result {
            Ok(_) => is_over.store(true, Ordering::Relaxed),
            Err(_) => {
                HAS_LEFT_WORK_RUNNING.store(true, Ordering::Relaxed);
                std::mem::forget((subprocess::kill_all(), files::remove_unfinished()));
            }
        }
        result
    }
}

/// Returns a flag that signals set, and one that gives them back their usual effect. A second signal is
/// no reason to die: `timeout` sends one to the process and one to its group.
fn watch_signals() -> (Arc<AtomicBool>, Arc<AtomicBool>) {
    let signalled = Arc::default();
    let is_over = Arc::default();
    for signal in [SIGINT, SIGTERM].into_iter().chain(other_ending_signals()) {
        // Without a handler the signal keeps its usual effect, which is acceptable.
        let _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&is_over));
        let _ = signal_hook::flag::register(signal, Arc::clone(&signalled));
    }
    (signalled, is_over)
}

/// An outside program has a process group of its own, so these signals would end us and leave it running.
#[cfg(unix)]
fn other_ending_signals() -> Vec<i32> {
    use signal_hook::consts::{SIGALRM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU};
    // A signal that we were started to ignore, as by `nohup`, stays ignored. Linux says which those are.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_ignored = |signal: i32| match ignored {
        Some(ignored) => ignored >> (signal - 1) & 1 == 1,
        None => signal == SIGHUP && !std::io::stderr().is_terminal(),
    };
    let others =
        [SIGHUP, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal));
    others.chain([SIGQUIT]).collect()
}

#[cfg(not(unix))]
fn other_ending_signals() -> Vec<i32> {
    Vec::new()
}

/// Takes the progress line off the terminal while `print` runs.
pub fn without_progress<T>(print: impl FnOnce() -> T) -> T {
    PROGRESS.suspend(print)
}
