//! Threads that take jobs from one queue. The caller decides in which order it looks at the results, so
//! nothing that it does need depend on which job ends first.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::{iter, panic};

use crate::base::stop::Stop;

type Job = Box<dyn FnOnce() + Send>;

/// Dropping the workers fires their stop, and waits for them.
pub struct Workers {
    jobs: Option<Sender<Job>>,
    queue: Arc<Mutex<Receiver<Job>>>,
    threads: Vec<JoinHandle<()>>,
    /// The stop that the jobs must obey.
    pub stop: Stop,
}

/// The result of a job, once that has run.
pub struct Promise<T>(Receiver<thread::Result<T>>);

impl Workers {
    pub fn new(count: usize, stop: &Stop) -> Workers {
        let (jobs, queue) = channel::<Job>();
        let queue = Arc::new(Mutex::new(queue));
        let work = |queue: Arc<Mutex<Receiver<Job>>>| {
            let next = move || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
            thread::spawn(move || {
                while let Ok(job) = next() {
                    job();
                }
            })
        };
        let threads = iter::repeat_n(Arc::clone(&queue), count).map(work).collect();
        Workers { jobs: Some(jobs), queue, threads, stop: stop.child(None) }
    }

    pub fn submit<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Promise<T> {
        let (fulfil, promise) = channel();
        // Sending the result fails only if nobody wants it.
        let job = move || drop(fulfil.send(panic::catch_unwind(panic::AssertUnwindSafe(work))));
        let sent = self.jobs.as_ref().map(|jobs| jobs.send(Box::new(job)));
        assert!(matches!(sent, Some(Ok(()))), "the queue lives as long as the workers");
        Promise(promise)
    }

    /// Returns the job's result. Meanwhile this thread takes jobs too.
    pub fn wait<T>(&self, Promise(promise): Promise<T>) -> T {
        let result = loop {
            match promise.try_recv() {
                Err(TryRecvError::Empty) => {}
                received => break received.ok(),
            }
            // A worker holds the lock for longer than a moment only while the queue is empty.
            match self.queue.try_lock().ok().and_then(|queue| queue.try_recv().ok()) {
                Some(job) => job(),
                None => break promise.recv().ok(),
            }
        };
        result.expect("every job sends a result").unwrap_or_else(|payload| panic::resume_unwind(payload))
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.stop.request();
        self.jobs = None;
        for thread in self.threads.drain(..) {
            // A job's panic goes to its promise, so a thread has none.
            let _ = thread.join();
        }
    }
}
