//! The threads that compute, and the jobs that a worker holds.

use knightloop_search::{Kernel, compute};
use knightloop_shared::{Fingerprint, Job, Run, Tally};
use rustix::time::{ClockId, clock_gettime};
use std::collections::{HashSet, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::watch;

/// Jobs are fetched ahead only while they take less than this. A long one would wait in vain here
/// while other workers idle.
const QUICK: Duration = Duration::from_millis(500);

pub(crate) type JobName = (Fingerprint, Job);

#[derive(Clone)]
pub(crate) struct Finished {
    pub name: JobName,
    pub tally: Tally,
    pub cpu_time: Duration,
}

#[derive(Default)]
pub(crate) struct Jobs {
    waiting: VecDeque<(Run, JobName)>,
    running: usize,
    /// Kept until the coordinator acknowledges them.
    pub finished: VecDeque<Finished>,
    /// All of the above.
    pub held: HashSet<JobName>,
    pub failure: Option<(JobName, String)>,
    are_quick: bool,
    closed: bool,
}

impl Jobs {
    /// The number of idle threads, if it is time to ask for more jobs.
    pub fn appetite(&self, threads: usize) -> Option<usize> {
        let idle = threads.saturating_sub(self.running + self.waiting.len());
        let has_room = self.held.len() + knightloop_proto::limits::BATCH <= knightloop_proto::limits::HELD;
        (has_room && (idle > 0 || (self.are_quick && self.waiting.len() < threads))).then_some(idle)
    }

    /// Whether waiting cannot make the next report larger.
    pub fn has_batch(&self) -> bool {
        self.finished.len() >= knightloop_proto::limits::BATCH.min(self.held.len())
    }

    pub fn add(&mut self, run: Run, name: JobName) {
        if self.held.insert(name) {
            self.waiting.push_back((run, name));
        }
    }

    /// Drops those of `names` that have not started.
    pub fn cancel(&mut self, names: &HashSet<JobName>) {
        self.waiting.retain(|(_, name)| !(names.contains(name) && self.held.remove(name)));
    }

    pub fn acknowledge(&mut self, count: usize) {
        for finished in self.finished.drain(..count) {
            self.held.remove(&finished.name);
        }
    }
}

#[derive(Default)]
struct Shared {
    jobs: Mutex<Jobs>,
    has_work: Condvar,
    changed: watch::Sender<()>,
}

pub(crate) struct Pool(Arc<Shared>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Jobs> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self) -> Option<(Run, JobName)> {
        let ready = self.has_work.wait_while(self.lock(), |jobs| jobs.waiting.is_empty() && !jobs.closed);
        let mut jobs = ready.unwrap_or_else(PoisonError::into_inner);
        let next = jobs.waiting.pop_front().filter(|_| !jobs.closed)?;
        jobs.running += 1;
        self.changed.send_replace(());
        Some(next)
    }

    fn work(&self, kernel: Kernel) {
        let cpu_clock = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default();
        while let Some((run, name)) = self.next() {
            let (began, cpu_before) = (Instant::now(), cpu_clock());
            let computed =
                std::panic::catch_unwind(|| compute(&run, &name.1, kernel).map_err(|error| error.to_string()));
            let mut jobs = self.lock();
            jobs.running -= 1;
            jobs.are_quick = began.elapsed() < QUICK;
            match computed.unwrap_or_else(|_| Err("the search crashed".into())) {
                Ok(tally) => {
                    jobs.finished.push_back(Finished { name, tally, cpu_time: cpu_clock().saturating_sub(cpu_before) })
                }
                Err(why) => jobs.failure = Some((name, format!("cannot compute {} of {run}: {why}", name.1))),
            }
            self.changed.send_replace(());
        }
    }
}

impl Pool {
    pub fn start(threads: usize, kernel: Kernel) -> std::io::Result<Self> {
        let pool = Self(Arc::default());
        for _ in 0..threads {
            let shared = pool.0.clone();
            std::thread::Builder::new().name("search".into()).spawn(move || shared.work(kernel))?;
        }
        Ok(pool)
    }

    pub fn read<T>(&self, look: impl FnOnce(&Jobs) -> T) -> T {
        look(&self.0.lock())
    }

    pub fn change(&self, action: impl FnOnce(&mut Jobs)) {
        let mut jobs = self.0.lock();
        action(&mut jobs);
        if !jobs.waiting.is_empty() || jobs.closed {
            self.0.has_work.notify_all();
        }
        self.0.changed.send_replace(());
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
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.change(|jobs| jobs.closed = true);
    }
}
