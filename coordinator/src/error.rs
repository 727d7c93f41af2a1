//! Why results cannot be read or kept.

use crate::ledger::fault::Fault;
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
    /// The system would not give it a thread. Nothing that is stored is harmed.
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
}

impl StorageError {
    /// Whether the user named a path that cannot serve, rather than something failing on the way.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write(..) | Self::TakenOver(_) | Self::Contradiction(_) | Self::Thread(_))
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
        move |error| match error.kind() {
            // No file here is non-blocking, so only starting a thread fails this way.
            io::ErrorKind::WouldBlock => Self::Thread(error),
            _ => Self::Write(path.clone(), error),
        }
    }
}
