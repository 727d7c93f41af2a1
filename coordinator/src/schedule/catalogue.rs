//! The jobs of all runs, numbered in the order in which they should be done.

use knightloop_shared::{Fingerprint, Job, PlannedJob, Run, Slice};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(crate) struct JobId(pub(super) u32);

impl JobId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Entry {
    pub job: Job,
    pub weight: u64,
    /// Its run's place in the catalogue.
    pub run: usize,
    /// Whether it is in this shard.
    pub wanted: bool,
}

pub(crate) struct Catalogue {
    pub runs: Vec<(Run, Fingerprint)>,
    ranges: Vec<Range<u32>>,
    entries: Vec<Entry>,
    ids: HashMap<(Fingerprint, Job), JobId>,
}

impl Catalogue {
    pub fn new(runs: &[Run], shard: Slice) -> Self {
        let mut catalogue = Self { runs: Vec::new(), ranges: Vec::new(), entries: Vec::new(), ids: HashMap::new() };
        for (place, run) in runs.iter().enumerate() {
            let (fingerprint, plan, from) = (run.fingerprint(), run.plan(), catalogue.entries.len() as u32);
            for ((id, planned), share) in (from..).zip(&plan).zip(shares(&plan, shard.count())) {
                catalogue.ids.insert((fingerprint, planned.job), JobId(id));
                catalogue.entries.push(Entry {
                    job: planned.job,
                    weight: planned.weight,
                    run: place,
                    wanted: share == shard.index(),
                });
            }
            catalogue.runs.push((*run, fingerprint));
            catalogue.ranges.push(from..catalogue.entries.len() as u32);
        }
        catalogue
    }

    pub fn all(&self) -> impl Iterator<Item = JobId> + use<> {
        (0..self.entries.len() as u32).map(JobId)
    }

    pub fn of_run(&self, run: usize) -> impl Iterator<Item = JobId> + use<> {
        self.ranges[run].clone().map(JobId)
    }

    pub fn find(&self, name: (Fingerprint, Job)) -> Option<JobId> {
        self.ids.get(&name).copied()
    }

    pub fn name(&self, id: JobId) -> (Fingerprint, Job) {
        (self.runs[self[id].run].1, self[id].job)
    }

    pub fn run_of(&self, id: JobId) -> &Run {
        &self.runs[self[id].run].0
    }
}

impl std::ops::Index<JobId> for Catalogue {
    type Output = Entry;

    fn index(&self, id: JobId) -> &Entry {
        &self.entries[id.index()]
    }
}

/// The shard of each job: the largest first, each to the shard that has the least so far.
fn shares(plan: &[PlannedJob], shards: u32) -> impl Iterator<Item = u32> {
    let mut loads: BinaryHeap<_> = (0..shards).take(plan.len()).map(|shard| Reverse((0u64, shard))).collect();
    plan.iter().map(move |planned| {
        let Reverse((load, shard)) = loads.pop().unwrap_or_default();
        loads.push(Reverse((load + planned.weight, shard)));
        shard
    })
}
