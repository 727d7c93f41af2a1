//! The threads that compute.

use crate::jobs::{Finished, Jobs, Task};
use crate::{Worker, WorkerError};
use knightloop_search::{Kernel, Stop, compute_until};
use rustix::time::{ClockId, clock_gettime};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::watch;

struct Shared {
    jobs: Mutex<Jobs>,
    can_start: Condvar,
    changed: watch::Sender<()>,
}

/// Dropping it stops the running jobs.
pub(crate) struct Pool(Arc<Shared>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Jobs> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change<T>(&self, mut jobs: MutexGuard<'_, Jobs>, action: impl FnOnce(&mut Jobs) -> T) -> T {
        let result = action(&mut jobs);
        if jobs.next_fits() || jobs.closed {
            self.can_start.notify_all();
        }
        self.changed.send_replace(());
        result
    }

    fn next(&self, thread: usize) -> Option<(Task, Stop)> {
        let ready = self.can_start.wait_while(self.lock(), |jobs| !jobs.next_fits() && !jobs.closed);
        self.change(ready.unwrap_or_else(PoisonError::into_inner), |jobs| jobs.start(thread))
    }

    fn work(&self, thread: usize, kernel: Kernel) {
        let cpu_clock = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default();
        while let Some((Task { run, name, .. }, stop)) = self.next(thread) {
            let (began, cpu_before) = (Instant::now(), cpu_clock());
            let computed = std::panic::catch_unwind(|| {
                compute_until(&run, &name.1, kernel, &stop).map_err(|error| error.to_string())
            });
            let outcome = match computed.unwrap_or_else(|_| Err("the search crashed".into())) {
                Ok(tally) => Ok(Finished { name, tally, cpu_time: cpu_clock().saturating_sub(cpu_before) }),
                Err(why) => Err(WorkerError::Job(format!("cannot compute {} of {run}: {why}", name.1))),
            };
            self.change(self.lock(), |jobs| jobs.end(thread, began.elapsed(), outcome));
        }
    }
}

impl Pool {
    pub fn start(worker: &Worker) -> std::io::Result<Self> {
        let jobs = Mutex::new(Jobs::new(worker.threads.get(), worker.memory));
        let pool = Self(Arc::new(Shared { jobs, can_start: Condvar::new(), changed: watch::Sender::default() }));
        for thread in 0..worker.threads.get() {
            let (shared, kernel) = (pool.0.clone(), worker.kernel);
            std::thread::Builder::new().name("search".into()).spawn(move || shared.work(thread, kernel))?;
        }
        Ok(pool)
    }

    pub fn read<T>(&self, look: impl FnOnce(&Jobs) -> T) -> T {
        look(&self.0.lock())
    }

    pub fn change<T>(&self, action: impl FnOnce(&mut Jobs) -> T) -> T {
        self.0.change(self.0.lock(), action)
    }

    /// Waits until `look` finds something.
    pub async fn until<T>(&self, look: impl Fn(&Jobs) -> Option<T>) -> T {
        let mut changed = self.0.changed.subscribe();
        loop {
            if let Some(found) = self.read(&look) {
                return found;
            }
            // The sender lives as long as `self`.
            let _ = changed.changed().await;
        }
    }

    /// Waits until a job cannot be computed.
    pub async fn failure(&self) -> WorkerError {
        loop {
            self.until(|jobs| jobs.failure.as_ref().map(drop)).await;
            if let Some(failure) = self.change(|jobs| jobs.failure.take()) {
                return failure;
            }
        }
    }

    /// Stops the running jobs, and starts no more.
    pub fn close(&self) {
        self.change(|jobs| {
            jobs.closed = true;
            jobs.cancel(|_| true);
        });
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.close();
    }
}
