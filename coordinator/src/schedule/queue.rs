//! The jobs that need a worker, in order.

use super::catalogue::JobId;
use super::fleet::NameId;
use std::collections::{BTreeSet, HashMap};

/// A job's place: behind all jobs with a lower penalty.
pub(super) type Place = (u32, JobId);

#[derive(Default)]
pub(super) struct Queue {
    places: BTreeSet<Place>,
    /// For each name, a place before which it may take nothing. With replicas, a fast name would
    /// otherwise scan all that it has done on every claim.
    bookmarks: HashMap<NameId, Place>,
}

impl Queue {
    pub fn remove(&mut self, place: Place) {
        self.places.remove(&place);
    }

    /// Adds a job that no name has looked at yet, or leaves it where it is.
    pub fn insert(&mut self, place: Place) -> bool {
        let is_new = self.places.insert(place);
        if is_new {
            self.reconsider(place);
        }
        is_new
    }

    /// Has every name look at this place again.
    pub fn reconsider(&mut self, place: Place) {
        self.bookmarks.values_mut().for_each(|bookmark| *bookmark = place.min(*bookmark));
    }

    pub fn forget(&mut self, name: NameId) {
        self.bookmarks.remove(&name);
    }

    pub fn next(&mut self, name: NameId, may_take: impl Fn(JobId) -> bool) -> Option<JobId> {
        let bookmark = self.bookmarks.entry(name).or_default();
        let found = self.places.range(*bookmark..).find(|place| may_take(place.1));
        *bookmark = found.copied().unwrap_or((u32::MAX, JobId(u32::MAX)));
        found.map(|place| place.1)
    }
}
