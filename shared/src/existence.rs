//! Arguments that show, without a search, that no tour or path exists. `docs/methods/tours.md` proves each.

use crate::notation::{Style, write_cell};
use crate::{Board, Cell, Leaper, Magic, Place, Problem, Reason, Region, Task, colours};

/// The wish for one tour: a path through every cell of a board.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct TourProblem {
    /// The board to cover.
    pub board: Board,
    /// The piece that moves.
    pub leaper: Leaper,
    /// Whether the last cell need not be a move from the first.
    pub open: bool,
    /// The first cell, if it matters. It must lie on the board.
    pub from: Option<Cell>,
}

impl Problem {
    /// An argument that there is nothing to count. `None` does not promise that there is something.
    pub fn why_none(&self) -> Option<Reason> {
        self.task().why_none()
    }

    /// The wish for one of its paths, if they are tours.
    pub fn as_tour(&self) -> Option<TourProblem> {
        self.task().as_tour()
    }
}

impl Task {
    pub(crate) fn why_none(&self) -> Option<Reason> {
        let shortest = self.shortest().get();
        if shortest > self.cells()? as usize {
            return Some(Reason::TooFewCells(shortest));
        }
        if let Place::Shape(Region { shape, given }) = self.place {
            let ends = if self.is_open() { &given.ends[..] } else { &[] };
            return self.is_tour().then(|| colours::why_no_tour(shape, self.leaper, self.is_open(), ends))?;
        }
        let board = self.board()?;
        match self.as_tour() {
            Some(tour) => tour.why_none().or_else(|| odd_lines(board, self.magic()?)),
            None => (!self.is_open() && is_too_narrow(board, self.leaper)).then_some(Reason::TooNarrow),
        }
    }

    fn as_tour(&self) -> Option<TourProblem> {
        let board = self.board().filter(|_| self.is_tour())?;
        Some(TourProblem { board, leaper: self.leaper, open: self.is_open(), from: None })
    }
}

fn odd_lines(board: Board, magic: Magic) -> Option<Reason> {
    let lines = [
        ("rows", board.rows(), board.columns(), magic != Magic::Columns),
        ("columns", board.columns(), board.rows(), magic != Magic::Rows),
    ];
    let odd = lines.into_iter().find(|&(_, count, length, is_magic)| is_magic && count > 1 && length % 2 == 1);
    odd.map(|lines| Reason::OddLines(lines.0))
}

/// A cycle can be slid up to the top row, or to the left column. Its cell there needs two neighbours.
fn is_too_narrow(board: Board, leaper: Leaper) -> bool {
    let passable: Vec<Cell> = near_corners(board, leaper).filter(|cell| cell.1 >= 2).map(|cell| cell.0).collect();
    passable.iter().all(|cell| cell.row > 0) || passable.iter().all(|cell| cell.column > 0)
}

impl TourProblem {
    /// A closed knight's tour.
    pub fn new(board: Board) -> Self {
        Self { board, leaper: Leaper::KNIGHT, open: false, from: None }
    }

    /// An argument that there is no such tour. `None` does not promise that there is one.
    pub fn why_none(&self) -> Option<Reason> {
        let least = if self.open { 2 } else { 4 };
        if (self.board.area() as usize) < least {
            return Some(Reason::TooFewCells(least));
        }
        self.colours().or_else(|| self.neighbours()).or_else(|| self.four_lines())
    }

    fn name(&self, cell: Cell) -> String {
        format!("{} ({},{})", write_cell(cell, Style::Algebraic(self.board.rows())), cell.row, cell.column)
    }

    fn colours(&self) -> Option<Reason> {
        let is_odd = |cell: Cell| (cell.row + cell.column) % 2 != 0;
        if !is_odd(self.leaper.moves()[0]) {
            Some(Reason::OneColour)
        } else if self.board.area().is_multiple_of(2) {
            None
        } else if self.open {
            self.from.filter(|&from| is_odd(from)).map(|from| Reason::WrongColour(self.name(from)))
        } else {
            Some(Reason::OddCells(self.board.area()))
        }
    }

    fn neighbours(&self) -> Option<Reason> {
        let cells_with = |count| near_corners(self.board, self.leaper).filter(move |cell| cell.1 == count);
        if let Some((cell, _)) = cells_with(0).next() {
            return Some(Reason::NoNeighbour(self.name(cell)));
        }
        let mut ends = cells_with(1).map(|cell| cell.0);
        if !self.open {
            return ends.next().map(|cell| Reason::OneNeighbour(self.name(cell)));
        }
        let ends = self.from.into_iter().chain(ends.filter(|&cell| Some(cell) != self.from));
        ends.take(3).map(|cell| self.name(cell)).collect::<Vec<_>>().try_into().ok().map(Reason::ThreeEnds)
    }

    fn four_lines(&self) -> Option<Reason> {
        let sides = [
            ("rows", self.board.rows(), self.from.map(|from| from.row)),
            ("columns", self.board.columns(), self.from.map(|from| from.column)),
        ];
        let mut fours = sides.into_iter().filter(|side| side.1 == 4 && self.leaper == Leaper::KNIGHT);
        fours.find_map(|(lines, _, start)| match start {
            _ if !self.open => Some(Reason::FourLines(lines)),
            Some(1 | 2) => Some(Reason::InnerStart(lines, self.name(self.from?))),
            _ => None,
        })
    }
}

/// Cells with their numbers of neighbours. Any other cell has as many as three of these.
fn near_corners(board: Board, leaper: Leaper) -> impl Iterator<Item = (Cell, usize)> {
    let (moves, near) = (leaper.moves(), leaper.reach() + 3);
    let lines = move |side: u32| (0..near.min(side as i32)).chain(near.max(side as i32 - near)..side as i32);
    let cells = lines(board.rows()).flat_map(move |row| lines(board.columns()).map(move |at| Cell::new(row, at)));
    cells.map(move |cell| (cell, moves.iter().filter(|&&step| board.contains(cell + step)).count()))
}
