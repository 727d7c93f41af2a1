//! An open path in the making, and the test that counts each class of them once.
//!
//! A path's *steps* are its moves in order, wherever it lies. A class has up to 16 lists of steps, by symmetry
//! and direction. It is counted at the least of those that fit the board.

use crate::sink::{Detail, Sink};
use knightloop_shared::{Board, Cell, Column, Counts, Stabiliser, Symmetry, Task};
use std::cmp::Ordering;

pub(super) struct Trail {
    pub cells: Vec<Cell>,
    pub moves: Vec<Cell>,
    /// Symmetries that keep every path that is searched for among those that are.
    symmetries: &'static [Symmetry],
    only: Option<Column>,
    /// How many of the first cells make an uncrossed path.
    uncrossed: usize,
}

impl Trail {
    pub fn new(task: &Task, start: Cell, symmetries: &'static [Symmetry]) -> Self {
        Self { cells: vec![start], moves: task.leaper.moves(), symmetries, only: task.only, uncrossed: 1 }
    }

    pub fn head(&self) -> Cell {
        self.cells[self.cells.len() - 1]
    }

    /// The moves that the problem allows next, with the cells that they lead to, visited or not.
    pub fn onward(&self) -> impl Iterator<Item = (u8, Cell)> {
        let is_least = |step: Cell| self.cells.len() > 1 || self.symmetries.iter().all(|g| g.apply(step) >= step);
        let steps = (0..).zip(&self.moves).filter(move |(_, step)| is_least(**step));
        let cells = steps.map(|(rank, &step)| (rank, self.head() + step));
        cells.filter(|&(_, next)| self.only != Some(Column::Uncrossed) || !crosses(&self.cells, next))
    }

    pub fn advance(&mut self, rank: u8) -> Cell {
        let next = self.head() + self.moves[usize::from(rank)];
        let is_uncrossed = match self.only {
            Some(column) => column == Column::Uncrossed,
            None => self.uncrossed == self.cells.len() && !crosses(&self.cells, next),
        };
        self.uncrossed += usize::from(is_uncrossed);
        self.cells.push(next);
        next
    }

    pub fn retreat(&mut self) -> Cell {
        let head = self.head();
        self.cells.pop();
        self.uncrossed = self.uncrossed.min(self.cells.len());
        head
    }

    /// Reports the class, unless one of `rivals` gives it lesser steps. `around` is the path's bounding box.
    pub fn report(&self, around: Board, rivals: &[Symmetry], sink: &mut dyn Sink) {
        let steps = || self.cells.windows(2).map(|pair| pair[1] - pair[0]);
        let mut stabiliser = Stabiliser::TRIVIAL;
        for &g in rivals {
            let forwards = steps().map(|step| g.apply(step)).cmp(steps());
            match forwards.min(steps().rev().map(|step| g.apply(-step)).cmp(steps())) {
                Ordering::Less => return,
                Ordering::Equal => stabiliser = stabiliser.with(g),
                Ordering::Greater => {}
            }
        }
        let (size, uncrossed) = (around.size(), self.uncrossed == self.cells.len());
        match sink.detail() {
            Detail::Counts | Detail::Boxes => sink.add(size, stabiliser, Counts::new(1, uncrossed.into())),
            Detail::SymmetricCycles | Detail::Cycles => sink.open_path(&self.cells, size, uncrossed),
        }
    }
}

/// Whether the move from the end of `path` to `next` crosses one of its moves. It solves for the point where
/// their lines meet, so as to share no test with Algorithm 2, which confirms this search.
fn crosses(path: &[Cell], next: Cell) -> bool {
    let determinant = |p: Cell, q: Cell| p.row * q.column - p.column * q.row;
    let head = path[path.len() - 1];
    let step = next - head;
    path.windows(2).any(|made| {
        let along = made[1] - made[0];
        let whole = determinant(along, step);
        let is_within = |part: i32| 0 < part * whole && part * whole < whole * whole;
        is_within(determinant(head - made[0], step)) && is_within(determinant(head - made[0], along))
    })
}
