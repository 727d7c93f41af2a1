//! Algorithm 1 for open paths: grow every path from one cell, as long as its bounding box fits the board.

use super::trail::Trail;
use super::tree::Walk;
use crate::sink::Sink;
use knightloop_shared::{Board, Cell, Symmetry, Task};

pub(super) struct Open {
    trail: Trail,
    length: usize,
    board: Option<Board>,
    /// For each cell of the path, the top left and the bottom right corner of the bounding box up to it.
    boxes: Vec<[Cell; 2]>,
}

impl Open {
    pub fn new(task: &Task) -> Self {
        let trail = Trail::new(task, Cell::ORIGIN, &Symmetry::ALL);
        Self { trail, length: task.length().get(), board: task.board(), boxes: vec![[Cell::ORIGIN; 2]] }
    }

    fn box_with(&self, cell: Cell) -> [Cell; 2] {
        let [low, high] = self.boxes[self.boxes.len() - 1];
        [
            Cell::new(low.row.min(cell.row), low.column.min(cell.column)),
            Cell::new(high.row.max(cell.row), high.column.max(cell.column)),
        ]
    }
}

impl Walk for Open {
    fn moves_to_make(&self) -> usize {
        self.length - 1
    }

    fn choices(&self, ranks: &mut Vec<u8>) {
        let fits = |next| self.board.is_none_or(|board| Board::around(&self.box_with(next)).size().fits(board.size()));
        let allowed = self.trail.onward().filter(|&(_, next)| !self.trail.cells.contains(&next) && fits(next));
        ranks.extend(allowed.map(|(rank, _)| rank));
    }

    fn advance(&mut self, rank: u8) {
        let next = self.trail.advance(rank);
        self.boxes.push(self.box_with(next));
    }

    fn retreat(&mut self) {
        self.trail.retreat();
        self.boxes.pop();
    }

    fn report(&self, sink: &mut dyn Sink) {
        self.trail.report(Board::around(&self.boxes[self.length - 1]), &Symmetry::ALL, sink);
    }
}
