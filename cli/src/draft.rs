//! Writes a file so that readers, and a crash, see either the old contents or the new.

use crate::failure::Failure;
use std::fs::Permissions;
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use tempfile::NamedTempFile;

/// Proof that a path can be written. Dropping it changes nothing.
pub struct Draft<'a> {
    path: &'a Path,
    /// `None` for a device, a pipe or a link, which must be written through and not replaced.
    file: Option<NamedTempFile>,
}

impl<'a> Draft<'a> {
    pub fn of(path: &'a Path) -> Result<Self, Failure> {
        // tempfile's own message names the temporary file.
        let refused = |error: io::Error| Failure::path("write", path)(error.kind().into());
        if path.is_dir() {
            return Err(refused(io::ErrorKind::IsADirectory.into()));
        }
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return Ok(Self { path, file: None });
        }
        let mut builder = tempfile::Builder::new();
        let file = builder.permissions(Permissions::from_mode(0o666)).tempfile_in(path.parent().unwrap_or(path));
        Ok(Self { path, file: Some(file.map_err(refused)?) })
    }

    pub fn publish(self, contents: &[u8]) -> Result<(), Failure> {
        let written = match self.file {
            Some(mut file) => {
                file.write_all(contents).and_then(|()| file.persist(self.path).map(drop).map_err(Into::into))
            }
            None => std::fs::write(self.path, contents),
        };
        written.map_err(Failure::path("write", self.path))
    }
}
