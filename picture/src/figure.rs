use knightloop_paths::crossing::{self, Segment};
use knightloop_paths::{Board, Cell, Cycle, Group, Leaper, Path};

/// Why there is no picture.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// No figure was given.
    #[error("there is no path to draw")]
    Nothing,
    /// A cell lies outside the board.
    #[error("the path does not lie on the {0} board")]
    OffBoard(Board),
    /// The image would have too many pixels.
    #[error("the picture is too large for PNG; write it as PDF or SVG")]
    TooLarge,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Shape {
    Closed(Cycle),
    Open(Path),
}

/// A path or a cycle on a board.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Figure {
    shape: Shape,
    pub(crate) board: Board,
    /// The board's top left cell.
    origin: Cell,
    pub(crate) crossings: u32,
}

impl Figure {
    /// A cycle on `board`, whose top left cell is (0,0), or else on its own box.
    pub fn of_cycle(cycle: Cycle, board: Option<Board>) -> Result<Self, DrawError> {
        let (board, origin) = place(cycle.cells(), board)?;
        Ok(Self { board, origin, crossings: cycle.crossings(), shape: Shape::Closed(cycle) })
    }

    /// An open path on `board`, whose top left cell is (0,0), or else on its own box.
    pub fn of_path(path: Path, board: Option<Board>) -> Result<Self, DrawError> {
        let (board, origin) = place(path.cells(), board)?;
        Ok(Self { board, origin, crossings: path.crossings(), shape: Shape::Open(path) })
    }

    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.shape, Shape::Closed(_))
    }

    pub(crate) fn could_close(&self) -> bool {
        matches!(&self.shape, Shape::Open(path) if path.closes() && path.cells().len() > 2)
    }

    pub(crate) fn is_tour(&self) -> bool {
        self.length() == self.board.area() as usize
    }

    pub(crate) fn length(&self) -> usize {
        self.given().len()
    }

    fn given(&self) -> &[Cell] {
        match &self.shape {
            Shape::Closed(cycle) => cycle.cells(),
            Shape::Open(path) => path.cells(),
        }
    }

    /// The cells, counted from the board's corner.
    pub(crate) fn cells(&self) -> Vec<Cell> {
        self.given().iter().map(|&cell| cell - self.origin).collect()
    }

    pub(crate) fn crossing_moves(&self) -> impl Iterator<Item = (Segment, Segment)> {
        let cells = self.cells();
        let closing = self.is_closed().then(|| (cells[cells.len() - 1], cells[0]));
        crossing::among(crossing::moves(&cells).chain(closing).collect())
    }

    pub(crate) fn leaper(&self) -> Leaper {
        match &self.shape {
            Shape::Closed(cycle) => cycle.leaper(),
            Shape::Open(path) => path.leaper(),
        }
    }

    pub(crate) fn group(&self) -> Group {
        match &self.shape {
            Shape::Closed(cycle) => cycle.group(),
            Shape::Open(path) => path.group(),
        }
    }

    pub(crate) fn minimal_sequence(&self) -> Vec<u64> {
        match &self.shape {
            Shape::Closed(cycle) => cycle.minimal().numbers(),
            Shape::Open(path) => path.minimal().numbers(),
        }
    }
}

fn place(cells: &[Cell], board: Option<Board>) -> Result<(Board, Cell), DrawError> {
    match board {
        Some(board) if cells.iter().all(|&cell| board.contains(cell)) => Ok((board, Cell::ORIGIN)),
        Some(board) => Err(DrawError::OffBoard(board)),
        None => Ok((Board::around(cells), Cell::corner(cells))),
    }
}
