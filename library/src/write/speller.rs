//! Writes the paths of a list as text.

use super::writer::{PathFormat, PathWriter};
use knightloop_shared::notation::{Style, write_cell};
use knightloop_shared::{Board, Cell, Equivalence, Problem};

/// The text of a cell with its separator, padded so that copying it is one instruction.
type Spelling = ([u8; 16], usize);

/// Writes the paths of a list quickly, from a table of every cell's text.
#[derive(Debug, Clone)]
pub struct Speller {
    writer: PathWriter,
    /// The board that paths lie in place on, if they are not slid to the corner.
    board: Option<Board>,
    opening: String,
    closing: &'static str,
    width: usize,
    usual_width: usize,
    /// Whether each path is slid down to rank 1, as chess squares are when there is no board.
    slides_down: bool,
    /// Row by row, with `side` cells in each.
    cells: Vec<Spelling>,
    side: usize,
}

impl Speller {
    /// A speller for the paths that a [`Listing`](knightloop_search::Listing) of `problem` gives.
    pub fn new(problem: &Problem, writer: PathWriter) -> Self {
        let board = problem.board.filter(|_| problem.equivalence == Equivalence::None || problem.magic.is_some());
        let usual_width = if problem.open { problem.leaper.open_width(problem.length.get()) } else { problem.width() };
        // Only placements can lie outside the paper's board.
        let width = board.map_or(0, |board| board.columns()).max(usual_width);
        let height = board.map_or(width, |board| board.rows());
        let (style, separator) = match writer.format {
            PathFormat::Cells | PathFormat::Grid => (Style::Number(width), ' '),
            PathFormat::Json => (Style::Number(width), ','),
            PathFormat::Algebraic => (Style::Algebraic(height), ' '),
            PathFormat::Coordinates => (Style::Coordinates, ' '),
        };
        // A long path is numbered on a huge board, but it reaches only the corner that its own covers.
        let side = problem.board.map_or(width, |board| board.size().long().min(width));
        let spelling = |number| {
            let cell = Cell::from_number(number, side);
            let (text, mut padded) = (format!("{}{separator}", write_cell(cell, style)), [0; 16]);
            padded[..text.len()].copy_from_slice(text.as_bytes());
            (padded, text.len())
        };
        let (opening, closing) = match writer.format {
            PathFormat::Json => (format!("{{\"length\":{},\"width\":{width},\"cells\":[", problem.length), "]}\n"),
            _ => (String::new(), "\n"),
        };
        Self {
            writer,
            board,
            opening,
            closing,
            width: width as usize,
            usual_width: usual_width as usize,
            slides_down: writer.format == PathFormat::Algebraic && board.is_none(),
            cells: (1..=side * height).map(spelling).collect(),
            side: side as usize,
        }
    }

    /// The width that numbers the cells, if a reader cannot tell it from a path's length.
    pub fn unusual_width(&self) -> Option<usize> {
        (self.writer.format == PathFormat::Cells && self.width != self.usual_width).then_some(self.width)
    }

    /// Appends one of those paths to `out`.
    pub fn spell(&self, cells: &[Cell], out: &mut Vec<u8>) {
        if self.writer.format == PathFormat::Grid {
            let board = self.board.unwrap_or_else(|| Board::around(cells));
            let written = self.writer.write((board.rows(), board.columns()), cells.iter().copied(), out);
            written.expect("a small grid can be written to memory");
            return out.push(b'\n');
        }
        let rows_below = if self.slides_down {
            self.width - 1 - cells.iter().map(|cell| cell.row as usize).max().unwrap_or(0)
        } else {
            0
        };
        if !self.opening.is_empty() {
            out.extend_from_slice(self.opening.as_bytes());
        }
        let mut end = out.len();
        out.resize(end + 16 * cells.len(), 0);
        for cell in cells {
            let (text, length) = &self.cells[(cell.row as usize + rows_below) * self.side + cell.column as usize];
            out[end..end + 16].copy_from_slice(text);
            end += length;
        }
        out.truncate(end - 1);
        self.closing.bytes().for_each(|byte| out.push(byte));
    }
}
