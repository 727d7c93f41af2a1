//! Algorithm 1 for open paths that nearly fill their board, such as its tours.
//!
//! The path grows in place, so the search sees which cells it has cut off. It meets each path once up to
//! translation: where it touches the top row and the left column.

use super::trail::Trail;
use super::tree::Walk;
use crate::per_cell::{PerCell, neighbours};
use crate::sink::Sink;
use knightloop_shared::method::algorithm1::symmetries_of;
use knightloop_shared::{Board, Cell, Symmetry, Task};

pub(super) struct Crowded {
    trail: Trail,
    board: Board,
    length: usize,
    visited: PerCell<bool>,
    /// For each cell, how many of its neighbours are unvisited.
    ways_on: PerCell<u8>,
    /// How many unvisited cells have fewer than two ways on.
    dead_ends: usize,
}

impl Crowded {
    pub fn new(task: &Task, board: Board, start: Cell) -> Self {
        let trail = Trail::new(task, start, symmetries_of(board));
        let ways_on = PerCell::from_fn(board, |cell| neighbours(board, &trail.moves, cell).count() as u8);
        let dead_ends = ways_on.values().filter(|&&ways| ways < 2).count();
        let visited = PerCell::from_fn(board, |_| false);
        let mut walk = Self { trail, board, length: task.length().get(), visited, ways_on, dead_ends };
        walk.visit(start);
        walk
    }

    fn visit(&mut self, cell: Cell) {
        self.visited[cell] = true;
        self.dead_ends -= usize::from(self.ways_on[cell] < 2);
        for next in neighbours(self.board, &self.trail.moves, cell) {
            self.ways_on[next] -= 1;
            self.dead_ends += usize::from(self.ways_on[next] == 1 && !self.visited[next]);
        }
    }
}

impl Walk for Crowded {
    fn moves_to_make(&self) -> usize {
        self.length - 1
    }

    fn choices(&self, ranks: &mut Vec<u8>) {
        // A dead end that does not come next can only be the last cell, or one of those that are left out.
        let (spare, first) = ((self.board.area() as usize).saturating_sub(self.length), ranks.len());
        let is_free = |next| self.board.contains(next) && !self.visited[next];
        let is_hopeful = |next| self.dead_ends - usize::from(self.ways_on[next] < 2) <= spare + 1;
        ranks.extend(self.trail.onward().filter(|&(_, next)| is_free(next) && is_hopeful(next)).map(|(rank, _)| rank));
        // Warnsdorff's order brings a listing's first tour soon.
        let ways_on = |rank: u8| self.ways_on[self.trail.head() + self.trail.moves[usize::from(rank)]];
        ranks[first..].sort_by_key(|&rank| std::cmp::Reverse(ways_on(rank)));
    }

    fn advance(&mut self, rank: u8) {
        let next = self.trail.advance(rank);
        self.visit(next);
    }

    fn retreat(&mut self) {
        let cell = self.trail.retreat();
        for next in neighbours(self.board, &self.trail.moves, cell) {
            self.dead_ends -= usize::from(self.ways_on[next] == 1 && !self.visited[next]);
            self.ways_on[next] += 1;
        }
        self.dead_ends += usize::from(self.ways_on[cell] < 2);
        self.visited[cell] = false;
    }

    fn report(&self, sink: &mut dyn Sink) {
        if Cell::corner(&self.trail.cells) == Cell::ORIGIN {
            let around = Board::around(&self.trail.cells);
            let fits_turned = self.board.placements(around.columns(), around.rows()) > 0;
            self.trail.report(around, if fits_turned { &Symmetry::ALL } else { symmetries_of(self.board) }, sink);
        }
    }
}
