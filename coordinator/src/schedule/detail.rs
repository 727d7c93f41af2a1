//! What the dashboard shows of one run, beyond its status. It holds no count of paths.

use super::Schedule;
use super::pace::Sample;
use knightloop_shared::{Fingerprint, Term};
use std::collections::BTreeMap;

const MOST_ROWS: usize = 20_000;

/// How many are done, how many there are, and whether any is running or in conflict.
type Slices = (u32, u32, bool, bool);

#[derive(serde::Serialize)]
pub(crate) struct Detail {
    /// Each term, start and end: its slices that are done, all its slices, and whether any is running
    /// or in conflict.
    map: Vec<(String, u32, u32, u32, u32, bool, bool)>,
    /// The estimated work of all runs, and how much of it was done when.
    weight: u64,
    history: Vec<Sample>,
}

impl Schedule {
    pub fn detail(&self, run: Fingerprint) -> Option<Detail> {
        let mut cells: BTreeMap<(Term, u32, u32), Slices> = BTreeMap::new();
        for id in self.evidence.jobs_of(self.evidence.place(run)?) {
            let (job, ballot) = (self.evidence.planned(id).job, self.evidence.ballot(id));
            let (done, slices, is_running, is_open) = cells.entry((job.term, job.start, job.end)).or_default();
            (*done, *slices) = (*done + u32::from(ballot.lacks == 0), *slices + 1);
            *is_running |= ballot.lacks > 0 && self.leases.contains_key(&id);
            *is_open |= ballot.is_open;
        }
        let row = |((term, start, end), (done, slices, is_running, is_open)): ((Term, _, _), _)| {
            (term.to_string(), start, end, done, slices, is_running, is_open)
        };
        Some(Detail {
            map: cells.into_iter().take(MOST_ROWS).map(row).collect(),
            weight: self.work.values().fold(0u64, |sum, work| sum.saturating_add(work.weight)),
            history: self.pace.samples.iter().copied().collect(),
        })
    }
}
