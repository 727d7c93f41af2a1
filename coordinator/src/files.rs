//! Locking, replacing and naming files safely.

use crate::error::StorageError;
use std::fs::{self, File, Permissions, TryLockError};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::NamedTempFile;

/// The next contents of a file, so that readers, and a crash, see either the old or the new.
///
/// A link stays a link, and the file keeps its permissions. Holding a draft proves that the path can
/// be written, and dropping one changes nothing.
pub struct Draft {
    path: PathBuf,
    /// `None` for a device, a pipe or a link to nothing, which must be written through.
    file: Option<NamedTempFile>,
}

impl Draft {
    /// Starts a draft beside the file, which need not exist.
    pub fn of(path: &Path) -> io::Result<Self> {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let permissions = match path.symlink_metadata() {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self { path, file: None }),
            found => found.ok().map(|found| found.permissions()),
        };
        // tempfile's own errors name the temporary file, which the user never heard of.
        fs::metadata(parent(&path))?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".knightloop-draft").permissions(permissions.clone().unwrap_or(Permissions::from_mode(0o666)));
        let file = builder.tempfile_in(parent(&path)).map_err(|error| io::Error::from(error.kind()))?;
        // The umask applies to a new file, and not to one that is kept.
        permissions.map_or(Ok(()), |kept| file.as_file().set_permissions(kept))?;
        Ok(Self { path, file: Some(file) })
    }

    /// Puts `contents` in the file's place, and returns once they are on disk.
    pub fn publish(self, contents: &[u8]) -> io::Result<()> {
        self.publish_with(|mut file| file.write_all(contents))
    }

    /// The same, with whatever `write` writes.
    pub fn publish_with(self, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
        let Some(draft) = self.file else { return write(&File::create(&self.path)?) };
        write(draft.as_file())?;
        draft.as_file().sync_all()?;
        draft.persist(&self.path)?;
        sync_parent(&self.path)
    }
}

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

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(crate) fn sync_parent(path: &Path) -> io::Result<()> {
    File::open(parent(path))?.sync_all()
}

/// `None` for a file that is not there.
pub(crate) fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => Ok(None),
        other => other.map(Some),
    }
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
