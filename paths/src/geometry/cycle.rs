use super::fault::{self, CycleError};
use crate::{Board, BoxSize, Cell, Group, Leaper, Path, Stabiliser, Symmetry, crossing, minimality};

/// A closed path: distinct cells, each one move from the next, and the last from the first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycle {
    cells: Vec<Cell>,
    leaper: Leaper,
}

impl Cycle {
    /// The most cells that a cycle may have.
    pub const MAX_LENGTH: usize = fault::MAX_LENGTH;
    /// The largest row or column, positive or negative.
    pub const MAX_COORDINATE: u32 = fault::MAX_COORDINATE;

    /// Checks that `cells`, without the first repeated at the end, are a cycle of `leaper`.
    pub fn new(cells: Vec<Cell>, leaper: Leaper) -> Result<Self, CycleError> {
        if cells.len() < 4 {
            return Err(CycleError::TooShort);
        }
        Path::new(cells, leaper)?.try_into()
    }

    /// The cells, in the order given.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The piece that makes its moves.
    pub fn leaper(&self) -> Leaper {
        self.leaper
    }

    /// The representative of its class. Two cycles are equivalent when these are equal.
    #[must_use]
    pub fn minimal(&self) -> Cycle {
        self.minimal_and_group().0
    }

    /// [`Cycle::minimal`] and [`Cycle::group`], in the time of one.
    pub fn minimal_and_group(&self) -> (Cycle, Group) {
        // An image starts in its top row, and only one that starts furthest left can be the least.
        let indents = Symmetry::ALL.map(|g| {
            let least = |(first, left): (i64, i32), cell: Cell| (first.min(cell.key()), left.min(cell.column));
            let (first, left) = self.cells.iter().map(|&cell| g.apply(cell)).fold((i64::MAX, i32::MAX), least);
            first as i32 - left
        });
        let least = indents.iter().min();
        let rivals = Symmetry::ALL.into_iter().filter(|g| Some(&indents[g.index()]) == least);
        let mut images: Vec<Vec<Cell>> = rivals.map(|g| minimality::image(&self.cells, g)).collect();
        images.sort_unstable();
        let stabiliser = (images.get(1) == images.first()).then(|| minimality::stabiliser_if_minimal(&images[0]));
        let group = stabiliser.flatten().unwrap_or(Stabiliser::TRIVIAL).group();
        (Self { cells: images.swap_remove(0), leaper: self.leaper }, group)
    }

    /// The paper's cell numbers, once the cycle is slid to the top row and the left column.
    pub fn numbers(&self) -> Vec<u64> {
        let (corner, width) = (self.corner(), self.leaper.width(self.cells.len()));
        self.cells.iter().map(|&cell| (cell - corner).number(width)).collect()
    }

    /// The top left cell of its bounding box.
    pub fn corner(&self) -> Cell {
        Cell::corner(&self.cells)
    }

    /// Its symmetry group.
    pub fn group(&self) -> Group {
        self.minimal_and_group().1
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

/// Adds the move from the last cell to the first.
impl TryFrom<Path> for Cycle {
    type Error = CycleError;

    fn try_from(path: Path) -> Result<Self, CycleError> {
        if path.cells.len() < 4 {
            return Err(CycleError::TooShort);
        }
        if !path.closes() {
            return Err(CycleError::Open);
        }
        Ok(Self { cells: path.cells, leaper: path.leaper })
    }
}

/// Drops the move from the last cell to the first.
impl From<Cycle> for Path {
    fn from(Cycle { cells, leaper }: Cycle) -> Self {
        Self { cells, leaper }
    }
}
