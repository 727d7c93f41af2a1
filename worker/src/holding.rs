//! A worker's jobs under a lock, with a way for its conversations to wait for them.

use crate::jobs::{Jobs, Task};
use crate::{Worker, WorkerError};
use knightloop_search::compute;
use knightloop_search::executor::Executor;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tokio::sync::watch;

/// Dropping it stops the running jobs.
pub(crate) struct Holding {
    jobs: Mutex<Jobs>,
    changed: watch::Sender<()>,
}

impl Holding {
    pub fn start(worker: &Worker) -> std::io::Result<Self> {
        let changed = watch::Sender::default();
        let for_threads = changed.clone();
        let mut executor =
            Executor::notifying(worker.threads.get(), worker.memory, move || for_threads.send_replace(()));
        let kernel = worker.kernel;
        executor.start(move |task: &Task| compute(&task.run, &task.name.1, kernel))?;
        Ok(Self { jobs: Mutex::new(Jobs::new(executor)), changed })
    }

    fn lock(&self) -> MutexGuard<'_, Jobs> {
        let mut jobs = self.jobs.lock().unwrap_or_else(PoisonError::into_inner);
        jobs.collect();
        jobs
    }

    pub fn read<T>(&self, look: impl FnOnce(&Jobs) -> T) -> T {
        look(&self.lock())
    }

    pub fn change<T>(&self, action: impl FnOnce(&mut Jobs) -> T) -> T {
        let result = action(&mut self.lock());
        self.changed.send_replace(());
        result
    }

    /// Waits until `look` finds something.
    pub async fn until<T>(&self, look: impl Fn(&Jobs) -> Option<T>) -> T {
        let mut changed = self.changed.subscribe();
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
}
