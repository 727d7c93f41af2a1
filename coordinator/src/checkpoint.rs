//! Where results are kept: a state directory, a ledger file, both or neither.

use crate::ledger::file::LedgerFile;
use crate::ledger::line::Line;
use crate::ledger::{Fault, Ledger};
use crate::store::Store;
use knightloop_shared::Run;
use std::io;
use std::path::{Path, PathBuf};

/// Why results cannot be read or kept.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StorageError {
    /// A path cannot be read or created.
    #[error("cannot open {0:?}: {1}")]
    Open(PathBuf, io::Error),
    /// Another process holds its lock.
    #[error("{0:?} is in use by another knightloop")]
    InUse(PathBuf),
    /// A directory holds other files.
    #[error("{0:?} is not a knightloop state directory; name a new or empty directory to start one")]
    NotOurs(PathBuf),
    /// A file holds something else.
    #[error("{0:?} is not a knightloop ledger")]
    NotALedger(PathBuf),
    /// It is intact, and this version cannot read it.
    #[error("cannot read {0:?}: {1}")]
    NotUnderstood(PathBuf, String),
    /// The disk is full or failing.
    #[error("cannot write to {0:?}: {1}; what was stored is safe, and the same command resumes once that is mended")]
    Write(PathBuf, io::Error),
    /// A second coordinator got past the lock.
    #[error("another knightloop has taken over {0:?}, whose file system does not honour locks")]
    TakenOver(PathBuf),
    /// Records to import contradict each other, or those that are stored.
    #[error("nothing was imported: {0}")]
    Contradiction(Box<Fault>),
}

impl StorageError {
    /// Whether the user named a path that cannot serve, rather than something failing on the way.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write(..) | Self::TakenOver(_) | Self::Contradiction(_))
    }

    pub(crate) fn opening(path: &Path) -> impl Fn(io::Error) -> Self + use<> {
        let path = path.to_owned();
        move |error| match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::Write(path.clone(), error),
            _ => Self::Open(path.clone(), error),
        }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self + use<> {
        let path = path.to_owned();
        move |error| Self::Write(path.clone(), error)
    }
}

/// Open, locked storage, and what it held.
#[derive(Default)]
pub struct Checkpoint {
    store: Option<Store>,
    file: Option<LedgerFile>,
    pub(crate) found: Ledger,
}

impl Checkpoint {
    /// Opens or creates each of the two that is named, and gives each what only the other holds.
    pub fn open(state: Option<&Path>, ledger: Option<&Path>) -> Result<Self, StorageError> {
        let (mut file, in_file) = ledger.map(LedgerFile::open).transpose()?.unzip();
        let (mut store, in_store) = match state.map(Store::open).transpose() {
            Ok(opened) => opened.unzip(),
            Err(error) => {
                file.into_iter().for_each(LedgerFile::abandon);
                return Err(error);
            }
        };
        let (in_file, mut found) = (in_file.unwrap_or_default(), in_store.unwrap_or_default());
        if let Some(store) = &mut store {
            store.append(&missing(&in_file, &found))?;
        }
        if let Some(file) = &mut file {
            file.mend(&in_file)?;
            file.append(&missing(&found, &in_file))?;
        }
        found.absorb(&in_file);
        Ok(Self { store, file, found })
    }

    /// Adds a ledger's runs and results, unless they contradict anything. Returns how many results
    /// were new.
    pub fn import(state: &Path, ledger: &Ledger) -> Result<usize, StorageError> {
        let refuse = |faults: Vec<Fault>| {
            faults.into_iter().next().map_or(Ok(()), |fault| Err(StorageError::Contradiction(fault.into())))
        };
        refuse(ledger.contradictions())?;
        let mut checkpoint = Self::open(Some(state), None)?;
        let (new, mut merged) = (missing(ledger, &checkpoint.found), checkpoint.found.clone());
        let known = merged.contradictions();
        new.iter().for_each(|line| merged.insert(line.clone()));
        refuse(merged.contradictions().into_iter().filter(|fault| !known.contains(fault)).collect())?;
        checkpoint.append(&new)?;
        Ok(new.iter().filter(|line| matches!(line, Line::Result(_))).count())
    }

    /// The replicas that the state directory last ran with, or else 1.
    pub fn replicas(&self) -> u32 {
        self.store.as_ref().map_or(1, Store::replicas)
    }

    /// Records which runs are about to be worked on, and how.
    pub(crate) fn begin(&mut self, runs: &[Run], replicas: u32) -> Result<(), StorageError> {
        let headers: Vec<Line> =
            runs.iter().copied().map(Line::Run).filter(|header| !self.found.holds(header)).collect();
        self.append(&headers)?;
        self.store.as_mut().map_or(Ok(()), |store| store.set_replicas(replicas))
    }

    /// Returns once the lines are on disk.
    pub(crate) fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        if let Some(store) = &mut self.store {
            store.append(lines)?;
        }
        self.file.as_mut().filter(|_| !lines.is_empty()).map_or(Ok(()), |file| file.append(lines))
    }
}

/// The lines of `source` that count and that `target` lacks.
fn missing(source: &Ledger, target: &Ledger) -> Vec<Line> {
    let counts = |line: &Line| !matches!(line, Line::Result(record) if record.overruled);
    source.lines().filter(|line| counts(line) && !target.holds(line)).collect()
}
