//! How far the runs are, and their results.

use super::catalogue::Catalogue;
use super::{JobId, Schedule};
use knightloop_proto::{VERSION, v1};
use knightloop_shared::{CombineError, Counts, Job, Run, Tally, Term};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Duration;

/// The rate is taken over this many samples, a second apart: enough to span several slices.
const SAMPLES: usize = 900;
const MOST_LISTED: usize = 100;

/// The result of a run.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The run.
    pub run: Run,
    /// Its result.
    pub tally: Tally,
    /// The tally of each job of its plan.
    pub jobs: Vec<(Job, Tally)>,
}

impl Outcome {
    /// Combines one tally for each job of the run's plan.
    pub fn new(run: Run, jobs: Vec<(Job, Tally)>) -> Result<Self, CombineError> {
        let tally = run.combine(jobs.iter().map(|(job, tally)| (*job, tally)))?;
        tally.total()?;
        Ok(Self { run, tally, jobs })
    }
}

/// Running counts of one run's jobs. Cycles are never counted this way.
#[derive(Default)]
pub(super) struct RunProgress {
    jobs: u64,
    done: u64,
    weight: u64,
    pub done_weight: u64,
    pub conflicts: BTreeSet<JobId>,
    pub troubled: BTreeSet<JobId>,
    /// The combined result, until any job changes.
    total: Option<Result<Counts, CombineError>>,
}

impl RunProgress {
    pub fn new(catalogue: &Catalogue, run: usize) -> Self {
        let weights =
            || catalogue.of_run(run).map(|id| &catalogue[id]).filter(|entry| entry.wanted).map(|entry| entry.weight);
        Self { jobs: weights().count() as u64, weight: weights().sum(), ..Self::default() }
    }

    /// Notes a job's new verdict, and tells whether that completes the run.
    pub fn update(&mut self, weight: u64, was_done: bool, is_done: bool) -> bool {
        self.done = self.done + u64::from(is_done) - u64::from(was_done);
        self.done_weight = self.done_weight + weight * u64::from(is_done) - weight * u64::from(was_done);
        self.total = None;
        self.is_done() && !was_done
    }

    fn is_done(&self) -> bool {
        self.done == self.jobs
    }
}

#[derive(Debug, Clone, Copy, serde::Serialize)]
pub(crate) struct Sample {
    seconds: f64,
    results: u64,
    weight: u64,
}

/// How fast work gets done.
#[derive(Default)]
pub(super) struct Pace {
    begun: bool,
    results: u64,
    weight: f64,
    cpu_micros: f64,
    samples: VecDeque<Sample>,
}

impl Pace {
    /// The rate counts from the first lease, however long the coordinator waited for a worker.
    pub fn begin(&mut self, now: Duration) {
        if !std::mem::replace(&mut self.begun, true) {
            self.samples.iter_mut().for_each(|sample| sample.seconds = now.as_secs_f64());
        }
    }

    pub fn note_result(&mut self, weight: u64, cpu_micros: u64) {
        self.results += 1;
        self.weight += weight as f64;
        // A worker's clock may be wrong, and stragglers must still be noticed.
        self.cpu_micros += (cpu_micros as f64).min(1e4 * weight as f64);
    }

    /// How long a job of this weight should take.
    pub fn expected(&self, weight: u64) -> Duration {
        let slowness = if self.weight > 0.0 { self.cpu_micros / self.weight } else { 1.0 };
        Duration::from_micros((weight as f64 * slowness) as u64)
    }

    pub fn sample(&mut self, now: Duration, weight: u64) {
        if !self.begun {
            self.samples.clear();
        }
        if self.samples.back().is_none_or(|last| now.as_secs_f64() >= last.seconds + 1.0) {
            self.samples.push_back(Sample { seconds: now.as_secs_f64(), results: self.results, weight });
            self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        }
    }

    /// Results and weight a second.
    fn rates(&self, now: Duration, weight: u64) -> (f64, f64) {
        self.samples.front().filter(|first| now.as_secs_f64() > first.seconds).map_or((0.0, 0.0), |first| {
            let seconds = now.as_secs_f64() - first.seconds;
            ((self.results - first.results) as f64 / seconds, weight.saturating_sub(first.weight) as f64 / seconds)
        })
    }
}

/// What the dashboard shows of one run, beyond its status.
#[derive(serde::Serialize)]
pub(crate) struct Detail {
    /// The term that the map and the partial sums are of.
    term: String,
    width: u32,
    /// Each start and end, with the state of its slices.
    map: Vec<(u32, u32, &'static str)>,
    partial_cycles: String,
    partial_uncrossed: String,
    /// The estimated work of all runs, and how much of it was done when.
    weight: u64,
    history: Vec<Sample>,
}

impl Schedule {
    pub fn is_done(&self, run: usize) -> bool {
        self.runs[run].is_done()
    }

    pub fn is_complete(&self) -> bool {
        self.runs.iter().all(RunProgress::is_done)
    }

    pub fn has_results(&self) -> bool {
        self.jobs.iter().any(|state| !state.votes.is_empty())
    }

    /// The run's result, if every job of its whole plan is confirmed.
    pub fn outcome(&self, run: usize) -> Option<Result<Outcome, CombineError>> {
        if self.policy.shard.is_some() {
            return None;
        }
        let jobs =
            self.catalogue.of_run(run).map(|id| Some((self.catalogue[id].job, self.jobs[id.index()].tally()?.clone())));
        Some(Outcome::new(self.catalogue.runs[run].0, jobs.collect::<Option<_>>()?))
    }

    pub fn status(&mut self, now: Duration) -> v1::Status {
        let (jobs_per_second, weight_per_second) =
            self.pace.rates(now, self.runs.iter().map(|run| run.done_weight).sum());
        let mut weight_left = 0;
        let runs: Vec<v1::RunStatus> = (0..self.runs.len())
            .map(|run| {
                let left = self.runs[run].weight - self.runs[run].done_weight;
                weight_left += left;
                let seconds_left =
                    (left > 0 && weight_per_second > 0.0).then(|| weight_left as f64 / weight_per_second);
                v1::RunStatus { seconds_left, ..self.run_status(run) }
            })
            .collect();
        let names: BTreeSet<_> = self.fleet.processes.keys().map(|process| process.1).collect();
        let waiting_for_worker = !self.is_complete()
            && self.leased.is_empty()
            && names.into_iter().all(|name| self.next_for(name).is_none());
        let workers = self.fleet.processes.iter().map(|(id, process)| v1::WorkerStatus {
            name: self.fleet.name(id.1).into(),
            process: format!("{:016x}", id.0),
            version: process.build.version.clone(),
            kernel: process.build.kernel.clone(),
            threads: process.threads,
            leases: process.leases.len() as u32,
            done: process.done,
            jobs_per_second: process.done as f64 / now.saturating_sub(process.arrived).as_secs_f64().max(0.1),
            silent_seconds: now.saturating_sub(process.heard).as_secs_f64(),
            ..Default::default()
        });
        v1::Status {
            complete: self.is_complete(),
            runs,
            workers: workers.collect(),
            version: VERSION.into(),
            replicas: self.policy.replicas,
            waiting_for_worker,
            jobs_per_second,
            distrusted: self.fleet.distrusted.iter().map(|&name| self.fleet.name(name).into()).collect(),
            finished: self.is_complete(),
            ..Default::default()
        }
    }

    fn run_status(&mut self, place: usize) -> v1::RunStatus {
        if self.is_done(place) && self.runs[place].total.is_none() {
            self.runs[place].total = self.outcome(place).map(|outcome| Ok(outcome?.tally.total()?));
        }
        let (run, progress) = (&self.catalogue.runs[place].0, &self.runs[place]);
        let total = progress.total.as_ref().and_then(|total| total.as_ref().ok());
        let conflict = |&id: &JobId| {
            let votes = self.jobs[id.index()].votes.iter().map(|vote| {
                let Counts { cycles, uncrossed } = vote.tally.total().unwrap_or_default();
                v1::Vote {
                    name: self.fleet.name(vote.name).into(),
                    cycles: cycles.to_string(),
                    uncrossed: uncrossed.to_string(),
                }
            });
            v1::Conflict {
                job: Some(self.catalogue.name(id).into()),
                settled: self.jobs[id.index()].tally().is_some(),
                votes: votes.collect(),
            }
        };
        let unfinished = progress.troubled.iter().filter(|id| self.jobs[id.index()].tally().is_none());
        let troubled = unfinished.map(|&id| v1::TroubledJob {
            job: Some(self.catalogue.name(id).into()),
            lost_workers: self.jobs[id.index()].lost_workers,
        });
        v1::RunStatus {
            run: Some(run.into()),
            jobs: progress.jobs,
            done: progress.done,
            share: if progress.is_done() { 1.0 } else { progress.done_weight as f64 / progress.weight as f64 },
            seconds_left: None,
            complete: total.is_some(),
            cycles: total.map(|total| total.cycles.to_string()).unwrap_or_default(),
            uncrossed: total
                .filter(|_| run.problem().has_uncrossed())
                .map(|total| total.uncrossed.to_string())
                .unwrap_or_default(),
            error: progress
                .total
                .as_ref()
                .and_then(|total| total.as_ref().err())
                .map(ToString::to_string)
                .unwrap_or_default(),
            conflicts: progress.conflicts.iter().take(MOST_LISTED).map(conflict).collect(),
            conflict_count: progress.conflicts.len() as u64,
            troubled: troubled.take(MOST_LISTED).collect(),
            ..Default::default()
        }
    }

    pub fn detail(&self, place: usize) -> Option<Detail> {
        let run = &self.catalogue.runs.get(place)?.0;
        let term = self.catalogue.of_run(place).map(|id| self.catalogue[id].job.term).min().unwrap_or(Term::Minimal);
        // For each start and end: whether any slice is in dispute, running, done, and not done.
        let mut cells: BTreeMap<(u32, u32), [bool; 4]> = BTreeMap::new();
        let mut partial = Ok(Counts::default());
        for id in self.catalogue.of_run(place).filter(|&id| self.catalogue[id].job.term == term) {
            let (state, job) = (&self.jobs[id.index()], self.catalogue[id].job);
            let open = state.tally().is_none();
            let facts = [
                open && self.runs[place].conflicts.contains(&id),
                open && !state.leases.is_empty(),
                !state.votes.is_empty(),
                open,
            ];
            cells.entry((job.start, job.end)).or_default().iter_mut().zip(facts).for_each(|(any, fact)| *any |= fact);
            if let Some(tally) = state.tally() {
                partial = partial.and_then(|sum| sum.plus(tally.total()?));
            }
        }
        let state = |facts: [bool; 4]| match facts {
            [true, ..] => "conflict",
            [_, true, ..] => "running",
            [.., false] => "done",
            [_, _, true, _] => "partial",
            _ => "waiting",
        };
        let shown = |count: fn(Counts) -> u128| partial.map(|sum| count(sum).to_string()).unwrap_or_default();
        Some(Detail {
            term: term.to_string(),
            width: run.width_of(term),
            map: cells.into_iter().map(|((start, end), facts)| (start, end, state(facts))).collect(),
            partial_cycles: shown(|sum| sum.cycles),
            partial_uncrossed: shown(|sum| sum.uncrossed),
            weight: self.runs.iter().map(|run| run.weight).sum(),
            history: self.pace.samples.iter().copied().collect(),
        })
    }
}
