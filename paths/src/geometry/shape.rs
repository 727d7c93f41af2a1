use crate::{Board, Cell};
use std::fmt;

/// A board without some of its cells. A piece leaps over those *holes*, and never lands on one.
///
/// It stores only the holes, so a whole board of any size takes no memory.
///
/// ```
/// use knightloop_paths::{Cell, Shape};
///
/// let ring = Shape::without("3x3".parse()?, "b2")?;
/// assert_eq!((ring.area(), ring.holes()), (8, &[Cell::new(1, 1)][..]));
/// assert_eq!(Shape::from_picture("...\n.x.\n...", None, None)?, ring);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    board: Board,
    holes: Vec<Cell>,
}

impl Shape {
    /// The cells of `board` that are not among `holes`. A hole outside the board takes nothing away.
    pub fn new(board: Board, holes: impl IntoIterator<Item = Cell>) -> Self {
        let mut holes: Vec<Cell> = holes.into_iter().filter(|&hole| board.contains(hole)).collect();
        holes.sort_unstable();
        holes.dedup();
        Self { board, holes }
    }

    /// The rectangle that holds its cells and its holes.
    pub fn board(&self) -> Board {
        self.board
    }

    /// Its holes in reading order, each once.
    pub fn holes(&self) -> &[Cell] {
        &self.holes
    }

    /// Whether `cell` lies on the board and is no hole.
    pub fn contains(&self, cell: Cell) -> bool {
        self.board.contains(cell) && self.holes.binary_search(&cell).is_err()
    }

    /// Its cells in reading order.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        let columns = self.board.columns() as i32;
        let row_of_cells = move |row| (0..columns).map(move |column| Cell::new(row, column));
        let mut holes = self.holes.iter().peekable();
        (0..self.board.rows() as i32).flat_map(row_of_cells).filter(move |cell| holes.next_if_eq(&cell).is_none())
    }

    /// Its number of cells.
    pub fn area(&self) -> u32 {
        self.board.area() - self.holes.len() as u32
    }
}

impl From<Board> for Shape {
    fn from(board: Board) -> Self {
        Self { board, holes: Vec::new() }
    }
}

/// As in `8x8 board` and `8x8 board with 2 holes`.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.holes.len() {
            0 => write!(f, "{} board", self.board),
            1 => write!(f, "{} board with 1 hole", self.board),
            holes => write!(f, "{} board with {holes} holes", self.board),
        }
    }
}
