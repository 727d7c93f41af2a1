use crate::{Board, BoxSize, Cell, Group, Leaper, Stabiliser, Symmetry, crossing, minimality};

/// A closed path: distinct cells, each one move from the next, and the last from the first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycle {
    cells: Vec<Cell>,
    leaper: Leaper,
}

/// Why some cells are not a cycle. Positions count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CycleError {
    /// Fewer than four cells.
    #[error("the path is too short: a closed path has at least 4 cells")]
    TooShort,
    /// More than [`Cycle::MAX_LENGTH`] cells.
    #[error("the path is too long: the limit is {} cells", Cycle::MAX_LENGTH)]
    TooLong,
    /// A row or column past [`Cycle::MAX_COORDINATE`].
    #[error("the path is too far out: the limit for a row or column is {}", Cycle::MAX_COORDINATE)]
    TooFar,
    /// The step from the cell at this position to the next is no move.
    #[error("step {} is not a move", .0 + 1)]
    NotAMove(usize),
    /// The cells at these two positions are the same.
    #[error("cell {} repeats cell {}", .1 + 1, .0 + 1)]
    Repeats(usize, usize),
    /// The last cell is not one move from the first.
    #[error("the path does not close")]
    Open,
}

impl Cycle {
    /// The most cells that a cycle may have.
    pub const MAX_LENGTH: usize = 10_000;
    /// The largest row or column, positive or negative.
    pub const MAX_COORDINATE: u32 = 1_000_000_000;

    /// Checks that `cells`, without the first repeated at the end, are a cycle of `leaper`.
    pub fn new(cells: Vec<Cell>, leaper: Leaper) -> Result<Self, CycleError> {
        if cells.len() < 4 {
            return Err(CycleError::TooShort);
        }
        if cells.len() > Self::MAX_LENGTH {
            return Err(CycleError::TooLong);
        }
        if cells.iter().any(|cell| cell.row.unsigned_abs().max(cell.column.unsigned_abs()) > Self::MAX_COORDINATE) {
            return Err(CycleError::TooFar);
        }
        if let Some(position) = cells.windows(2).position(|pair| !leaper.is_move(pair[1] - pair[0])) {
            return Err(CycleError::NotAMove(position));
        }
        let mut sorted: Vec<(Cell, usize)> = cells.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        if let Some(pair) = repeats.min_by_key(|pair| pair[1].1) {
            return Err(CycleError::Repeats(pair[0].1, pair[1].1));
        }
        if !leaper.is_move(cells[0] - cells[cells.len() - 1]) {
            return Err(CycleError::Open);
        }
        Ok(Self { cells, leaper })
    }

    /// The cells, in the order given.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The representative of its class. Two cycles are equivalent when these are equal.
    #[must_use]
    pub fn minimal(&self) -> Cycle {
        let images = Symmetry::ALL.into_iter().map(|g| minimality::image(&self.cells, g));
        Self { cells: images.min().unwrap_or_default(), leaper: self.leaper }
    }

    /// The paper's cell numbers, once the cycle is slid to the top row and the left column.
    pub fn numbers(&self) -> Vec<u64> {
        let (corner, width) = (self.corner(), self.leaper.width(self.cells.len()));
        self.cells.iter().map(|&cell| (cell - corner).number(width)).collect()
    }

    /// The top left cell of its bounding box.
    pub fn corner(&self) -> Cell {
        self.cells.iter().fold(self.cells[0], |a, b| Cell::new(a.row.min(b.row), a.column.min(b.column)))
    }

    /// Its symmetry group.
    pub fn group(&self) -> Group {
        let own = minimality::image(&self.cells, Symmetry::IDENTITY);
        let fixing = Symmetry::ALL[1..].iter().filter(|&&g| minimality::image(&self.cells, g) == own);
        fixing.fold(Stabiliser::TRIVIAL, |set, &g| set.with(g)).group()
    }

    /// The number of pairs of moves that cross.
    pub fn crossings(&self) -> u32 {
        crossing::count(&self.cells)
    }

    /// The size of its bounding box.
    pub fn bounding_box(&self) -> BoxSize {
        Board::around(&self.cells).size()
    }
}
