//! A clock that can be paused. Work whose [`Stop`](super::stop::Stop) is on such a clock waits while it is
//! paused, and its deadlines wait too.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A new clock is running. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Clock(Arc<(Mutex<Pauses>, Condvar)>);

#[derive(Debug, Default)]
struct Pauses {
    paused_since: Option<Instant>,
    /// The length of all the pauses that have ended.
    total: Duration,
}

impl Pauses {
    fn now(&self) -> Instant {
        self.paused_since.unwrap_or_else(Instant::now) - self.total
    }
}

impl Clock {
    /// Returns a time that can be compared only with others of this clock.
    pub fn now(&self) -> Instant {
        self.pauses().now()
    }

    pub fn is_paused(&self) -> bool {
        self.pauses().paused_since.is_some()
    }

    pub fn pause(&self) {
        self.pauses().paused_since.get_or_insert_with(Instant::now);
    }

    pub fn resume(&self) {
        let mut pauses = self.pauses();
        if let Some(since) = pauses.paused_since.take() {
            pauses.total += since.elapsed();
            self.0.1.notify_all();
        }
    }

    /// Waits until the clock is running or the work `is_abandoned`, and returns the time.
    pub(super) fn wait(&self, is_abandoned: impl Fn() -> bool) -> Instant {
        let must_wait = |pauses: &mut Pauses| pauses.paused_since.is_some() && !is_abandoned();
        self.0.1.wait_while(self.pauses(), must_wait).unwrap_or_else(PoisonError::into_inner).now()
    }

    /// Has the waiting threads look again whether their work is abandoned.
    pub(super) fn wake(&self) {
        // Without the lock, a thread that has just looked could begin to wait after the notice.
        let _pauses = self.pauses();
        self.0.1.notify_all();
    }

    fn pauses(&self) -> MutexGuard<'_, Pauses> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;
    use std::thread;

    use super::*;
    use crate::base::stop::Stop;

    const MOMENT: Duration = Duration::from_millis(20);

    #[test]
    fn a_pause_holds_the_work_and_costs_it_no_time() {
        let clock = Clock::default();
        clock.pause();
        let stop = Stop::on(&clock).child(Some(MOMENT));
        let (sender, ended) = channel();
        let work = stop.child(None);
        thread::spawn(move || {
            while !work.has_fired() {}
            sender.send(())
        });
        assert!(ended.recv_timeout(3 * MOMENT).is_err());
        assert_eq!(stop.time_left(), Some(MOMENT));
        clock.resume();
        ended.recv().unwrap();
        assert_eq!(stop.time_left(), Some(Duration::ZERO));
    }

    #[test]
    fn paused_work_ends_on_request() {
        let clock = Clock::default();
        clock.pause();
        let stop = Stop::on(&clock);
        let child = stop.child(None);
        let work = thread::spawn(move || child.has_fired());
        thread::sleep(MOMENT);
        stop.request();
        assert!(work.join().unwrap());
    }
}
