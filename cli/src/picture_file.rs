//! Saves a picture in the format that its file's extension names.

use crate::draft::Draft;
use crate::failure::Failure;
use knightloop_picture::{Drawing, Format};
use knightloop_shared::printable;
use std::io::{self, Write};
use std::path::Path;

/// The `--output` of a command that draws.
pub struct PictureFile<'a> {
    /// None for stdout.
    path: Option<&'a Path>,
    format: Format,
}

impl<'a> PictureFile<'a> {
    /// Call this before a search, so that a wrong name does not wait for it. The name `-` is stdout.
    pub fn of(path: &'a Path) -> Result<Self, Failure> {
        let extension = path.extension().map_or("svg".into(), |extension| extension.to_string_lossy());
        let format = Format::of_extension(&extension).ok_or_else(|| {
            Failure::BadInput(format!("--output: cannot write .{}; choose .svg, .png or .pdf", printable(&extension)))
        })?;
        let path = Some(path).filter(|&path| path != Path::new("-"));
        path.map(Draft::of).transpose()?;
        Ok(Self { path, format })
    }

    pub fn save(&self, drawing: &Drawing) -> Result<(), Failure> {
        let picture = drawing.write(self.format).map_err(Failure::bad_input)?;
        match self.path {
            Some(path) => Draft::of(path)?.publish(&picture),
            None => Ok(io::stdout().write_all(&picture)?),
        }
    }
}
