use crate::{Cell, Leaper, Shape};
use std::collections::HashMap;
use std::fmt;

/// A shape in which some cells hold their move numbers, from 1. A *completion* numbers the other cells, so that each
/// number is a move from the one before. Unless the puzzle is open, the last is also a move from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Puzzle {
    shape: Shape,
    clues: Vec<(Cell, u32)>,
    leaper: Leaper,
    open: bool,
}

/// Why numbers on a board, or a text, are not a puzzle. A message names an option in backquotes.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum PuzzleError {
    #[error("the number {number} on {square} is out of range: the numbers run from 1 to {cells}, one for each cell")]
    OutOfRange { number: u32, square: String, cells: u32 },
    #[error("the number {number} stands twice, on {} and on {}", .squares[0], .squares[1])]
    NumberTwice { number: u32, squares: [String; 2] },
    #[error("the cell {square} repeats, at positions {} and {}", .numbers[0], .numbers[1])]
    CellTwice { square: String, numbers: [u32; 2] },
    #[error("the number {number} stands on {square}, which is a hole or off the board")]
    OffShape { number: u32, square: String },
    #[error("move {number}, {} to {}, is not a move of this piece", .squares[0], .squares[1])]
    NotAMove { number: usize, squares: [String; 2] },
    #[error("the input holds no puzzle; write a grid of numbers and dots, or a tour's first cells")]
    Empty,
    #[error("this is not a grid of numbers and dots; to read it as a tour's first cells, give a `board` or a `shape`")]
    NoBoard,
    #[error("line {line} has {sign}; in a grid, write a number, . for an empty cell or x for a hole")]
    UnknownSign { line: usize, sign: String },
    #[error("line {line} starts a second grid; give one puzzle at a time")]
    SecondGrid { line: usize },
    #[error("the grid is {grid}, and the board is {board}")]
    OtherSize { grid: crate::Board, board: crate::Board },
    #[error("{0}")]
    Unreadable(String),
}

impl Puzzle {
    /// Checks that the numbers are in range and distinct, and stand on distinct cells of the shape.
    pub fn new(shape: Shape, mut clues: Vec<(Cell, u32)>, leaper: Leaper, open: bool) -> Result<Self, PuzzleError> {
        clues.sort_by_key(|&(_, number)| number);
        let mut numbers = HashMap::new();
        for &(cell, number) in &clues {
            let square = || shape.square(cell);
            if !shape.contains(cell) {
                return Err(PuzzleError::OffShape { number, square: square() });
            }
            if let Some(earlier) = numbers.insert(cell, number) {
                return Err(PuzzleError::CellTwice { square: square(), numbers: [earlier, number] });
            }
            if !(1..=shape.area()).contains(&number) {
                return Err(PuzzleError::OutOfRange { number, square: square(), cells: shape.area() });
            }
        }
        if let Some(pair) = clues.windows(2).find(|pair| pair[0].1 == pair[1].1) {
            let squares = [shape.square(pair[0].0), shape.square(pair[1].0)];
            return Err(PuzzleError::NumberTwice { number: pair[0].1, squares });
        }
        Ok(Self { shape, clues, leaper, open })
    }

    /// The puzzle of finishing a tour that starts with `cells`, which must be a path.
    pub fn from_first_cells(shape: Shape, cells: &[Cell], leaper: Leaper, open: bool) -> Result<Self, PuzzleError> {
        let puzzle = Self::new(shape, cells.iter().copied().zip(1..).collect(), leaper, open)?;
        match cells.windows(2).position(|pair| !leaper.is_move(pair[1] - pair[0])) {
            Some(at) => {
                let squares = [cells[at], cells[at + 1]].map(|cell| puzzle.shape.square(cell));
                Err(PuzzleError::NotAMove { number: at + 1, squares })
            }
            None => Ok(puzzle),
        }
    }

    /// The cells to number.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The given numbers with their cells, from the least number up.
    pub fn clues(&self) -> &[(Cell, u32)] {
        &self.clues
    }

    /// The piece that moves.
    pub fn leaper(&self) -> Leaper {
        self.leaper
    }

    /// Whether the last number need not be a move from 1.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// Whether its numbers run from 1 without a gap.
    pub fn is_first_moves(&self) -> bool {
        self.clues.last().is_none_or(|&(_, last)| last as usize == self.clues.len())
    }

    /// The same puzzle with only the numbers that `keep` accepts.
    #[must_use]
    pub fn keeping(&self, keep: impl Fn(Cell, u32) -> bool) -> Self {
        let clues = self.clues.iter().copied().filter(|&(cell, number)| keep(cell, number)).collect();
        Self { shape: self.shape.clone(), clues, ..*self }
    }
}

/// The grid that [`Puzzle::parse`] reads, with `.` for an empty cell and `x` for a hole.
impl fmt::Display for Puzzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let board = self.shape.board();
        let numbers: HashMap<Cell, u32> = self.clues.iter().copied().collect();
        let width = self.shape.area().to_string().len();
        for row in 0..board.rows() as i32 {
            let entry =
                |column| match (numbers.get(&Cell::new(row, column)), self.shape.contains(Cell::new(row, column))) {
                    (Some(number), _) => format!("{number:width$}"),
                    (None, is_cell) => format!("{:>width$}", if is_cell { '.' } else { 'x' }),
                };
            writeln!(f, "{}", (0..board.columns() as i32).map(entry).collect::<Vec<_>>().join(" "))?;
        }
        Ok(())
    }
}
