//! A worker's three conversations with its coordinator: claims, reports and heartbeats.

use crate::pool::{JobName, Jobs, Pool};
use crate::retry::until_answered;
use crate::{Ending, Worker, WorkerError};
use knightloop_proto::{Exchange, Malformed, PROTOCOL, VERSION, limits, tally_to_wire, v1};
use knightloop_shared::Run;
use std::collections::HashSet;
use std::time::Duration;
use tokio::time::timeout;

const CALL_DEADLINE: Duration = Duration::from_secs(10);
/// A report waits for the coordinator's disk.
const REPORT_DEADLINE: Duration = Duration::from_secs(60);
/// How long a result waits for others. A call and a sync for each small job would cost more than it.
const LINGER: Duration = Duration::from_millis(40);
/// For each of the last two calls of a worker that is stopping.
const FAREWELL_DEADLINE: Duration = Duration::from_secs(1);

pub(crate) struct Session<'a> {
    worker: &'a Worker,
    identity: v1::Worker,
    coordinator: &'a dyn Exchange,
    pool: Pool,
}

impl<'a> Session<'a> {
    pub fn start(worker: &'a Worker, coordinator: &'a dyn Exchange) -> Result<Self, WorkerError> {
        let identity = v1::Worker {
            process: rand::random(),
            name: worker.name.clone(),
            protocol: PROTOCOL,
            version: VERSION.into(),
            kernel: worker.kernel.to_string(),
            threads: worker.threads.get().try_into().unwrap_or(u32::MAX),
        };
        identity.check().map_err(|error| WorkerError::Refused(error.to_string()))?;
        Ok(Self { worker, identity, coordinator, pool: Pool::start(worker.threads.get(), worker.kernel)? })
    }

    fn me(&self) -> Option<v1::Worker> {
        Some(self.identity.clone())
    }

    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<Ending, WorkerError> {
        let ending = tokio::select! {
            ended = self.claim() => ended,
            ended = self.report() => ended,
            ended = self.heartbeat() => ended,
            why = self.pool.until(|jobs| Some(jobs.failure.as_ref()?.1.clone())) => Err(WorkerError::Job(why)),
            () = stop => Ok(Ending::Stopped),
        };
        if let (Ok(Ending::Stopped) | Err(WorkerError::Job(_)), Some(results)) = (&ending, self.pool.read(batch)) {
            let _ =
                timeout(FAREWELL_DEADLINE, self.coordinator.report(v1::ReportRequest { worker: self.me(), results }))
                    .await;
        }
        if !matches!(ending, Err(WorkerError::GaveUp(..) | WorkerError::Refused(_))) {
            // If this is lost, the leases run out instead.
            let failed = self.pool.read(|jobs| jobs.failure.iter().map(|failure| failure.0.into()).collect());
            let _ =
                timeout(FAREWELL_DEADLINE, self.coordinator.release(v1::ReleaseRequest { worker: self.me(), failed }))
                    .await;
        }
        ending
    }

    async fn claim(&self) -> Result<Ending, WorkerError> {
        let appetite = |jobs: &Jobs| jobs.appetite(self.worker.threads.get());
        loop {
            self.pool.until(appetite).await;
            let request =
                || v1::ClaimRequest { worker: self.me(), idle_threads: self.pool.read(appetite).unwrap_or(0) as u32 };
            let answer = until_answered(CALL_DEADLINE, || self.coordinator.claim(request()), |_, _| Ok(())).await?;
            if answer.complete {
                return Ok(Ending::Complete);
            }
            let assigned = checked(answer)?;
            if assigned.is_empty() {
                // A coordinator that does not wait must not be called in a tight loop.
                tokio::time::sleep(Duration::from_millis(10)).await;
            }
            self.pool.change(|jobs| assigned.into_iter().for_each(|(run, name)| jobs.add(run, name)));
        }
    }

    async fn report(&self) -> Result<Ending, WorkerError> {
        loop {
            self.pool.until(|jobs| jobs.finished.front().map(drop)).await;
            let _ = timeout(LINGER, self.pool.until(|jobs| jobs.has_batch().then_some(()))).await;
            let request = v1::ReportRequest { worker: self.me(), results: self.pool.until(batch).await };
            let answer =
                until_answered(REPORT_DEADLINE, || self.coordinator.report(request.clone()), |_, _| Ok(())).await?;
            if !answer.foreign.is_empty() {
                tracing::warn!(
                    "the coordinator now serves another run; {} results of the earlier one are dropped",
                    answer.foreign.len()
                );
            }
            self.pool.change(|jobs| jobs.acknowledge(request.results.len()));
            if answer.complete {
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
                held: self.pool.read(|jobs| jobs.held.iter().map(|&name| name.into()).collect()),
            };
            let failed = |silence, cause| {
                failures += 1;
                match self.worker.give_up {
                    _ if failures == 1 => tracing::info!("waiting for the coordinator: {cause}"),
                    // One failure proves nothing: this process may have been suspended during it.
                    Some(limit) if silence >= limit => return Err(WorkerError::GaveUp(limit, cause)),
                    _ => {}
                }
                Ok(())
            };
            let answer = until_answered(deadline, || self.coordinator.heartbeat(request()), failed).await?;
            if answer.complete {
                return Ok(Ending::Complete);
            }
            if failures > 0 {
                tracing::info!("reached the coordinator");
            }
            let cancelled = answer.cancelled.iter().map(JobName::try_from).collect::<Result<HashSet<_>, _>>()?;
            self.pool.change(|jobs| jobs.cancel(&cancelled));
            tokio::time::sleep(Duration::from_millis(answer.next_millis.clamp(10, 10_000).into())).await;
        }
    }
}

/// The jobs of an answer, if each is well formed for a run whose fingerprint holds.
fn checked(answer: v1::ClaimResponse) -> Result<Vec<(Run, JobName)>, WorkerError> {
    Malformed::check_count("jobs", answer.jobs.len().max(answer.runs.len()), limits::BATCH)?;
    let runs = answer
        .runs
        .into_iter()
        .map(|run| Run::try_from(run).map(|run| (run, run.fingerprint())))
        .collect::<Result<Vec<_>, _>>()?;
    let with_run = |job: &v1::Job| {
        let (fingerprint, job) = JobName::try_from(job)?;
        let run = runs.iter().find(|run| run.1 == fingerprint && run.0.admits(&job));
        run.map(|run| (run.0, (fingerprint, job)))
            .ok_or_else(|| WorkerError::Invalid(format!("{job} is not a job of any run that came with it")))
    };
    answer.jobs.iter().map(with_run).collect()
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
