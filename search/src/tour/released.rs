//! The search that gives the seed 0 its tours of whole boards, which must stay as they were released.
//!
//! It is depth-first, in Warnsdorff's order, and starts afresh with other ties and twice the steps. Any change to it
//! changes what it draws from the generator, and so the tours. Everything else uses `backtrack`.

use super::error::TourError;
use super::request::TourRequest;
use crate::per_cell::{PerCell, cells_of, neighbours};
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Board, Cell, Leaper, Reason};
use rand::Rng;
use rand::seq::SliceRandom;

/// About a second of search.
const MOST_STEPS: u64 = 1 << 22;
/// The search recurses once for each cell, and on larger boards it would not finish anyway.
const MOST_CELLS: u32 = 2500;

pub(super) fn tour(request: &TourRequest, random: &mut impl Rng) -> Result<Vec<Cell>, TourError> {
    let maze = Maze::new(request.shape.board(), request.leaper, |_| true)?;
    if request.open {
        maze.path(request.waypoints.from, |_| true, random)
    } else {
        maze.path(Some(Cell::ORIGIN), |last| request.leaper.is_move(last), random)
    }
}

/// The cells to visit, and for each the places of its neighbours in that list.
pub(super) struct Maze {
    cells: Vec<Cell>,
    neighbours: Vec<Vec<usize>>,
}

impl Maze {
    pub fn new(board: Board, leaper: Leaper, keep: impl Fn(Cell) -> bool) -> Result<Self, TourError> {
        if board.area() > MOST_CELLS {
            return Err(TourError::GaveUp);
        }
        let cells: Vec<Cell> = cells_of(board).filter(|&cell| keep(cell)).collect();
        let (mut places, moves) = (PerCell::new(board, None)?, leaper.moves());
        cells.iter().enumerate().for_each(|(place, &cell)| places[cell] = Some(place));
        let around = |&cell: &Cell| neighbours(board, &moves, cell).filter_map(|next| places[next]).collect();
        Ok(Self { neighbours: cells.iter().map(around).collect(), cells })
    }

    /// A path through every cell, from `first` or from anywhere.
    pub fn path(
        &self,
        first: Option<Cell>,
        may_end: impl Fn(Cell) -> bool,
        random: &mut impl Rng,
    ) -> Result<Vec<Cell>, TourError> {
        let may_end: Vec<bool> = self.cells.iter().map(|&cell| may_end(cell)).collect();
        let mut starts: Vec<usize> =
            (0..self.cells.len()).filter(|&place| first.is_none_or(|first| first == self.cells[place])).collect();
        let mut steps = 2 * self.cells.len() as u64;
        while steps <= MOST_STEPS {
            starts.shuffle(random);
            let mut search = Search {
                maze: self,
                may_end: &may_end,
                ends_left: may_end.iter().filter(|&&may| may).count(),
                ways_on: self.neighbours.iter().map(Vec::len).collect(),
                visited: vec![false; self.cells.len()],
                path: Vec::new(),
                steps_left: steps,
                random,
            };
            if starts.iter().any(|&start| search.visit(start, None)) {
                return Ok(search.path.iter().map(|&place| self.cells[place]).collect());
            }
            if search.steps_left > 0 {
                return Err(Reason::Exhausted.into());
            }
            steps *= 2;
        }
        Err(TourError::GaveUp)
    }
}

struct Search<'a, R> {
    maze: &'a Maze,
    may_end: &'a [bool],
    /// How many unvisited cells the path may end on.
    ends_left: usize,
    /// For each cell, how many of its neighbours are unvisited.
    ways_on: Vec<usize>,
    visited: Vec<bool>,
    path: Vec<usize>,
    steps_left: u64,
    random: &'a mut R,
}

impl<R: Rng> Search<'_, R> {
    /// Whether the path can be finished by way of `cell`. `last` is a cell that can only be its end.
    fn visit(&mut self, cell: usize, last: Option<usize>) -> bool {
        if self.steps_left == 0 {
            return false;
        }
        unwind_if_stopped();
        self.steps_left -= 1;
        self.path.push(cell);
        self.visited[cell] = true;
        self.ends_left -= usize::from(self.may_end[cell]);
        self.maze.neighbours[cell].iter().for_each(|&next| self.ways_on[next] -= 1);
        let is_whole = self.path.len() == self.visited.len();
        if if is_whole { self.may_end[cell] } else { self.ends_left > 0 && self.move_on(cell, last) } {
            return true;
        }
        self.maze.neighbours[cell].iter().for_each(|&next| self.ways_on[next] += 1);
        self.ends_left += usize::from(self.may_end[cell]);
        self.visited[cell] = false;
        self.path.pop();
        false
    }

    fn move_on(&mut self, cell: usize, last: Option<usize>) -> bool {
        let mut choices: Vec<usize> =
            self.maze.neighbours[cell].iter().copied().filter(|&next| !self.visited[next]).collect();
        choices.shuffle(self.random);
        choices.sort_by_key(|&next| self.ways_on[next]);
        choices.iter().any(|&next| {
            // A cell that is passed over with one way on can be entered but not left; with none, not even entered.
            let mut stranded = choices.iter().copied().filter(|&other| other != next && self.ways_on[other] < 2);
            match (stranded.next(), stranded.next()) {
                (None, _) => self.visit(next, last),
                (Some(end), None) if last.is_none() && self.ways_on[end] == 1 && self.may_end[end] => {
                    self.visit(next, Some(end))
                }
                _ => false,
            }
        })
    }
}
