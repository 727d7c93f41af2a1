//! The threads that compute jobs, within a limit on their memory.
//!
//! A count on one machine, a worker, a [`Solver`](crate::Solver) and an audit all compute here. Each
//! adds jobs, and takes them back as they end. What a job is, and what computes it, is theirs to say.

pub(crate) mod allowance;
mod machine;
mod queue;

pub use machine::{available_memory, available_threads};
pub use queue::Ended;

use crate::SearchError;
use crate::clock::thread_time;
use queue::Queue;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{Builder, JoinHandle, Scope};
use std::time::{Duration, Instant};

/// Computes jobs `J` into results `T`, in the order in which they are added. Dropping it stops them.
pub struct Executor<J: Clone, T> {
    shared: Arc<Shared<J, T>>,
    threads: Vec<JoinHandle<()>>,
}

struct Shared<J, T> {
    queue: Mutex<Queue<J, T>>,
    can_start: Condvar,
    has_moved: Condvar,
    notify: Box<dyn Fn() + Send + Sync>,
}

impl<J: Clone, T> Executor<J, T> {
    /// An executor whose running jobs may take `memory` bytes together. Its threads are not started yet.
    pub fn new(threads: usize, memory: Option<u64>) -> Self {
        Self::notifying(threads, memory, || ())
    }

    /// The same for an owner that cannot block in [`Executor::wait`], and is called instead.
    pub fn notifying(threads: usize, memory: Option<u64>, notify: impl Fn() + Send + Sync + 'static) -> Self {
        let queue = Mutex::new(Queue::new(threads, memory));
        let shared = Shared { queue, can_start: Condvar::new(), has_moved: Condvar::new(), notify: Box::new(notify) };
        Self { shared: Arc::new(shared), threads: Vec::new() }
    }

    /// Starts the threads.
    pub fn start(
        &mut self,
        compute: impl Fn(&J) -> Result<T, SearchError> + Copy + Send + 'static,
    ) -> std::io::Result<()>
    where
        J: Send + 'static,
        T: Send + 'static,
    {
        let started: Vec<_> = self.workers(compute).map(|(builder, work)| builder.spawn(work)).collect();
        started.into_iter().try_for_each(|thread| thread.map(|thread| self.threads.push(thread)))
    }

    /// Starts threads that may borrow. The executor must be dropped within the scope, which waits for them.
    pub fn start_in<'scope>(
        &self,
        scope: &'scope Scope<'scope, '_>,
        compute: impl Fn(&J) -> Result<T, SearchError> + Copy + Send + 'scope,
    ) -> std::io::Result<()>
    where
        J: Send + 'scope,
        T: Send + 'scope,
    {
        self.workers(compute).try_for_each(|(builder, work)| builder.spawn_scoped(scope, work).map(drop))
    }

    fn workers<C>(&self, compute: C) -> impl Iterator<Item = (Builder, impl FnOnce() + Send + use<J, T, C>)>
    where
        C: Fn(&J) -> Result<T, SearchError> + Copy + Send,
        J: Send,
        T: Send,
    {
        let threads = self.shared.lock().threads();
        (0..threads).map(move |thread| {
            let shared = self.shared.clone();
            (Builder::new().name("search".into()), move || shared.work(thread, compute))
        })
    }

    /// Adds jobs, each with the bytes that it takes. One that cannot fit, even alone, ends at once.
    pub fn add(&self, jobs: impl IntoIterator<Item = (J, u64)>) {
        let mut queue = self.shared.lock();
        jobs.into_iter().for_each(|(job, bytes)| queue.add(job, bytes));
        self.shared.wake_threads(&queue);
    }

    /// The number of idle threads, if it is time to ask for more jobs.
    pub fn appetite(&self) -> Option<usize> {
        self.shared.lock().appetite()
    }

    /// Waits until a job has started or ended since the last wait, or for `timeout`.
    pub fn wait(&self, timeout: Duration) {
        let is_still = |queue: &mut Queue<J, T>| !std::mem::take(&mut queue.has_moved) && queue.ended.is_empty();
        drop(self.shared.has_moved.wait_timeout_while(self.shared.lock(), timeout, is_still));
    }

    /// The jobs that have ended since the last call.
    pub fn take_ended(&self) -> Vec<Ended<J, T>> {
        std::mem::take(&mut self.shared.lock().ended)
    }

    /// Drops the unfinished jobs that `is_unwanted` picks, and returns them. Those that are running stop.
    pub fn cancel(&self, is_unwanted: impl Fn(&J) -> bool) -> Vec<J> {
        let mut queue = self.shared.lock();
        let cancelled = queue.cancel(is_unwanted);
        self.shared.wake_threads(&queue);
        cancelled
    }

    /// Stops the running jobs, and starts no more. The threads end within about a second.
    pub fn close(&self) {
        self.shared.lock().is_closed = true;
        self.cancel(|_| true);
    }

    /// Closes it, and waits until its threads have ended and given back their memory.
    pub fn join(&mut self) {
        self.close();
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl<J: Clone, T> Drop for Executor<J, T> {
    fn drop(&mut self) {
        self.close();
    }
}

impl<J: Clone, T> Shared<J, T> {
    fn lock(&self) -> MutexGuard<'_, Queue<J, T>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake_threads(&self, queue: &Queue<J, T>) {
        if queue.next_fits() || queue.is_closed {
            self.can_start.notify_all();
        }
    }

    fn work(&self, thread: usize, compute: impl Fn(&J) -> Result<T, SearchError>) {
        let mut queue = self.lock();
        while !queue.is_closed {
            let next = queue.start(thread);
            queue.has_moved = true;
            self.wake_threads(&queue);
            self.has_moved.notify_all();
            (self.notify)();
            let Some((job, stop)) = next else {
                let ready = self.can_start.wait_while(queue, |queue| !queue.next_fits() && !queue.is_closed);
                queue = ready.unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            allowance::set(queue.allowance(thread));
            drop(queue);
            let began = Instant::now();
            let cpu_before = thread_time();
            let computed = catch_unwind(AssertUnwindSafe(|| stop.watch(|| compute(&job))));
            let outcome =
                computed.map_or(Err(SearchError::Crashed), |ended| ended.unwrap_or(Err(SearchError::Stopped)));
            let cpu_time = thread_time().saturating_sub(cpu_before);
            queue = self.lock();
            queue.end(thread, began.elapsed(), Ended { job, outcome, cpu_time });
        }
    }
}
