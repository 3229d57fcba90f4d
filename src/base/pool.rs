//! Dividing a list of work: among threads, and among the shards that other processes take.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::text::counted;

/// How long the caller goes without notice while no result comes.
const IDLE_NOTICE: Duration = Duration::from_millis(50);

/// A number of threads, and how far they have got with their list, for another thread to show.
pub struct WorkerPool {
    jobs: usize,
    /// What one item is called.
    noun: &'static str,
    done: AtomicUsize,
    total: AtomicUsize,
}

impl WorkerPool {
    pub fn new(jobs: usize, noun: &'static str) -> WorkerPool {
        assert!(jobs > 0, "no item would be worked on");
        WorkerPool { jobs, noun, done: AtomicUsize::new(0), total: AtomicUsize::new(0) }
    }

    pub fn describe(&self) -> String {
        let total = counted(self.total.load(Ordering::Relaxed), self.noun);
        format!("{} of {total} done", self.done.load(Ordering::Relaxed))
    }

    /// Returns the threads that the work on one of so many items may use, without more than the pool has in
    /// all.
    pub fn jobs_for_each_of(&self, items: usize) -> NonZeroUsize {
        NonZeroUsize::new(self.jobs / items.max(1)).unwrap_or(NonZeroUsize::MIN)
    }

    /// Maps the items as [`WorkerPool::map`] does, but starts no more after a failure. Items start in their
    /// order, so the error is that of the first one that fails.
    pub fn try_map<T: Send, R: Send, E: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> Result<R, E> + Sync,
        notice: impl FnMut(),
    ) -> Result<Vec<R>, E> {
        let has_failed = AtomicBool::new(false);
        let note_failure = |_: &E| has_failed.store(true, Ordering::Relaxed);
        let attempt =
            |item| (!has_failed.load(Ordering::Relaxed)).then(|| work(item).inspect_err(note_failure));
        self.map(items, attempt, notice).into_iter().flatten().collect()
    }

    /// Returns the results in the order of the items. `notice` runs on this thread, after each result and
    /// now and then between them.
    pub fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> R + Sync,
        mut notice: impl FnMut(),
    ) -> Vec<R> {
        self.done.store(0, Ordering::Relaxed);
        self.total.store(items.len(), Ordering::Relaxed);
        let threads = self.jobs.min(items.len());
        let items = Mutex::new(items.into_iter().enumerate());
        let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
        let mut results = Vec::new();
        let (finish, finished) = channel();
        thread::scope(|scope| {
            for finish in vec![finish; threads] {
                let work = &work;
                scope.spawn(move || {
                    while let Some((index, item)) = next() {
                        drop(finish.send((index, work(item))));
                    }
                });
            }
            loop {
                match finished.recv_timeout(IDLE_NOTICE) {
                    Ok(result) => {
                        notice();
                        results.push(result);
                        self.done.fetch_add(1, Ordering::Relaxed);
                    }
                    Err(RecvTimeoutError::Timeout) => notice(),
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// Returns the items in a fixed order of which every start is spread evenly over the list.
pub fn scattered<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    // This is 2^64 divided by the golden ratio, whose multiples have no period that a list could share.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut numbered: Vec<(u64, T)> = (1..).zip(items).collect();
    numbered.sort_by_key(|(number, _)| number.wrapping_mul(GOLDEN));
    numbered.into_iter().map(|(_, item)| item).collect()
}

/// One of several equal parts of a list, counting from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    part: usize,
    parts: usize,
}

impl Shard {
    pub const WHOLE: Shard = Shard { part: 1, parts: 1 };

    /// Returns the items that fall to this shard. Every shard must have the same list.
    pub fn share<T>(self, all: impl IntoIterator<Item = T>) -> Vec<T> {
        all.into_iter().skip(self.part - 1).step_by(self.parts).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, &'static str> {
        let parsed = |(part, parts): (&str, &str)| {
            Some(Shard { part: part.parse().ok()?, parts: parts.parse().ok()? })
        };
        let shard =
            text.split_once('/').and_then(parsed).filter(|shard| (1..=shard.parts).contains(&shard.part));
        shard.ok_or("give I/N with I from 1 to N, such as 2/8")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.part, self.parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_items_together_get_no_more_threads_than_the_pool_has() {
        let pool = WorkerPool::new(8, "file");
        assert_eq!([0, 1, 3, 8, 100].map(|items| pool.jobs_for_each_of(items).get()), [8, 8, 2, 1, 1]);
    }
}
