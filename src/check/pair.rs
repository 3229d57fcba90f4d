//! Two LRAT checkers on one proof. Both apply every step, and each batch is checked by whichever
//! comes to it first. So the proof holds only if both reach the empty clause without a fault.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Fault, LratChecker, Refutation};
use crate::certificate::Batch;
use crate::cnf::Formula;

pub struct SharedBatch {
    batch: Batch,
    is_taken: AtomicBool,
}

impl SharedBatch {
    pub fn new(batch: Batch) -> SharedBatch {
        SharedBatch { batch, is_taken: AtomicBool::new(false) }
    }

    pub fn batch(&self) -> &Batch {
        &self.batch
    }

    pub fn into_batch(self) -> Batch {
        self.batch
    }
}

/// Both partners must be given the same batches in the same order. One may also work alone.
pub struct Partner<'a> {
    checker: LratChecker<'a>,
    seen: u64,
    checked: u64,
}

impl<'a> Partner<'a> {
    pub fn new(formula: &'a Formula) -> Partner<'a> {
        Partner { checker: LratChecker::new(formula), seen: 0, checked: 0 }
    }

    /// Whether the empty clause has come. A fault comes with the index of its step.
    pub fn take(&mut self, shared: &SharedBatch) -> Result<bool, (usize, Fault)> {
        let is_mine = !shared.is_taken.swap(true, Ordering::Relaxed);
        for (index, step) in shared.batch.steps().enumerate() {
            if is_mine { self.checker.step(step) } else { self.checker.mirror(step) }
                .map_err(|fault| (index, fault))?;
        }
        self.seen += 1;
        self.checked += u64::from(is_mine);
        Ok(self.checker.is_refuted())
    }

    pub fn finish(self, other: Option<Partner<'_>>) -> Result<Refutation, Fault> {
        let is_all_checked = self.checked + other.as_ref().map_or(0, |other| other.checked) == self.seen;
        other.map(|other| other.checker.finish()).transpose()?;
        if is_all_checked { self.checker.finish() } else { Err(Fault::Stopped) }
    }
}
