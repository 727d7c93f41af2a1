//! knightloop's worker: claims jobs, computes them on its own threads, reports, and reconnects.

mod channel;
mod holding;
mod jobs;
mod remote;
mod retry;
mod session;

pub use remote::{Address, AddressError, Remote};

use bytesize::ByteSize;
use knightloop_proto::{Exchange, Malformed};
use knightloop_search::{Kernel, KernelError, available_memory};
use std::num::NonZeroUsize;
use std::time::Duration;

/// A worker's settings.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Worker {
    /// The machine's name. Replicas of a job go to different names.
    pub name: String,
    /// How many jobs it computes at once.
    pub threads: NonZeroUsize,
    /// What it computes them with.
    pub kernel: Kernel,
    /// How long it goes on trying without reaching a coordinator. `None` is for ever.
    pub give_up: Option<Duration>,
    /// The bytes that its running jobs may take together. `None` is no limit.
    pub memory: Option<u64>,
    /// Whether it waits for the next run when the coordinator's are complete.
    pub stay: bool,
}

/// How a worker's time ended well.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The coordinator has all of its results.
    Complete,
    /// The worker was told to stop, and has handed its jobs back.
    Stopped,
}

/// Why a worker could not go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WorkerError {
    /// Its kernel failed its check.
    #[error(transparent)]
    Kernel(#[from] KernelError),
    /// The system would not give it threads.
    #[error("cannot start a thread: {0}")]
    Threads(#[from] std::io::Error),
    /// The coordinator will never accept it.
    #[error("cannot work for the coordinator: {0}")]
    Refused(String),
    /// No coordinator answered in time.
    #[error("gave up after reaching no coordinator for {seconds} s: {1}", seconds = .0.as_secs_f64())]
    GaveUp(Duration, String),
    /// The coordinator broke the protocol.
    #[error("the coordinator sent something invalid: {0}")]
    Invalid(String),
    /// A job could not be computed.
    #[error("{0}")]
    Job(String),
    /// A job does not fit in its memory, even alone.
    #[error("{job} needs {} of memory, and only {} is allowed", ByteSize(*.needed).display().si(), ByteSize(*.allowed).display().si())]
    Memory {
        /// The job and its run, in words.
        job: String,
        /// The bytes that the job takes.
        needed: u64,
        /// The worker's [`Worker::memory`].
        allowed: u64,
    },
}

impl From<Malformed> for WorkerError {
    fn from(error: Malformed) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl Worker {
    /// A worker that never gives up, with the memory that the machine and the cgroup allow.
    pub fn new(name: String, threads: NonZeroUsize, kernel: Kernel) -> Self {
        Self { name, threads, kernel, give_up: None, memory: available_memory(), stay: false }
    }

    /// Works until the coordinator's runs are complete, or `stop` is.
    ///
    /// Its threads drop their jobs within a second or two of that.
    pub async fn run(&self, coordinator: &dyn Exchange, stop: impl Future<Output = ()>) -> Result<Ending, WorkerError> {
        self.kernel.check()?;
        session::Session::start(self, coordinator)?.run(stop).await
    }
}
