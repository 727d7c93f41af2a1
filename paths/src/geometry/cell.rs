use std::ops::{Add, Neg, Sub};

/// A cell of the unbounded board, or the step between two. Cells compare in reading order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    /// Grows downwards.
    pub row: i32,
    /// Grows to the right.
    pub column: i32,
}

impl Cell {
    /// One number that compares as the cell does, and more quickly. Its low half is the column.
    pub(crate) fn key(self) -> i64 {
        (i64::from(self.row) << 32) + i64::from(self.column)
    }

    /// The top left cell of a board.
    pub const ORIGIN: Cell = Cell::new(0, 0);

    /// The cell in that row and column.
    #[inline]
    pub const fn new(row: i32, column: i32) -> Self {
        Self { row, column }
    }

    /// The cell with the paper's number: row by row from 1, on a board `width` wide.
    ///
    /// # Panics
    /// If `number` or `width` is 0.
    pub fn from_number(number: u32, width: u32) -> Self {
        let index = number.checked_sub(1).expect("cell numbers start at 1");
        Self::new((index / width) as i32, (index % width) as i32)
    }

    /// The top left cell of the box around `cells`, or the origin if there are none.
    pub fn corner(cells: &[Cell]) -> Self {
        cells.iter().copied().reduce(|a, b| Cell::new(a.row.min(b.row), a.column.min(b.column))).unwrap_or_default()
    }

    /// The paper's number of a cell that lies on a board `width` wide.
    #[inline]
    pub fn number(self, width: u32) -> u64 {
        self.row as u64 * u64::from(width) + self.column as u64 + 1
    }
}

impl Add for Cell {
    type Output = Cell;

    #[inline]
    fn add(self, step: Cell) -> Cell {
        Cell::new(self.row + step.row, self.column + step.column)
    }
}

impl Sub for Cell {
    type Output = Cell;

    #[inline]
    fn sub(self, from: Cell) -> Cell {
        Cell::new(self.row - from.row, self.column - from.column)
    }
}

impl Neg for Cell {
    type Output = Cell;

    #[inline]
    fn neg(self) -> Cell {
        Cell::ORIGIN - self
    }
}
