//! Divide and conquer: cut the board in two, cover each part, and splice the paths together.

use super::backtrack::{Backtrack, Work};
use super::error::TourError;
use super::pieces::{Piece, Plan, same_half};
use super::released::Maze;
use super::request::TourRequest;
use crate::per_cell::{PerCell, cells_of, rank};
use crate::stop::unwind_if_stopped;
use knightloop_shared::{Board, Cell, Leaper, Shape};
use rand::Rng;
use std::collections::HashMap;

/// A board of at most this many cells is searched whole, which also settles those that have no tour.
pub(super) const SMALL_BOARD: u32 = 30;
/// A piece of at most this many cells is searched if no way to divide it works.
const SMALL_PIECE: u32 = 2500;
/// Two given ends leave a path less freedom than one, so the cuts stay this many lines further from them.
const SLACK: i32 = 4;

/// A knight's tour of the whole board. With `is_released` its pieces come from the first release's search.
pub(super) fn tour(
    request: &TourRequest,
    is_released: bool,
    random: &mut impl Rng,
) -> Result<impl Iterator<Item = Cell>, TourError> {
    let board = request.shape.board();
    // The pieces take a thin board to have few rows.
    let is_tall = board.rows() > board.columns();
    let turn = move |cell: Cell| if is_tall { Cell::new(cell.column, cell.row) } else { cell };
    let size = turn(Cell::new(board.rows() as i32, board.columns() as i32));
    let start = request.waypoints.from.map_or(Cell::ORIGIN, turn);
    let end = request.waypoints.to.map(turn);
    let (first, last) = if request.is_open() { (start, end) } else { (Cell::ORIGIN, Some(Cell::new(1, 2))) };
    let whole = Piece { corner: Cell::ORIGIN, size, first, last, is_half: false };
    let slack = if end.is_some() { SLACK } else { 0 };
    let mut planner =
        Planner { whole, slack, is_released, plans: HashMap::new(), work: Work(2 * Work::SECOND), random };
    // A piece without a path proves nothing about the board.
    if size.row < 3 || !planner.can_cover(whole) {
        return Err(TourError::GaveUp);
    }
    let mut links = Links { moves: Leaper::KNIGHT.moves(), made: PerCell::new(board_of(size), 0)? };
    links.lay(whole, &planner.plans);
    if let Some(last) = last.filter(|_| !request.is_open()) {
        links.toggle(last, first);
    }
    let cells = std::iter::successors(Some(start), move |&cell| links.follow(cell));
    Ok(cells.take(board.area() as usize).map(turn))
}

fn board_of(size: Cell) -> Board {
    Board::around(&[Cell::new(1, 1), size])
}

/// For each kind of piece, slid to the top left, the plan that covers it, if one was found.
type Plans = HashMap<Piece, Option<Plan>>;

/// However large the board, it has few kinds of piece. Each is planned once.
struct Planner<'a, R> {
    whole: Piece,
    slack: i32,
    is_released: bool,
    plans: Plans,
    work: Work,
    random: &'a mut R,
}

impl<R: Rng> Planner<'_, R> {
    fn can_cover(&mut self, piece: Piece) -> bool {
        if let Some(known) = self.plans.get(&piece.slid()) {
            return known.is_some();
        }
        if self.work.0 == 0 {
            return false;
        }
        let mut divisions = piece.slid().divisions(self.slack).into_iter();
        let divided = divisions.find(|plan| plan.parts.iter().all(|part| self.can_cover(part.shifted(piece.corner))));
        let plan = divided.or_else(|| {
            let moves = self.search(piece)?.windows(2).map(|pair| [pair[0], pair[1]]).collect();
            Some(Plan { parts: Vec::new(), moves })
        });
        self.plans.entry(piece.slid()).or_insert(plan).is_some()
    }

    /// The path through a small piece, from the piece's own top left cell.
    fn search(&mut self, piece: Piece) -> Option<Vec<Cell>> {
        let board = Some(board_of(piece.size)).filter(|board| board.area() <= SMALL_PIECE)?;
        let Piece { first, last, .. } = piece.slid();
        let is_inside = |cell: Cell| !piece.is_half || same_half(cell, first);
        let whole = self.whole;
        let is_cut_corner = |cell: Cell| piece.is_corner(piece.corner + cell) && !whole.is_corner(piece.corner + cell);
        let may_end = |cell: Cell| last.map_or(!is_cut_corner(cell), |last| last == cell);
        if self.is_released {
            return Maze::new(board, Leaper::KNIGHT, is_inside).ok()?.path(Some(first), may_end, self.random).ok();
        }
        let mut request = TourRequest::new(Shape::new(board, cells_of(board).filter(|&cell| !is_inside(cell))));
        request.open = true;
        request.waypoints.from = Some(first);
        request.waypoints.to = last;
        let search = Backtrack { may_end: &may_end, ..Backtrack::new(&request) };
        self.work.lend(Work::SECOND / 20, |work| search.first(work, self.random)).ok()
    }
}

/// The moves of the path so far, without direction: a bit for each move from each cell.
struct Links {
    moves: Vec<Cell>,
    made: PerCell<u8>,
}

impl Links {
    fn lay(&mut self, piece: Piece, plans: &Plans) {
        unwind_if_stopped();
        let plan = plans[&piece.slid()].as_ref().expect("every part of a plan has a plan");
        plan.parts.iter().for_each(|part| self.lay(part.shifted(piece.corner), plans));
        plan.moves.iter().for_each(|&[from, to]| self.toggle(piece.corner + from, piece.corner + to));
    }

    /// Adds the move between two cells, or removes it if it is there.
    fn toggle(&mut self, from: Cell, to: Cell) {
        let rank = rank(&self.moves, to - from).expect("only cells a move apart are linked");
        self.toggle_rank(from, rank);
    }

    fn toggle_rank(&mut self, from: Cell, rank: usize) -> Cell {
        let to = from + self.moves[rank];
        self.made[from] ^= 1 << rank;
        // The moves are in reading order, so opposite ones are equally far from the two ends of the list.
        self.made[to] ^= 0x80 >> rank;
        to
    }

    /// Uses up a move from `cell`, and says where it leads.
    fn follow(&mut self, cell: Cell) -> Option<Cell> {
        (self.made[cell] != 0).then(|| self.toggle_rank(cell, self.made[cell].trailing_zeros() as usize))
    }
}
