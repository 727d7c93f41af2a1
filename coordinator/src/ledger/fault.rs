//! What can be wrong with a ledger.

use knightloop_shared::{CombineError, Fingerprint, Job, Run, printable};
use std::path::PathBuf;

/// Something that keeps a ledger from proving its result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A line whose checksum fails.
    #[error("{path}, line {1}: the record is damaged", path = printable(&.0.to_string_lossy()))]
    Damaged(PathBuf, u64),
    /// There is no run at all.
    #[error("the ledger holds no run: its header is missing")]
    Empty,
    /// Records of a run that no header describes.
    #[error("the header of run {0} is missing")]
    Headless(Fingerprint),
    /// A record of a job that its run does not have, or with classes that the run does not.
    #[error("{0}: the record of job {1} does not fit the run's plan")]
    Foreign(Run, Job),
    /// Different tallies for one job, and no vote to settle it.
    #[error("{0}: job {1} is in conflict: {2}")]
    Conflict(Run, Job, String),
    /// Jobs without a record: how many, of how many, and the first few.
    #[error("{0}: {1} of {2} jobs are missing or unconfirmed: {3}")]
    Missing(Run, usize, usize, String),
    /// The tallies fail the method's own checks.
    #[error("{0}: {1}")]
    Inconsistent(Run, CombineError),
    /// Two finished runs give different numbers, as the text says.
    #[error("{0}")]
    Disagreement(String),
}
