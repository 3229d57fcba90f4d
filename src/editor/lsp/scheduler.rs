//! Deciding which document is solved now. One job runs at a time, which leaves a core to the keystrokes, and
//! the others are paused where they are.
//!
//! The document that was touched last goes first. But every job gets a few short slices before any goes on
//! for long, as in a multilevel feedback queue, so that an easy formula never waits for a hard one, in
//! whatever order they were opened. Taking turns beyond that would make all the hard ones late, and all large
//! at once.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use super::work::Work;

/// A job steps back behind those that have worked less, each time that it has worked this long in all.
const SLICE_ENDS: [Duration; 3] =
    [Duration::from_millis(4), Duration::from_millis(20), Duration::from_millis(100)];

/// Lets one job run, and pauses the others. Returns the time after which to choose again, if there is one.
pub fn give_turn<'a>(documents: impl Iterator<Item = &'a Work>) -> Option<Duration> {
    let (jobs, touched): (Vec<_>, Vec<_>) =
        documents.filter_map(|work| Some((work.job()?, work.touched))).unzip();
    let (chosen, slice) = choose(jobs.iter().map(|job| job.time_worked()).zip(touched))?;
    for (index, job) in jobs.iter().enumerate() {
        if index == chosen { job.clock.resume() } else { job.clock.pause() }
    }
    slice.filter(|_| jobs.len() > 1)
}

/// Takes how long each job has worked, and when its document was touched. Returns the index of the job to
/// run, and the time until its slice ends.
fn choose(jobs: impl Iterator<Item = (Duration, Instant)>) -> Option<(usize, Option<Duration>)> {
    let slices_used = |worked| SLICE_ENDS.partition_point(|&end| end <= worked);
    let (index, (worked, _)) =
        jobs.enumerate().min_by_key(|&(_, (worked, touched))| (slices_used(worked), Reverse(touched)))?;
    Some((index, SLICE_ENDS.get(slices_used(worked)).map(|&end| end - worked)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_has_barely_run_goes_first_and_otherwise_the_one_touched_last() {
        let (start, ms) = (Instant::now(), Duration::from_millis);
        let chosen = |worked: [u64; 3]| {
            choose(worked.into_iter().zip(0..).map(|(worked, at)| (ms(worked), start + ms(at))))
        };
        assert_eq!(chosen([0, 0, 0]), Some((2, Some(ms(4)))));
        assert_eq!(chosen([1, 5, 4]), Some((0, Some(ms(3)))));
        assert_eq!(chosen([5, 19, 20]), Some((1, Some(ms(1)))));
        assert_eq!(chosen([100, 200, 9000]), Some((2, None)));
    }
}
