//! Where results are kept: a state directory, a ledger file, both or neither.

use crate::campaign::Campaign;
use crate::error::StorageError;
use crate::evidence::Evidence;
use crate::ledger::file::LedgerFile;
use crate::ledger::line::{Line, in_batches};
use crate::ledger::{Ledger, Record};
use crate::store::Store;
use knightloop_shared::{Fingerprint, Run};
use std::path::Path;

/// Open, locked storage, and what it held.
pub struct Checkpoint {
    pub(crate) disk: Disk,
    pub(crate) evidence: Evidence,
}

impl Default for Checkpoint {
    fn default() -> Self {
        Self { disk: Disk::default(), evidence: Evidence::new([], 1) }
    }
}

impl Checkpoint {
    /// Opens or creates each of the two that is named, and gives each what only the other holds.
    pub fn open(state: Option<&Path>, ledger: Option<&Path>) -> Result<Self, StorageError> {
        let (file, in_file) = ledger.map(LedgerFile::open).transpose()?.unzip();
        let (mut store, in_store) = match state.map(Store::open).transpose() {
            Ok(opened) => opened.unzip(),
            Err(error) => {
                file.into_iter().for_each(LedgerFile::abandon);
                return Err(error);
            }
        };
        let (in_file, in_store) = (in_file.unwrap_or_default(), in_store.unwrap_or_default());
        if let Some(store) = &mut store {
            in_batches(in_file.lines().filter(|line| !in_store.holds(line)), |lines| store.append(lines))?;
        }
        let mut evidence = Evidence::new(in_store.union(&in_file), store.as_ref().map_or(1, Store::replicas));
        let mut disk = Disk { store, file: None };
        disk.append(&evidence.take_marks())?;
        disk.file = file.map(|file| completed(file, &in_file, evidence.lines())).transpose()?;
        Ok(Self { disk, evidence })
    }

    /// The replicas that the state directory last ran with, or else 1.
    pub fn replicas(&self) -> u32 {
        self.evidence.replicas()
    }

    /// The runs that it holds, each with the share of its work that is done. Discarded ones are left out.
    pub fn runs(&self) -> Vec<(Run, f64)> {
        let kept = self.evidence.dossiers.iter().filter(|dossier| !dossier.is_discarded());
        kept.map(|dossier| (dossier.run, dossier.share())).collect()
    }

    /// Sets aside the results of a run, so that they neither count nor contradict. They stay stored,
    /// and so does any distrust. Returns the run, if it holds one of that fingerprint.
    pub fn discard(mut self, run: Fingerprint) -> Result<Option<Run>, StorageError> {
        let Some(dossier) = self.evidence.place(run).map(|place| &self.evidence.dossiers[place]) else {
            return Ok(None);
        };
        if !dossier.is_discarded() {
            self.disk.append(&[Line::Discard(run, dossier.attempt)])?;
        }
        let mut campaign = self.disk.campaign();
        campaign.forget(&dossier.run);
        self.disk.set_campaign(&campaign)?;
        Ok(Some(dossier.run))
    }
}

/// Mends a file that has `contents`, and appends those of `lines` that it lacks.
fn completed(
    mut file: LedgerFile,
    contents: &Ledger,
    lines: impl Iterator<Item = Line>,
) -> Result<LedgerFile, StorageError> {
    file.mend(contents)?;
    in_batches(lines.filter(|line| !contents.holds(line)), |lines| file.append(lines))?;
    Ok(file)
}

/// The storage alone. Every write returns once it is durable.
#[derive(Default)]
pub(crate) struct Disk {
    store: Option<Store>,
    file: Option<LedgerFile>,
}

impl Disk {
    pub fn campaign(&self) -> Campaign {
        self.store.as_ref().map(Store::campaign).cloned().unwrap_or_default()
    }

    pub fn set_campaign(&mut self, campaign: &Campaign) -> Result<(), StorageError> {
        self.store.as_mut().map_or(Ok(()), |store| store.set_campaign(campaign))
    }

    pub fn set_replicas(&mut self, replicas: u32) -> Result<(), StorageError> {
        self.store.as_mut().map_or(Ok(()), |store| store.set_replicas(replicas))
    }

    pub fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        if let Some(store) = &mut self.store {
            in_batches(lines.iter().cloned(), |lines| store.append(lines))?;
        }
        self.file.as_mut().filter(|_| !lines.is_empty()).map_or(Ok(()), |file| file.append(lines))
    }

    /// Stores new results. A directory knows its own replicas, so only a ledger is told which are unconfirmed.
    pub fn add_results(&mut self, records: Vec<Record>) -> Result<(), StorageError> {
        if let Some(file) = self.file.as_mut().filter(|_| !records.is_empty()) {
            file.append(&records.iter().cloned().map(Line::Result).collect::<Vec<_>>())?;
        }
        let plain = records.into_iter().map(|record| Line::Result(Record { unconfirmed: false, needs: 0, ..record }));
        self.store.as_mut().map_or(Ok(()), |store| store.append(&plain.collect::<Vec<_>>()))
    }

    /// If someone has replaced, emptied or removed the ledger, gives the file that now has its name
    /// whatever it lacks of `everything`.
    pub fn keep_ledger(&mut self, everything: impl FnOnce() -> Vec<Line>) -> Result<(), StorageError> {
        let Some(file) = &self.file else { return Ok(()) };
        if file.is_in_place()? {
            return Ok(());
        }
        let path = file.path().to_owned();
        tracing::warn!("{path:?} was replaced or changed while in use; the results that it lacks are written again");
        // The old handle may hold the lock on the same file.
        self.file = None;
        let (file, contents) = LedgerFile::open(&path)?;
        self.file = Some(completed(file, &contents, everything().into_iter())?);
        Ok(())
    }
}
