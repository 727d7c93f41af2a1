//! The running coordinator: the schedule under a lock, a clock, and a thread that commits results.

use crate::ledger::line::Line;
use crate::schedule::{JobId, Outcome, Pending, Policy, ProcessId, Refusal, Schedule};
use crate::{Checkpoint, StorageError};
use knightloop_proto::{Exchange, Malformed, limits, tally_from_wire, v1};
use knightloop_shared::{CombineError, Fingerprint, Job, Run};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};
use std::time::{Duration, Instant};
use tokio::sync::{mpsc, oneshot, watch};
use tonic::Status;

const TICK: Duration = Duration::from_millis(100);
/// How long a claim waits for a job to turn up.
const CLAIM_WAIT: Duration = Duration::from_millis(500);
const LONGEST_HEARTBEAT: Duration = Duration::from_secs(1);

/// Why a run has no result.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum CoordinatorError {
    /// Results can no longer be stored.
    #[error(transparent)]
    Storage(Arc<StorageError>),
    /// Its tallies fail the method's own checks.
    #[error("{0}: {1}")]
    Inconsistent(Run, CombineError),
}

/// Results to store, and who waits for that.
struct Commit {
    lines: Vec<Line>,
    results: Vec<Pending>,
    stored: oneshot::Sender<()>,
}

struct Shared {
    schedule: Mutex<Schedule>,
    began: Instant,
    heartbeat: Duration,
    resumed: bool,
    commits: mpsc::Sender<Commit>,
    /// The schedule's count of changes.
    changes: watch::Sender<u64>,
    failure: OnceLock<Arc<StorageError>>,
}

/// Hands out the jobs of some runs and keeps their results. Clones share one coordinator.
#[derive(Clone)]
pub struct Coordinator(Arc<Shared>);

impl Coordinator {
    /// Starts from what `checkpoint` holds. Call it within a tokio runtime.
    pub fn start(runs: &[Run], policy: Policy, mut checkpoint: Checkpoint) -> Result<Self, StorageError> {
        checkpoint.begin(runs, policy.replicas)?;
        let schedule = Schedule::new(runs, policy, &std::mem::take(&mut checkpoint.found));
        let (commits, queued) = mpsc::channel(1024);
        let coordinator = Self(Arc::new(Shared {
            resumed: schedule.has_results(),
            schedule: Mutex::new(schedule),
            began: Instant::now(),
            heartbeat: LONGEST_HEARTBEAT.min(policy.lease / 4),
            commits,
            changes: watch::Sender::new(0),
            failure: OnceLock::new(),
        }));
        coordinator.with(|schedule, now| schedule.tick(now));
        let (for_disk, for_clock) = (Arc::downgrade(&coordinator.0), Arc::downgrade(&coordinator.0));
        std::thread::spawn(move || commit_in_groups(&for_disk, checkpoint, queued));
        tokio::spawn(async move {
            while let Some(()) = for_clock.upgrade().map(|shared| Self(shared).with(|schedule, now| schedule.tick(now)))
            {
                tokio::time::sleep(TICK).await;
            }
        });
        Ok(coordinator)
    }

    pub(crate) fn with<T>(&self, action: impl FnOnce(&mut Schedule, Duration) -> T) -> T {
        let mut schedule = self.0.schedule.lock().unwrap_or_else(PoisonError::into_inner);
        let result = action(&mut schedule, self.0.began.elapsed());
        self.0.changes.send_if_modified(|seen| std::mem::replace(seen, schedule.changes) != schedule.changes);
        result
    }

    /// The progress now.
    pub fn status(&self) -> v1::Status {
        self.with(|schedule, now| schedule.status(now))
    }

    /// Waits until the jobs of the run at this place are done. A shard has no outcome.
    ///
    /// # Panics
    /// If the coordinator was started with fewer runs.
    pub async fn outcome(&self, run: usize) -> Result<Option<Outcome>, CoordinatorError> {
        let mut changes = self.0.changes.subscribe();
        loop {
            if let Some(failure) = self.0.failure.get() {
                return Err(CoordinatorError::Storage(failure.clone()));
            }
            let finished = self.with(|schedule, _| {
                schedule.is_done(run).then(|| (schedule.catalogue.runs[run].0, schedule.outcome(run)))
            });
            if let Some((run, outcome)) = finished {
                return outcome.transpose().map_err(|error| CoordinatorError::Inconsistent(run, error));
            }
            // The sender lives as long as `self`.
            let _ = changes.changed().await;
        }
    }

    /// Waits, for a few seconds at most, until the workers have learnt that all is complete.
    pub async fn dismiss_workers(&self) {
        // Workers that started first, or outlived a restart, are between two attempts to connect.
        let reconnecting = Duration::from_millis(if self.0.resumed { 2500 } else { 500 });
        tokio::time::sleep(reconnecting.saturating_sub(self.0.began.elapsed())).await;
        let (absent, deadline) = (2 * self.0.heartbeat + CLAIM_WAIT, Instant::now() + 3 * LONGEST_HEARTBEAT);
        while Instant::now() < deadline
            && self.with(|schedule, now| schedule.has_heard_since(now.saturating_sub(absent)))
        {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    }

    /// Runs `action` for a worker that is allowed to call.
    fn serve<T>(
        &self,
        worker: Option<&v1::Worker>,
        action: impl FnOnce(&mut Schedule, ProcessId, Duration) -> T,
    ) -> tonic::Result<T> {
        let worker = worker.ok_or_else(|| Status::invalid_argument("the request names no worker"))?;
        // A later protocol may have other limits, and should hear that it is later.
        if worker.protocol == knightloop_proto::PROTOCOL || worker.version.len() > limits::NAME {
            worker.check()?;
        }
        self.with(|schedule, now| match schedule.admit(worker, now) {
            Ok(process) => Ok(action(schedule, process, now)),
            Err(refusal @ Refusal::Full) => Err(Status::resource_exhausted(refusal.to_string())),
            Err(refusal) => Err(Status::failed_precondition(refusal.to_string())),
        })
    }
}

fn commit_in_groups(shared: &Weak<Shared>, mut checkpoint: Checkpoint, mut queued: mpsc::Receiver<Commit>) {
    let mut group = Vec::new();
    while queued.blocking_recv_many(&mut group, 1024) > 0 {
        let lines: Vec<Line> = group.iter_mut().flat_map(|commit| std::mem::take(&mut commit.lines)).collect();
        let written = checkpoint.append(&lines);
        let Some(coordinator) = shared.upgrade().map(Coordinator) else { return };
        if let Err(error) = written {
            coordinator.0.failure.get_or_init(|| error.into());
            return coordinator.with(|schedule, _| schedule.changes += 1);
        }
        coordinator.with(|schedule, _| {
            for commit in group.drain(..) {
                commit.results.into_iter().for_each(|result| schedule.count(result));
                // The result counts even if its worker has stopped waiting.
                let _ = commit.stored.send(());
            }
        });
    }
}

fn job_names(jobs: &[v1::Job], limit: usize) -> Result<Vec<(Fingerprint, Job)>, Malformed> {
    Malformed::check_count("jobs", jobs.len(), limit)?;
    jobs.iter().map(TryFrom::try_from).collect()
}

#[tonic::async_trait]
impl Exchange for Coordinator {
    async fn claim(&self, request: v1::ClaimRequest) -> tonic::Result<v1::ClaimResponse> {
        let (mut changes, deadline) = (self.0.changes.subscribe(), tokio::time::Instant::now() + CLAIM_WAIT);
        let mut waited = false;
        loop {
            let response = self.serve(request.worker.as_ref(), |schedule, process, now| {
                let ids = schedule.claim(process, request.idle_threads as usize, now);
                let runs: BTreeSet<&Run> = ids.iter().map(|&id| schedule.catalogue.run_of(id)).collect();
                v1::ClaimResponse {
                    complete: schedule.is_complete(),
                    runs: runs.into_iter().map(Into::into).collect(),
                    jobs: ids.iter().map(|&id| schedule.catalogue.name(id).into()).collect(),
                    ..Default::default()
                }
            })?;
            if response.complete || !response.jobs.is_empty() || waited {
                return Ok(response);
            }
            waited = tokio::time::timeout_at(deadline, changes.changed()).await.is_err();
        }
    }

    async fn report(&self, request: v1::ReportRequest) -> tonic::Result<v1::ReportResponse> {
        Malformed::check_count("results", request.results.len(), limits::BATCH)?;
        let mut received = Vec::new();
        for result in &request.results {
            let job = result.job.as_ref().ok_or_else(|| Status::invalid_argument("a result names no job"))?;
            received.push((<(Fingerprint, Job)>::try_from(job)?, tally_from_wire(&result.tally)?, result.cpu_micros));
        }
        let (mut foreign, mut lines, mut results) = (Vec::new(), Vec::new(), Vec::new());
        self.serve(request.worker.as_ref(), |schedule, process, _| {
            for (name, tally, cpu_micros) in received {
                match schedule.catalogue.find(name) {
                    None => foreign.push(name.into()),
                    Some(id) if !schedule.catalogue.run_of(id).accepts_for(&name.1, &tally) => {
                        return Err(Status::invalid_argument(format!(
                            "the tally of {} has classes that its run does not",
                            name.1
                        )));
                    }
                    Some(id) => {
                        let (record, pending) = schedule.receive(process, id, tally, cpu_micros).unzip();
                        lines.extend(record.map(Line::Result));
                        results.extend(pending);
                    }
                }
            }
            Ok(())
        })??;
        if !results.is_empty() {
            let (stored, acknowledged) = oneshot::channel();
            if self.0.commits.send(Commit { lines, results, stored }).await.is_err() || acknowledged.await.is_err() {
                return Err(Status::unavailable("the coordinator cannot store results"));
            }
        }
        Ok(v1::ReportResponse { complete: self.with(|schedule, _| schedule.is_complete()), foreign })
    }

    async fn heartbeat(&self, request: v1::HeartbeatRequest) -> tonic::Result<v1::HeartbeatResponse> {
        let mut held = job_names(&request.held, limits::HELD)?;
        self.serve(request.worker.as_ref(), |schedule, process, now| {
            held.retain(|&name| !schedule.catalogue.find(name).is_some_and(|id| schedule.renew(process, id, now)));
            let cancelled = held.into_iter().map(Into::into).collect();
            v1::HeartbeatResponse {
                complete: schedule.is_complete(),
                cancelled,
                next_millis: self.0.heartbeat.as_millis() as u32,
            }
        })
    }

    async fn release(&self, request: v1::ReleaseRequest) -> tonic::Result<v1::ReleaseResponse> {
        let failed = job_names(&request.failed, limits::BATCH)?;
        self.serve(request.worker.as_ref(), |schedule, process, _| {
            let failed: Vec<JobId> = failed.into_iter().filter_map(|name| schedule.catalogue.find(name)).collect();
            schedule.release(process, &failed);
            v1::ReleaseResponse {}
        })
    }
}
