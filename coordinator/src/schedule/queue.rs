//! The jobs of one run that need a worker, in order.

use super::fleet::ProcessId;
use std::collections::{BTreeSet, HashMap};

/// A penalty and a job. It is behind all jobs with a lower penalty.
pub(super) type Place = (u32, u32);

#[derive(Default)]
pub(super) struct Queue {
    places: BTreeSet<Place>,
    /// For each process, a place before which it may take nothing. With replicas, or jobs too large
    /// for it, it would otherwise scan the same jobs on every claim.
    bookmarks: HashMap<ProcessId, Place>,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub fn remove(&mut self, place: Place) {
        self.places.remove(&place);
    }

    /// Adds a job that no process has looked at yet, or leaves it where it is.
    pub fn insert(&mut self, place: Place) -> bool {
        let is_new = self.places.insert(place);
        if is_new {
            self.reconsider(place);
        }
        is_new
    }

    /// Has every process look at this place again.
    pub fn reconsider(&mut self, place: Place) {
        self.bookmarks.values_mut().for_each(|bookmark| *bookmark = place.min(*bookmark));
    }

    pub fn forget(&mut self, process: ProcessId) {
        self.bookmarks.remove(&process);
    }

    pub fn next(&mut self, process: ProcessId, may_take: impl Fn(u32) -> bool) -> Option<u32> {
        let bookmark = self.bookmarks.entry(process).or_default();
        let found = self.places.range(*bookmark..).find(|place| may_take(place.1));
        *bookmark = found.copied().unwrap_or((u32::MAX, u32::MAX));
        found.map(|place| place.1)
    }
}
