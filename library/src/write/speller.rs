//! Writes the paths of a list as text.

use super::writer::{PathFormat, PathWriter};
use crate::list::shape_of_list;
use knightloop_shared::notation::{Style, write_cell};
use knightloop_shared::{Board, Cell, EdgeList, Place, Problem, Task, printable};

/// The text of a cell with its separator, padded so that copying it is one instruction.
type Spelling = ([u8; 16], usize);

/// The largest table of spellings.
const MOST_SPELT: u32 = 1 << 20;

/// Writes the paths of a list quickly, from a table of every cell's text.
#[derive(Debug, Clone)]
pub struct Speller {
    writer: PathWriter,
    task: Task,
    /// The names of a graph's nodes, as they are written.
    names: Vec<String>,
    /// The board that paths lie in place on, if they are not slid to the corner.
    board: Option<Board>,
    opening: String,
    closing: &'static str,
    width: usize,
    usual_width: usize,
    /// Whether each path is slid down to rank 1, as chess squares are when there is no board.
    slides_down: bool,
    /// Row by row, with `side` cells in each. It is empty if the paths differ in length, or lie on a shape or a huge board.
    cells: Vec<Spelling>,
    side: usize,
}

impl Speller {
    /// A speller for the paths that a [`Listing`](knightloop_search::Listing) of `problem` gives.
    pub fn new(problem: &Problem, writer: PathWriter) -> Self {
        let task = problem.task();
        let board = shape_of_list(problem).map(|shape| shape.board());
        let (width, usual_width) = widths(&task, board, problem.length.get());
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
        let is_plain = problem.layout.is_none() && !problem.all_lengths;
        let spelt = side.checked_mul(height).filter(|&cells| is_plain && cells <= MOST_SPELT);
        Self {
            writer,
            task,
            names: Vec::new(),
            board,
            opening,
            closing,
            width: width as usize,
            usual_width: usual_width as usize,
            slides_down: writer.format == PathFormat::Algebraic && board.is_none(),
            cells: (1..=spelt.unwrap_or(0)).map(spelling).collect(),
            side: side as usize,
        }
    }

    /// The same, for the paths of this graph. They are written by name, in a line or in JSON.
    #[must_use]
    pub fn with_names(self, graph: &EdgeList) -> Self {
        let written = |name: &String| match self.writer.format {
            PathFormat::Json => serde_json::Value::from(name.as_str()).to_string(),
            _ if name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c)) => name.clone(),
            _ => format!("\"{}\"", printable(name)),
        };
        Self { names: graph.names().iter().map(written).collect(), ..self }
    }

    /// The width that numbers the cells, if a reader cannot tell it from a path's length.
    pub fn unusual_width(&self) -> Option<usize> {
        (self.writer.format == PathFormat::Cells
            && self.board.is_some()
            && (self.width != self.usual_width || self.cells.is_empty()))
        .then_some(self.width)
    }

    /// Appends one of those paths to `out`.
    pub fn spell(&self, cells: &[Cell], out: &mut Vec<u8>) {
        if self.writer.format == PathFormat::Grid || self.cells.is_empty() {
            return self.spell_plainly(cells, out);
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

    fn spell_plainly(&self, cells: &[Cell], out: &mut Vec<u8>) {
        if !self.names.is_empty() {
            let names: Vec<&str> = cells.iter().map(|node| self.names[node.column as usize].as_str()).collect();
            let line = match self.writer.format {
                PathFormat::Json => format!("{{\"length\":{},\"nodes\":[{}]}}\n", names.len(), names.join(",")),
                _ => names.join(" ") + "\n",
            };
            return out.extend(line.bytes());
        }
        let board = self.board.unwrap_or_else(|| Board::around(cells));
        let is_grid = self.writer.format == PathFormat::Grid;
        let width = match self.board {
            _ if is_grid => board.columns(),
            Some(_) => self.width as u32,
            None => widths(&self.task, None, cells.len()).0,
        };
        let written = match self.task.place {
            Place::Shape(region) => self.writer.write_on(&region.shape, cells.iter().copied(), out),
            _ => self.writer.write((board.rows(), width), cells.iter().copied(), out),
        };
        written.expect("a path can be written to memory");
        out.extend(is_grid.then_some(b'\n'));
    }
}

/// The width that numbers the cells of a path of this length, and the one that a reader would assume.
fn widths(task: &Task, board: Option<Board>, length: usize) -> (u32, u32) {
    let usual = if task.is_open() { task.leaper.open_width(length) } else { task.leaper.width(length) };
    let columns = board.map_or(0, |board| board.columns());
    // Only placements can lie outside the paper's board. A shape has its own numbers, as in `tour`.
    (if matches!(task.place, Place::Shape(_)) { columns } else { columns.max(usual) }, usual)
}
