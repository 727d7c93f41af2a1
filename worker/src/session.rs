//! A worker's three conversations with its coordinator: claims, reports and heartbeats.

use crate::holding::Holding;
use crate::jobs::{JobName, Jobs, Task};
use crate::retry::until_answered;
use crate::{Ending, Worker, WorkerError};
use knightloop_proto::{Exchange, Malformed, limits, tally_to_wire, v1};
use knightloop_shared::Run;
use std::collections::HashSet;
use std::time::Duration;
use tokio::time::timeout;

const CALL_DEADLINE: Duration = Duration::from_secs(10);
/// A report waits for the coordinator's disk.
const REPORT_DEADLINE: Duration = Duration::from_secs(60);
/// How long a result waits for others. A call and a sync for each small job would cost more than it.
const LINGER: Duration = Duration::from_millis(40);
/// After a claim that gave nothing: a coordinator that does not wait must not be called in a tight loop.
const REST: Duration = Duration::from_millis(10);
const REST_WHEN_COMPLETE: Duration = Duration::from_millis(250);
/// For each of the last two calls of a worker that is stopping.
const FAREWELL_DEADLINE: Duration = Duration::from_secs(1);

pub(crate) struct Session<'a> {
    worker: &'a Worker,
    identity: v1::Worker,
    coordinator: &'a dyn Exchange,
    holding: Holding,
}

impl<'a> Session<'a> {
    pub fn start(worker: &'a Worker, coordinator: &'a dyn Exchange) -> Result<Self, WorkerError> {
        let identity = v1::Worker {
            process: rand::random(),
            stay: worker.stay,
            ..v1::Worker::of_this_version(&worker.name, &worker.kernel.to_string(), worker.threads.get(), worker.memory)
        };
        identity.check().map_err(|error| WorkerError::Refused(error.to_string()))?;
        Ok(Self { worker, identity, coordinator, holding: Holding::start(worker)? })
    }

    fn me(&self) -> Option<v1::Worker> {
        Some(self.identity.clone())
    }

    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<Ending, WorkerError> {
        let ending = tokio::select! {
            ended = self.claim() => ended,
            ended = self.report() => ended,
            ended = self.heartbeat() => ended,
            failure = self.holding.failure() => Err(failure),
            () = stop => Ok(Ending::Stopped),
        };
        self.holding.read(|jobs| jobs.executor.close());
        let is_cut_short =
            matches!(ending, Ok(Ending::Stopped) | Err(WorkerError::Job(_) | WorkerError::Memory { .. }));
        if is_cut_short && let Some(results) = self.holding.read(batch) {
            let _ =
                timeout(FAREWELL_DEADLINE, self.coordinator.report(v1::ReportRequest { worker: self.me(), results }))
                    .await;
        }
        if !matches!(ending, Err(WorkerError::GaveUp(..) | WorkerError::Refused(_))) {
            // If this is lost, the leases run out instead.
            let failed = self.holding.read(|jobs| jobs.failed.into_iter().map(Into::into).collect());
            let _ =
                timeout(FAREWELL_DEADLINE, self.coordinator.release(v1::ReleaseRequest { worker: self.me(), failed }))
                    .await;
        }
        ending
    }

    /// Whether an answer's `complete` ends this worker.
    fn leaves(&self, complete: bool) -> bool {
        complete && !self.worker.stay
    }

    async fn claim(&self) -> Result<Ending, WorkerError> {
        let mut was_complete = false;
        loop {
            self.holding.until(Jobs::appetite).await;
            let idle_threads = || self.holding.read(Jobs::appetite).unwrap_or(0) as u32;
            let request = || v1::ClaimRequest { worker: self.me(), idle_threads: idle_threads() };
            let answer = until_answered(CALL_DEADLINE, || self.coordinator.claim(request()), |_, _| true).await?;
            if self.leaves(answer.complete) {
                return Ok(Ending::Complete);
            }
            if !std::mem::replace(&mut was_complete, answer.complete) && answer.complete {
                tracing::info!("the coordinator has no job left; waiting for its next run");
            }
            let tasks = checked(answer)?;
            if tasks.is_empty() {
                tokio::time::sleep(if was_complete { REST_WHEN_COMPLETE } else { REST }).await;
            }
            self.holding.change(|jobs| jobs.add(tasks));
        }
    }

    async fn report(&self) -> Result<Ending, WorkerError> {
        loop {
            self.holding.until(|jobs| jobs.finished.front().map(drop)).await;
            let _ = timeout(LINGER, self.holding.until(|jobs| jobs.has_batch().then_some(()))).await;
            let request = v1::ReportRequest { worker: self.me(), results: self.holding.until(batch).await };
            let answer =
                until_answered(REPORT_DEADLINE, || self.coordinator.report(request.clone()), |_, _| true).await?;
            if !answer.foreign.is_empty() {
                tracing::warn!(
                    "the coordinator now serves another run; {} results of the earlier one are dropped",
                    answer.foreign.len()
                );
            }
            self.holding.change(|jobs| jobs.acknowledge(request.results.len()));
            if self.leaves(answer.complete) {
                return Ok(Ending::Complete);
            }
        }
    }

    /// It never pauses for long, so it is the conversation that notices an absent coordinator.
    async fn heartbeat(&self) -> Result<Ending, WorkerError> {
        let deadline = self
            .worker
            .give_up
            .map_or(CALL_DEADLINE, |limit| (limit / 2).clamp(Duration::from_millis(500), CALL_DEADLINE));
        loop {
            let mut failures = 0;
            let request = || v1::HeartbeatRequest {
                worker: self.me(),
                held: self.holding.read(|jobs| jobs.held.iter().map(|&name| name.into()).collect()),
            };
            let goes_on = |silence, cause: &str| {
                failures += 1;
                if failures == 1 {
                    tracing::info!("waiting for the coordinator: {cause}");
                }
                // One failure proves nothing: this process may have been suspended during it.
                failures == 1 || self.worker.give_up.is_none_or(|limit| silence < limit)
            };
            let answer = until_answered(deadline, || self.coordinator.heartbeat(request()), goes_on).await?;
            if self.leaves(answer.complete) {
                return Ok(Ending::Complete);
            }
            if failures > 0 {
                tracing::info!("reached the coordinator");
            }
            let cancelled = answer.cancelled.iter().map(JobName::try_from).collect::<Result<HashSet<_>, _>>()?;
            self.holding.change(|jobs| jobs.cancel(|name| cancelled.contains(name)));
            tokio::time::sleep(Duration::from_millis(answer.next_millis.clamp(10, 10_000).into())).await;
        }
    }
}

/// The jobs of an answer, if each is well formed for a run whose fingerprint holds.
fn checked(answer: v1::ClaimResponse) -> Result<Vec<Task>, WorkerError> {
    Malformed::check_count("jobs", answer.jobs.len().max(answer.runs.len()), limits::BATCH)?;
    let runs = answer
        .runs
        .into_iter()
        .map(|run| Run::try_from(run).map(|run| (run, run.fingerprint())))
        .collect::<Result<Vec<_>, _>>()?;
    let with_run = |(place, job): (usize, &v1::Job)| {
        let (fingerprint, job) = JobName::try_from(job)?;
        let run = runs.iter().find(|run| run.1 == fingerprint && run.0.admits(&job));
        let bytes = answer.bytes.get(place).copied().unwrap_or(0);
        run.map(|run| Task { run: run.0, name: (fingerprint, job), bytes })
            .ok_or_else(|| WorkerError::Invalid(format!("{job} is not a job of any run that came with it")))
    };
    answer.jobs.iter().enumerate().map(with_run).collect()
}

/// The oldest finished results that fit in one report, if there are any.
fn batch(jobs: &Jobs) -> Option<Vec<v1::JobResult>> {
    let (mut results, mut classes) = (Vec::new(), 0);
    for finished in jobs.finished.iter().take(limits::BATCH) {
        let tally = tally_to_wire(&finished.tally);
        classes += tally.len();
        if classes > limits::CLASSES && !results.is_empty() {
            break;
        }
        results.push(v1::JobResult {
            job: Some(finished.name.into()),
            tally,
            cpu_micros: finished.cpu_time.as_micros() as u64,
        });
    }
    (!results.is_empty()).then_some(results)
}
