//! Warnsdorff's rule: always move to the cell with the fewest ways on.
//!
//! The rule can run into a dead end, and does not aim to close. Both are mended by *rotating* the path: if its
//! end is a move from an earlier cell, the part after that cell can be run backwards, which gives it a new end.

use super::error::TourError;
use crate::per_cell::{PerCell, cells_of, neighbours, room_for};
use knightloop_shared::{Cell, TourProblem};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

/// The work of one attempt, for each cell of the board. A unit is one cell turned round or looked at.
const WORK_PER_CELL: u64 = 2000;
/// The most for one attempt, so that even a huge board is given up within a minute.
const MOST_WORK: u64 = 5_000_000_000;
/// Small boards get new attempts until this much work is spent: a second or so.
const LEAST_WORK: u64 = 100_000_000;
/// A tiny board without a tour need not wait so long.
const MOST_ATTEMPTS: u64 = 200;
/// What choosing a rotation costs, in those units.
const ROTATION_WORK: u64 = 100;
/// The share of rotations that head for the goal. The others are random, so as not to go round in circles.
const AIMED_SHARE: f64 = 0.6;

const UNVISITED: u32 = u32::MAX;

pub(super) fn tour(problem: &TourProblem, random: &mut impl Rng) -> Result<Vec<Cell>, TourError> {
    let (board, work) = (problem.board, MOST_WORK.min(WORK_PER_CELL * u64::from(problem.board.area())));
    // The rule ends near the middle, so a tour that has to close starts there.
    let middle = Cell::new(board.rows() as i32 / 2, board.columns() as i32 / 2);
    let start = if problem.open { problem.from.unwrap_or(Cell::ORIGIN) } else { middle };
    for _ in 0..LEAST_WORK.div_ceil(work).min(MOST_ATTEMPTS) {
        let mut walk = Walk::new(problem, work, random)?;
        if walk.finish(start, random).is_some() {
            return Ok(walk.path);
        }
    }
    Err(TourError::GaveUp)
}

struct Walk<'a> {
    problem: &'a TourProblem,
    /// In a random order, which settles the last ties.
    moves: Vec<Cell>,
    path: Vec<Cell>,
    /// Where each cell stands in the path.
    places: PerCell<u32>,
    /// For each cell, how many of its neighbours are unvisited.
    ways_on: PerCell<u8>,
    work_left: u64,
}

fn squared(step: Cell) -> i64 {
    i64::from(step.row).pow(2) + i64::from(step.column).pow(2)
}

impl<'a> Walk<'a> {
    fn new(problem: &'a TourProblem, work_left: u64, random: &mut impl Rng) -> Result<Self, TourError> {
        let (board, mut moves) = (problem.board, problem.leaper.moves());
        moves.shuffle(random);
        let mut ways_on = PerCell::new(board, 0)?;
        cells_of(board).for_each(|cell| ways_on[cell] = neighbours(board, &moves, cell).count() as u8);
        Ok(Self { problem, moves, path: room_for(board)?, places: PerCell::new(board, UNVISITED)?, ways_on, work_left })
    }

    /// `None` when the work is spent.
    fn finish(&mut self, start: Cell, random: &mut impl Rng) -> Option<()> {
        self.visit(start);
        while self.path.len() < self.problem.board.area() as usize {
            match self.next_cell() {
                Some(next) => self.visit(next),
                None => {
                    let goal = self.nearest_unvisited()?;
                    self.rotate_until(goal, |walk, end| walk.ways_on[end] > 0, random)?;
                }
            }
        }
        self.rotate_until(start, |walk, end| walk.problem.open || walk.problem.leaper.is_move(start - end), random)
    }

    fn end(&self) -> Cell {
        self.path[self.path.len() - 1]
    }

    fn visit(&mut self, cell: Cell) {
        self.places[cell] = self.path.len() as u32;
        self.path.push(cell);
        neighbours(self.problem.board, &self.moves, cell).for_each(|next| self.ways_on[next] -= 1);
    }

    /// The rule itself. A tie goes to the cell that is farthest from the middle of the board.
    fn next_cell(&self) -> Option<Cell> {
        let board = self.problem.board;
        let far_corner = Cell::new(board.rows() as i32 - 1, board.columns() as i32 - 1);
        let unvisited = neighbours(board, &self.moves, self.end()).filter(|&next| self.places[next] == UNVISITED);
        unvisited.min_by_key(|&next| (self.ways_on[next], -squared(next + next - far_corner)))
    }

    /// Rotations keep the colour of the end, so only a cell of the other colour can come next.
    fn nearest_unvisited(&mut self) -> Option<Cell> {
        let (board, end, mut reach) = (self.problem.board, self.end(), 1);
        loop {
            reach *= 2;
            let around = |middle: i32, side: u32| (middle - reach).max(0)..(middle + reach).min(side as i32);
            let (rows, columns) = (around(end.row, board.rows()), around(end.column, board.columns()));
            let looked_at = rows.len() * columns.len();
            self.work_left = self.work_left.checked_sub(looked_at as u64)?;
            let cells = rows.flat_map(|row| columns.clone().map(move |column| Cell::new(row, column)));
            let goals = cells.filter(|&cell| self.places[cell] == UNVISITED && squared(cell - end) % 2 == 1);
            let nearest = goals.min_by_key(|&cell| squared(cell - end));
            if nearest.is_some() || looked_at == board.area() as usize {
                return nearest;
            }
        }
    }

    fn rotate_until(&mut self, goal: Cell, will_do: impl Fn(&Self, Cell) -> bool, random: &mut impl Rng) -> Option<()> {
        while !will_do(self, self.end()) {
            let pivots = neighbours(self.problem.board, &self.moves, self.end()).map(|cell| self.places[cell]);
            // The places of the cells that can become the end. All neighbours are on the path, or the end would do.
            let ends: Vec<usize> =
                pivots.map(|pivot| pivot as usize + 1).filter(|&end| end + 1 < self.path.len()).collect();
            let best =
                ends.iter().min_by_key(|&&end| (!will_do(self, self.path[end]), squared(self.path[end] - goal)))?;
            let is_aimed = will_do(self, self.path[*best]) || random.random_bool(AIMED_SHARE);
            let turn = *if is_aimed { best } else { ends.choose(random)? };
            self.work_left = self.work_left.checked_sub(ROTATION_WORK + (self.path.len() - turn) as u64)?;
            self.path[turn..].reverse();
            (turn..self.path.len()).for_each(|place| self.places[self.path[place]] = place as u32);
        }
        Some(())
    }
}
