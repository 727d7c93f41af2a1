//! The schedule under a lock, with a way to wait for it.

use crate::error::StorageError;
use crate::schedule::Schedule;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use tokio::sync::watch;

pub(super) struct Shared {
    schedule: Mutex<Schedule>,
    began: Instant,
    /// The schedule's count of changes.
    pub changes: watch::Sender<u64>,
    failure: OnceLock<Arc<StorageError>>,
}

impl Shared {
    pub fn new(schedule: Schedule) -> Self {
        Self {
            schedule: Mutex::new(schedule),
            began: Instant::now(),
            changes: watch::Sender::new(0),
            failure: OnceLock::new(),
        }
    }

    pub fn with<T>(&self, action: impl FnOnce(&mut Schedule, Duration) -> T) -> T {
        let mut schedule = self.schedule.lock().unwrap_or_else(PoisonError::into_inner);
        schedule.story.date = SystemTime::now();
        let result = action(&mut schedule, self.began.elapsed());
        self.changes.send_if_modified(|seen| std::mem::replace(seen, schedule.changes()) != schedule.changes());
        result
    }

    /// Waits until `look` finds something, or the storage fails.
    pub async fn until<T>(&self, mut look: impl FnMut(&mut Schedule) -> Option<T>) -> Result<T, Arc<StorageError>> {
        let (mut changes, mut stamp) = (self.changes.subscribe(), None);
        loop {
            if let Some(failure) = self.failure.get() {
                return Err(failure.clone());
            }
            let found = self.with(|schedule, _| {
                let is_news = stamp.replace(schedule.stamp()) != Some(schedule.stamp());
                if is_news { look(schedule) } else { None }
            });
            if let Some(found) = found {
                return Ok(found);
            }
            // The sender lives as long as `self`.
            let _ = changes.changed().await;
        }
    }

    pub fn fail(&self, error: StorageError) {
        self.failure.get_or_init(|| error.into());
        self.changes.send_modify(|_| {});
    }
}
