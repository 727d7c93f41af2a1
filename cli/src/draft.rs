//! The coordinator's atomic writer, with failures that name the user's path.

use crate::failure::Failure;
use std::path::Path;

/// Proof that a path can be written. Dropping it changes nothing.
pub struct Draft<'a>(&'a Path, knightloop_coordinator::Draft);

impl<'a> Draft<'a> {
    pub fn of(path: &'a Path) -> Result<Self, Failure> {
        Ok(Self(path, knightloop_coordinator::Draft::of(path).map_err(Failure::path("write", path))?))
    }

    /// The path was found sound, so a failure here is the disk's and not the user's.
    pub fn publish(self, contents: &[u8]) -> Result<(), Failure> {
        self.1.publish(contents).map_err(|error| Failure::RunTime(format!("cannot write {:?}: {error}", self.0)))
    }
}
