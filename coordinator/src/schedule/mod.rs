//! Who does which job, and when a job counts as done.
//!
//! A state machine without I/O. Time is an argument, counted on a monotonic clock from any origin.

mod catalogue;
mod fleet;
mod leases;
mod progress;
mod queue;
#[cfg(test)]
mod simulation;
#[cfg(test)]
pub(crate) mod tests;
mod votes;

pub(crate) use catalogue::JobId;
pub(crate) use fleet::{MOST_WORKERS, ProcessId, Refusal};
pub use progress::Outcome;

use crate::ledger::line::Line;
use crate::ledger::{Ledger, Record};
use catalogue::Catalogue;
use fleet::Fleet;
use knightloop_proto::v1;
use knightloop_shared::{Run, Slice, Tally, printable};
use leases::Lease;
use progress::{Pace, RunProgress};
use queue::{Place, Queue};
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;
use std::time::Duration;
use votes::{Build, Verdict, Vote};

/// After losing this many workers, a job is reported and goes behind the others.
const TROUBLED: u32 = 3;

/// How a coordinator hands out work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Policy {
    /// How long a job stays with a worker that has stopped mentioning it.
    pub lease: Duration,
    /// How many different names must give each job the same tally.
    pub replicas: u32,
    /// The share of the jobs to do, if not all. A shard has no result, even if it is the only one.
    pub shard: Option<Slice>,
}

impl Default for Policy {
    fn default() -> Self {
        Self { lease: Duration::from_secs(30), replicas: 1, shard: None }
    }
}

struct JobState {
    votes: Vec<Vote>,
    verdict: Verdict,
    leases: Vec<Lease>,
    lost_workers: u32,
}

impl JobState {
    fn place(&self, id: JobId) -> Place {
        (if self.lost_workers < TROUBLED { 0 } else { self.lost_workers }, id)
    }

    fn tally(&self) -> Option<&Tally> {
        match self.verdict {
            Verdict::Confirmed(place) => Some(&self.votes[place as usize].tally),
            Verdict::Needs(_) => None,
        }
    }
}

/// A result on its way to the disk. It counts once it is given to [`Schedule::count`].
pub(crate) struct Pending {
    job: JobId,
    process: ProcessId,
    vote: Vote,
}

pub(crate) struct Schedule {
    pub catalogue: Catalogue,
    policy: Policy,
    jobs: Vec<JobState>,
    runs: Vec<RunProgress>,
    queue: Queue,
    leased: BTreeSet<JobId>,
    fleet: Fleet,
    pace: Pace,
    /// Grows whenever a waiting worker or reader should look again.
    pub changes: u64,
}

impl Schedule {
    /// A schedule that starts from what `stored` holds of these runs.
    pub fn new(runs: &[Run], mut policy: Policy, stored: &Ledger) -> Self {
        policy.replicas = policy.replicas.max(1);
        let catalogue = Catalogue::new(runs, policy.shard.unwrap_or(Slice::WHOLE));
        let fresh = |_| JobState {
            votes: Vec::new(),
            verdict: Verdict::Needs(policy.replicas),
            leases: Vec::new(),
            lost_workers: 0,
        };
        let mut schedule = Self {
            jobs: catalogue.all().map(fresh).collect(),
            runs: (0..runs.len()).map(|run| RunProgress::new(&catalogue, run)).collect(),
            catalogue,
            policy,
            queue: Queue::default(),
            leased: BTreeSet::new(),
            fleet: Fleet::default(),
            pace: Pace::default(),
            changes: 0,
        };
        let mut builds = HashSet::new();
        for record in stored.records() {
            let fitting = schedule
                .catalogue
                .find((record.run, record.job))
                .filter(|&id| schedule.catalogue.run_of(id).accepts_for(&record.job, &record.tally));
            if let Some(id) = fitting {
                let build = Arc::new(Build { kernel: record.kernel.clone(), version: record.version.clone() });
                let build = builds.get(&build).cloned().unwrap_or(build);
                builds.insert(build.clone());
                let name = schedule.fleet.intern(&record.worker);
                schedule.add_vote(id, Vote { name, tally: record.tally.clone(), build, cpu_micros: record.cpu_micros });
            } else if schedule.catalogue.runs.iter().any(|run| run.1 == record.run) {
                tracing::warn!("a stored result for {} is ignored, because the plan has no such job", record.job);
            }
        }
        schedule.judge(schedule.catalogue.all().collect());
        schedule
    }

    pub fn admit(&mut self, worker: &v1::Worker, now: Duration) -> Result<ProcessId, Refusal> {
        self.fleet.admit(worker, now)
    }

    /// The record to store for a result, unless it adds nothing.
    pub fn receive(
        &mut self,
        process: ProcessId,
        job: JobId,
        tally: Tally,
        cpu_micros: u64,
    ) -> Option<(Record, Pending)> {
        let vote =
            Vote { name: process.1, tally, build: self.fleet.processes.get(&process)?.build.clone(), cpu_micros };
        if !self.is_news(job, &vote) {
            self.end_lease(job, process, false);
            return None;
        }
        Some((self.record(job, &vote), Pending { job, process, vote }))
    }

    /// Counts a result that is on disk.
    pub fn count(&mut self, Pending { job, process, vote }: Pending) {
        if let Some(process) = self.fleet.processes.get_mut(&process) {
            process.done += 1;
        }
        self.pace.note_result(self.catalogue[job].weight, vote.cpu_micros);
        self.add_vote(job, vote);
        self.judge(vec![job]);
        self.end_lease(job, process, false);
    }

    /// Two tallies from one name already prove it wrong, so a third is not kept.
    fn is_news(&self, job: JobId, vote: &Vote) -> bool {
        let mut own = self.jobs[job.index()].votes.iter().filter(|earlier| earlier.name == vote.name);
        own.clone().count() < 2 && own.all(|earlier| earlier.tally != vote.tally)
    }

    fn add_vote(&mut self, job: JobId, vote: Vote) {
        if !self.is_news(job, &vote) {
            return;
        }
        let votes = &mut self.jobs[job.index()].votes;
        votes.reserve_exact(1);
        votes.push(vote);
        if votes::disagree(votes) && self.runs[self.catalogue[job].run].conflicts.insert(job) {
            tracing::warn!(
                "{}: job {} has conflicting results, which more replicas must settle",
                self.catalogue.run_of(job),
                self.catalogue[job].job
            );
        }
    }

    /// Brings these jobs' verdicts up to date. A name that loses a dispute loses all its votes, so
    /// then every job is judged again.
    fn judge(&mut self, mut jobs: Vec<JobId>) {
        loop {
            let mut wrong = BTreeSet::new();
            for id in jobs {
                let (state, entry) = (&mut self.jobs[id.index()], &self.catalogue[id]);
                let was_done = state.tally().is_some();
                state.verdict = votes::verdict(&state.votes, &self.fleet.distrusted, self.policy.replicas);
                if let Some(right) = state.tally() {
                    wrong.extend(state.votes.iter().filter(|vote| vote.tally != *right).map(|vote| vote.name));
                }
                if entry.wanted && self.runs[entry.run].update(entry.weight, was_done, state.tally().is_some()) {
                    self.changes += 1;
                }
                self.requeue(id);
            }
            wrong.retain(|&name| self.fleet.distrusted.insert(name));
            if wrong.is_empty() {
                return;
            }
            for &name in &wrong {
                tracing::warn!(
                    "the worker {} gave a wrong result: it gets no more work, and its results are done again",
                    printable(self.fleet.name(name))
                );
            }
            let dismissed: Vec<ProcessId> =
                self.fleet.processes.keys().copied().filter(|process| wrong.contains(&process.1)).collect();
            dismissed.into_iter().for_each(|process| self.release(process, &[]));
            jobs = self.catalogue.all().collect();
        }
    }

    /// Puts a job in the queue exactly when it needs more names than are at work on it.
    fn requeue(&mut self, id: JobId) {
        let state = &self.jobs[id.index()];
        let is_new_name = |(i, lease): &(usize, &Lease)| {
            !state.leases[..*i].iter().any(|earlier| earlier.process.1 == lease.process.1)
                && !state.votes.iter().any(|vote| vote.name == lease.process.1)
        };
        let working = state.leases.iter().enumerate().filter(is_new_name).count() as u32;
        if self.catalogue[id].wanted && matches!(state.verdict, Verdict::Needs(more) if more > working) {
            self.changes += u64::from(self.queue.insert(state.place(id)));
        } else {
            self.queue.remove(state.place(id));
        }
    }

    fn record(&self, id: JobId, vote: &Vote) -> Record {
        let (run, job) = self.catalogue.name(id);
        Record {
            run,
            job,
            tally: vote.tally.clone(),
            worker: self.fleet.name(vote.name).into(),
            kernel: vote.build.kernel.clone(),
            version: vote.build.version.clone(),
            cpu_micros: vote.cpu_micros,
            overruled: self.fleet.distrusted.contains(&vote.name),
            unconfirmed: false,
        }
    }

    /// Every run and result.
    pub fn ledger(&self) -> Ledger {
        let mut ledger = Ledger::default();
        self.catalogue.runs.iter().for_each(|run| ledger.insert(Line::Run(run.0)));
        for id in self.catalogue.all() {
            let state = &self.jobs[id.index()];
            for vote in &state.votes {
                ledger.insert(Line::Result(Record { unconfirmed: state.tally().is_none(), ..self.record(id, vote) }));
            }
        }
        ledger
    }
}
