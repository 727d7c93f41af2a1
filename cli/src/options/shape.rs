//! The options that take holes out of a board, and that give a path its ends and some of its moves.

use crate::failure::{Failure, with_flags};
use crate::source::Source;
use encoding_rs_io::DecodeReaderBytesBuilder;
use knightloop_shared::{Board, Leaper, Shape, ShapeError, Waypoints};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The most text in a picture, a puzzle or a list of edges.
const MOST_BYTES: u64 = 32 << 20;

/// The holes of a board.
#[derive(clap::Args)]
pub struct Outline {
    /// Take these cells out of the --board: chess squares, or (ROW,COLUMN) from 0 at the top left
    #[arg(long, value_name = "CELLS", allow_hyphen_values = true)]
    without: Vec<String>,
    /// A picture in place of --board: a line for each row, with . for a cell and x or - for a hole
    #[arg(long, value_name = "FILE")]
    shape: Option<PathBuf>,
    /// The sign of a cell in the --shape
    #[arg(long, value_name = "SIGN", requires = "shape", allow_hyphen_values = true)]
    cell: Option<char>,
    /// The sign of a hole in the --shape
    #[arg(long, value_name = "SIGN", requires = "shape", allow_hyphen_values = true)]
    hole: Option<char>,
}

impl Outline {
    pub fn is_given(&self) -> bool {
        self.shape.is_some() || !self.without.is_empty()
    }

    /// The picture, or `board` without its holes, or the whole of `board`. It is `None` without either.
    pub fn shape(&self, board: Option<Board>) -> Result<Option<Shape>, Failure> {
        match (&self.shape, board) {
            (Some(_), Some(_)) => Err(Failure::bad_input("--shape takes the place of --board; give only one of them")),
            (_, None) if !self.without.is_empty() => Err(Failure::bad_input("--without needs a --board")),
            (Some(path), None) => Ok(Some(Shape::from_picture(&read_text(path)?, self.cell, self.hole)?)),
            (None, Some(board)) => Ok(Some(Shape::without(board, &self.without.join(";"))?)),
            (None, None) => Ok(None),
        }
    }
}

/// The ends of a path and its given moves, as they were typed.
#[derive(clap::Args)]
pub struct Via {
    /// Start here: a chess square, with a1 at the bottom left, or ROW,COLUMN from 0 at the top left
    #[arg(long, value_name = "CELL", allow_hyphen_values = true)]
    pub from: Option<String>,
    /// End here; this needs --from, and implies --open
    #[arg(long, value_name = "CELL", allow_hyphen_values = true)]
    pub to: Option<String>,
    /// Make these moves, in either direction, as in "a1 b3 d4"; it may be given several times
    #[arg(long, value_name = "PATH", allow_hyphen_values = true)]
    pub through: Vec<String>,
}

impl Via {
    pub fn waypoints(&self, shape: &Shape, leaper: Leaper) -> Result<Waypoints, Failure> {
        Ok(Waypoints::parse(shape, leaper, self.from.as_deref(), self.to.as_deref(), &self.through)?)
    }
}

impl From<ShapeError> for Failure {
    fn from(error: ShapeError) -> Self {
        Self::BadInput(with_flags(error))
    }
}

/// Reads a small file, or stdin for `-`, as UTF-8 or as its byte order mark says.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    let unreadable = Failure::path("read", path);
    let mut text = String::new();
    let decoded = DecodeReaderBytesBuilder::new().build(Source::open(path)?.bytes);
    decoded.take(MOST_BYTES + 1).read_to_string(&mut text).map_err(&unreadable)?;
    if text.len() as u64 > MOST_BYTES {
        return Err(Failure::BadInput(format!("{path:?} is too large: the limit is {} MB", MOST_BYTES >> 20)));
    }
    Ok(text)
}
