//! Granting, renewing and ending leases.

use super::fleet::ProcessId;
use super::pace::Load;
use super::story::Kind;
use super::work::TROUBLED;
use super::{Lease, Schedule};
use crate::evidence::JobId;
use knightloop_proto::limits;
use knightloop_shared::printable;
use std::time::Duration;

/// However short the leases are, a worker is not lost before this.
const LEAST_SILENCE: Duration = Duration::from_secs(1);

impl Schedule {
    pub(super) fn is_needed_from(&self, job: JobId, process: ProcessId) -> bool {
        let ballot = self.evidence.ballot(job);
        ballot.lacks > 0
            && !ballot.has_vote_of(process.name)
            && self.work.get(&job.run).is_some_and(|work| work.hold.is_none())
    }

    pub(super) fn grant(&mut self, job: JobId, process: ProcessId, now: Duration) {
        self.leases.entry(job).or_default().push(Lease { process, granted: now, expires: now + self.policy.lease });
        self.fleet.processes.entry(process).and_modify(|process| _ = process.leases.insert(job));
        self.pace.begin(now);
        self.refresh(job);
        if self.work.get_mut(&job.run).is_some_and(|work| !std::mem::replace(&mut work.has_begun, true)) {
            let dossier = &self.evidence.dossiers[job.run];
            self.story.tell(Kind::Run, format!("{} has started, as run {}", dossier.run, dossier.fingerprint));
        }
    }

    /// Renews a lease, and tells whether the job is still needed. A job that the worker holds
    /// without a lease, as after a restart, gets one.
    pub(super) fn renew(&mut self, process: ProcessId, job: JobId, now: Duration) -> bool {
        let needed = self.is_needed_from(job, process);
        let has_room = self.fleet.processes.get(&process).is_some_and(|process| process.leases.len() < limits::HELD);
        match self.leases.get_mut(&job).into_iter().flatten().find(|lease| lease.process == process) {
            Some(_) if !needed => self.end_lease(job, process, false),
            Some(lease) => lease.expires = now + self.policy.lease,
            None if needed && has_room => self.grant(job, process, now),
            None => {}
        }
        needed
    }

    /// Takes back all of a process's jobs, and forgets it. Each of `failed` has lost a worker.
    pub(super) fn dismiss(&mut self, id: ProcessId, failed: &[JobId]) {
        let Some(process) = self.fleet.processes.remove(&id) else { return };
        process.leases.into_iter().for_each(|job| self.end_lease(job, id, failed.contains(&job)));
        self.work.values_mut().for_each(|work| work.queue.forget(id));
    }

    /// Ends the leases that have run out, and forgets the workers that have been silent as long.
    pub fn tick(&mut self, now: Duration) {
        let expired = self.leases_where(|_, lease| lease.expires <= now);
        expired.into_iter().for_each(|(job, process)| self.end_lease(job, process, true));
        let longest = self.policy.lease.max(LEAST_SILENCE);
        let silent = self.fleet.processes.iter().filter(|(_, process)| process.heard + longest <= now);
        for id in silent.map(|(&id, _)| id).collect::<Vec<_>>() {
            let (name, seconds) = (printable(self.evidence.names.text(id.name)), longest.as_secs_f64());
            self.story.tell(
                Kind::Worker,
                format!("the worker {name} is lost: silent for {seconds} s; its jobs go to others"),
            );
            self.dismiss(id, &[]);
        }
        let running = self.running(now);
        let done_weight = self.work.values().map(|work| work.done_weight(self.evidence.replicas())).sum::<f64>() as u64;
        let running_seconds = running.iter().map(|job| job.1).sum();
        self.pace.sample(now, Load { busy_threads: running.len() as f64, running_seconds, done_weight });
        self.tell_of_verdicts();
    }

    /// The jobs that are presumably running, with their seconds so far: the oldest that each process holds.
    pub(super) fn running(&self, now: Duration) -> Vec<(JobId, f64)> {
        let mut running = Vec::new();
        for (&id, process) in &self.fleet.processes {
            let age = |&job: &JobId| {
                let lease = self.leases_of(job).iter().find(|lease| lease.process == id)?;
                Some((job, now.saturating_sub(lease.granted).as_secs_f64()))
            };
            let mut held: Vec<(JobId, f64)> = process.leases.iter().filter_map(age).collect();
            held.sort_by(|one, other| other.1.total_cmp(&one.1));
            running.extend(held.into_iter().take(process.threads()));
        }
        running
    }

    fn leases_where(&self, holds: impl Fn(JobId, &Lease) -> bool) -> Vec<(JobId, ProcessId)> {
        let all = self.leases.iter().flat_map(|(&job, leases)| leases.iter().map(move |lease| (job, lease)));
        all.filter(|&(job, lease)| holds(job, lease)).map(|(job, lease)| (job, lease.process)).collect()
    }

    pub(super) fn end_leases_of(&mut self, run: usize) {
        self.leases_where(|job, _| job.run == run)
            .into_iter()
            .for_each(|(job, process)| self.end_lease(job, process, false));
    }

    pub(super) fn end_lease(&mut self, job: JobId, process: ProcessId, lost: bool) {
        let Some(leases) = self.leases.get_mut(&job) else { return };
        let Some(held) = leases.iter().position(|lease| lease.process == process) else { return };
        leases.remove(held);
        if leases.is_empty() {
            self.leases.remove(&job);
        }
        if let Some(process) = self.fleet.processes.get_mut(&process) {
            process.leases.remove(&job);
            self.openings += u64::from(std::mem::take(&mut process.is_cramped));
        }
        let (ballot, run) = (self.evidence.ballot(job), self.run(job.run));
        if let Some(work) = self.work.get_mut(&job.run).filter(|_| ballot.lacks > 0) {
            if lost && work.lose_worker(job.job) {
                let job = self.evidence.planned(job).job;
                let text = format!("{run}: job {job} has lost {TROUBLED} workers, and goes to the back of the queue");
                self.story.tell(Kind::Fault, text);
            }
            if !ballot.has_vote_of(process.name) {
                work.queue.reconsider(work.place(job.job));
            }
        }
        self.refresh(job);
    }

    /// Whether any worker that will leave has been heard from since `time`.
    pub fn has_heard_since(&self, time: Duration) -> bool {
        self.fleet.processes.values().any(|process| process.heard >= time && !process.worker.stay)
    }
}
