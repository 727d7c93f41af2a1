//! Handing jobs out and taking them back.

use super::fleet::{Process, ProcessId};
use super::pace::Load;
use super::story::Kind;
use super::work::{TROUBLED, Task};
use super::{Lease, Schedule};
use crate::evidence::JobId;
use knightloop_proto::limits;
use knightloop_shared::printable;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

/// Small jobs are batched up to about this much work for each thread, in the plan's microseconds.
/// More saves calls, and leaves workers idle at a run's end.
const BATCH_MICROS: u64 = 20_000;
/// No job is a straggler before this.
const LEAST_PATIENCE: Duration = Duration::from_secs(1);

/// What one claim may still take.
struct Appetite {
    /// It takes at most `room` jobs: `wanted` of any weight, and more while `weight` lasts.
    room: usize,
    wanted: usize,
    weight: u64,
    /// The bytes of its largest jobs, one for each thread. Any of its jobs may run together.
    largest: BinaryHeap<Reverse<u64>>,
    bytes: u128,
    threads: usize,
    memory: u64,
    /// One troubled job at a time, so that one that kills workers takes no other with it.
    holds_troubled: bool,
}

impl Appetite {
    fn has_room_for(&self, weight: u64) -> bool {
        self.room > 0 && (self.wanted > 0 || weight <= self.weight)
    }

    fn fits(&self, task: &Task) -> bool {
        let displaced = self.largest.peek().filter(|_| self.largest.len() == self.threads);
        let displaced = displaced.map_or(0, |least| least.0.min(task.bytes));
        self.bytes + u128::from(task.bytes - displaced) <= self.memory.into()
    }

    fn hold(&mut self, task: &Task) {
        self.holds_troubled |= task.is_troubled();
        self.largest.push(Reverse(task.bytes));
        self.bytes += u128::from(task.bytes);
        if self.largest.len() > self.threads {
            self.bytes -= self.largest.pop().map_or(0, |least| u128::from(least.0));
        }
    }
}

impl Schedule {
    pub(super) fn task(&self, id: JobId) -> &Task {
        &self.work[&id.run].tasks[id.job as usize]
    }

    /// Leases a job for each idle thread, or one, and more while they are small.
    pub(super) fn lease(&mut self, id: ProcessId, idle_threads: usize, now: Duration) -> Vec<JobId> {
        let Some(process) = self.fleet.processes.get(&id) else { return Vec::new() };
        let mut appetite = Appetite {
            room: limits::BATCH.min(limits::HELD.saturating_sub(process.leases.len())),
            wanted: idle_threads.clamp(1, process.threads()),
            weight: BATCH_MICROS * process.threads() as u64,
            largest: BinaryHeap::new(),
            bytes: 0,
            threads: process.threads(),
            memory: process.memory(),
            holds_troubled: false,
        };
        process.leases.iter().for_each(|&job| appetite.hold(self.task(job)));
        let (mut claimed, mut is_cramped) = (Vec::new(), false);
        while let Some(job) = self.next_for(id) {
            // Smaller jobs do not overtake one that waits for memory, or it might wait for ever.
            is_cramped = !appetite.fits(self.task(job));
            if !self.offer(job, id, &mut appetite, now) {
                break;
            }
            claimed.push(job);
        }
        if claimed.is_empty() && !is_cramped {
            let process = &self.fleet.processes[&id];
            let is_copied = |&job: &JobId| self.is_straggling(job, id, process, idle_threads > 0, now);
            claimed = self.leases.keys().copied().filter(is_copied).collect();
            claimed.retain(|&job| self.offer(job, id, &mut appetite, now));
        }
        self.fleet.processes.entry(id).and_modify(|process| process.is_cramped = is_cramped);
        claimed
    }

    /// Grants a job if the claim may take it.
    fn offer(&mut self, job: JobId, process: ProcessId, appetite: &mut Appetite, now: Duration) -> bool {
        let (task, weight) = (self.task(job), self.evidence.planned(job).weight);
        if !appetite.has_room_for(weight) || !appetite.fits(task) || (appetite.holds_troubled && task.is_troubled()) {
            return false;
        }
        appetite.hold(task);
        (appetite.room, appetite.wanted) = (appetite.room - 1, appetite.wanted.saturating_sub(1));
        appetite.weight = appetite.weight.saturating_sub(weight);
        self.grant(job, process, now);
        true
    }

    /// The first queued job that the process can do. Troubled ones come after those of every run.
    fn next_for(&mut self, id: ProcessId) -> Option<JobId> {
        let mut troubled = None;
        for turn in 0..self.active.len() {
            match self.next_in(self.active[turn], id) {
                Some(job) if self.task(job).is_troubled() => troubled = troubled.or(Some(job)),
                Some(job) => return Some(job),
                None => {}
            }
        }
        troubled
    }

    /// The first queued job of a run that the process can do, and that its name has neither done nor holds.
    pub(super) fn next_in(&mut self, run: usize, id: ProcessId) -> Option<JobId> {
        let process = self.fleet.processes.get(&id)?;
        let work = self.work.get_mut(&run).filter(|work| process.knows(work))?;
        let job = work.queue.next(id, |job| {
            let mut leases = self.leases.get(&JobId { run, job }).into_iter().flatten();
            work.tasks[job as usize].bytes <= process.memory()
                && !self.evidence.ballot(JobId { run, job }).has_vote_of(id.name)
                && !leases.any(|lease| lease.process.name == id.name)
        })?;
        Some(JobId { run, job })
    }

    /// Whether `process` should copy a job that is taking too long. A worker that sends heartbeats
    /// and never finishes is overtaken this way. Each copy makes the next wait longer.
    fn is_straggling(&self, job: JobId, id: ProcessId, process: &Process, is_idle: bool, now: Duration) -> bool {
        let (leases, expected) = (self.leases_of(job), self.pace.expected(self.evidence.planned(job).weight));
        let patience = LEAST_PATIENCE.max(expected.saturating_mul(2)).saturating_mul(leases.len() as u32);
        // A worker that is fetching ahead would keep a long copy waiting, and soon starts a short one.
        (is_idle || expected < LEAST_PATIENCE)
            && leases.iter().all(|lease| lease.process != id && now.saturating_sub(lease.granted) >= patience)
            && self.is_needed_from(job, id)
            && process.knows(&self.work[&job.run])
    }

    fn is_needed_from(&self, job: JobId, process: ProcessId) -> bool {
        let ballot = self.evidence.ballot(job);
        ballot.lacks > 0
            && !ballot.has_vote_of(process.name)
            && self.work.get(&job.run).is_some_and(|work| work.hold.is_none())
    }

    fn grant(&mut self, job: JobId, process: ProcessId, now: Duration) {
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
        let longest = self.policy.lease.max(LEAST_PATIENCE);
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
        let done_weight = self.work.values().fold(0u64, |sum, work| sum.saturating_add(work.done_weight));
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
