//! Writes one path in place on its board.

use super::grid::Grid;
use knightloop_shared::notation::{Style, write_cell};
use knightloop_shared::{Cell, Shape};
use std::io::{self, Write};

knightloop_shared::names::named! {
    /// How a path is written. Each format can be read back.
    PathFormat, "a format of paths" {
        /// Move numbers on the board.
        Grid = "grid",
        /// Cell numbers, counted row by row from 1.
        Cells = "cells",
        /// Chess squares.
        Algebraic = "algebraic",
        /// Pairs of a row and a column.
        Coordinates = "coordinates",
        /// Cell numbers in a JSON object.
        Json = "json",
    }
}

/// Writes one path at a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathWriter {
    /// The format.
    pub format: PathFormat,
    /// Whether a grid shows the sum of each row and column.
    pub sums: bool,
}

impl PathWriter {
    /// This format, without sums.
    pub fn new(format: PathFormat) -> Self {
        Self { format, sums: false }
    }

    /// Writes a path, and ends its last line.
    ///
    /// # Panics
    /// It may if a cell lies outside the board of these rows and columns.
    pub fn write(
        self,
        (rows, columns): (u32, u32),
        cells: impl ExactSizeIterator<Item = Cell>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let (style, separator, closing) = match self.format {
            PathFormat::Grid => return Grid::new((rows, columns), cells).write(self.sums, out),
            PathFormat::Cells => (Style::Number(columns), " ", "\n"),
            PathFormat::Algebraic => (Style::Algebraic(rows), " ", "\n"),
            PathFormat::Coordinates => (Style::Coordinates, " ", "\n"),
            PathFormat::Json => {
                write!(out, "{{\"length\":{},\"width\":{columns},\"cells\":[", cells.len())?;
                (Style::Number(columns), ",", "]}\n")
            }
        };
        for (place, cell) in cells.enumerate() {
            out.write_all(if place == 0 { b"" } else { separator.as_bytes() })?;
            out.write_all(write_cell(cell, style).as_bytes())?;
        }
        out.write_all(closing.as_bytes())
    }

    /// [`PathWriter::write`] for a path on `shape`. A grid shows each hole as `x`.
    pub fn write_on(
        self,
        shape: &Shape,
        cells: impl ExactSizeIterator<Item = Cell>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let board = (shape.board().rows(), shape.board().columns());
        match self.format {
            PathFormat::Grid => Grid::new(board, cells).without(shape.holes()).write(self.sums, out),
            _ => self.write(board, cells, out),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(format: PathFormat, sums: bool) -> String {
        let cells = [(0, 1), (1, 3), (2, 1), (0, 2)].map(|(row, column)| Cell::new(row, column));
        let mut out = Vec::new();
        PathWriter { format, sums }.write((3, 5), cells.into_iter(), &mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn every_format_leaves_the_path_in_place() {
        assert_eq!(written(PathFormat::Grid, false), ". 1 4 . .\n. . . 2 .\n. 3 . . .\n");
        assert_eq!(written(PathFormat::Cells, false), "2 9 12 3\n");
        assert_eq!(written(PathFormat::Algebraic, false), "b3 d2 b1 c3\n");
        assert_eq!(written(PathFormat::Coordinates, false), "(0,1) (1,3) (2,1) (0,2)\n");
        assert_eq!(written(PathFormat::Json, false), "{\"length\":4,\"width\":5,\"cells\":[2,9,12,3]}\n");
    }

    #[test]
    fn sums_stand_beside_their_rows_and_under_their_columns() {
        let expected = "  . 1 4 . .  # 5\n  . . . 2 .  # 2\n  . 3 . . .  # 3\n# 0 4 4 2 0\n";
        assert_eq!(written(PathFormat::Grid, true), expected);
    }
}
