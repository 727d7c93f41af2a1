//! Handing jobs out and taking them back.

use super::fleet::NameId;
use super::{JobId, ProcessId, Schedule, TROUBLED};
use knightloop_proto::limits;
use knightloop_shared::printable;
use std::time::Duration;

/// Small jobs are batched up to about this much work for each thread, in the plan's microseconds.
const BATCH_MICROS: u64 = 20_000;
/// No job is a straggler before this.
const LEAST_PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Lease {
    pub process: ProcessId,
    granted: Duration,
    expires: Duration,
}

impl Schedule {
    /// Leases a job for each idle thread, or one, and more while they are small.
    pub fn claim(&mut self, id: ProcessId, idle_threads: usize, now: Duration) -> Vec<JobId> {
        let Some(process) = self.fleet.processes.get(&id) else { return Vec::new() };
        let room = limits::BATCH.min(limits::HELD.saturating_sub(process.leases.len()));
        let (wanted, budget) =
            (idle_threads.clamp(1, process.threads as usize), BATCH_MICROS * u64::from(process.threads));
        let is_troubled = |schedule: &Self, job: JobId| schedule.jobs[job.index()].lost_workers >= TROUBLED;
        let mut holds_troubled = process.leases.iter().any(|&job| is_troubled(self, job));
        let (mut claimed, mut weight) = (Vec::new(), 0);
        while claimed.len() < room
            && let Some(job) = self.next_for(id.1)
        {
            weight += self.catalogue[job].weight;
            // One troubled job at a time, so that one that kills workers takes no other with it.
            if (claimed.len() >= wanted && weight > budget) || (holds_troubled && is_troubled(self, job)) {
                break;
            }
            holds_troubled |= is_troubled(self, job);
            self.grant(job, id, now);
            claimed.push(job);
        }
        if claimed.is_empty() && idle_threads > 0 {
            let takes = |job: JobId| self.is_straggling(job, id, now) && !(holds_troubled && is_troubled(self, job));
            claimed = self.leased.iter().copied().filter(|&job| takes(job)).take(wanted.min(room)).collect();
            claimed.iter().for_each(|&job| self.grant(job, id, now));
        }
        claimed
    }

    /// The first queued job that `name` has neither done nor holds.
    pub(super) fn next_for(&mut self, name: NameId) -> Option<JobId> {
        self.queue.next(name, |job| {
            let state = &self.jobs[job.index()];
            !state.votes.iter().any(|vote| vote.name == name)
                && !state.leases.iter().any(|lease| lease.process.1 == name)
        })
    }

    /// Whether `process` should copy a job that is taking too long. A worker that sends heartbeats
    /// and never finishes is overtaken this way. Each copy makes the next wait longer.
    fn is_straggling(&self, job: JobId, process: ProcessId, now: Duration) -> bool {
        let state = &self.jobs[job.index()];
        let patience = LEAST_PATIENCE.max(self.pace.expected(self.catalogue[job].weight).saturating_mul(2));
        let overdue =
            |lease: &Lease| now.saturating_sub(lease.granted) >= patience.saturating_mul(state.leases.len() as u32);
        state.tally().is_none()
            && state.leases.iter().all(|lease| lease.process != process && overdue(lease))
            && !state.votes.iter().any(|vote| vote.name == process.1)
    }

    fn grant(&mut self, job: JobId, process: ProcessId, now: Duration) {
        self.jobs[job.index()].leases.push(Lease { process, granted: now, expires: now + self.policy.lease });
        if let Some(process) = self.fleet.processes.get_mut(&process) {
            process.leases.insert(job);
        }
        self.leased.insert(job);
        self.pace.begin(now);
        self.requeue(job);
    }

    /// Renews a lease, and tells whether the job is still needed. A job that the worker holds
    /// without a lease, as after a restart, gets one.
    pub fn renew(&mut self, process: ProcessId, job: JobId, now: Duration) -> bool {
        let state = &mut self.jobs[job.index()];
        let needed = state.tally().is_none() && !state.votes.iter().any(|vote| vote.name == process.1);
        let has_room = self.fleet.processes.get(&process).is_some_and(|process| process.leases.len() < limits::HELD);
        match state.leases.iter_mut().find(|lease| lease.process == process) {
            Some(_) if !needed => self.end_lease(job, process, false),
            Some(lease) => lease.expires = now + self.policy.lease,
            None if needed && has_room => self.grant(job, process, now),
            None => {}
        }
        needed
    }

    /// Takes back all of a process's jobs, and forgets it. Each of `failed` has lost a worker.
    pub fn release(&mut self, id: ProcessId, failed: &[JobId]) {
        let Some(process) = self.fleet.processes.remove(&id) else { return };
        process.leases.into_iter().for_each(|job| self.end_lease(job, id, failed.contains(&job)));
        self.queue.forget(id.1);
    }

    /// Ends the leases that have run out, and forgets the workers that have been silent as long.
    pub fn tick(&mut self, now: Duration) {
        let leases =
            self.leased.iter().flat_map(|&job| self.jobs[job.index()].leases.iter().map(move |lease| (job, lease)));
        let expired: Vec<(JobId, ProcessId)> =
            leases.filter(|(_, lease)| lease.expires <= now).map(|(job, lease)| (job, lease.process)).collect();
        expired.into_iter().for_each(|(job, process)| self.end_lease(job, process, true));
        let silent = self
            .fleet
            .processes
            .iter()
            .filter(|(_, process)| process.heard + self.policy.lease.max(LEAST_PATIENCE) <= now);
        for id in silent.map(|(&id, _)| id).collect::<Vec<_>>() {
            tracing::info!("the worker {} has gone silent; its jobs go to others", printable(self.fleet.name(id.1)));
            self.release(id, &[]);
        }
        self.pace.sample(now, self.runs.iter().map(|run| run.done_weight).sum());
    }

    pub(super) fn end_lease(&mut self, job: JobId, process: ProcessId, lost: bool) {
        let state = &mut self.jobs[job.index()];
        let Some(held) = state.leases.iter().position(|lease| lease.process == process) else { return };
        state.leases.remove(held);
        if state.leases.is_empty() {
            state.leases = Vec::new();
            self.leased.remove(&job);
        }
        if let Some(process) = self.fleet.processes.get_mut(&process) {
            process.leases.remove(&job);
        }
        if lost && state.tally().is_none() {
            self.queue.remove(state.place(job));
            state.lost_workers += 1;
            if state.lost_workers == TROUBLED {
                self.runs[self.catalogue[job].run].troubled.insert(job);
                tracing::warn!(
                    "{}: job {} has lost {TROUBLED} workers, and goes to the back of the queue",
                    self.catalogue.run_of(job),
                    self.catalogue[job].job
                );
            }
        }
        if state.tally().is_none() && !state.votes.iter().any(|vote| vote.name == process.1) {
            self.queue.reconsider(state.place(job));
        }
        self.requeue(job);
    }

    /// Whether any worker has been heard from since `time`.
    pub fn has_heard_since(&self, time: Duration) -> bool {
        self.fleet.processes.values().any(|process| process.heard >= time)
    }
}
