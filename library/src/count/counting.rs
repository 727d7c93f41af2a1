//! A count under way: jobs go from the schedule to the executor, and their results back.

use super::Runner;
use super::error::CountError;
use super::prepared::Prepared;
use super::progress::Progress;
use knightloop_coordinator::{Answer, Doubt, Leased, Local, News, Outcome, Policy};
use knightloop_proto::{limits, v1};
use knightloop_search::executor::{Ended, Executor};
use knightloop_search::{Kernel, KernelError, Stop, compute};
use knightloop_shared::{Run, Tally};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How often the schedule is told the time, and the caller is called.
const TICK: Duration = Duration::from_millis(200);
/// How long a result waits for others. A sync for each small job would cost more than the job.
const LINGER: Duration = Duration::from_millis(40);
/// No job is handed out during a sync. So on a slow disk, results wait this many times as long as one takes.
const LINGER_PER_SYNC: u32 = 20;
const LONGEST_LINGER: Duration = Duration::from_secs(1);

/// A count under way. It moves only within [`Counting::next_answer`].
///
/// Dropping it stops its threads, waits for them, and unlocks its storage.
pub struct Counting {
    coordinator: Local,
    executor: Executor<Leased, Tally>,
    stop: Stop,
    /// The results that are not yet stored, each with its CPU time.
    results: Vec<(Leased, Tally, Duration)>,
    store_at: Instant,
    tick_at: Instant,
}

impl Counting {
    pub(super) fn start(runner: &Runner, prepared: Prepared) -> Result<Self, CountError> {
        let jobs = prepared.jobs_within(runner.memory)?;
        let threads = runner.threads.get().min(jobs).clamp(1, limits::THREADS);
        let kernel = runner.kernel;
        let worker = v1::Worker::of_this_version(&runner.name, &kernel.to_string(), threads, runner.memory);
        worker.check().map_err(|error| CountError::Name(error.to_string()))?;
        check_once(kernel)?;
        let (checkpoint, questions) = prepared.open()?;
        let mut policy = Policy::default();
        policy.shard = runner.shard;
        let coordinator = Local::new(&questions, policy, checkpoint, worker)?;
        let mut executor = Executor::new(threads, runner.memory);
        executor.start(move |job: &Leased| compute(&job.run, &job.name.1, kernel)).map_err(CountError::Threads)?;
        let now = Instant::now();
        let stop = runner.stop.clone();
        Ok(Self { coordinator, executor, stop, results: Vec::new(), store_at: now + LINGER, tick_at: now + TICK })
    }

    /// Works until the next problem of the request is established, or gives `None` after the last.
    ///
    /// Meanwhile `watch` is called on this thread five times a second. After [`CountError::NoResult`],
    /// another call goes on with the other problems.
    pub fn next_answer(&mut self, mut watch: impl FnMut(&mut Self)) -> Result<Option<Answer>, CountError> {
        loop {
            match self.coordinator.news() {
                Some(News::Answer(answer)) => return Ok(Some(answer)),
                Some(News::Correction(answer)) => return Err(CountError::Withdrawn(answer.problem)),
                Some(News::NoResult(problem, doubt)) => return Err(CountError::NoResult(problem, doubt.into())),
                Some(News::Cancelled(_)) => return Err(CountError::Stopped),
                None if self.coordinator.is_finished() => return Ok(None),
                None => {}
            }
            if let Err(error) = self.step(&mut watch) {
                self.executor.close();
                // It cannot go on without its threads.
                self.stop = Stop::default();
                self.stop.stop();
                // The first failure is the one to tell of.
                let _ = self.collect();
                let stored = self.store();
                return Err(if matches!(error, CountError::Stopped) { stored.err().unwrap_or(error) } else { error });
            }
        }
    }

    /// How far it is, unless all is done.
    pub fn progress(&mut self) -> Option<Progress> {
        Progress::of(&self.coordinator.status())
    }

    /// A run's result job by job, if that is established.
    pub fn outcome_of(&self, run: &Run) -> Result<Outcome, Doubt> {
        self.coordinator.outcome_of(run)
    }

    /// Feeds the threads, and then either stores results or waits for some.
    fn step(&mut self, watch: &mut impl FnMut(&mut Self)) -> Result<(), CountError> {
        if Instant::now() >= self.tick_at {
            self.coordinator.tick()?;
            watch(self);
            self.tick_at = Instant::now() + TICK;
        }
        if self.stop.is_stopped() {
            return Err(CountError::Stopped);
        }
        self.collect()?;
        let mut is_starved = false;
        if let Some(idle) = self.executor.appetite() {
            let leased = self.coordinator.claim(idle)?;
            if !leased.is_empty() {
                self.executor.add(leased.into_iter().map(|job| (job, job.bytes)));
                return Ok(());
            }
            if self.coordinator.held() == 0 {
                return Err(self.stall());
            }
            // A result that is not stored still holds its job's share of the memory.
            is_starved = idle > 0;
        }
        let now = Instant::now();
        if self.results.is_empty() {
            self.executor.wait(self.tick_at.saturating_duration_since(now));
        } else if is_starved || now >= self.store_at {
            self.store()?;
        } else {
            self.executor.wait(self.tick_at.min(self.store_at).saturating_duration_since(now));
        }
        Ok(())
    }

    /// Takes every result that has come, and fails if any job has.
    fn collect(&mut self) -> Result<(), CountError> {
        let mut failure = None;
        for Ended { job, outcome, cpu_time } in self.executor.take_ended() {
            match outcome {
                Ok(tally) => self.results.push((job, tally, cpu_time)),
                Err(why) => _ = failure.get_or_insert(CountError::Job(job.run, job.name.1, why.into())),
            }
        }
        failure.map_or(Ok(()), Err)
    }

    fn store(&mut self) -> Result<(), CountError> {
        let began = Instant::now();
        self.coordinator.report(&std::mem::take(&mut self.results))?;
        self.store_at = Instant::now() + (began.elapsed() * LINGER_PER_SYNC).clamp(LINGER, LONGEST_LINGER);
        Ok(())
    }

    /// Says why jobs are left that this machine is not given.
    fn stall(&mut self) -> CountError {
        let status = self.coordinator.status();
        let run = status.runs.into_iter().find(|run| !run.needs.is_empty()).unwrap_or_default();
        let v1::Verdict { state, reason, .. } = run.verdict.unwrap_or_default();
        let replicas = match status.replicas {
            0 | 1 => String::new(),
            replicas => format!("; this directory is run with --replicas {replicas}"),
        };
        CountError::Stalled(format!(
            "{state}: {reason}{replicas}. This needs {}; go on from another machine, or use `knightloop coordinator`",
            run.needs
        ))
    }
}

/// The check takes longer than a small count, and the CPU does not change.
fn check_once(kernel: Kernel) -> Result<(), KernelError> {
    static PASSED: Mutex<Vec<Kernel>> = Mutex::new(Vec::new());
    let passed = || PASSED.lock().unwrap_or_else(PoisonError::into_inner);
    if !passed().contains(&kernel) {
        kernel.check()?;
        passed().push(kernel);
    }
    Ok(())
}

impl Drop for Counting {
    fn drop(&mut self) {
        self.executor.join();
    }
}
