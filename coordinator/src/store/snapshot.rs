//! Reads a state directory without locking or changing it, so also while it is in use.

use super::{DATABASE, LOCK, Manifest, is_ours, salvage};
use crate::StorageError;
use crate::ledger::Ledger;
use crate::ledger::line::Line;
use crate::schedule::{Policy, Schedule};
use knightloop_proto::v1;
use knightloop_shared::Run;
use std::fs::{File, TryLockError};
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
        let refused = StorageError::opening(directory);
        std::fs::read_dir(directory).map_err(&refused)?;
        if !is_ours(directory) {
            return Err(StorageError::NotOurs(directory.into()));
        }
        let in_use = File::open(directory.join(LOCK))
            .is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)));
        let manifest = Manifest::read(directory)?;
        let mut found = salvage::scan(&directory.join(DATABASE)).map_err(&refused)?;
        if found.len() < manifest.acknowledged {
            // A live database may have moved a page while it was being read.
            found.absorb(&salvage::scan(&directory.join(DATABASE)).map_err(&refused)?);
            salvage::scan_set_aside(directory, &mut found).map_err(&refused)?;
        }
        let lost = manifest.acknowledged.saturating_sub(found.len());
        manifest.runs.iter().for_each(|&run| found.insert(Line::Run(run)));
        let runs: Vec<Run> = found.runs().collect();
        let schedule = Schedule::new(&runs, Policy { replicas: manifest.replicas, ..Policy::default() }, &found);
        Ok(Self { schedule, in_use, lost })
    }

    /// Whether a coordinator or a count is running on it.
    pub fn is_in_use(&self) -> bool {
        self.in_use
    }

    /// How many records that it once acknowledged could not be read.
    pub fn lost(&self) -> usize {
        self.lost
    }

    /// The progress of each of its runs. It knows of no workers.
    pub fn status(&mut self) -> v1::Status {
        v1::Status { waiting_for_worker: false, ..self.schedule.status(Duration::ZERO) }
    }

    /// Its runs and results.
    pub fn ledger(&self) -> Ledger {
        self.schedule.ledger()
    }
}
