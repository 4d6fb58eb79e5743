//! A thread pool for CPU-bound work.
//!
//! Tokio's blocking pool would spread such work over many threads, and the allocator keeps for each thread as much
//! memory as its largest page needed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, mpsc};

use gistmark_queue::{Failure, FailureCode};
use tokio::sync::oneshot;

const STACK_BYTES: usize = 8 << 20;

type Job = Box<dyn FnOnce() + Send>;

/// A fixed number of threads, which end when the last clone is dropped.
#[derive(Clone)]
pub struct Pool(mpsc::Sender<Job>);

impl Pool {
    pub fn new(name: &str, threads: usize) -> std::io::Result<Self> {
        let (sender, jobs) = mpsc::channel::<Job>();
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..threads {
            let jobs = jobs.clone();
            let next_job = move || jobs.lock().ok()?.recv().ok();
            std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(move || {
                while let Some(job) = next_job() {
                    // The panic hook has logged it, and `run` reports it.
                    let _ = catch_unwind(AssertUnwindSafe(job));
                }
            })?;
        }
        Ok(Self(sender))
    }

    /// Runs `work` when its turn comes, unless nobody waits for it by then. A panic in it becomes a failure.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let (reply, outcome) = oneshot::channel();
        let _ = self.0.send(Box::new(move || {
            if !reply.is_closed() {
                let _ = reply.send(work());
            }
        }));
        outcome.await.unwrap_or_else(|_| Err(bug()))
    }
}

/// The failure that is reported for a panic.
pub fn bug() -> Failure {
    Failure::new(FailureCode::Unreadable, "a bug in gistmark stopped it from reading this page; please report the link")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_fails_its_own_job_only() {
        let pool = Pool::new("test", 1).unwrap();
        assert_eq!(pool.run::<()>(|| panic!("on purpose")).await, Err(bug()));
        assert_eq!(pool.run(|| Ok(7)).await, Ok(7));
    }
}
