//! How fast work gets done, and so how long the rest will take.
//!
//! The time left is the price of the unfinished jobs, times how much slower than their price the finished ones
//! were, over the CPU time that the fleet gives a second.

use std::collections::VecDeque;
use std::time::Duration;

/// Rates are taken over this many samples, a second apart: enough to span several slices.
const SAMPLES: usize = 900;
/// Results are trusted alone from this share of a run on. Sooner, a few jobs that happen to be
/// empty would mislead; later, a wrong expectation would.
const TELLING: f64 = 0.02;
/// The busy threads are averaged over about this long, as they dip between claims.
const SMOOTHING_SECONDS: f64 = 2.0;
/// A thread counts as a whole core until it has run for about this many seconds.
const FIRST_GUESS_SECONDS: f64 = 0.02;

/// The price of the jobs that were seen to end, and their CPU time, in microseconds.
#[derive(Default, Clone, Copy)]
pub(super) struct Seen {
    priced: f64,
    taken: f64,
}

impl Seen {
    pub fn note(&mut self, price: u64, micros: f64) {
        self.priced += price as f64;
        self.taken += micros;
    }

    /// Their time over their price, with `guess` for as much of `whole` as is not telling yet.
    pub fn slowness(self, whole: f64, guess: f64) -> f64 {
        let unseen = (TELLING * whole - self.priced).max(0.0);
        (self.taken + unseen * guess) / (self.priced + unseen).max(f64::MIN_POSITIVE)
    }
}

#[derive(Debug, Clone, Copy, Default, serde::Serialize)]
pub(crate) struct Sample {
    seconds: f64,
    results: u64,
    weight: u64,
    /// The CPU time of the results, and the threads' time that went into anything but running jobs.
    #[serde(skip)]
    cpu_seconds: f64,
    #[serde(skip)]
    thread_seconds: f64,
}

/// The fleet at one moment.
pub(super) struct Load {
    pub busy_threads: f64,
    /// For how long the running jobs have run, in all.
    pub running_seconds: f64,
    pub done_weight: u64,
}

#[derive(Default)]
pub(super) struct Pace {
    begun: bool,
    now: Sample,
    seen: Seen,
    busy_seconds: f64,
    busy_threads: f64,
    pub samples: VecDeque<Sample>,
}

impl Pace {
    /// Rates count from the first lease, however long the coordinator waited for a worker.
    pub fn begin(&mut self, now: Duration) {
        if !std::mem::replace(&mut self.begun, true) {
            self.now.seconds = now.as_secs_f64();
            self.samples = [self.now].into();
        }
    }

    /// Returns the CPU time that the result of a job with this price counts for.
    pub fn note_result(&mut self, price: u64, cpu_micros: u64) -> f64 {
        // A worker's clock may be wrong or missing, and stragglers must still be noticed.
        let micros = if cpu_micros == 0 { price as f64 } else { (cpu_micros as f64).min(1e4 * price as f64) };
        self.now.results += 1;
        self.now.cpu_seconds += micros / 1e6;
        self.seen.note(price, micros);
        micros
    }

    /// How many times their price the jobs of all runs have taken.
    pub fn slowness(&self) -> f64 {
        if self.seen.priced > 0.0 { self.seen.slowness(0.0, 1.0) } else { 1.0 }
    }

    /// How long a job with this price should take.
    pub fn expected(&self, price: u64) -> Duration {
        Duration::from_micros((price as f64 * self.slowness()) as u64)
    }

    pub fn sample(&mut self, now: Duration, load: Load) {
        let passed = (now.as_secs_f64() - self.now.seconds).max(0.0);
        self.busy_seconds += passed * load.busy_threads;
        // A rise shows at once, and a fall only if it lasts.
        let kept = (-passed / SMOOTHING_SECONDS).exp();
        self.busy_threads = load.busy_threads.max(kept * self.busy_threads + (1.0 - kept) * load.busy_threads);
        (self.now.seconds, self.now.weight) = (now.as_secs_f64(), load.done_weight);
        self.now.thread_seconds = (self.busy_seconds - load.running_seconds).max(0.0);
        if !self.begun {
            self.samples.clear();
        }
        if self.samples.back().is_none_or(|last| self.now.seconds >= last.seconds + 1.0) {
            self.samples.push_back(self.now);
            self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        }
    }

    pub fn results_per_second(&self, now: Duration) -> f64 {
        let first = self.samples.front().filter(|first| now.as_secs_f64() > first.seconds);
        first.map_or(0.0, |first| (self.now.results - first.results) as f64 / (now.as_secs_f64() - first.seconds))
    }

    pub fn busy_threads(&self) -> f64 {
        self.busy_threads.max(1.0)
    }

    /// The share of a core that a busy thread gets. Machines may be shared, and work may be lost.
    pub fn efficiency(&self) -> f64 {
        let first = self.samples.front().copied().unwrap_or_default();
        let threads = (self.now.thread_seconds - first.thread_seconds).max(0.0);
        match self.now.cpu_seconds - first.cpu_seconds {
            0.0 => 1.0,
            cpu => ((cpu + FIRST_GUESS_SECONDS) / (threads + FIRST_GUESS_SECONDS)).min(1.0),
        }
    }
}
