//! The state directory: ledger lines in sled, and enough outside sled to notice when any are gone.
//!
//! sled may open a damaged file as empty, drop rows from it, or panic. So every value carries its
//! own checksum, the number of values is kept beside the database, and what sled will not give back
//! is salvaged from its raw files.

mod database;
mod manifest;
mod mend;
mod salvage;
#[cfg(test)]
mod tests;

use crate::campaign::Campaign;
use crate::error::StorageError;
use crate::files::{lock, sync_parent};
use crate::ledger::Ledger;
use crate::ledger::line::Line;
use database::Database;
use manifest::{ACKNOWLEDGED, CAMPAIGN, LOCK, Manifest, is_ours};
use salvage::DATABASE;
use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

pub(crate) struct Store {
    directory: PathBuf,
    manifest: Manifest,
    database: Database,
    counter: File,
    owner: String,
    /// Declared last, so that the lock outlives the database.
    _lock: File,
}

impl Store {
    /// Opens or creates the directory, mending any damage. Returns what it holds, too.
    pub fn open(directory: &Path) -> Result<(Self, Ledger), StorageError> {
        let (refused, failed) = (StorageError::opening(directory), StorageError::writing(directory));
        if directory.exists() && !is_ours(directory) {
            // The root of a fresh volume has this one entry.
            let mut entries = fs::read_dir(directory).map_err(&refused)?;
            if entries.any(|entry| entry.is_ok_and(|entry| entry.file_name() != "lost+found")) {
                return Err(StorageError::NotOurs(directory.into()));
            }
        }
        fs::create_dir_all(directory).map_err(&refused)?;
        let open = |name| OpenOptions::new().write(true).create(true).truncate(false).open(directory.join(name));
        let lock_file = open(LOCK).map_err(&refused)?;
        lock(&lock_file, directory)?;
        let mut manifest = Manifest::read(directory)?;
        let owner = format!("{:016x}\n", rand::random::<u64>());
        overwrite(&lock_file, &owner).and_then(|()| lock_file.sync_data()).map_err(&failed)?;

        let (database, mut found) = mend::open_database(directory, &manifest).map_err(&failed)?;
        found.headers().for_each(|header| manifest.headers.insert(header));
        if manifest.damaged.contains(&CAMPAIGN) {
            manifest.write_campaign(directory).map_err(&failed)?;
        }
        let counter = open(ACKNOWLEDGED).map_err(&failed)?;
        manifest.acknowledged = found.len();
        let mut store = Self { directory: directory.into(), manifest, database, counter, owner, _lock: lock_file };
        let headers: Vec<Line> = store.manifest.headers.lines().collect();
        store
            .commit(&headers)
            .and_then(|()| store.manifest.write(directory))
            .and_then(|()| sync_parent(directory))
            .map_err(&failed)?;
        headers.into_iter().for_each(|header| found.insert(header));
        Ok((store, found))
    }

    pub fn replicas(&self) -> u32 {
        self.manifest.replicas
    }

    pub fn set_replicas(&mut self, replicas: u32) -> Result<(), StorageError> {
        if replicas < self.manifest.replicas {
            tracing::warn!(
                "this directory last ran with --replicas {}, and now runs with {replicas}",
                self.manifest.replicas
            );
        }
        if std::mem::replace(&mut self.manifest.replicas, replicas) == replicas {
            return Ok(());
        }
        self.manifest.write(&self.directory).map_err(StorageError::writing(&self.directory))
    }

    pub fn campaign(&self) -> &Campaign {
        &self.manifest.campaign
    }

    pub fn set_campaign(&mut self, campaign: &Campaign) -> Result<(), StorageError> {
        if self.manifest.campaign == *campaign {
            return Ok(());
        }
        self.check_owner()?;
        self.manifest.campaign = campaign.clone();
        self.manifest.write_campaign(&self.directory).map_err(StorageError::writing(&self.directory))
    }

    /// Some network file systems grant every lock. The later coordinator then wins.
    fn check_owner(&self) -> Result<(), StorageError> {
        let owner = fs::read(self.directory.join(LOCK)).map_err(StorageError::writing(&self.directory))?;
        if owner == self.owner.as_bytes() { Ok(()) } else { Err(StorageError::TakenOver(self.directory.clone())) }
    }

    /// Returns once the lines are on disk. Those that it has already only gain their marks.
    pub fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        if lines.is_empty() {
            return Ok(());
        }
        let failed = StorageError::writing(&self.directory);
        self.check_owner()?;
        let known = self.manifest.headers.len();
        let headers = lines.iter().filter(|line| !matches!(line, Line::Result(_)));
        headers.for_each(|header| self.manifest.headers.insert(header.clone()));
        if self.manifest.headers.len() > known {
            self.manifest.write(&self.directory).map_err(&failed)?;
        }
        self.commit(lines).map_err(&failed)
    }

    fn commit(&mut self, lines: &[Line]) -> io::Result<()> {
        self.manifest.acknowledged += self.database.insert(lines)?;
        // It follows the database's sync, so after any crash it is a lower bound and needs none.
        overwrite(&self.counter, &Line::Count(self.manifest.acknowledged as u64).encode())
    }
}

fn overwrite(file: &File, text: &str) -> io::Result<()> {
    file.write_all_at(text.as_bytes(), 0)?;
    file.set_len(text.len() as u64)
}

/// What a state directory holds, read without locking or changing it.
pub(crate) struct Contents {
    pub ledger: Ledger,
    pub replicas: u32,
    pub campaign: Campaign,
    pub in_use: bool,
    /// How many lines that it once acknowledged could not be read.
    pub lost: usize,
}

impl Contents {
    pub fn read(directory: &Path) -> Result<Self, StorageError> {
        let refused = StorageError::opening(directory);
        fs::read_dir(directory).map_err(&refused)?;
        if !is_ours(directory) {
            return Err(StorageError::NotOurs(directory.into()));
        }
        let in_use = File::open(directory.join(LOCK))
            .is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)));
        let Manifest { replicas, headers, acknowledged, campaign, .. } = Manifest::read(directory)?;
        let mut ledger = salvage::scan(&directory.join(DATABASE)).map_err(&refused)?;
        if ledger.len() < acknowledged {
            // A live database may have moved a page while it was being read.
            ledger.absorb(&salvage::scan(&directory.join(DATABASE)).map_err(&refused)?);
            salvage::scan_set_aside(directory, &mut ledger).map_err(&refused)?;
        }
        let lost = acknowledged.saturating_sub(ledger.len());
        ledger.absorb(&headers);
        Ok(Self { ledger, replicas, campaign, in_use, lost })
    }
}
