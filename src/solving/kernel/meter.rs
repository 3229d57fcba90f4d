//! Counting the [ticks](super::ticks) of a technique, and ending or pausing it when they run out.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::ticks::{Ticks, UNLIMITED};
use crate::base::stop::{Stop, Stopped};

/// Checks are frequent enough to stop promptly, and rare enough for reading the clock to cost nothing.
const BETWEEN_CHECKS: Ticks = 500_000;

/// A function that is told the allowance that the work needs, and waits until it is given a new one.
pub type Renew = Box<dyn FnMut(Ticks) -> Result<Ticks, Stopped> + Send>;

pub struct Meter {
    spent: Ticks,
    allowance: Ticks,
    next_check: Ticks,
    stop: Stop,
    pub(super) renew: Option<Renew>,
    /// The statistics' counter for this technique, and the ticks that have been added to it so far.
    total: Option<(Arc<AtomicU64>, Ticks)>,
}

impl Meter {
    /// Returns a meter that ends the work only when the stop fires.
    pub fn new(stop: &Stop) -> Meter {
        Meter { spent: 0, allowance: UNLIMITED, next_check: 0, stop: stop.clone(), renew: None, total: None }
    }

    /// Makes the meter also end the work once it has spent more than the allowance.
    pub fn until(mut self, allowance: Ticks) -> Meter {
        self.allowance = allowance;
        self
    }

    pub(super) fn adding_to(mut self, total: &Arc<AtomicU64>) -> Meter {
        self.total = Some((Arc::clone(total), 0));
        self
    }

    /// Returns a new meter with the same stop, for other work of the same technique.
    pub fn fresh(&self) -> Meter {
        let mut meter = Meter::new(&self.stop);
        meter.total = self.total.as_ref().map(|(total, _)| (Arc::clone(total), 0));
        meter
    }

    /// Does other work of the same technique on a fresh meter. Returns `None` if that takes more than
    /// `limit`, and fails only if the stop has fired.
    pub fn attempt<T>(
        &self,
        limit: Ticks,
        work: impl FnOnce(&mut Meter) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let result = work(&mut self.fresh().until(limit));
        self.stop.check()?;
        Ok(result.ok())
    }

    pub fn spent(&self) -> Ticks {
        self.spent
    }

    pub fn allowance(&self) -> Ticks {
        self.allowance
    }

    pub fn stop(&self) -> &Stop {
        &self.stop
    }

    /// Counts so many pieces of work at this cost, in a place where the work cannot be broken off.
    #[inline]
    pub fn add(&mut self, pieces: usize, cost: Ticks) {
        self.spent += pieces as u64 * cost;
    }

    /// Counts so many pieces of work at this cost, and fails if the work must end.
    #[inline]
    pub fn spend(&mut self, pieces: usize, cost: Ticks) -> Result<(), Stopped> {
        self.add(pieces, cost);
        self.check()
    }

    /// Fails if the work must end, and from then on always does. It is cheap enough for an inner loop.
    #[inline]
    pub fn check(&mut self) -> Result<(), Stopped> {
        if self.spent > self.next_check { self.check_now() } else { Ok(()) }
    }

    #[cold]
    fn check_now(&mut self) -> Result<(), Stopped> {
        self.publish();
        while self.spent > self.allowance {
            self.pause(self.spent)?;
        }
        self.stop.check()?;
        self.next_check = self.allowance.min(self.spent + BETWEEN_CHECKS);
        Ok(())
    }

    /// Waits for a new allowance. This fails unless the work runs in a
    /// [`Pausable`](super::pausable::Pausable).
    pub fn pause(&mut self, needs: Ticks) -> Result<(), Stopped> {
        self.publish();
        self.allowance = self.renew.as_mut().ok_or(Stopped)?(needs)?;
        Ok(())
    }

    /// Brings the statistics up to date, which another thread may print at any time.
    pub fn publish(&mut self) {
        if let Some((total, published)) = &mut self.total {
            total.fetch_add(self.spent - std::mem::replace(published, self.spent), Ordering::Relaxed);
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.publish();
    }
}
