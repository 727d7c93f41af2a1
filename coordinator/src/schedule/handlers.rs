//! The answer to each of a worker's calls. The hub adds only the lock, the waiting and the disk.

use super::Schedule;
use super::fleet::{ProcessId, Refusal};
use super::story::Kind;
use crate::evidence::{JobId, Vote};
use crate::ledger::Record;
use knightloop_proto::{Malformed, PROTOCOL, limits, tally_from_wire, v1};
use knightloop_shared::{Fingerprint, Job, Tally, printable};
use std::collections::BTreeSet;
use std::time::Duration;

type Result<T, E = Refusal> = std::result::Result<T, E>;

const LONGEST_HEARTBEAT: Duration = Duration::from_secs(1);

/// A result on its way to the disk. It counts once it is given to [`Schedule::count`].
pub(crate) struct Pending {
    pub(super) job: JobId,
    pub(super) process: ProcessId,
    pub(super) vote: Vote,
    pub record: Record,
}

/// A report whose fields are read, which needs no lock.
pub(crate) struct Report {
    worker: Option<v1::Worker>,
    results: Vec<((Fingerprint, Job), Tally, u64)>,
}

impl TryFrom<v1::ReportRequest> for Report {
    type Error = Refusal;

    fn try_from(request: v1::ReportRequest) -> Result<Self> {
        Malformed::check_count("results", request.results.len(), limits::BATCH)?;
        let read = |result: &v1::JobResult| -> Result<_> {
            let job = result.job.as_ref().ok_or_else(|| Refusal::Invalid("a result names no job".into()))?;
            Ok((job.try_into()?, tally_from_wire(&result.tally)?, result.cpu_micros))
        };
        Ok(Self { results: request.results.iter().map(read).collect::<Result<_>>()?, worker: request.worker })
    }
}

fn job_names(jobs: &[v1::Job], limit: usize) -> Result<Vec<(Fingerprint, Job)>, Malformed> {
    Malformed::check_count("jobs", jobs.len(), limit)?;
    jobs.iter().map(TryFrom::try_from).collect()
}

impl Schedule {
    pub fn heartbeat_interval(&self) -> Duration {
        LONGEST_HEARTBEAT.min(self.policy.lease / 4)
    }

    fn admit(&mut self, worker: Option<&v1::Worker>, now: Duration) -> Result<ProcessId> {
        let worker = worker.ok_or_else(|| Refusal::Invalid("the request names no worker".into()))?;
        // A later protocol may have other limits, and should hear that it is later.
        if worker.protocol == PROTOCOL || worker.version.len() > limits::NAME {
            worker.check()?;
        }
        let (process, is_new) = self.fleet.admit(worker, &mut self.evidence.names, now)?;
        if is_new {
            let v1::Worker { name, threads, kernel, version, .. } = worker;
            let text =
                format!("the worker {name} has joined, with {threads} thread(s), {kernel} and version {version}");
            self.story.tell(Kind::Worker, printable(&text));
        }
        Ok(process)
    }

    /// A job of a run that is served.
    fn find(&self, name: (Fingerprint, Job)) -> Option<JobId> {
        self.evidence.find(name).filter(|id| self.work.contains_key(&id.run))
    }

    pub fn claim(&mut self, request: &v1::ClaimRequest, now: Duration) -> Result<v1::ClaimResponse> {
        let process = self.admit(request.worker.as_ref(), now)?;
        let ids = self.lease(process, request.idle_threads as usize, now);
        let runs: BTreeSet<usize> = ids.iter().map(|id| id.run).collect();
        Ok(v1::ClaimResponse {
            complete: self.is_finished(),
            runs: runs.into_iter().map(|place| (&self.run(place)).into()).collect(),
            jobs: ids.iter().map(|&id| self.evidence.name(id).into()).collect(),
            bytes: ids.iter().map(|&id| self.task(id).bytes).collect(),
        })
    }

    /// The jobs that are foreign, and the results to store before the report is answered.
    pub fn report(&mut self, report: Report, now: Duration) -> Result<(Vec<v1::Job>, Vec<Pending>)> {
        let process = self.admit(report.worker.as_ref(), now)?;
        let (mut foreign, mut pending) = (Vec::new(), Vec::new());
        for (name, tally, cpu_micros) in report.results {
            let Some(job) = self.find(name) else {
                foreign.push(name.into());
                continue;
            };
            if !self.run(job.run).accepts_for(&name.1, &tally) {
                return Err(Refusal::Invalid(format!("the tally of {} has classes that its run does not", name.1)));
            }
            let (build, date) = (self.fleet.processes[&process].build.clone(), Some(self.story.date));
            let vote = Vote { name: process.name, tally, build, cpu_micros, date, needs: None };
            if self.evidence.ballot(job).is_news(&vote) {
                pending.push(Pending { job, process, record: self.evidence.new_record(job, &vote), vote });
            } else {
                self.end_lease(job, process, false);
            }
        }
        Ok((foreign, pending))
    }

    pub fn heartbeat(&mut self, request: &v1::HeartbeatRequest, now: Duration) -> Result<v1::HeartbeatResponse> {
        let mut held = job_names(&request.held, limits::HELD)?;
        let process = self.admit(request.worker.as_ref(), now)?;
        held.retain(|&name| !self.find(name).is_some_and(|id| self.renew(process, id, now)));
        Ok(v1::HeartbeatResponse {
            complete: self.is_finished(),
            cancelled: held.into_iter().map(Into::into).collect(),
            next_millis: self.heartbeat_interval().as_millis() as u32,
        })
    }

    pub fn release(&mut self, request: &v1::ReleaseRequest, now: Duration) -> Result<v1::ReleaseResponse> {
        let failed = job_names(&request.failed, limits::BATCH)?;
        let process = self.admit(request.worker.as_ref(), now)?;
        let failed: Vec<JobId> = failed.into_iter().filter_map(|name| self.find(name)).collect();
        let (name, done) = (printable(self.evidence.names.text(process.name)), self.fleet.processes[&process].done);
        let failure = failed
            .first()
            .map(|&id| format!("; it failed at job {} of {}", self.evidence.planned(id).job, self.run(id.run)));
        let text = format!("the worker {name} has left, after {done} result(s){}", failure.unwrap_or_default());
        self.story.tell(Kind::Worker, text);
        self.dismiss(process, &failed);
        Ok(v1::ReleaseResponse {})
    }
}
