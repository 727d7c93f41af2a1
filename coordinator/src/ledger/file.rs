//! A ledger that grows as jobs end, and that a later start resumes from.

use super::Ledger;
use super::line::Line;
use crate::StorageError;
use crate::files::{lock, replace_file, suffixed, sync_parent, unused_name};
use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

pub(crate) struct LedgerFile {
    path: PathBuf,
    file: File,
    created: bool,
}

impl LedgerFile {
    /// Opens or creates it, and reads it. Nothing that it holds is changed yet.
    pub fn open(path: &Path) -> Result<(Self, Ledger), StorageError> {
        let created = !path.exists();
        if !created && !path.is_file() {
            return Err(StorageError::NotALedger(path.into()));
        }
        let file =
            OpenOptions::new().read(true).append(true).create(true).open(path).map_err(StorageError::opening(path))?;
        lock(&file, path)?;
        let mut ledger = Ledger::default();
        ledger.read_from(&file, path)?;
        Ok((Self { path: path.into(), file, created }, ledger))
    }

    /// Removes the file if opening it made it.
    pub fn abandon(self) {
        if self.created {
            let _ = std::fs::remove_file(&self.path);
        }
    }

    /// Makes it safe to append to. A file with damaged lines is kept beside a clean copy.
    pub fn mend(&mut self, contents: &Ledger) -> Result<(), StorageError> {
        let failed = StorageError::writing(&self.path);
        if !contents.damage.is_empty() {
            let kept = unused_name(&suffixed(&self.path, ".damaged"));
            std::fs::copy(&self.path, &kept).map_err(&failed)?;
            let count = contents.damage.len();
            tracing::warn!(
                "{count} damaged line(s) of the ledger are dropped, and their jobs are done again; the file as it was is {kept:?}"
            );
        }
        if !contents.damage.is_empty() || !self.is_plain().map_err(&failed)? {
            let clean: String = contents.lines().map(|line| line.encode()).collect();
            replace_file(&self.path, clean.as_bytes()).map_err(&failed)?;
            let file = OpenOptions::new().append(true).open(&self.path).map_err(&failed)?;
            lock(&file, &self.path)?;
            self.file = file;
        }
        sync_parent(&self.path).map_err(&failed)
    }

    /// Whether it is empty, or UTF-8 that ends with a whole line.
    fn is_plain(&self) -> io::Result<bool> {
        let Some(last) = self.file.metadata()?.len().checked_sub(1) else { return Ok(true) };
        let byte_at = |offset| {
            let mut byte = [0];
            self.file.read_exact_at(&mut byte, offset).map(|()| byte[0])
        };
        Ok(byte_at(0)? == b'{' && byte_at(last)? == b'\n')
    }

    pub fn append(&mut self, lines: &[Line]) -> Result<(), StorageError> {
        let text: String = lines.iter().map(Line::encode).collect();
        self.file
            .write_all(text.as_bytes())
            .and_then(|()| self.file.sync_data())
            .map_err(StorageError::writing(&self.path))
    }
}
