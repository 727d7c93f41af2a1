//! A ledger that grows as jobs end, and that a later start resumes from.

use super::Ledger;
use super::line::Line;
use crate::error::StorageError;
use crate::files::{Draft, if_present, lock, suffixed, sync_parent, unused_name};
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

pub(crate) struct LedgerFile {
    path: PathBuf,
    file: File,
    /// How long it is, unless someone else writes to it.
    length: u64,
    created: bool,
}

impl LedgerFile {
    /// Opens or creates it, and reads it. Nothing that it holds is changed yet.
    pub fn open(path: &Path) -> Result<(Self, Ledger), StorageError> {
        let (this, mut ledger) = (Self::locked(path)?, Ledger::default());
        ledger.read_from(&this.file, path)?;
        Ok((this, ledger))
    }

    fn locked(path: &Path) -> Result<Self, StorageError> {
        let (created, refused) = (!path.exists(), StorageError::opening(path));
        if !created && !path.is_file() {
            return Err(StorageError::NotALedger(path.into()));
        }
        let file = OpenOptions::new().read(true).append(true).create(true).open(path).map_err(&refused)?;
        lock(&file, path)?;
        Ok(Self { path: path.into(), length: file.metadata().map_err(&refused)?.len(), file, created })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Removes the file if opening it made it.
    pub fn abandon(self) {
        if self.created {
            let _ = fs::remove_file(&self.path);
        }
    }

    /// Makes it safe to append to. A file with damaged lines is kept beside a clean copy.
    pub fn mend(&mut self, contents: &Ledger) -> Result<(), StorageError> {
        let failed = StorageError::writing(&self.path);
        if !contents.damage.is_empty() {
            let kept = unused_name(&suffixed(&self.path, ".damaged"));
            fs::copy(&self.path, &kept).map_err(&failed)?;
            let count = contents.damage.len();
            tracing::warn!(
                "{count} damaged line(s) of the ledger are dropped, and their jobs are done again; the file as it was is {kept:?}"
            );
        }
        if !contents.damage.is_empty() || !self.is_plain().map_err(&failed)? {
            let draft = Draft::of(&self.path).map_err(&failed)?;
            draft.publish_with(|file| contents.write(BufWriter::new(file))).map_err(&failed)?;
            *self = Self::locked(&self.path)?;
        }
        sync_parent(&self.path).map_err(&failed)
    }

    /// Whether it is empty, or UTF-8 that ends with a whole line.
    fn is_plain(&self) -> io::Result<bool> {
        let Some(last) = self.length.checked_sub(1) else { return Ok(true) };
        let byte_at = |offset| {
            let mut byte = [0];
            self.file.read_exact_at(&mut byte, offset).map(|()| byte[0])
        };
        Ok(byte_at(0)? == b'{' && byte_at(last)? == b'\n')
    }

    pub fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        let text: String = lines.iter().map(Line::encode).collect();
        self.length += text.len() as u64;
        self.file
            .write_all(text.as_bytes())
            .and_then(|()| self.file.sync_data())
            .map_err(StorageError::writing(&self.path))
    }

    /// Whether its path still names what was written. A lock does not stop `mv`, `rm` or `>`.
    pub fn is_in_place(&self) -> Result<bool, StorageError> {
        let failed = StorageError::writing(&self.path);
        let (open, named) = (self.file.metadata().map_err(&failed)?, if_present(fs::metadata(&self.path)));
        let expected = (open.dev(), open.ino(), self.length);
        Ok(named.map_err(&failed)?.is_some_and(|named| (named.dev(), named.ino(), named.len()) == expected))
    }
}
