//! What one magic tour counts for.
//!
//! Turning a square board makes its rows columns, so a class's size does not follow from its stabiliser.
//! The sink is therefore given each tour that counts, in place on the board.

use crate::sink::{Found, Sink};
use knightloop_shared::method::algorithm1::{image_on, symmetries_keeping, symmetries_of};
use knightloop_shared::{Board, Cell, Equivalence, Magic, Sums, Symmetry, Task, crossing, minimality};
use std::collections::BTreeSet;

/// A numbering, after its two ends: the order in which jobs share them out.
type Ranked = (Cell, Cell, Vec<Cell>);

/// The distinct images of `tour`, each run from its earlier end.
fn images(board: Board, tour: &[Cell], symmetries: &[Symmetry]) -> BTreeSet<Ranked> {
    let image = |&g: &Symmetry| {
        let mut cells: Vec<Cell> = tour.iter().map(|&cell| image_on(board, g, cell)).collect();
        if cells.last() < cells.first() {
            cells.reverse();
        }
        (cells[0], cells[cells.len() - 1], cells)
    };
    symmetries.iter().map(image).collect()
}

/// Reports the class of `tour`, if no magic image of it comes earlier.
pub(super) fn report(task: &Task, board: Board, magic: Magic, tour: &[Cell], sink: &mut dyn Sink) {
    let sums = Sums::of(tour);
    let is_fully_magic = sums.has_magic_rows() && sums.has_magic_columns();
    let class =
        images(board, tour, if is_fully_magic { symmetries_of(board) } else { symmetries_keeping(board, magic) });
    if class.first().is_some_and(|first| first.2 == tour) {
        let crossings = if task.is_open() { crossing::open_pairs(tour).next() } else { crossing::pairs(tour).next() };
        let counted = if task.equivalence == Equivalence::Symmetry { 1 } else { class.len() };
        let (stabiliser, uncrossed) = (minimality::open::stabiliser(tour), crossings.is_none());
        for (_, _, cells) in class.iter().take(counted) {
            sink.cycle(&Found { cells, size: board.size(), stabiliser, uncrossed });
        }
    }
}
