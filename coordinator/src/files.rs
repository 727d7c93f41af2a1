//! Locking, replacing and naming files safely.

use crate::StorageError;
use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Takes the file's lock. A process that was just killed may hold it for a moment longer.
pub(crate) fn lock(file: &File, path: &Path) -> Result<(), StorageError> {
    for _ in 0..25 {
        match file.try_lock() {
            Ok(()) => return Ok(()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(20)),
            Err(TryLockError::Error(error)) => return Err(StorageError::Open(path.into(), error)),
        }
    }
    Err(StorageError::InUse(path.into()))
}

/// Gives a file new contents, so that a crash leaves either the old or the new.
pub(crate) fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    let draft = suffixed(path, ".knightloop-draft");
    let mut file = File::create(&draft)?;
    file.write_all(contents)?;
    file.sync_all()?;
    std::fs::rename(draft, path)?;
    sync_parent(path)
}

pub(crate) fn sync_parent(path: &Path) -> io::Result<()> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    File::open(parent.unwrap_or(Path::new(".")))?.sync_all()
}

/// The first of `stem-1`, `stem-2`, … that does not exist.
pub(crate) fn unused_name(stem: &Path) -> PathBuf {
    (1..).map(|number| suffixed(stem, &format!("-{number}"))).find(|path| !path.exists()).unwrap_or_default()
}

pub(crate) fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
