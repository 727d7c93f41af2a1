//! What each method's search offers, and how it can fail.

use crate::sink::Sink;
use crate::vector::Backend;
use knightloop_shared::price::Probed;
use knightloop_shared::{CombineError, Job, Overflow, Run, Tally};

/// Why a count has no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The job is not one that the run could have.
    #[error("{0} is not a job of {1}")]
    ForeignJob(Job, Run),
    /// A count is too large.
    #[error(transparent)]
    Overflow(#[from] Overflow),
    /// The tallies fail a check.
    #[error(transparent)]
    Combine(#[from] CombineError),
    /// It was told to stop.
    #[error("the search was stopped")]
    Stopped,
    /// It lacks memory or threads.
    #[error("{0}")]
    Exhausted(String),
    /// A job does not fit in the memory, even alone.
    #[error("a job needs {needed} bytes of memory, and only {allowed} are allowed")]
    Memory {
        /// The bytes that the job takes.
        needed: u64,
        /// The bytes that all running jobs may take.
        allowed: u64,
    },
    /// It panicked, which is a fault of knightloop or of the machine.
    #[error("the search crashed")]
    Crashed,
}

/// A job that its run admits, to its tally. No back end means the plain reference version.
type Compute = fn(&Run, &Job, Option<Backend>) -> Result<Tally, SearchError>;
/// Gives a sink the minimal paths of a job.
type Visit = fn(&Run, &Job, Option<Backend>, &mut dyn Sink);
/// Sizes up a whole job from a sample of about so many steps, the same ones every time.
type Probe = fn(&Run, &Job, u32) -> Option<Probed>;

/// One method's search.
pub(crate) struct Engine {
    pub compute: Compute,
    /// For a search that meets each path, and so can list them.
    pub visit: Option<Visit>,
    /// For a search that is pruned too unevenly for the plan's weights to predict it.
    pub probe: Option<Probe>,
}
