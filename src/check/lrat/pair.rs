//! One proof checked by two threads. Each keeps all the live clauses, and a batch is checked by
//! whichever comes to it first, while the other only applies it.
//!
//! Both get the same batches in the same order, so they have the same live clauses at every step. If
//! both reach the empty clause without a fault, every step before it was checked by one of them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::{panic, thread};

use super::checker::LratChecker;
use crate::certificate::Batch;
use crate::check::{Blame, Fault, Refutation};
use crate::cnf::Formula;

/// How far one thread may be ahead of the other, in batches.
const QUEUE: usize = 3;
/// With no more hints a step than this, keeping the clauses twice would cost more than it saves.
const FEW_HINTS: usize = 3;

struct Shared {
    batch: Batch,
    is_taken: AtomicBool,
}

/// Takes batches until the empty clause or a fault. `recycle` gets them back for filling again.
pub fn check_batches(
    formula: &Formula,
    batches: impl Iterator<Item = Batch>,
    recycle: impl Fn(Batch) + Sync,
) -> Result<Refutation, Blame> {
    let mut batches = batches.peekable();
    let Some(first) = batches.peek() else { return Err(Fault::NoEmptyClause.into()) };
    let wants_two = first.is_full() && first.hints.len() > FEW_HINTS * first.len();
    let mut results = Vec::new();
    thread::scope(|scope| {
        let mut queues = Vec::new();
        let mut threads = Vec::new();
        for _ in 0..if wants_two { 2 } else { 1 } {
            let (queue, queued) = sync_channel(QUEUE);
            queues.push(queue);
            threads.push(scope.spawn(|| check_share(formula, queued, &recycle)));
        }
        for batch in batches {
            let shared = Arc::new(Shared { batch, is_taken: AtomicBool::new(false) });
            // A thread leaves at the empty clause or a fault, and the other has had that batch too.
            let mut has_one_left = false;
            for queue in &queues {
                has_one_left |= queue.send(Arc::clone(&shared)).is_err();
            }
            if has_one_left {
                break;
            }
        }
        drop(queues);
        for thread in threads {
            results.push(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
    });
    let mut refutation = None;
    let mut faults = Vec::new();
    for result in results {
        match result {
            Ok(own) => refutation = Some(own),
            Err(blame) => faults.push(blame),
        }
    }
    let place = |blame: &Blame| blame.step.as_ref().map_or(u64::MAX, |&(_, place)| place);
    match faults.into_iter().min_by_key(place) {
        Some(first) => Err(first),
        None => refutation.ok_or(Fault::NoEmptyClause.into()),
    }
}

fn check_share(
    formula: &Formula,
    queued: Receiver<Arc<Shared>>,
    recycle: impl Fn(Batch),
) -> Result<Refutation, Blame> {
    let mut checker = LratChecker::new(formula);
    for shared in queued {
        let is_mine = !shared.is_taken.swap(true, Ordering::Relaxed);
        for (index, step) in shared.batch.steps().enumerate() {
            let applied = if is_mine { checker.step(step) } else { checker.mirror(step) };
            if let Err(fault) = applied {
                return Err(Blame::of_step(fault, step, shared.batch.places[index]));
            }
        }
        if let Some(last_owner) = Arc::into_inner(shared) {
            recycle(last_owner.batch);
        }
        if checker.is_refuted() {
            break;
        }
    }
    Ok(checker.finish()?)
}
