//! Reads a state directory without locking or changing it, so also while it is in use.

use crate::error::StorageError;
use crate::evidence::Evidence;
use crate::ledger::Ledger;
use crate::schedule::{Agenda, Policy, Schedule};
use crate::store::Contents;
use knightloop_proto::v1;
use knightloop_shared::Run;
use std::path::Path;
use std::time::Duration;

/// What a state directory held when it was read.
pub struct Snapshot {
    schedule: Schedule,
    in_use: bool,
    lost: usize,
}

impl Snapshot {
    /// Reads the directory.
    pub fn read(directory: &Path) -> Result<Self, StorageError> {
        let Contents { ledger, replicas, campaign, in_use, lost } = Contents::read(directory)?;
        let evidence = Evidence::new(ledger.lines(), replicas);
        drop(ledger);
        Ok(Self { schedule: Schedule::new(evidence, campaign, Agenda::onlooker(), Policy::default()), in_use, lost })
    }

    /// Whether a coordinator or a count is running on it.
    pub fn is_in_use(&self) -> bool {
        self.in_use
    }

    /// How many records that it once acknowledged could not be read.
    pub fn lost(&self) -> usize {
        self.lost
    }

    /// The progress of each of its runs, the shortest first, and the verdicts. It knows of no workers.
    pub fn status(&mut self) -> v1::Status {
        let mut status = v1::Status { waiting_for_worker: false, ..self.schedule.status(Duration::ZERO) };
        status.runs.sort_by_cached_key(|row| row.run.clone().and_then(|run| Run::try_from(run).ok()));
        status.runs.iter_mut().for_each(|row| row.needs.clear());
        status
    }

    /// Its runs and results.
    pub fn ledger(&self) -> Ledger {
        self.schedule.evidence.lines().collect()
    }
}
