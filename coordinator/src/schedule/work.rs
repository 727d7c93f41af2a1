//! One run as work: which of its jobs wait, and how far it is. It counts jobs, never paths.

use super::pace::Seen;
use super::queue::{Place, Queue};
use crate::campaign::Hold;
use crate::evidence::Dossier;
use knightloop_proto::v1;
use knightloop_search::price;
use knightloop_shared::price::Cost;
use knightloop_shared::{PlannedJob, Slice};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// After losing this many workers, a job is reported and goes behind the others.
pub(super) const TROUBLED: u32 = 3;
/// Four months. The cap lets the prices of a run's jobs be added safely.
const MOST_MICROS: f64 = 1e13;

pub(super) struct Task {
    /// Its price, in microseconds and in memory.
    pub micros: u64,
    pub bytes: u64,
    pub lost_workers: u32,
    /// The names that it lacks, as the counts have it.
    lacks: u32,
    /// Whether it is in this shard.
    is_wanted: bool,
}

impl Task {
    pub fn is_troubled(&self) -> bool {
        self.lost_workers >= TROUBLED
    }
}

pub(super) struct Work {
    pub tasks: Vec<Task>,
    pub queue: Queue,
    pub hold: Option<Hold>,
    pub has_begun: bool,
    /// What a worker must know, unless it names no plans and the run is released.
    pub plan: v1::Plan,
    pub is_released: bool,
    pub jobs: u64,
    pub done: u64,
    /// The price of its jobs in microseconds, and each one's price times the names that it lacks.
    pub weight: u64,
    pub owed: u128,
    pub troubled: BTreeSet<u32>,
    /// How many unfinished jobs take each number of bytes.
    pub sizes: BTreeMap<u64, u64>,
    pub seen: Seen,
}

impl Work {
    /// With every job done, until [`Work::update`] says otherwise.
    pub fn new(Dossier { run, plan, .. }: &Dossier, shard: Slice) -> Self {
        let task = |(cost, share): (Cost, u32)| Task {
            micros: (1e6 * cost.seconds).clamp(1.0, MOST_MICROS) as u64,
            bytes: cost.bytes,
            lost_workers: 0,
            lacks: 0,
            is_wanted: share == shard.index(),
        };
        let tasks: Vec<Task> =
            price(run).of_jobs(plan).into_iter().zip(shares(plan, shard.count())).map(task).collect();
        let wanted = || tasks.iter().filter(|task| task.is_wanted);
        let (jobs, weight) = (wanted().count() as u64, wanted().map(|task| task.micros).sum());
        Self {
            seen: Seen::default(),
            tasks,
            queue: Queue::default(),
            hold: None,
            has_begun: false,
            plan: v1::Plan { method: run.method().to_string(), version: run.plan_version() },
            is_released: run.is_released(),
            jobs,
            done: jobs,
            weight,
            owed: 0,
            troubled: BTreeSet::new(),
            sizes: BTreeMap::new(),
        }
    }

    pub fn is_known_to(&self, worker: &v1::Worker) -> bool {
        if worker.plans.is_empty() { self.is_released } else { worker.plans.contains(&self.plan) }
    }

    pub fn is_done(&self) -> bool {
        self.done == self.jobs
    }

    /// With two replicas, each name's result does half of its job.
    pub fn done_weight(&self, replicas: u32) -> f64 {
        (self.weight as f64 - self.owed as f64 / f64::from(replicas.max(1))).max(0.0)
    }

    pub fn is_active(&self) -> bool {
        self.hold.is_none() && !self.is_done()
    }

    pub fn state(&self) -> &'static str {
        match self.hold {
            _ if self.is_done() => "done",
            Some(Hold::Paused) => "paused",
            Some(Hold::Cancelled) => "cancelled",
            None => "active",
        }
    }

    pub fn place(&self, job: u32) -> Place {
        let task = &self.tasks[job as usize];
        (if task.is_troubled() { task.lost_workers } else { 0 }, job)
    }

    /// Notes how many names a job lacks and how many are working on it. Tells whether that queued it.
    pub fn update(&mut self, job: u32, lacks: u32, working: u32) -> bool {
        let task = &mut self.tasks[job as usize];
        if !task.is_wanted {
            return false;
        }
        let lacked = std::mem::replace(&mut task.lacks, lacks);
        let weight = u128::from(task.micros);
        self.owed = self.owed + weight * u128::from(lacks) - weight * u128::from(lacked);
        if (lacked == 0) != (lacks == 0) {
            let alike = self.sizes.entry(task.bytes).or_default();
            if lacks == 0 {
                (self.done, *alike) = (self.done + 1, *alike - 1);
            } else {
                (self.done, *alike) = (self.done - 1, *alike + 1);
            }
            if *alike == 0 {
                self.sizes.remove(&task.bytes);
            }
        }
        if lacks <= working {
            self.queue.remove(self.place(job));
        }
        lacks > working && self.queue.insert(self.place(job))
    }

    /// Notes that a job has lost a worker, and tells whether it is troubled from now on.
    pub fn lose_worker(&mut self, job: u32) -> bool {
        self.queue.remove(self.place(job));
        self.tasks[job as usize].lost_workers += 1;
        self.tasks[job as usize].is_troubled() && self.troubled.insert(job)
    }
}

/// The share of all their work that is done.
pub(super) fn share<'a>(works: impl Iterator<Item = &'a Work>, replicas: u32) -> f64 {
    let add = |(done, all), work: &Work| (done + work.done_weight(replicas), all + work.weight as f64);
    let (done, all) = works.fold((0.0, 0.0), add);
    if all > 0.0 { done / all } else { 1.0 }
}

/// The shard of each job: the largest first, each to the shard that has the least so far.
pub(super) fn shares(plan: &[PlannedJob], shards: u32) -> impl Iterator<Item = u32> {
    let mut loads: BinaryHeap<_> = (0..shards).take(plan.len()).map(|shard| Reverse((0u64, shard))).collect();
    plan.iter().map(move |planned| {
        let Reverse((load, shard)) = loads.pop().unwrap_or_default();
        loads.push(Reverse((load + planned.weight, shard)));
        shard
    })
}
