//! A thread as a coroutine, for work that is written as plain loops and must be able to pause.
//!
//! The thread waits inside its [`Meter`] when the allowance runs out, and the caller waits while the thread
//! runs. So the two work at once only if the caller grants slices ahead. A pause changes nothing of the work.

use std::panic;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use super::meter::Meter;
use super::ticks::Ticks;
use crate::base::stop::Stopped;

/// How one slice of the work has ended.
#[derive(Debug)]
pub enum Slice<T> {
    Paused { needs: Ticks },
    Finished(T),
}

/// Returns the work in all that a paused search asks for next. That is a third more than it has spent, so
/// that it is seldom woken.
pub fn next_request(spent: Ticks) -> Ticks {
    spent + spent / 3
}

/// Work that goes on only within the allowances that it is given. Dropping it ends it.
pub struct Pausable<T> {
    allowances: Option<Sender<Ticks>>,
    slices: Receiver<Result<Slice<T>, Stopped>>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Pausable<T> {
    pub fn new(mut meter: Meter, work: impl FnOnce(Meter) -> Result<T, Stopped> + Send + 'static) -> Self {
        let (allowances, given) = channel();
        let (report, slices) = channel();
        let thread = thread::spawn(move || {
            let Ok(allowance) = given.recv() else { return };
            let report_pause = report.clone();
            meter.renew = Some(Box::new(move |needs| {
                report_pause.send(Ok(Slice::Paused { needs })).map_err(|_| Stopped)?;
                given.recv().map_err(|_| Stopped)
            }));
            // Sending fails only if the work has been dropped, and then nobody wants its result.
            let _ = report.send(work(meter.until(allowance)).map(Slice::Finished));
        });
        Pausable { allowances: Some(allowances), slices, thread: Some(thread) }
    }

    /// Works until the ticks, with those of all earlier slices, pass `allowance`.
    pub fn resume(&mut self, allowance: Ticks) -> Result<Slice<T>, Stopped> {
        self.grant(allowance);
        self.next_slice()
    }

    /// Lets the work go on for one more slice, without waiting for it.
    pub fn grant(&mut self, allowance: Ticks) {
        if let Some(allowances) = &self.allowances {
            // Sending fails only if the thread has ended, which the next slice tells.
            let _ = allowances.send(allowance);
        }
    }

    /// Waits for the oldest slice that has been granted and not yet returned.
    pub fn next_slice(&mut self) -> Result<Slice<T>, Stopped> {
        self.slices.recv().unwrap_or_else(|_| {
            let ended = self.thread.take().map(JoinHandle::join);
            panic::resume_unwind(ended.and_then(Result::err).expect("finished work is not resumed"))
        })
    }
}

impl<T> Drop for Pausable<T> {
    /// Waits for the thread, so that its memory is free for what comes next.
    fn drop(&mut self) {
        self.allowances = None;
        if let Some(thread) = self.thread.take() {
            // A panic of work that was abandoned concerns nobody.
            let _ = thread.join();
        }
    }
}
