//! Which jobs a claim gets.

use super::Schedule;
use super::fleet::{Process, ProcessId};
use super::work::Task;
use crate::evidence::JobId;
use knightloop_proto::limits;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

/// Small jobs are batched up to about this much work for each thread, in microseconds of their price.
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
        let task = self.task(job);
        let weight = task.micros;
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
        let work = self.work.get_mut(&run).filter(|work| work.is_known_to(&process.worker))?;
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
        let (leases, expected) = (self.leases_of(job), self.pace.expected(self.task(job).micros));
        let patience = LEAST_PATIENCE.max(expected.saturating_mul(2)).saturating_mul(leases.len() as u32);
        // A worker that is fetching ahead would keep a long copy waiting, and soon starts a short one.
        (is_idle || expected < LEAST_PATIENCE)
            && leases.iter().all(|lease| lease.process != id && now.saturating_sub(lease.granted) >= patience)
            && self.is_needed_from(job, id)
            && self.work[&job.run].is_known_to(&process.worker)
    }
}
