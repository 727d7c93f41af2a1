use super::fault::{self, CycleError};
use crate::minimality::open;
use crate::{Board, BoxSize, Cell, Group, Leaper, Sums, crossing};

/// An open path: at least two distinct cells, each one move from the next.
///
/// Its ends may be a move apart, but that move is not part of it.
///
/// ```
/// use knightloop_paths::Path;
///
/// let path: Path = "a1 b3 d4".parse()?;
/// assert_eq!(path.minimal().to_string(), "(0,0) (1,2) (3,3)");
/// assert_eq!(path.minimal().numbers(), [1, 8, 19]);
/// assert_eq!(path.group().to_string(), "D1-diagonal");
/// # Ok::<(), knightloop_paths::notation::PathError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    pub(super) cells: Vec<Cell>,
    pub(super) leaper: Leaper,
}

impl Path {
    /// The most cells that a path may have.
    pub const MAX_LENGTH: usize = fault::MAX_LENGTH;

    /// Checks that `cells` are a path of `leaper`.
    pub fn new(cells: Vec<Cell>, leaper: Leaper) -> Result<Self, CycleError> {
        if cells.len() < 2 {
            return Err(CycleError::NoMove);
        }
        if cells.len() > Self::MAX_LENGTH {
            return Err(CycleError::TooLong);
        }
        if cells.iter().any(|cell| cell.row.unsigned_abs().max(cell.column.unsigned_abs()) > fault::MAX_COORDINATE) {
            return Err(CycleError::TooFar);
        }
        if let Some(position) = cells.windows(2).position(|pair| !leaper.is_move(pair[1] - pair[0])) {
            return Err(CycleError::NotAMove(position));
        }
        let mut sorted: Vec<(i64, usize)> = cells.iter().map(|cell| cell.key()).zip(0..).collect();
        sorted.sort_unstable();
        let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        match repeats.min_by_key(|pair| pair[1].1) {
            Some(pair) => Err(CycleError::Repeats(pair[0].1, pair[1].1)),
            None => Ok(Self { cells, leaper }),
        }
    }

    /// The cells, in the order given.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Its image under a slide, turn or reflection of the board.
    pub(crate) fn mapped(mut self, image: impl Fn(Cell) -> Cell) -> Self {
        self.cells.iter_mut().for_each(|cell| *cell = image(*cell));
        self
    }

    /// The piece that makes its moves.
    pub fn leaper(&self) -> Leaper {
        self.leaper
    }

    /// Whether the last cell is one move from the first.
    pub fn closes(&self) -> bool {
        self.leaper.is_move(self.cells[0] - self.cells[self.cells.len() - 1])
    }

    /// The representative of its class, as [`open`] defines it. Two paths are equivalent when these are equal.
    #[must_use]
    pub fn minimal(&self) -> Path {
        Self { cells: open::minimal(&self.cells), leaper: self.leaper }
    }

    /// Its cell numbers at [`Leaper::open_width`], once it is slid to the top row and the left column.
    pub fn numbers(&self) -> Vec<u64> {
        let (corner, width) = (self.corner(), self.leaper.open_width(self.cells.len()));
        self.cells.iter().map(|&cell| (cell - corner).number(width)).collect()
    }

    /// The top left cell of its bounding box.
    pub fn corner(&self) -> Cell {
        Cell::corner(&self.cells)
    }

    /// The group of the symmetries that map it onto itself, in either direction.
    pub fn group(&self) -> Group {
        open::stabiliser(&self.cells).group()
    }

    /// The number of pairs of moves that cross.
    pub fn crossings(&self) -> u32 {
        crossing::open_count(&self.cells)
    }

    /// The size of its bounding box.
    pub fn bounding_box(&self) -> BoxSize {
        Board::around(&self.cells).size()
    }

    /// The board whose every cell it visits, the way round that the path lies, if there is one.
    pub fn toured_board(&self) -> Option<Board> {
        Some(Board::around(&self.cells)).filter(|board| board.area() as usize == self.cells.len())
    }

    /// The sums of its move numbers, from 1, along the rows and the columns of its bounding box.
    pub fn sums(&self) -> Sums {
        Sums::of(&self.cells)
    }
}
