//! What reading gives: a path with its place, or the reason why there is none.

use crate::{Board, Cell, Path};

/// Why a piece of text is not a path, naming cells as they were written.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PathError {
    message: String,
    remedy: Option<Remedy>,
    /// If the text may only introduce the next path, as a puzzle does: its move numbers, each with its row.
    givens: Option<Box<[(i64, i32)]>>,
}

/// The field of [`Settings`](super::Settings) that would let a text be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// It is a path, but does not close.
    Open,
    /// Its numbers fit several widths.
    Width,
    /// It fits these two layouts, in the order in which the message names them.
    Input(super::Input, super::Input),
}

impl PathError {
    pub(super) fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), remedy: None, givens: None }
    }

    pub(super) fn with(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    pub(super) fn with_givens(self, givens: impl IntoIterator<Item = (i64, i32)>) -> Self {
        Self { givens: Some(givens.into_iter().collect()), ..self }
    }

    /// The setting that would help, if one would.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

/// What a notation tells about the board.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Frame {
    /// Nothing, as with cell numbers and pairs.
    Unknown,
    /// Where a1 is. The rank r is the row −r.
    Squares,
    /// The grid's own size.
    Grid(Board),
    /// The board of the settings, onto which the path has been moved.
    Given(Board),
}

/// A path, and where its text puts it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placed {
    /// The path, in the order and the orientation in which it was written.
    pub path: Path,
    /// Whether the text names the first cell again at the end.
    pub returns: bool,
    pub(super) frame: Frame,
}

impl Placed {
    /// Squares further than this from a1 are shown without the empty board between.
    const FURTHEST_MARGIN: i32 = 26;

    /// The board, and the path with (0,0) as its top left cell.
    ///
    /// The board is that of the settings, or else the grid, the smallest that holds a1 and the
    /// path's squares, or the path's box.
    pub fn on_board(self) -> (Board, Path) {
        let (corner, own) = (self.path.corner(), Board::around(self.path.cells()));
        let (left, below) = (corner.column, -corner.row - own.rows() as i32);
        let (board, origin) = match self.frame {
            Frame::Given(board) => (board, Cell::ORIGIN),
            _ if self.path.toured_board().is_some() => (own, corner),
            Frame::Grid(board) => (board, Cell::ORIGIN),
            Frame::Squares if below >= 0 && left.max(below) <= Self::FURTHEST_MARGIN => {
                let origin = Cell::new(corner.row, 0);
                (Board::around(&[origin, Cell::new(-1, left + own.columns() as i32 - 1)]), origin)
            }
            Frame::Squares | Frame::Unknown => (own, corner),
        };
        (board, self.path.mapped(|cell| cell - origin))
    }
}

/// One path of the input, or what is wrong with it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The line where it starts, from 1.
    pub line: u64,
    /// The path.
    pub placed: Result<Placed, PathError>,
}

pub(super) type Outcome = Result<Placed, PathError>;

impl Found {
    pub(super) fn givens(&self) -> Option<&[(i64, i32)]> {
        self.placed.as_ref().err()?.givens.as_deref()
    }

    /// Whether `next` holds all its givens in the same rows, counted from 0 or from 1, and more.
    pub(super) fn introduces(&self, next: &Self) -> bool {
        let Some(givens) = self.givens() else { return false };
        let Ok(Placed { path, .. }) = &next.placed else { return givens.is_empty() && next.givens().is_none() };
        let shift = |(number, row): (i64, i32), first| Some(path.cells().get((number - first) as usize)?.row - row);
        let fits = |own, first| shift(own, first).is_some() && shift(own, first) == shift(givens[0], first);
        givens.len() < path.cells().len() && (0..=1).any(|first| givens.iter().all(|&own| fits(own, first)))
    }

    pub(super) fn error(line: u64, message: impl ToString) -> Self {
        Self { line, placed: Err(PathError::new(message)) }
    }
}
