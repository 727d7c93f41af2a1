//! Warnsdorff's rule: always move to the cell with the fewest ways on.
//!
//! The rule can run into a dead end, and does not aim to close. Both are mended by *rotating* the path: if its
//! end is a move from an earlier cell, the part after that cell can be run backwards, which gives it a new end.

use super::error::TourError;
use super::request::TourRequest;
use crate::per_cell::{PerCell, neighbours, room_for};
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Board, Cell};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::collections::BTreeMap;

/// The work of one attempt, for each cell of the board. A unit is one cell turned round or looked at.
const WORK_PER_CELL: u64 = 2000;
/// The most for one attempt, so that even a huge board is given up within a minute.
const MOST_WORK: u64 = 5_000_000_000;
/// The same with holes, a last cell or given moves: a few seconds.
const MOST_WORK_ON_SHAPES: u64 = 1_000_000_000;
/// Small boards get new attempts until this much work is spent: a second or so.
const LEAST_WORK: u64 = 100_000_000;
/// A tiny board without a tour need not wait so long.
const MOST_ATTEMPTS: u64 = 200;
/// What choosing a rotation costs, in those units.
const ROTATION_WORK: u64 = 100;
/// The share of rotations that head for the goal. The others are random, so as not to go round in circles.
const AIMED_SHARE: f64 = 0.6;

/// With `is_varied`, ties among this many first moves are random. Later, that would spoil large tours.
const VARIED_MOVES: usize = 32;
/// On a board of at most this many cells, the start is random too.
const VARIED_CELLS: u32 = 400;

const UNVISITED: u32 = u32::MAX;
/// A cell that the rule may not choose: a hole, or one that only a given move leads to.
const BARRED: u32 = u32::MAX - 1;

/// The given moves must form paths, and leave the ends free to be ends.
pub(super) fn tour(request: &TourRequest, is_varied: bool, random: &mut impl Rng) -> Result<Vec<Cell>, TourError> {
    let board = request.shape.board();
    let is_whole = request.shape.holes().is_empty() && request.waypoints.through.is_empty();
    let most = if is_whole && request.waypoints.to.is_none() { MOST_WORK } else { MOST_WORK_ON_SHAPES };
    let work = most.min(WORK_PER_CELL * u64::from(board.area()));
    for _ in 0..LEAST_WORK.div_ceil(work).min(MOST_ATTEMPTS) {
        let mut walk = Walk::new(request, is_varied, work, random)?;
        if walk.finish(random).is_some() {
            return Ok(walk.path);
        }
    }
    Err(TourError::GaveUp)
}

struct Walk<'a> {
    request: &'a TourRequest,
    board: Board,
    is_varied: bool,
    /// In a random order, which settles the last ties.
    moves: Vec<Cell>,
    /// The cells to which given moves lead from each cell.
    given: BTreeMap<Cell, Vec<Cell>>,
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
    fn new(
        request: &'a TourRequest,
        is_varied: bool,
        work_left: u64,
        random: &mut impl Rng,
    ) -> Result<Self, TourError> {
        let board = request.shape.board();
        let mut moves = request.leaper.moves();
        moves.shuffle(random);
        let mut given: BTreeMap<Cell, Vec<Cell>> = BTreeMap::new();
        for (from, to) in request.waypoints.through.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            given.entry(from).or_default().push(to);
        }
        let mut places = PerCell::new(board, BARRED)?;
        let mut ways_on = PerCell::new(board, 0)?;
        for cell in request.shape.cells().filter(|cell| given.get(cell).is_none_or(|given| given.len() < 2)) {
            unwind_if_stopped();
            places[cell] = UNVISITED;
            neighbours(board, &moves, cell).for_each(|next| ways_on[next] += 1);
        }
        Ok(Self { request, board, is_varied, moves, given, path: room_for(board)?, places, ways_on, work_left })
    }

    /// `None` when the work is spent.
    fn finish(&mut self, random: &mut impl Rng) -> Option<()> {
        let TourRequest { shape, leaper, waypoints, .. } = self.request;
        let is_open = self.request.is_open();
        // The last cell, and the given moves that lead to it, are kept for the end.
        let tail: Vec<Cell> = waypoints.to.map(|to| [vec![to], self.given_after(to)].concat()).unwrap_or_default();
        tail.iter().for_each(|&cell| self.mark(cell, BARRED));
        // The rule ends near the middle, so a tour that has to close starts there.
        let middle = Cell::new(self.board.rows() as i32 / 2, self.board.columns() as i32 / 2);
        let is_random = self.is_varied && shape.area() <= VARIED_CELLS;
        let anywhere = is_random.then(|| shape.cells().nth(random.random_range(0..shape.area()) as usize)).flatten();
        let wanted = if is_open { waypoints.from.or(anywhere) } else { anywhere.or(Some(middle)) };
        let start = wanted.into_iter().chain(shape.cells()).find(|&cell| self.places[cell] == UNVISITED)?;
        self.visit(start);
        while self.path.len() + tail.len() < shape.area() as usize {
            match self.next_cell(random) {
                Some(next) => self.visit(next),
                None => {
                    let goal = self.nearest_unvisited()?;
                    self.rotate_until(goal, |walk, end| walk.ways_on[end] > 0, random)?;
                }
            }
        }
        if let Some(goal) = tail.last().copied().or((!is_open).then_some(start)) {
            self.rotate_until(goal, |_, end| leaper.is_move(goal - end), random)?;
        }
        self.path.extend(tail.iter().rev());
        Some(())
    }

    fn end(&self) -> Cell {
        self.path[self.path.len() - 1]
    }

    /// The cells along the given moves from `first`, which has at most one, without `first` itself.
    fn given_after(&self, first: Cell) -> Vec<Cell> {
        let onward = |&(before, cell): &(Cell, Cell)| {
            self.given.get(&cell)?.iter().find(|&&next| next != before).map(|&next| (cell, next))
        };
        std::iter::successors(Some((first, first)), onward).skip(1).map(|step| step.1).collect()
    }

    fn visit(&mut self, cell: Cell) {
        unwind_if_stopped();
        for cell in std::iter::once(cell).chain(self.given_after(cell)) {
            self.mark(cell, self.path.len() as u32);
            self.path.push(cell);
        }
    }

    fn mark(&mut self, cell: Cell, place: u32) {
        if std::mem::replace(&mut self.places[cell], place) == UNVISITED {
            neighbours(self.board, &self.moves, cell).for_each(|next| self.ways_on[next] -= 1);
        }
    }

    /// The rule itself. A tie goes to the cell that is farthest from the middle of the board.
    fn next_cell(&self, random: &mut impl Rng) -> Option<Cell> {
        let far_corner = Cell::new(self.board.rows() as i32 - 1, self.board.columns() as i32 - 1);
        let is_random = self.is_varied && self.path.len() < VARIED_MOVES;
        let mut tie = |next: Cell| if is_random { random.random() } else { -squared(next + next - far_corner) };
        let unvisited = neighbours(self.board, &self.moves, self.end()).filter(|&next| self.places[next] == UNVISITED);
        unvisited.min_by_key(|&next| (self.ways_on[next], tie(next)))
    }

    /// Rotations keep the colour of the end, so only a cell of the other colour can come next.
    fn nearest_unvisited(&mut self) -> Option<Cell> {
        let (board, end, mut reach) = (self.board, self.end(), 1);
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
            unwind_if_stopped();
            let pivots = neighbours(self.board, &self.moves, self.end()).map(|cell| self.places[cell]);
            // The places of the cells that can become the end. A rotation breaks the move before such a cell.
            let is_given =
                |end: usize| self.given.get(&self.path[end]).is_some_and(|to| to.contains(&self.path[end - 1]));
            let ends = pivots.filter(|&pivot| pivot < BARRED).map(|pivot| pivot as usize + 1);
            let ends: Vec<usize> = ends.filter(|&end| end + 1 < self.path.len() && !is_given(end)).collect();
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
