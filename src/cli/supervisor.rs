//! Long work runs on its own thread while the main one shows progress and watches the clock and
//! Ctrl-C. So the answer to either is prompt even when the work is stuck in a read or in C++.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{fmt, panic, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::{files, outside};

/// How soon a signal or a timeout is noticed.
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// Shorter runs show no progress.
const QUIET_START: Duration = Duration::from_millis(700);

/// Hidden until a run proves long, and always when standard error is no terminal.
static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

#[derive(Clone, Copy, Debug)]
pub enum Interruption {
    Signal,
    Timeout(Duration),
}

impl fmt::Display for Interruption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Interruption::Signal => f.write_str("interrupted"),
            Interruption::Timeout(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
        }
    }
}

#[derive(Default)]
pub struct Supervisor {
    pub timeout: Option<Duration>,
    pub is_quiet: bool,
}

impl Supervisor {
    /// The result of `work`, unless it is interrupted. Then it still runs, unable to put any file
    /// in place, and the caller must end the process.
    pub fn run<T: Send + 'static>(
        &self,
        describe: impl Fn() -> String,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Interruption> {
        let started = Instant::now();
        let (signalled, is_over) = watch_signals();
        let (finish, finished) = channel();
        let worker = thread::spawn(move || drop(finish.send(work())));
        let mut is_shown = false;
        let result = loop {
            match finished.recv_timeout(BETWEEN_LOOKS) {
                Ok(result) => break Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    panic::resume_unwind(worker.join().expect_err("a worker that ends well sends its result"))
                }
            }
            if signalled.load(Ordering::Relaxed) {
                break Err(Interruption::Signal);
            }
            if let Some(limit) = self.timeout.filter(|&limit| started.elapsed() >= limit) {
                break Err(Interruption::Timeout(limit));
            }
            if !self.is_quiet && started.elapsed() >= QUIET_START {
                if !std::mem::replace(&mut is_shown, true) {
                    PROGRESS.set_style(ProgressStyle::with_template("{wide_msg}").expect("a valid template"));
                    PROGRESS.set_draw_target(ProgressDrawTarget::stderr_with_hz(5));
                }
                PROGRESS.set_message(format!("[{} s] {}", started.elapsed().as_secs(), describe()));
            }
        };
        PROGRESS.finish_and_clear();
        match result {
            Ok(_) => is_over.store(true, Ordering::Relaxed),
            Err(_) => std::mem::forget((outside::kill_all(), files::remove_unfinished())),
        }
        result
    }
}

/// A flag that signals set, and one that gives them back their usual effect. A second signal is
/// no reason to die: `timeout` sends one to the process and one to its group.
fn watch_signals() -> (Arc<AtomicBool>, Arc<AtomicBool>) {
    let signalled = Arc::default();
    let is_over = Arc::default();
    // An outside program has a process group of its own, so a hang-up reaches only us.
    #[cfg(unix)]
    let hang_up = std::io::IsTerminal::is_terminal(&std::io::stderr()).then_some(signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let hang_up = None;
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up) {
        // Without a handler the signal keeps its usual effect, which is acceptable.
        let _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&is_over));
        let _ = signal_hook::flag::register(signal, Arc::clone(&signalled));
    }
    (signalled, is_over)
}

/// Takes the progress line off the terminal while `print` runs.
pub fn without_progress<T>(print: impl FnOnce() -> T) -> T {
    PROGRESS.suspend(print)
}
