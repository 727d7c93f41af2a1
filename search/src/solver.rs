//! A whole run on several threads, with progress and cancellation.

use crate::{Kernel, SearchError, Stop, compute_until, expected_seconds};
use knightloop_shared::{CombineError, Problem, ProblemError, Request, Run, Tally};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long a request to stop may go unnoticed.
const POLL: Duration = Duration::from_millis(50);

/// Counts one problem in this process. It keeps nothing on disk.
///
/// ```
/// use knightloop_search::Solver;
/// use knightloop_shared::{Counts, Length, Problem};
///
/// let solver = Solver::cheapest(Problem::new(Length::new(12)?))?;
/// let stop = solver.stop.clone(); // `stop.stop()`, on any thread, cancels it
/// let tally = solver.solve(|progress| eprintln!("{:.0}%", 100.0 * progress.share))?;
/// assert_eq!(tally.sum(), Counts::new(350286, 64877).into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solver {
    problem: Problem,
    runs: Vec<Run>,
    /// How many jobs it computes at once; at first, the cores that this process may use.
    pub threads: NonZeroUsize,
    /// What it computes them with.
    pub kernel: Kernel,
    /// Cancels it.
    pub stop: Stop,
}

/// How far a [`Solver`] is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The jobs that are done.
    pub done: usize,
    /// All jobs.
    pub jobs: usize,
    /// The share of the estimated work that is done, from 0 to 1.
    pub share: f64,
}

impl Solver {
    /// Solves this run.
    pub fn new(run: Run) -> Self {
        let threads = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Self { problem: *run.problem(), runs: vec![run], threads, kernel: Kernel::auto(), stop: Stop::default() }
    }

    /// Solves `problem` by the cheapest method for each of its columns.
    pub fn cheapest(problem: Problem) -> Result<Self, ProblemError> {
        let runs = Request::new(vec![problem]).questions(expected_seconds)?.remove(0).runs;
        Ok(Self { problem, runs: runs.clone(), ..Self::new(runs[0]) })
    }

    /// The result. `report` is called on this thread after each job.
    pub fn solve(&self, mut report: impl FnMut(Progress)) -> Result<Tally, SearchError> {
        let plans = self.runs.iter().flat_map(|run| run.plan().into_iter().map(move |planned| (run, planned)));
        let jobs: Vec<_> = plans.collect();
        let weight: f64 = jobs.iter().map(|(_, planned)| planned.weight as f64).sum();
        let (mut tallies, mut done_weight) = (Vec::new(), 0.0);
        let (next, halt, (sender, results)) = (AtomicUsize::new(0), Stop::default(), mpsc::channel());
        let work = |sender: mpsc::Sender<_>| {
            while let Some(job @ (run, planned)) = jobs.get(next.fetch_add(1, Ordering::Relaxed))
                && !halt.is_stopped()
            {
                let _ = sender.send((job, compute_until(run, &planned.job, self.kernel, &halt)));
            }
        };
        std::thread::scope(|scope| {
            let _halting = Halting(&halt);
            for sender in std::iter::repeat_n(sender, self.threads.get().min(jobs.len())) {
                let started = std::thread::Builder::new().spawn_scoped(scope, || work(sender));
                started.map_err(|error| SearchError::Exhausted(format!("cannot start a thread: {error}")))?;
            }
            while !self.stop.is_stopped() {
                match results.recv_timeout(POLL) {
                    Ok((&(run, planned), tally)) => {
                        tallies.push((run, planned.job, tally?));
                        done_weight += planned.weight as f64;
                        report(Progress { done: tallies.len(), jobs: jobs.len(), share: done_weight / weight });
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
            }
            Err(SearchError::Stopped)
        })?;
        let mut columns = Vec::new();
        for run in &self.runs {
            let own = tallies.iter().filter(|result| result.0 == run);
            columns.push(run.combine(own.map(|(_, job, tally)| (*job, tally)))?);
        }
        Ok(self.problem.join_columns(self.runs.iter().map(Run::problem).zip(&columns)).ok_or(CombineError::Partial)?)
    }
}

/// Stops the other threads, however the solver's own ends.
struct Halting<'a>(&'a Stop);

impl Drop for Halting<'_> {
    fn drop(&mut self) {
        self.0.stop();
    }
}
