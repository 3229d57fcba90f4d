//! The limit on the search for symmetries. Most formulas have none that helps, so the search starts with
//! little, and earns more by what it finds.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::costs;
use crate::base::stop::Stopped;
use crate::solving::kernel::{Meter, Ticks, UNLIMITED};

/// The ticks that a search has earned. The race reads them while the search is paused.
#[derive(Clone)]
pub struct Earnings {
    ticks: Arc<AtomicU64>,
    /// The race counts the work beyond those ticks so many times.
    gamble_factor: u64,
}

impl Earnings {
    pub fn new(looks_symmetric: bool) -> Earnings {
        let gamble_factor = if looks_symmetric { costs::LIKELY_GAMBLE_FACTOR } else { costs::GAMBLE_FACTOR };
        Earnings { ticks: Arc::default(), gamble_factor }
    }

    fn ticks(&self) -> Ticks {
        self.ticks.load(Ordering::Relaxed)
    }

    /// Returns what the race charges for this much work. Work that has not been earned is a gamble.
    pub fn charge_for(&self, work: Ticks) -> Ticks {
        let earned = work.min(self.ticks());
        costs::EARNED_FACTOR * earned + self.gamble_factor * (work - earned)
    }

    /// Returns how much work an allowance pays for.
    pub fn work_within(&self, allowance: Ticks) -> Ticks {
        let earned = (allowance / costs::EARNED_FACTOR).min(self.ticks());
        earned + (allowance - costs::EARNED_FACTOR * earned) / self.gamble_factor
    }
}

pub struct Budget {
    pub meter: Meter,
    earnings: Earnings,
    /// The work that may be done without having been earned.
    advance: Ticks,
    /// The most work in all, whatever has been earned.
    ceiling: Ticks,
}

impl Budget {
    /// Makes a budget without a limit, since the first refinement always runs to its end.
    pub fn new(meter: Meter, earnings: Earnings) -> Budget {
        Budget { meter, earnings, advance: UNLIMITED, ceiling: UNLIMITED }
    }

    /// Sets the limit by what the first refinement has cost, and by whether much of the formula may be
    /// symmetric.
    pub fn limit(&mut self, is_promising: bool) {
        let multiple = if is_promising { costs::ADVANCE_IN_FIRST_LOOKS } else { 1 };
        self.advance = costs::ADVANCE + multiple * self.meter.spent();
    }

    pub fn has_limit(&self) -> bool {
        self.advance != UNLIMITED
    }

    /// Allows at most this much more work.
    pub fn cap(&mut self, work: Ticks) {
        self.ceiling = self.meter.spent().saturating_add(work);
    }

    pub fn earn(&mut self, pieces: usize, reward: Ticks) {
        // One lucky find must not pay for a long search in vain, so only so much can be saved up.
        let most = self.meter.spent().saturating_add(self.advance);
        let earned = self.earnings.ticks() + pieces as u64 * reward;
        self.earnings.ticks.store(earned.min(most), Ordering::Relaxed);
    }

    /// Counts all further work as earned, since it is sure to be used.
    pub fn earn_all(&mut self) {
        self.earnings.ticks.store(UNLIMITED, Ordering::Relaxed);
    }

    /// Fails unless there is room for so much more work.
    #[inline]
    pub fn afford(&self, pieces: usize, cost: Ticks) -> Result<(), Stopped> {
        let limit = self.advance.saturating_add(self.earnings.ticks()).min(self.ceiling);
        if self.meter.spent() + pieces as u64 * cost > limit { Err(Stopped) } else { Ok(()) }
    }

    /// Counts work in a place where it cannot be broken off.
    #[inline]
    pub fn add(&mut self, pieces: usize, cost: Ticks) {
        self.meter.add(pieces, cost);
    }

    /// Counts work, and fails if the budget is spent or the meter ends the work.
    #[inline]
    pub fn spend(&mut self, pieces: usize, cost: Ticks) -> Result<(), Stopped> {
        self.meter.spend(pieces, cost)?;
        self.afford(0, 0)
    }
}
