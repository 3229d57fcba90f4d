//! The handle through which other threads end or watch the analysis of one snapshot.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::base::stop::Stop;

pub struct AnalysisControl {
    /// This stop fires when the clauses have changed, and then no result counts.
    obsolete: Stop,
    /// This stop also fires when the user gives up. The analysis then ends as if its time had run out.
    cancelled: Stop,
    /// This stop also fires when the claims have changed.
    claims: Stop,
    has_obsolete_claims: AtomicBool,
    phase: Mutex<Option<Phase>>,
}

struct Phase {
    activity: &'static str,
    stop: Stop,
}

impl AnalysisControl {
    pub fn new(obsolete: &Stop) -> AnalysisControl {
        let cancelled = obsolete.child(None);
        AnalysisControl {
            obsolete: obsolete.clone(),
            claims: cancelled.child(None),
            cancelled,
            has_obsolete_claims: AtomicBool::new(false),
            phase: Mutex::default(),
        }
    }

    pub fn cancel(&self) {
        self.cancelled.request();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.is_requested()
    }

    pub fn is_obsolete(&self) -> bool {
        self.obsolete.is_requested()
    }

    /// Ends whatever follows the verdict, so that the next analysis can take up the new claims.
    pub fn outdate_claims(&self) {
        self.has_obsolete_claims.store(true, Ordering::Relaxed);
        self.claims.request();
    }

    pub fn has_obsolete_claims(&self) -> bool {
        self.has_obsolete_claims.load(Ordering::Relaxed) || self.is_obsolete()
    }

    /// Returns what the analysis is doing, and the time that is left for it.
    pub fn activity(&self) -> (&'static str, Option<Duration>) {
        self.phase().as_ref().map_or(("reading", None), |phase| (phase.activity, phase.stop.time_left()))
    }

    /// Waits while the analysis is paused, in work that cannot end early.
    pub(super) fn wait_for_turn(&self) {
        self.cancelled.wait_while_paused();
    }

    /// Returns the stop of the search for the verdict, which starts now.
    pub(super) fn begin_solving(&self, time: Duration) -> Stop {
        self.enter("solving", self.cancelled.child(Some(time)))
    }

    /// Returns the stop of work that follows the verdict, and starts now.
    pub(super) fn begin(&self, activity: &'static str, time: Duration) -> Stop {
        self.enter(activity, self.claims.child(Some(time)))
    }

    fn enter(&self, activity: &'static str, stop: Stop) -> Stop {
        *self.phase() = Some(Phase { activity, stop: stop.clone() });
        stop
    }

    fn phase(&self) -> MutexGuard<'_, Option<Phase>> {
        self.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
