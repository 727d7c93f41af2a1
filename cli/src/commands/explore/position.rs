//! A board with what stands on it, as the page states that and as the library takes it.

use super::limits::Refusal;
use knightloop::{Board, Cell, Leaper, Puzzle, PuzzleError, Shape, TourRequest};
use serde::Deserialize;

/// The files of the page's board are the letters a to z.
pub(super) const LONGEST_SIDE: u32 = 26;

/// In the words of the command line.
#[derive(Deserialize)]
pub(super) struct Stated {
    board: String,
    without: Vec<String>,
    leaper: String,
    open: bool,
    to: Option<String>,
    #[serde(default)]
    path: Vec<String>,
    #[serde(default)]
    clues: Vec<(String, u32)>,
}

/// Its cells lie on the board. They may be holes, and its moves may not be legal.
pub(super) struct Position {
    pub shape: Shape,
    pub leaper: Leaper,
    pub open: bool,
    /// Where the tour must end.
    pub end: Option<Cell>,
    pub path: Vec<Cell>,
    pub clues: Vec<(Cell, u32)>,
}

impl Stated {
    pub fn parse(&self) -> Result<Position, Refusal> {
        let board: Board = self.board.parse()?;
        if board.size().long() > LONGEST_SIDE {
            return Err(format!("the sides of the page's board go up to {LONGEST_SIDE}").into());
        }
        let whole = Shape::from(board);
        let cells = |name, squares: &[String]| {
            squares.iter().map(|square| whole.parse_cell(name, square)).collect::<Result<Vec<Cell>, _>>()
        };
        let shape = Shape::new(board, cells("holes", &self.without)?);
        if shape.area() == 0 {
            return Err("every square is a hole".into());
        }
        let clue = |(square, number): &(String, u32)| whole.parse_cell("clues", square).map(|cell| (cell, *number));
        Ok(Position {
            leaper: self.leaper.parse()?,
            open: self.open || self.to.is_some(),
            end: self.to.as_ref().map(|square| shape.parse_cell("the end", square)).transpose()?,
            path: cells("path", &self.path)?,
            clues: self.clues.iter().map(clue).collect::<Result<_, _>>()?,
            shape,
        })
    }
}

impl Position {
    pub fn squares(&self, cells: impl IntoIterator<Item = Cell>) -> Vec<String> {
        cells.into_iter().map(|cell| self.shape.square(cell)).collect()
    }

    /// The place in the path of the first cell that is no legal move, and why it is none.
    pub fn fault(&self) -> Option<(usize, String)> {
        self.path.iter().enumerate().find_map(|(place, &cell)| {
            let square = self.shape.square(cell);
            let why = match self.path[..place] {
                _ if !self.shape.contains(cell) => format!("{square} is a hole"),
                ref before if before.contains(&cell) => format!("the path has been to {square} already"),
                [.., last] if !self.leaper.is_move(cell - last) => {
                    format!("{square} is not a legal move from {}", self.shape.square(last))
                }
                _ => return None,
            };
            Some((place, why))
        })
    }

    /// Refuses a path that has a fault.
    pub fn legal(self) -> Result<Self, Refusal> {
        self.fault().map_or(Ok(self), |(_, why)| Err(why.into()))
    }

    /// The wish for a tour with its end, from wherever the path starts.
    pub fn request(&self) -> TourRequest {
        let mut request = TourRequest::new(self.shape.clone());
        request.leaper = self.leaper;
        request.open = self.open;
        request.waypoints.to = self.end;
        request
    }

    /// Its path, its end and its clues, as the numbers of a puzzle.
    pub fn puzzle(&self) -> Result<Puzzle, PuzzleError> {
        let end = self.end.map(|end| (end, self.shape.area()));
        let mut numbers: Vec<(Cell, u32)> = self.path.iter().copied().zip(1..).chain(end).collect();
        numbers.dedup();
        numbers.extend(&self.clues);
        Puzzle::new(self.shape.clone(), numbers, self.leaper, self.open)
    }

    /// A command with the options that state the board, the piece and the kind of tour.
    pub fn arguments(&self, command: &str) -> Vec<String> {
        let holes = self.squares(self.shape.holes().iter().copied());
        let options = [
            Some(format!("{command} --board {}", self.shape.board())),
            (!holes.is_empty()).then(|| format!("--without {}", holes.join(","))),
            (self.leaper != Leaper::KNIGHT).then(|| format!("--leaper {}", self.leaper)),
            self.open.then(|| "--open".into()),
        ];
        options.into_iter().flatten().collect()
    }
}
