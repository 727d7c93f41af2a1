//! Computes stored jobs again, on several threads.

use crate::error::StorageError;
use crate::evidence::{Evidence, JobId};
use crate::ledger::Fault;
use knightloop_search::executor::{Ended, Executor};
use knightloop_shared::{Job, PlannedJob, Run, Tally, printable};
use std::time::{Duration, Instant};

/// Which of two ways to compute a job.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opinion {
    /// The usual one.
    First,
    /// One that shares as little with it as time allows. It is asked for before a name is outvoted.
    Second,
}

/// The machine that an audit computes on.
pub trait Searcher: Sync {
    /// A job's tally and the name of the kernel that found it, or why there is none.
    fn compute(&self, run: &Run, job: &PlannedJob, opinion: Opinion) -> Result<(Tally, String), String>;

    /// How many jobs of this many bytes it can compute at once.
    fn threads(&self, bytes: u64) -> usize;

    /// Hears that `done` of `jobs` are done, which is this `share` of the work.
    fn progress(&self, done: usize, jobs: usize, share: f64);
}

/// Why jobs were not computed again, or did not give the same.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RecomputeError {
    /// A job gave another tally than the stored one.
    #[error("{0}")]
    Differs(Box<Fault>),
    /// No job was quick enough, so nothing was checked.
    #[error("no job is quick enough to be computed again, so nothing was checked")]
    NothingDrawn,
    /// The two opinions on a job differ.
    #[error("{0}: this machine gives two tallies for job {1}, so it can settle nothing; try `knightloop selftest`")]
    Unreliable(Run, Job),
    /// The name to vote under was itself found wrong.
    #[error("the name {} gave a wrong result, so its votes do not count", printable(.0))]
    Distrusted(String),
    /// A job could not be computed, or no thread started.
    #[error("{0}")]
    Search(String),
    /// The new results could not be stored.
    #[error(transparent)]
    Storage(#[from] StorageError),
}

pub(super) struct Task {
    id: JobId,
    run: Run,
    planned: PlannedJob,
    /// A first opinion that differs from any of these needs a second.
    held: Vec<Tally>,
}

pub(super) struct Found {
    pub tally: Tally,
    pub kernel: String,
    pub micros: u64,
}

impl Task {
    pub fn new(evidence: &Evidence, id: JobId, may_outvote: bool) -> Self {
        let votes = evidence.ballot(id).votes.iter().filter(|vote| may_outvote && evidence.names.trusts(vote.name));
        let held = votes.map(|vote| vote.tally.clone()).collect();
        Self { id, run: evidence.dossiers[id.run].run, planned: *evidence.planned(id), held }
    }

    /// One opinion, or two that agree.
    fn compute(&self, searcher: &dyn Searcher) -> Result<Vec<Found>, RecomputeError> {
        let opinion = |opinion| {
            let began = Instant::now();
            let (tally, kernel) =
                searcher.compute(&self.run, &self.planned, opinion).map_err(RecomputeError::Search)?;
            Ok::<_, RecomputeError>(Found { tally, kernel, micros: began.elapsed().as_micros() as u64 })
        };
        let first = opinion(Opinion::First)?;
        if self.held.iter().all(|held| *held == first.tally) {
            return Ok(vec![first]);
        }
        match opinion(Opinion::Second)? {
            second if second.tally == first.tally => Ok(vec![first, second]),
            _ => Err(RecomputeError::Unreliable(self.run, self.planned.job)),
        }
    }
}

/// Computes `tasks` in order, and hands them to `receive` as they end, until that fails or says no more.
pub(super) fn work_through(
    tasks: &[Task],
    searcher: &dyn Searcher,
    mut receive: impl FnMut(Vec<(JobId, Vec<Found>)>) -> Result<bool, RecomputeError>,
) -> Result<(), RecomputeError> {
    let bytes = tasks.iter().map(|task| knightloop_search::price(&task.run).bytes(&task.planned)).max().unwrap_or(0);
    let work: f64 = tasks.iter().map(|task| task.planned.weight as f64).sum();
    std::thread::scope(|scope| {
        // The searcher has allowed for the largest job on every thread.
        let executor = Executor::new(searcher.threads(bytes).max(1).min(tasks.len()), None);
        executor.add(tasks.iter().map(|task| (task, 0)));
        let started = executor.start_in(scope, |task: &&Task| Ok(task.compute(searcher)));
        started.map_err(|error| RecomputeError::Search(format!("cannot start a thread: {error}")))?;
        let (mut done, mut done_work) = (0, 0.0);
        searcher.progress(0, tasks.len(), 0.0);
        while done < tasks.len() {
            executor.wait(Duration::from_secs(1));
            let mut batch = Vec::new();
            for Ended { job: task, outcome, .. } in executor.take_ended() {
                (done, done_work) = (done + 1, done_work + task.planned.weight as f64);
                batch.push((task.id, outcome.map_err(|error| RecomputeError::Search(error.to_string()))??));
            }
            if batch.is_empty() {
                continue;
            }
            searcher.progress(done, tasks.len(), done_work / work);
            if !receive(batch)? {
                break;
            }
        }
        Ok(())
    })
}
