//! Predicts a run's cost: from its plan alone, or by timing a sample of jobs against the plan's weights.

use crate::engine::Probed;
use crate::{Kernel, SearchError, compute, dispatch};
use knightloop_shared::{Job, Length, PlannedJob, Problem, Run, Slice};
use std::time::{Duration, Instant};

/// The heaviest job that is timed, in the plan's microseconds.
const HEAVIEST_SAMPLE: u64 = 1_500_000;
/// The plain kernel is about this many times slower than the weights assume.
const PLAIN_SLOWNESS: u64 = 3000;
const BUDGET: Duration = Duration::from_secs(3);
/// Random branches for a whole run: enough to choose a method in milliseconds, and to estimate in a second.
const QUICK_PROBES: u32 = 10_000;
const THOROUGH_PROBES: u32 = 1_000_000;
/// A run with no job light enough to time is measured by the paper's problem at this length.
const YARDSTICK: u32 = 16;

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

/// Rough seconds of one AVX2 core for a run. It times nothing, so it is the same on every machine.
pub fn expected_seconds(run: &Run) -> f64 {
    let can_probe = dispatch::engine(run.method()).probe.is_some() && run.problem().board.is_some();
    let probed = can_probe.then(|| probe(run, &run.plan(), QUICK_PROBES)).flatten();
    let micros = |probed: Vec<(Job, Probed)>| probed.iter().map(|(_, job)| job.nodes * job.micros_per_node).sum();
    probed.map_or_else(|| run.micros(), micros) / 1e6
}

/// Times jobs for a few seconds.
pub fn estimate(run: &Run, kernel: Kernel) -> Result<Estimate, SearchError> {
    let (plan, began) = (run.plan(), Instant::now());
    let mut estimate = Estimate {
        jobs: plan.len(),
        core_seconds: 0.0,
        longest_slice_seconds: 0.0,
        bytes_per_thread: plan.iter().map(|planned| bytes(run, planned, kernel)).max().unwrap_or(0),
        sampled_length: run.problem().length,
        sampled_jobs: 0,
    };
    if let Some(probed) = probe(run, &plan, THOROUGH_PROBES) {
        let seconds_per_node = began.elapsed().as_secs_f64() / probed.iter().map(|job| job.1.steps as f64).sum::<f64>();
        for (job, Probed { nodes, .. }) in &probed {
            estimate.core_seconds += nodes * seconds_per_node;
            let slice = nodes * seconds_per_node / f64::from(job.slice.count());
            estimate.longest_slice_seconds = estimate.longest_slice_seconds.max(slice);
        }
        return Ok(Estimate { sampled_jobs: probed.len(), ..estimate });
    }
    let (sampled, jobs) = stand_in(run, &plan, kernel);
    let (seconds_per_weight, worst, sampled_jobs) = time_sample(&sampled, &jobs, kernel)?;
    Ok(Estimate {
        core_seconds: plan.iter().map(|planned| planned.weight as f64).sum::<f64>() * seconds_per_weight,
        longest_slice_seconds: plan.first().map_or(0.0, |planned| planned.weight as f64 * worst),
        sampled_length: sampled.problem().length,
        sampled_jobs,
        ..estimate
    })
}

/// The first slice of each job with the size of the whole job, if the run's search can be probed.
fn probe(run: &Run, plan: &[PlannedJob], probes: u32) -> Option<Vec<(Job, Probed)>> {
    let probe = dispatch::engine(run.method()).probe?;
    let firsts: Vec<Job> = plan.iter().map(|planned| planned.job).filter(|job| job.slice.index() == 0).collect();
    let each = probes.checked_div(firsts.len() as u32)?.max(1);
    firsts.into_iter().map(|job| Some((job, probe(run, &Job { slice: Slice::WHOLE, ..job }, each)?))).collect()
}

/// Jobs that are light enough to time: the run's own, those of a shorter length, its own lighter
/// ones, or those of the paper's problem.
fn stand_in(run: &Run, plan: &[PlannedJob], kernel: Kernel) -> (Run, Vec<PlannedJob>) {
    let heaviest = HEAVIEST_SAMPLE / if kernel == Kernel::REFERENCE { PLAIN_SLOWNESS } else { 1 };
    let is_light = |jobs: &[PlannedJob]| jobs.first().is_none_or(|planned| planned.weight <= heaviest);
    let shorter = |run: &Run| {
        let mut problem = *run.problem();
        problem.length = Length::of_cells(problem.length.get() as u32 - 2).ok()?;
        // A sweep costs what its board does, at any length.
        Run::new(problem, Some(run.method())).ok().filter(|_| problem.board.is_none() || run.is_released())
    };
    let mut runs = std::iter::successors(Some(*run), shorter).map(|run| (run, run.plan()));
    runs.find(|(_, jobs)| is_light(jobs)).unwrap_or_else(|| {
        let light: Vec<PlannedJob> = plan.iter().copied().filter(|planned| planned.weight <= heaviest).collect();
        let is_telling = light.first().is_some_and(|planned| 100 * planned.weight >= heaviest);
        let yardstick = Length::new(YARDSTICK).ok().and_then(|length| Run::new(Problem::new(length), None).ok());
        yardstick.filter(|_| !is_telling).map_or((*run, light), |run| stand_in(&run, &run.plan(), kernel))
    })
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
    // The plain joins keep every half as a list of cells.
    let plain = planned.halves.saturating_mul(8 * run.problem().length.half() as u64 + 48);
    run.bytes(planned).max(if kernel == Kernel::REFERENCE { plain } else { 0 })
}
