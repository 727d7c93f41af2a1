//! Divide and conquer: cut the board in two, cover each part, and splice one path into the other at a corner.

use super::backtrack::{MOST_STEPS, Maze};
use super::error::TourError;
use super::pieces::{Detour, Piece, same_half};
use crate::per_cell::{PerCell, rank};
use knightloop_shared::{Board, Cell, Leaper, TourProblem};
use rand::Rng;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// A board of at most this many cells is searched whole, which also settles those that have no tour.
pub(super) const SMALL_BOARD: u32 = 30;

pub(super) fn tour(problem: &TourProblem, random: &mut impl Rng) -> Result<impl Iterator<Item = Cell>, TourError> {
    // The pieces take a thin board to have few rows.
    let is_tall = problem.board.rows() > problem.board.columns();
    let turn = move |cell: Cell| if is_tall { Cell::new(cell.column, cell.row) } else { cell };
    let size = turn(Cell::new(problem.board.rows() as i32, problem.board.columns() as i32));
    let start = problem.from.map_or(Cell::ORIGIN, turn);
    let (first, last) = if problem.open { (start, None) } else { (Cell::ORIGIN, Some(Cell::new(1, 2))) };
    let links = Links { moves: Leaper::KNIGHT.moves(), made: PerCell::new(board_of(size), 0)? };
    let whole = Piece { corner: Cell::ORIGIN, size, first, last, is_half: false };
    let mut builder = Builder { whole, links, small_paths: HashMap::new(), random };
    builder.cover(whole)?;
    let mut links = builder.links;
    if let Some(last) = last {
        links.toggle(last, first);
    }
    let cells = std::iter::successors(Some(start), move |&cell| links.follow(cell));
    Ok(cells.take(problem.board.area() as usize).map(turn))
}

fn board_of(size: Cell) -> Board {
    Board::around(&[Cell::new(1, 1), size])
}

/// The moves of the path so far, without direction: a bit for each move from each cell.
struct Links {
    moves: Vec<Cell>,
    made: PerCell<u8>,
}

impl Links {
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

struct Builder<'a, R> {
    whole: Piece,
    links: Links,
    /// However large the board, it has few kinds of small piece. Each is searched once.
    small_paths: HashMap<Piece, Vec<Cell>>,
    random: &'a mut R,
}

impl<R: Rng> Builder<'_, R> {
    fn cover(&mut self, piece: Piece) -> Result<(), TourError> {
        let Some((kept, detours)) = piece.cut() else { return self.cover_small(piece) };
        self.cover(kept)?;
        for Detour { instead_of: [from, to], piece } in detours {
            self.cover(piece)?;
            self.links.toggle(from, to);
            self.links.toggle(from, piece.first);
            self.links.toggle(to, piece.last.expect("a detour has both ends"));
        }
        Ok(())
    }

    fn cover_small(&mut self, piece: Piece) -> Result<(), TourError> {
        let path = match self.small_paths.entry(piece.slid()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                // A piece without a path would prove nothing about the board.
                let path = search(piece, self.whole, self.random).map_err(|_| TourError::GaveUp)?;
                new.insert(path)
            }
        };
        path.windows(2).for_each(|pair| self.links.toggle(piece.corner + pair[0], piece.corner + pair[1]));
        Ok(())
    }
}

/// The path through a small piece of `whole`, from the piece's own top left cell.
fn search(piece: Piece, whole: Piece, random: &mut impl Rng) -> Result<Vec<Cell>, TourError> {
    let first = piece.slid().first;
    let maze = Maze::new(board_of(piece.size), Leaper::KNIGHT, |cell| !piece.is_half || same_half(cell, first))?;
    let may_end = |cell: Cell| piece.last.map_or(!piece.is_corner(cell) || whole.is_corner(cell), |last| last == cell);
    maze.path(Some(first), |cell| may_end(piece.corner + cell), MOST_STEPS, random)
}
