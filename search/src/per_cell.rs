//! Tables with an entry for each cell of a board.

use knightloop_shared::{Board, Cell};
use std::collections::TryReserveError;
use std::ops::{Index, IndexMut};

pub(crate) struct PerCell<T> {
    values: Vec<T>,
    columns: usize,
}

impl<T: Clone> PerCell<T> {
    /// For a board that may be too large for the memory.
    pub fn new(board: Board, value: T) -> Result<Self, TryReserveError> {
        let mut values = room_for(board)?;
        values.resize(board.area() as usize, value);
        Ok(Self { values, columns: board.columns() as usize })
    }

    pub fn from_fn(board: Board, value: impl FnMut(Cell) -> T) -> Self {
        Self { values: cells_of(board).map(value).collect(), columns: board.columns() as usize }
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.values.iter()
    }
}

impl<T> Index<Cell> for PerCell<T> {
    type Output = T;

    fn index(&self, cell: Cell) -> &T {
        &self.values[cell.row as usize * self.columns + cell.column as usize]
    }
}

impl<T> IndexMut<Cell> for PerCell<T> {
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        &mut self.values[cell.row as usize * self.columns + cell.column as usize]
    }
}

/// An empty list that can take an item for each cell.
pub(crate) fn room_for<T>(board: Board) -> Result<Vec<T>, TryReserveError> {
    let mut values = Vec::new();
    values.try_reserve_exact(board.area() as usize)?;
    Ok(values)
}

/// The board's cells in reading order.
pub(crate) fn cells_of(board: Board) -> impl Iterator<Item = Cell> {
    let columns = board.columns() as i32;
    (0..board.rows() as i32).flat_map(move |row| (0..columns).map(move |column| Cell::new(row, column)))
}

/// The cells of the board that are one of `moves` from `cell`.
pub(crate) fn neighbours(board: Board, moves: &[Cell], cell: Cell) -> impl Iterator<Item = Cell> {
    moves.iter().map(move |&step| cell + step).filter(move |&next| board.contains(next))
}

/// The place of `step` among `moves`.
pub(crate) fn rank(moves: &[Cell], step: Cell) -> Option<usize> {
    moves.iter().position(|&other| other == step)
}
