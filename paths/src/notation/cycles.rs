//! The reader, for programs that want cycles only.

use super::outcome::{Found, PathError};
use super::reader::PathReader;
use super::settings::{Input, MAX_BYTES, Settings};
use crate::{Cycle, Leaper};

/// One cycle of the input, or what is wrong with it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parsed {
    /// The line where it starts, from 1.
    pub line: u64,
    /// The path.
    pub cycle: Result<Cycle, PathError>,
}

impl Parsed {
    fn of(Found { line, placed }: Found) -> Self {
        Self { line, cycle: placed.and_then(|placed| placed.path.try_into().map_err(PathError::new)) }
    }
}

/// Turns lines into cycles, as [`PathReader`] turns them into paths.
pub struct Reader {
    paths: PathReader,
    found: Vec<Found>,
}

impl Reader {
    /// The most bytes in a line, a grid, a wrapped list or a JSON document.
    pub const MAX_BYTES: usize = MAX_BYTES;

    /// A reader of `leaper`'s paths. Cell numbers are read at `width`, or at the width that fits.
    pub fn new(input: Input, leaper: Leaper, width: Option<u32>) -> Self {
        Self { paths: PathReader::new(Settings { input, width, ..Settings::new(leaper) }), found: Vec::new() }
    }

    /// Makes a leading line without cells an error rather than a title.
    #[must_use]
    pub fn without_titles(mut self) -> Self {
        self.paths.settings.titles = false;
        self
    }

    /// Reads the next line, and adds the paths that it completes to `found`.
    pub fn read_line(&mut self, text: &str, found: &mut Vec<Parsed>) {
        self.paths.read_line(text, &mut self.found);
        found.extend(self.found.drain(..).map(Parsed::of));
    }

    /// Ends the input, and adds the paths that were held back to `found`.
    pub fn finish(mut self, found: &mut Vec<Parsed>) {
        self.paths.finish(&mut self.found);
        found.extend(self.found.into_iter().map(Parsed::of));
    }
}

/// Reads one cycle. Cell numbers are read at `width`, or at the width that fits them.
pub fn parse(text: &str, leaper: Leaper, width: Option<u32>) -> Result<Cycle, PathError> {
    let placed = PathReader::parse(text, Settings { width, titles: false, ..Settings::new(leaper) })?;
    placed.path.try_into().map_err(PathError::new)
}
