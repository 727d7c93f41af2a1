use crate::{Board, Cell};

/// The sums of a path's move numbers, which run from 1, along the lines of its bounding box.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sums {
    /// From the top.
    pub rows: Vec<u64>,
    /// From the left.
    pub columns: Vec<u64>,
}

impl Sums {
    /// The sums of the path that visits `cells` in this order.
    pub fn of(cells: &[Cell]) -> Self {
        let (board, corner) = (Board::around(cells), Cell::corner(cells));
        let mut sums = Self { rows: vec![0; board.rows() as usize], columns: vec![0; board.columns() as usize] };
        for (number, cell) in (1..).zip(cells.iter().map(|&cell| cell - corner)) {
            sums.rows[cell.row as usize] += number;
            sums.columns[cell.column as usize] += number;
        }
        sums
    }

    /// Whether all rows have one sum.
    pub fn has_magic_rows(&self) -> bool {
        self.rows.iter().all(|&sum| sum == self.rows[0])
    }

    /// Whether all columns have one sum.
    pub fn has_magic_columns(&self) -> bool {
        self.columns.iter().all(|&sum| sum == self.columns[0])
    }
}
