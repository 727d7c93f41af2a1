//! A whole run on several threads, with progress and cancellation.

use crate::executor::{Ended, Executor};
use crate::{Kernel, SearchError, Stop, available_memory, available_threads, compute, price, questions};
use knightloop_shared::price::Cost;
use knightloop_shared::{CombineError, Job, Problem, ProblemError, Request, Run, Tally};
use std::num::NonZeroUsize;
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
    /// The bytes that its running jobs may take together; at first, [`available_memory`].
    pub memory: Option<u64>,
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
        Self {
            problem: *run.problem(),
            runs: vec![run],
            threads: available_threads(),
            memory: available_memory(),
            kernel: Kernel::auto(),
            stop: Stop::default(),
        }
    }

    /// Solves `problem` by the cheapest method for each of its columns.
    pub fn cheapest(problem: Problem) -> Result<Self, ProblemError> {
        let mut request = Request::new(vec![problem]);
        request.memory = available_memory();
        let runs = questions(&request)?.remove(0).runs;
        Ok(Self { problem, runs: runs.clone(), ..Self::new(runs[0]) })
    }

    /// The result. `report` is called on this thread after each job.
    pub fn solve(&self, mut report: impl FnMut(Progress)) -> Result<Tally, SearchError> {
        let mut jobs: Vec<(&Run, Job, Cost)> = Vec::new();
        for run in &self.runs {
            let plan = run.plan();
            jobs.extend(plan.iter().zip(price(run).of_jobs(&plan)).map(|(planned, cost)| (run, planned.job, cost)));
        }
        let seconds: f64 = jobs.iter().map(|job| job.2.seconds).sum();
        let mut tallies = Vec::new();
        let mut seconds_done = 0.0;
        std::thread::scope(|scope| {
            let executor = Executor::new(self.threads.get().min(jobs.len()), self.memory);
            executor.add(jobs.iter().map(|job| (job, job.2.bytes)));
            let started = executor.start_in(scope, |(run, job, _): &&(&Run, Job, Cost)| compute(run, job, self.kernel));
            started.map_err(|error| SearchError::Exhausted(format!("cannot start a thread: {error}")))?;
            while tallies.len() < jobs.len() && !self.stop.is_stopped() {
                executor.wait(POLL);
                for Ended { job: &(run, job, cost), outcome, .. } in executor.take_ended() {
                    tallies.push((run, job, outcome?));
                    seconds_done += cost.seconds;
                    // The two sums round differently.
                    let share = if tallies.len() == jobs.len() { 1.0 } else { (seconds_done / seconds).min(1.0) };
                    report(Progress { done: tallies.len(), jobs: jobs.len(), share });
                }
            }
            if self.stop.is_stopped() { Err(SearchError::Stopped) } else { Ok(()) }
        })?;
        let mut columns = Vec::new();
        for run in &self.runs {
            let own = tallies.iter().filter(|result| result.0 == run);
            columns.push(run.combine(own.map(|(_, job, tally)| (*job, tally)))?);
        }
        Ok(self.problem.join_columns(self.runs.iter().map(Run::problem).zip(&columns)).ok_or(CombineError::Partial)?)
    }
}
