use crate::error::DrawError;
use crate::route::Route;
use knightloop_paths::{Board, Cell, Cycle, Leaper, Path, Shape};

/// A board, which may have holes, with a path, a puzzle or nothing on it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Figure {
    pub(crate) shape: Shape,
    pub(crate) content: Content,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Content {
    Empty,
    Route(Route),
    Puzzle(Puzzle),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Puzzle {
    pub givens: Vec<(Cell, u32)>,
    pub leaper: Leaper,
    pub is_closed: bool,
    /// The cells of its completion in order, or none if that is not known.
    pub answer: Vec<Cell>,
}

impl Figure {
    /// A cycle on `board`, whose top left cell is (0,0), or else on its own box.
    pub fn of_cycle(cycle: Cycle, board: Option<Board>) -> Result<Self, DrawError> {
        let (shape, origin) = frame(cycle.cells(), board)?;
        Ok(Self { content: Content::Route(Route::closed(cycle, origin, &shape)), shape })
    }

    /// An open path on `board`, whose top left cell is (0,0), or else on its own box.
    pub fn of_path(path: Path, board: Option<Board>) -> Result<Self, DrawError> {
        let (shape, origin) = frame(path.cells(), board)?;
        Ok(Self { content: Content::Route(Route::open(path, origin, &shape)), shape })
    }

    /// A path on `shape`. If it `is_closed`, the move from its last cell to its first is drawn too.
    pub fn of_path_on(shape: Shape, path: Path, is_closed: bool) -> Result<Self, DrawError> {
        check(&shape, path.cells().iter().copied())?;
        let route = if is_closed {
            Route::closed(path.try_into()?, Cell::ORIGIN, &shape)
        } else {
            Route::open(path, Cell::ORIGIN, &shape)
        };
        Ok(Self { shape, content: Content::Route(route) })
    }

    /// An empty board.
    pub fn of_shape(shape: Shape) -> Self {
        Self { shape, content: Content::Empty }
    }

    /// A puzzle: some cells of `shape` with their move numbers in a tour of `leaper`.
    pub fn of_puzzle(
        shape: Shape,
        givens: impl IntoIterator<Item = (Cell, u32)>,
        leaper: Leaper,
        is_closed: bool,
    ) -> Result<Self, DrawError> {
        let givens = Vec::from_iter(givens);
        check(&shape, givens.iter().map(|given| given.0))?;
        Ok(Self { shape, content: Content::Puzzle(Puzzle { givens, leaper, is_closed, answer: Vec::new() }) })
    }

    /// A puzzle as it was read or set.
    pub fn of_clues(puzzle: &knightloop_paths::Puzzle) -> Result<Self, DrawError> {
        Self::of_puzzle(puzzle.shape().clone(), puzzle.clues().iter().copied(), puzzle.leaper(), !puzzle.is_open())
    }

    /// This puzzle with its completion, which a PDF shows on a page after all the puzzles.
    pub fn with_answer(mut self, tour: &Path) -> Result<Self, DrawError> {
        let Content::Puzzle(puzzle) = &mut self.content else { return Err(DrawError::WrongAnswer) };
        let cells = tour.cells();
        check(&self.shape, cells.iter().copied())?;
        let holds = |&(cell, number): &(Cell, u32)| cells.get((number as usize).wrapping_sub(1)) == Some(&cell);
        let is_tour = cells.len() == self.shape.area() as usize && tour.leaper() == puzzle.leaper;
        if !is_tour || !puzzle.givens.iter().all(holds) || (puzzle.is_closed && !tour.closes()) {
            return Err(DrawError::WrongAnswer);
        }
        puzzle.answer = cells.to_vec();
        Ok(self)
    }

    pub(crate) fn rows(&self) -> u32 {
        self.shape.board().rows()
    }

    pub(crate) fn columns(&self) -> u32 {
        self.shape.board().columns()
    }

    pub(crate) fn route(&self) -> Option<&Route> {
        if let Content::Route(route) = &self.content { Some(route) } else { None }
    }

    pub(crate) fn puzzle(&self) -> Option<&Puzzle> {
        if let Content::Puzzle(puzzle) = &self.content { Some(puzzle) } else { None }
    }

    /// Whether its board is drawn cell by cell, rather than as a rectangle with stripes.
    pub(crate) fn is_drawn_by_cells(&self) -> bool {
        self.route().is_none() || !self.shape.holes().is_empty()
    }
}

/// The board of a path, and that board's top left cell.
fn frame(cells: &[Cell], board: Option<Board>) -> Result<(Shape, Cell), DrawError> {
    match board.map(Shape::from) {
        Some(shape) => check(&shape, cells.iter().copied()).map(|()| (shape, Cell::ORIGIN)),
        None => Ok((Board::around(cells).into(), Cell::corner(cells))),
    }
}

fn check(shape: &Shape, mut cells: impl Iterator<Item = Cell>) -> Result<(), DrawError> {
    match cells.find(|&cell| !shape.contains(cell)) {
        Some(cell) if shape.board().contains(cell) => Err(DrawError::OnHole(cell)),
        Some(_) => Err(DrawError::OffBoard(shape.board())),
        None => Ok(()),
    }
}
