//! How far a count is.

use knightloop_proto::v1;
use knightloop_shared::Run;

/// How far a count is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of all the work that is done, from 0 to 1.
    pub share: f64,
    /// The seconds until all is done, once there is a pace to go by.
    pub seconds_left: Option<f64>,
    /// How many runs are unfinished.
    pub runs_left: usize,
    /// The first of them.
    pub run: Run,
    /// How many of its jobs are done.
    pub done: u64,
    /// How many jobs it has.
    pub jobs: u64,
    /// The share of its work that is done.
    pub run_share: f64,
    /// The seconds until it is done.
    pub run_seconds_left: Option<f64>,
}

impl Progress {
    /// What a coordinator's status says, if it is at work on any run.
    #[doc(hidden)]
    pub fn of(status: &v1::Status) -> Option<Self> {
        let mut active = status.runs.iter().filter(|run| run.state == "active");
        let first = active.next()?;
        Some(Self {
            share: status.share,
            seconds_left: status.seconds_left,
            runs_left: 1 + active.count(),
            run: first.run.clone()?.try_into().ok()?,
            done: first.done,
            jobs: first.jobs,
            run_share: first.share,
            run_seconds_left: first.seconds_left,
        })
    }
}
