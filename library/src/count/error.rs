//! Why a count ends without its answers.

use bytesize::ByteSize;
use knightloop_coordinator::{Doubt, LocalError, StorageError};
use knightloop_search::{KernelError, SearchError};
use knightloop_shared::{Job, Problem, ProblemError, Run};

/// Why a count ends without its answers. Whatever it has stored is kept.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CountError {
    /// The request cannot be answered as it stands.
    #[error(transparent)]
    Problem(#[from] ProblemError),
    /// The directory or the ledger cannot be read or written.
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// The kernel failed its check.
    #[error(transparent)]
    Kernel(#[from] KernelError),
    /// A job does not fit in the memory, even alone. Nothing was started.
    #[error("{run} needs {} for one job, and there is {} of memory", ByteSize(*.needed).display().si(), ByteSize(*.allowed).display().si())]
    Memory {
        /// The job's run.
        run: Run,
        /// The bytes that the job takes.
        needed: u64,
        /// The runner's memory.
        allowed: u64,
    },
    /// The system would not give it threads.
    #[error("cannot start a thread: {0}")]
    Threads(std::io::Error),
    /// A job could not be computed.
    #[error("cannot compute {1} of {0}: {2}")]
    Job(Run, Job, Box<SearchError>),
    /// The runner's name is empty, or too long for a ledger.
    #[error("{0}")]
    Name(String),
    /// This machine's name or results are not accepted.
    #[error("{0}")]
    Refused(String),
    /// The problem's jobs are done, and the verdict is that it has no result.
    #[error("{0} has no result: {1}")]
    NoResult(Problem, Box<Doubt>),
    /// The jobs that are left need another machine.
    #[error("no result, {0}")]
    Stalled(String),
    /// An answer that was given is wrong.
    #[error("the result given for {0} came from a name that has since been found wrong; ask for it again")]
    Withdrawn(Problem),
    /// It was told to stop.
    #[error("the count was stopped")]
    Stopped,
}

impl From<LocalError> for CountError {
    fn from(error: LocalError) -> Self {
        match error {
            LocalError::Storage(error) => Self::Storage(error),
            LocalError::Refused(why) => Self::Refused(why),
        }
    }
}
