//! Cooperative cancellation and pausing. Stopping can turn a verdict into "unknown" and nothing else.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::clock::Clock;

/// Checking a stop reads the clock, which takes longer than a round of an inner loop.
const ROUNDS_PER_CHECK: usize = 4096;

/// Asks long work to end early. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<StopState>);

#[derive(Debug, Default)]
struct StopState {
    requested: AtomicBool,
    /// The earliest deadline of this stop and its ancestors.
    deadline: Option<Instant>,
    /// The clock of the deadline, unless that is the system's.
    clock: Option<Clock>,
    parent: Option<Stop>,
}

/// A guard that fires its stop when it is dropped.
#[derive(Default)]
pub(crate) struct StopOnDrop(pub Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.request();
    }
}

/// Work ended early because a [`Stop`] fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

impl From<Stopped> for std::io::Error {
    fn from(_: Stopped) -> std::io::Error {
        std::io::Error::new(std::io::ErrorKind::TimedOut, "the time ran out")
    }
}

impl Stop {
    /// A stop that fires only on request.
    pub fn new() -> Stop {
        Stop::default()
    }

    /// A stop that also fires when `limit` has passed.
    pub fn after(limit: Duration) -> Stop {
        Stop::new().child(Some(limit))
    }

    /// Returns a stop whose work, and that of its children, waits while the clock is paused.
    pub(crate) fn on(clock: &Clock) -> Stop {
        Stop(Arc::new(StopState { clock: Some(clock.clone()), ..StopState::default() }))
    }

    /// Fires the stop.
    pub fn request(&self) {
        self.0.requested.store(true, Ordering::Relaxed);
        if let Some(clock) = &self.0.clock {
            clock.wake();
        }
    }

    /// Whether the stop has fired.
    pub fn has_fired(&self) -> bool {
        // Work asks this often, which makes it the place to wait out a pause.
        let now = self.wait_while_paused();
        self.is_requested() || self.0.deadline.is_some_and(|end| now.unwrap_or_else(Instant::now) >= end)
    }

    /// Blocks until the stop's own clock runs or the stop is requested. Returns that clock's time, if it has
    /// one.
    pub(crate) fn wait_while_paused(&self) -> Option<Instant> {
        self.0.clock.as_ref().map(|clock| clock.wait(|| self.is_requested()))
    }

    /// Whether the stop or an ancestor has been fired on request. This never waits for a paused clock.
    pub(crate) fn is_requested(&self) -> bool {
        self.0.requested.load(Ordering::Relaxed) || self.0.parent.as_ref().is_some_and(Stop::is_requested)
    }

    /// Returns a stop that fires with this one, and can fire earlier without affecting it.
    pub(crate) fn child(&self, limit: Option<Duration>) -> Stop {
        let own_deadline = limit.and_then(|limit| self.now().checked_add(limit));
        Stop(Arc::new(StopState {
            requested: AtomicBool::new(false),
            deadline: own_deadline.into_iter().chain(self.0.deadline).min(),
            clock: self.0.clock.clone(),
            parent: Some(self.clone()),
        }))
    }

    /// Returns a child stop that fires early enough to leave the fraction `part` of the remaining time
    /// unused.
    pub(crate) fn sparing(&self, part: f64) -> Stop {
        self.child(self.time_left().map(|left| left.mul_f64(1.0 - part)))
    }

    /// Returns the time until the earliest deadline, or `None` if there is no deadline.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.0.deadline?.saturating_duration_since(self.now()))
    }

    fn now(&self) -> Instant {
        self.0.clock.as_ref().map_or_else(Instant::now, Clock::now)
    }

    pub(crate) fn check(&self) -> Result<(), Stopped> {
        if self.has_fired() { Err(Stopped) } else { Ok(()) }
    }

    /// Checks the stop only in every few thousandth round, which is cheap enough for an inner loop.
    #[inline]
    pub(crate) fn poll(&self, round: usize) -> Result<(), Stopped> {
        if round.is_multiple_of(ROUNDS_PER_CHECK) { self.check() } else { Ok(()) }
    }

    /// Checks the stop in a round that `is_long`, and otherwise as seldom as [`Stop::poll`] does.
    #[inline]
    pub(crate) fn poll_after(&self, round: usize, is_long: bool) -> Result<(), Stopped> {
        if is_long { self.check() } else { self.poll(round) }
    }
}
