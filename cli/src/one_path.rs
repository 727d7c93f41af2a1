//! Prints one path in place on its board.

pub use knightloop::PathFormat as Format;

use crate::failure::Failure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use knightloop::{Cell, Shape};
use std::io::{self, BufWriter, Write};

/// The options of a command that prints one path.
#[derive(Debug, Clone, Copy, clap::Args)]
pub struct Layout {
    /// Move numbers on the board, cell numbers row by row, chess squares, (row,column), or cell numbers in JSON
    #[arg(long, default_value = "grid", value_parser = format())]
    pub format: Format,
    /// Show the sum of each row and column of the grid
    #[arg(long)]
    pub sums: bool,
}

/// Large enough that the calls to write do not show in the time of a large tour.
const BUFFER_BYTES: usize = 1 << 16;

pub fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>())
}

impl Layout {
    /// Call this before a search, so that a wrong option does not wait for it.
    pub fn check(self) -> Result<knightloop::PathWriter, Failure> {
        if self.sums && self.format != Format::Grid {
            return Err(Failure::bad_input("--sums needs --format grid"));
        }
        let mut writer = knightloop::PathWriter::new(self.format);
        writer.sums = self.sums;
        Ok(writer)
    }

    /// Prints a path on `shape` to stdout.
    pub fn print(self, shape: &Shape, cells: impl ExactSizeIterator<Item = Cell>) -> Result<(), Failure> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
        self.check()?.write_on(shape, cells, &mut out)?;
        Ok(out.flush()?)
    }
}
