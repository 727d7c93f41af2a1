//! The board under a figure: its squares, its holes and its edge.
//!
//! The edge follows the cells. A hole that they surround is shaded, so that it is not taken for one of them.

use crate::figure::Figure;
use crate::scene::{Grey, Mark, Point, Rectangle};
use knightloop_paths::{Cell, Shape};
use std::collections::HashSet;

/// Light enough for black lines to stand out, and dark enough to survive a photocopier.
const DARK_SQUARE: Grey = 224;
/// Dark enough that nobody writes there, and light enough to show the moves that leap over it.
const HOLE: Grey = 130;
/// The most squares in one mark, which SVG writes as one attribute.
const MOST_SQUARES: usize = 2000;

/// How the cells are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Squares {
    Plain,
    Chequered,
    /// Chequered, and with thin lines between them.
    Ruled,
}

/// The marks of a board whose top left is at `corner`. The sizes of a `cell` and of the `edge` are in points.
pub fn marks(figure: &Figure, corner: Point, cell: f32, squares: Squares, edge: f32) -> Vec<Mark> {
    let shape = &figure.shape;
    let rows = figure.rows() as i32;
    let columns = figure.columns() as i32;
    let at = |place: Cell| (corner.0 + place.column as f32 * cell, corner.1 + place.row as f32 * cell);
    let block = |place, rows: i32, columns: i32| Rectangle {
        corner: at(place),
        size: (columns as f32 * cell, rows as f32 * cell),
    };
    let mut marks = Vec::new();
    if !figure.is_drawn_by_cells() {
        if squares != Squares::Plain {
            // The stripes cancel where they cross, which leaves a1 dark.
            let across = (0..rows).rev().step_by(2).map(|row| block(Cell::new(row, 0), 1, columns));
            let down = (1..columns).step_by(2).map(|column| block(Cell::new(0, column), rows, 1));
            marks.push(Mark::Shade { stripes: across.chain(down).collect(), grey: DARK_SQUARE });
        }
        marks.push(Mark::Edge { around: block(Cell::ORIGIN, rows, columns), width: edge });
        return marks;
    }
    let is_dark = |place: &Cell| (rows - place.row + place.column) % 2 == 1;
    let dark = if squares == Squares::Plain { Vec::new() } else { shape.cells().filter(is_dark).collect() };
    for (cells, grey) in [(dark, DARK_SQUARE), (surrounded_holes(shape), HOLE)] {
        for some in cells.chunks(MOST_SQUARES) {
            marks.push(Mark::Shade { stripes: some.iter().map(|&place| block(place, 1, 1)).collect(), grey });
        }
    }
    let lines = |cells, width| {
        let ends = sides(shape, cells).into_iter().map(|(from, to)| (at(from), at(to))).collect();
        Mark::Segments { ends, width }
    };
    marks.extend((squares == Squares::Ruled).then(|| lines(2, 0.3 * edge)));
    marks.push(lines(1, edge));
    marks
}

/// The straight runs of the grid's lines that have a cell on so many of their two sides. A corner is
/// named by the cell below it and to its right.
fn sides(shape: &Shape, cells: usize) -> Vec<(Cell, Cell)> {
    let rows = shape.board().rows() as i32;
    let columns = shape.board().columns() as i32;
    let mut runs: Vec<(Cell, Cell)> = Vec::new();
    for (along, length, lines) in [(Cell::new(0, 1), columns, rows), (Cell::new(1, 0), rows, columns)] {
        let aside = Cell::new(along.column, along.row);
        let first = runs.len();
        for (line, step) in (0..=lines).flat_map(|line| (0..length).map(move |step| (line, step))) {
            let from = if along.row == 0 { Cell::new(line, step) } else { Cell::new(step, line) };
            if usize::from(shape.contains(from)) + usize::from(shape.contains(from - aside)) == cells {
                match runs[first..].last_mut() {
                    Some(run) if run.1 == from => run.1 = from + along,
                    _ => runs.push((from, from + along)),
                }
            }
        }
    }
    runs
}

/// The holes from which no chain of holes, side to side, leads off the board.
fn surrounded_holes(shape: &Shape) -> Vec<Cell> {
    let beside = |hole: Cell| [(0, 1), (1, 0), (0, -1), (-1, 0)].map(|(row, column)| hole + Cell::new(row, column));
    let is_on_rim = |&hole: &Cell| beside(hole).iter().any(|&next| !shape.board().contains(next));
    let mut inside: HashSet<Cell> = shape.holes().iter().copied().collect();
    let mut outside: Vec<Cell> = shape.holes().iter().copied().filter(is_on_rim).collect();
    while let Some(hole) = outside.pop() {
        if inside.remove(&hole) {
            outside.extend(beside(hole));
        }
    }
    shape.holes().iter().copied().filter(|hole| inside.contains(hole)).collect()
}
