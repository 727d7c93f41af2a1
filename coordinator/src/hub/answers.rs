//! Waits for a coordinator's news.

use super::shared::Shared;
use crate::error::StorageError;
use crate::news::{News, Reader};
use crate::schedule::Schedule;
use knightloop_shared::Problem;
use std::sync::Arc;

/// The news of a coordinator. The problems that it started with come in their order, unless they are
/// paused or cancelled, and later ones as they end. A shard has none.
pub struct Answers {
    shared: Arc<Shared>,
    reader: Reader,
}

impl Answers {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        let reader = shared.with(|schedule, _| Reader::new(schedule));
        Self { shared, reader }
    }

    /// The problems that the coordinator started with.
    pub fn problems(&self) -> Vec<Problem> {
        self.reader.firsts.keys().copied().collect()
    }

    /// Waits for news. `None` says that every run is done or cancelled, and all is told.
    pub async fn next(&mut self) -> Result<Option<News>, Arc<StorageError>> {
        if let Some(news) = self.reader.unread.pop_front() {
            return Ok(Some(news));
        }
        let look = |schedule: &mut Schedule| {
            self.reader.read(schedule);
            self.reader.unread.pop_front().map(Some).or(schedule.is_finished().then_some(None))
        };
        self.shared.until(look).await
    }

    /// Waits until there is work or news again, as after a submission.
    pub async fn more(&mut self) -> Result<(), Arc<StorageError>> {
        let look = |schedule: &mut Schedule| {
            self.reader.read(schedule);
            (!schedule.is_finished() || !self.reader.unread.is_empty()).then_some(())
        };
        self.shared.until(look).await
    }
}
