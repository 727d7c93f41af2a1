//! A coordinator for one worker in its own process. It needs no lock, thread or runtime.
//!
//! The calls go through the same handlers as those of a worker across the network.

use crate::checkpoint::{Checkpoint, Disk};
use crate::durable;
use crate::error::StorageError;
use crate::news::{News, Reader};
use crate::outcome::Outcome;
use crate::schedule::{Policy, Refusal, Report, Schedule};
use crate::verdict::Doubt;
use knightloop_proto::{Malformed, limits, tally_to_wire, v1};
use knightloop_shared::{Fingerprint, Job, Question, Run, Tally};
use std::collections::HashSet;
use std::time::{Duration, Instant, SystemTime};

/// A job that is leased to the worker.
#[derive(Debug, Clone, Copy)]
pub struct Leased {
    /// Its run.
    pub run: Run,
    /// The run's fingerprint, and the job.
    pub name: (Fingerprint, Job),
    /// The memory that it takes.
    pub bytes: u64,
}

/// Why the worker cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum LocalError {
    /// Results can no longer be stored.
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// The schedule turns the worker or its results away.
    #[error("{0}")]
    Refused(String),
}

impl From<Refusal> for LocalError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

impl From<Malformed> for LocalError {
    fn from(error: Malformed) -> Self {
        Self::Refused(error.to_string())
    }
}

/// Hands one worker the jobs of some questions, and keeps their results.
pub struct Local {
    schedule: Schedule,
    disk: Disk,
    worker: Option<v1::Worker>,
    held: HashSet<(Fingerprint, Job)>,
    reader: Reader,
    /// The schedule's stamp when the reader last looked.
    read_at: Option<u64>,
    began: Instant,
}

impl Local {
    /// Starts from what `checkpoint` holds.
    pub fn new(
        questions: &[Question],
        policy: Policy,
        checkpoint: Checkpoint,
        worker: v1::Worker,
    ) -> Result<Self, StorageError> {
        let (mut schedule, disk) = durable::begin(checkpoint, durable::agenda_of(questions), policy)?;
        let reader = Reader::new(&mut schedule);
        let began = Instant::now();
        Ok(Self { schedule, disk, worker: Some(worker), held: HashSet::new(), reader, read_at: None, began })
    }

    fn now(&mut self) -> Duration {
        self.schedule.story.date = SystemTime::now();
        self.began.elapsed()
    }

    /// Leases a job for each idle thread, or more while they are small.
    pub fn claim(&mut self, idle_threads: usize) -> Result<Vec<Leased>, LocalError> {
        let request = v1::ClaimRequest { worker: self.worker.clone(), idle_threads: idle_threads as u32 };
        let now = self.now();
        let answer = self.schedule.claim(&request, now)?;
        let evidence = &self.schedule.evidence;
        let mut leased = Vec::new();
        for (job, bytes) in answer.jobs.iter().zip(answer.bytes) {
            let name = job.try_into()?;
            let id = evidence.find(name).filter(|_| self.held.insert(name));
            leased.extend(id.map(|id| Leased { run: evidence.dossiers[id.run].run, name, bytes }));
        }
        Ok(leased)
    }

    /// How many jobs are leased, and not yet reported.
    pub fn held(&self) -> usize {
        self.held.len()
    }

    /// Stores results, each with its CPU time, and counts them once they are on disk.
    pub fn report(&mut self, results: &[(Leased, Tally, Duration)]) -> Result<(), LocalError> {
        let to_wire = |(job, tally, cpu_time): &(Leased, Tally, Duration)| v1::JobResult {
            job: Some(job.name.into()),
            tally: tally_to_wire(tally),
            cpu_micros: cpu_time.as_micros() as u64,
        };
        let now = self.now();
        let mut pending = Vec::new();
        for batch in results.chunks(limits::BATCH) {
            let request =
                v1::ReportRequest { worker: self.worker.clone(), results: batch.iter().map(to_wire).collect() };
            pending.extend(self.schedule.report(Report::try_from(request)?, now)?.1);
        }
        results.iter().for_each(|(job, ..)| _ = self.held.remove(&job.name));
        Ok(durable::count(&mut self.schedule, &mut self.disk, pending)?)
    }

    /// Renews the leases and lets time pass, in that order, so that none is lost to a pause of the process.
    ///
    /// With one worker, a job seldom stops being needed while it runs. Such a job is just finished.
    pub fn tick(&mut self) -> Result<(), LocalError> {
        let held = self.held.iter().map(|&name| name.into()).collect();
        let now = self.now();
        self.schedule.heartbeat(&v1::HeartbeatRequest { worker: self.worker.clone(), held }, now)?;
        self.schedule.tick(now);
        Ok(())
    }

    /// How the next problem has ended, if it has. Problems come in the order of the questions.
    pub fn news(&mut self) -> Option<News> {
        let stamp = self.schedule.stamp();
        if self.read_at.replace(stamp) != Some(stamp) {
            self.reader.read(&mut self.schedule);
        }
        self.reader.unread.pop_front()
    }

    /// Whether every job is done.
    pub fn is_finished(&self) -> bool {
        self.schedule.is_finished()
    }

    /// The progress now, and the verdicts.
    pub fn status(&mut self) -> v1::Status {
        let now = self.now();
        self.schedule.status(now)
    }

    /// A run's result with its jobs, if that is established now.
    pub fn outcome_of(&self, run: &Run) -> Result<Outcome, Doubt> {
        self.schedule.evidence.outcome(run, &self.schedule.question_of(run).runs)
    }
}
