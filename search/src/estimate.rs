//! Predicts a run's cost by timing a sample of jobs against the plan's weights.

use crate::{Kernel, SearchError, algorithm2, burnside, compute, placed};
use knightloop_shared::{Job, Length, Method, PlannedJob, Run, Slice, Term};
use std::time::{Duration, Instant};

/// The heaviest job that is timed, in the plan's microseconds.
const HEAVIEST_SAMPLE: u64 = 1_500_000;
const BASE_BYTES: u64 = 16 << 20;
const BUDGET: Duration = Duration::from_secs(3);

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
    /// The length whose jobs were timed: a shorter one, when the run's own take too long.
    pub sampled_length: Length,
    /// How many jobs were timed.
    pub sampled_jobs: usize,
}

/// Times jobs for a few seconds.
pub fn estimate(run: &Run, kernel: Kernel) -> Result<Estimate, SearchError> {
    let plan = run.plan();
    if plan.first().is_some_and(|planned| planned.job.term == Term::Placed) {
        return Ok(probed(run, &plan));
    }
    // The plain kernel is thousands of times slower than the weights assume.
    let heaviest = if kernel == Kernel::REFERENCE { HEAVIEST_SAMPLE / 3000 } else { HEAVIEST_SAMPLE };
    let (mut sampled, mut jobs) = (*run, plan.clone());
    while jobs.first().is_some_and(|planned| planned.weight > heaviest) {
        let mut problem = *sampled.problem();
        let Ok(shorter) = Length::new(problem.length.get() as u32 - 2) else { break };
        problem.length = shorter;
        let Ok(shorter) = Run::new(problem, Some(run.method())) else { break };
        (sampled, jobs) = (shorter, shorter.plan());
    }
    let (seconds_per_weight, worst, sampled_jobs) = time_sample(&sampled, &jobs, kernel)?;
    Ok(Estimate {
        jobs: plan.len(),
        core_seconds: plan.iter().map(|planned| planned.weight as f64).sum::<f64>() * seconds_per_weight,
        longest_slice_seconds: plan.first().map_or(0.0, |planned| planned.weight as f64 * worst),
        bytes_per_thread: plan.iter().map(|planned| bytes(run, planned, kernel)).max().unwrap_or(0),
        sampled_length: sampled.problem().length,
        sampled_jobs,
    })
}

/// A depth-first search on a small board is pruned too unevenly for weights to predict it.
fn probed(run: &Run, plan: &[PlannedJob]) -> Estimate {
    let wholes: Vec<Job> = plan.iter().map(|planned| planned.job).filter(|job| job.slice.index() == 0).collect();
    let (mut core_seconds, mut longest_slice_seconds) = (0.0, 0.0f64);
    for &job in &wholes {
        let seconds =
            placed::probe(run.problem(), &Job { slice: Slice::WHOLE, ..job }, BUDGET / (2 * wholes.len() as u32));
        core_seconds += seconds;
        longest_slice_seconds = longest_slice_seconds.max(seconds / f64::from(job.slice.count()));
    }
    let (sampled_length, sampled_jobs) = (run.problem().length, wholes.len());
    Estimate {
        jobs: plan.len(),
        core_seconds,
        longest_slice_seconds,
        bytes_per_thread: BASE_BYTES,
        sampled_length,
        sampled_jobs,
    }
}

/// Draws jobs in proportion to their weight, so the mean of time over weight is unbiased. Returns
/// that mean, the worst such ratio among the heavy jobs, and the number of draws.
fn time_sample(run: &Run, jobs: &[PlannedJob], kernel: Kernel) -> Result<(f64, f64, usize), SearchError> {
    let total: f64 = jobs.iter().map(|planned| planned.weight as f64).sum();
    let (began, mut ratios, mut worst) = (Instant::now(), Vec::new(), 0.0f64);
    while ratios.len() < jobs.len().min(200) && (ratios.len() < 3 || began.elapsed() < BUDGET) {
        // Steps of the golden ratio spread any number of draws evenly.
        let mut left = (0.5 + 0.618_033_988_749_895 * ratios.len() as f64).fract() * total;
        let drawn = jobs.iter().find(|planned| {
            left -= planned.weight as f64;
            left < 0.0
        });
        let (planned, started) = (drawn.unwrap_or(&jobs[0]), Instant::now());
        compute(run, &planned.job, kernel)?;
        let ratio = started.elapsed().as_secs_f64() / planned.weight as f64;
        ratios.push(ratio);
        worst = if 2 * planned.weight > jobs[0].weight { worst.max(ratio) } else { worst };
    }
    let mean = ratios.iter().sum::<f64>() / ratios.len().max(1) as f64;
    Ok((mean, worst.max(mean), ratios.len()))
}

fn bytes(run: &Run, planned: &PlannedJob, kernel: Kernel) -> u64 {
    let (halves, half) = (planned.halves, run.problem().length.half() as u64);
    let tables = match (planned.job.term, run.method()) {
        (Term::CellSets, _) => planned.weight * 120,
        (_, Method::Algorithm1) => 0,
        _ if kernel == Kernel::REFERENCE => halves * (8 * half + 48),
        // Cached tables, and lists of pairs for the busiest midpoints: a few in a hundred of the halves.
        (_, Method::Burnside) => (halves * 2).min(burnside::CACHE_BYTES as u64) + halves / 2,
        _ => halves.min(algorithm2::CHUNK as u64) * (210 + 4 * half),
    };
    BASE_BYTES + tables
}
