//! The price of a run, with the probes of its searches, and what that comes to on this machine.

use crate::clock::thread_time;
use crate::stop::unwind_if_stopped;
use crate::{Kernel, SearchError, algorithm1, compute, dispatch};
use knightloop_shared::price::{Cost, Price};
use knightloop_shared::{Job, Length, Place, PlannedJob, Problem, ProblemError, Question, Request, Run};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// The nodes that the probes of one run visit: a few milliseconds.
const PROBE_STEPS: f64 = 20_000.0;
/// A tour's tree is the most uneven, and a range of lengths has only one.
const TOUR_PROBE_STEPS: f64 = 200_000.0;
/// So many prices are remembered. Choosing, forecasting and scheduling all ask for the same ones.
const MOST_REMEMBERED: usize = 1024;

/// A machine's speed is told by the largest job of this length, which takes so long on the model's machine.
const YARDSTICK: u32 = 14;
const YARDSTICK_SECONDS: f64 = 1.3e-3;
const YARDSTICK_TIMINGS: usize = 5;

/// The longest job that an estimate times, and for how long it goes on.
const LONGEST_SAMPLE_SECONDS: f64 = 1.5;
const BUDGET: Duration = Duration::from_secs(3);
/// The plain kernel is up to this many times slower than the others.
const PLAIN_SLOWNESS: f64 = 3000.0;

/// What a run is expected to cost on this machine.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The number of slices.
    pub jobs: usize,
    /// Seconds of one core, for all of them.
    pub core_seconds: f64,
    /// Seconds of one core, for the longest.
    pub longest_slice_seconds: f64,
    /// The most memory that one thread needs.
    pub bytes_per_thread: u64,
    /// The length whose jobs were timed: another one, when the run's own take too long.
    pub sampled_length: Length,
    /// How many jobs were timed.
    pub sampled_jobs: usize,
}

/// What a run takes. It times nothing, so it is the same on every machine.
#[doc(hidden)]
pub fn price(run: &Run) -> Arc<Price> {
    static KNOWN: Mutex<BTreeMap<Run, Arc<Price>>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(price) = known().get(run) {
        return price.clone();
    }
    unwind_if_stopped();
    let steps = if run.task().is_tour() { TOUR_PROBE_STEPS } else { PROBE_STEPS };
    let probe =
        |job: &Job, share: f64| dispatch::engine(run.method_of(job.term)?).probe?(run, job, (share * steps) as u32);
    let price = Arc::new(Price::new(run, &probe));
    let mut known = known();
    if known.len() == MOST_REMEMBERED {
        known.clear();
    }
    known.insert(*run, price.clone());
    price
}

/// Rough seconds of one AVX2 core for a run. It times nothing, so it is the same on every machine.
pub fn expected_seconds(run: &Run) -> f64 {
    price(run).total().seconds
}

/// The runs that answer a request soonest, within its memory.
pub fn questions(request: &Request) -> Result<Vec<Question>, ProblemError> {
    request.questions_at(&|run| price(run).total(), &algorithm1::released_seconds)
}

/// How many times longer than [`expected_seconds`] a run takes on this machine. The first call times a small
/// job, for a few hundredths of a second.
pub fn slowness() -> f64 {
    static SLOWNESS: OnceLock<f64> = OnceLock::new();
    *SLOWNESS.get_or_init(|| time_yardstick(Kernel::auto()))
}

fn yardstick() -> Run {
    let length = Length::new(YARDSTICK).expect("the yardstick's length is even");
    Run::new(Problem::new(length), None).expect("the paper's problem has a method")
}

fn time_yardstick(kernel: Kernel) -> f64 {
    let run = yardstick();
    let job = run.plan()[0].job;
    // The quickest time is that of a job whose tables are warm.
    let timings = (0..YARDSTICK_TIMINGS).filter_map(|_| time(&run, &job, kernel).ok());
    timings.reduce(f64::min).map_or(1.0, |seconds| seconds / YARDSTICK_SECONDS)
}

/// The CPU time of a job, which other work on the machine hardly changes, or else the time that it lasts.
fn time(run: &Run, job: &Job, kernel: Kernel) -> Result<f64, SearchError> {
    let began = Instant::now();
    let cpu_before = thread_time();
    compute(run, job, kernel)?;
    let cpu_time = thread_time().saturating_sub(cpu_before);
    Ok(if cpu_time.is_zero() { began.elapsed() } else { cpu_time }.as_secs_f64())
}

/// The price of a run, scaled by timing its jobs for a few seconds.
pub fn estimate(run: &Run, kernel: Kernel) -> Result<Estimate, SearchError> {
    let jobs = priced_jobs(run);
    let (slowness, sampled, sampled_jobs) = match stand_in(run, &jobs, kernel) {
        Some((sampled, jobs)) => time_sample(&sampled, &jobs, kernel).map(|(ratio, count)| (ratio, sampled, count))?,
        None => (time_yardstick(kernel), yardstick(), YARDSTICK_TIMINGS),
    };
    // The plain joins keep every half as a list of cells.
    let per_half = if kernel == Kernel::REFERENCE { 8 * run.task().length().half() as u64 + 48 } else { 0 };
    let bytes = |(planned, cost): &(PlannedJob, Cost)| cost.bytes.max(planned.halves.saturating_mul(per_half));
    Ok(Estimate {
        jobs: jobs.len(),
        core_seconds: slowness * expected_seconds(run),
        longest_slice_seconds: slowness * longest(&jobs),
        bytes_per_thread: jobs.iter().map(bytes).max().unwrap_or(0),
        sampled_length: sampled.task().length(),
        sampled_jobs,
    })
}

type Jobs = Vec<(PlannedJob, Cost)>;

fn priced_jobs(run: &Run) -> Jobs {
    let plan = run.plan();
    plan.iter().copied().zip(price(run).of_jobs(&plan)).collect()
}

fn longest(jobs: &Jobs) -> f64 {
    jobs.iter().map(|job| job.1.seconds).fold(0.0, f64::max)
}

/// The run, or else the same search at a shorter length, if all of its jobs are quick enough to time.
fn stand_in(run: &Run, jobs: &Jobs, kernel: Kernel) -> Option<(Run, Jobs)> {
    let most = LONGEST_SAMPLE_SECONDS / if kernel == Kernel::REFERENCE { PLAIN_SLOWNESS } else { 1.0 };
    let shorter = |(run, _): &(Run, Jobs)| {
        let mut problem = *run.problem();
        problem.length = Length::of_cells(run.task().length().get() as u32 - 2).ok()?;
        // On a board, a shorter length is pruned quite differently.
        let shorter = Run::new(problem, Some(run.method())).ok().filter(|_| run.task().place == Place::Plane)?;
        Some((shorter, priced_jobs(&shorter)))
    };
    std::iter::successors(Some((*run, jobs.clone())), shorter).find(|(_, jobs)| longest(jobs) <= most)
}

/// Draws jobs in proportion to their price, so the mean of time over price is unbiased. Returns that mean, and
/// the number of draws.
fn time_sample(run: &Run, jobs: &Jobs, kernel: Kernel) -> Result<(f64, usize), SearchError> {
    let total: f64 = jobs.iter().map(|job| job.1.seconds).sum();
    let began = Instant::now();
    let mut ratios = Vec::new();
    while ratios.len() < jobs.len().min(200) && (ratios.len() < 3 || began.elapsed() < BUDGET) {
        // Steps of the golden ratio spread any number of draws evenly.
        let mut left = (0.5 + 0.618_033_988_749_895 * ratios.len() as f64).fract() * total;
        let drawn = jobs.iter().find(|job| {
            left -= job.1.seconds;
            left < 0.0
        });
        let (planned, cost) = drawn.unwrap_or(&jobs[0]);
        ratios.push(time(run, &planned.job, kernel)? / cost.seconds);
    }
    Ok((ratios.iter().sum::<f64>() / ratios.len().max(1) as f64, ratios.len()))
}
