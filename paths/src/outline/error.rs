use crate::Board;
use crate::names::quoted_beside_options as shown;

/// The most cells and holes in a picture.
pub(super) const MAX_PICTURE: usize = 4_000_000;

/// Why a shape, a cell or a given move is refused. A message names an option in backquotes.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum ShapeError {
    #[error("`{option}`: {} is not a cell; write a chess square, as in b1, or ROW,COLUMN, as in 0,2", shown(.text))]
    NotACell { option: &'static str, text: String },
    #[error(
        "`{option}`: {} is not on the {board} board; a1 is at the bottom left, and ROW,COLUMN counts from 0 at the \
         top left", shown(.text)
    )]
    OffBoard { option: &'static str, text: String, board: Board },
    #[error("`{option}`: {} is a hole", shown(.text))]
    InHole { option: &'static str, text: String },
    #[error("`{option}` leaves no cell")]
    NoCells { option: &'static str },
    #[error("`to` needs `from`; for one given end, use `from` and `open`")]
    EndWithoutStart,
    #[error("`from` and `to` are the same cell; for a closed path, leave `to` out")]
    SameEnds,
    #[error("`through`: {} holds no move; write two or more cells, as in \"a1 b3\"", shown(.text))]
    NoMove { text: String },
    #[error("`through`: {} to {} is not a move of this piece", shown(.from), shown(.to))]
    NotAMove { from: String, to: String },
    #[error(
        "`shape`: line {line} has {}, which is neither a cell nor a hole; name the two signs with `cell` and `hole`",
        shown(.sign)
    )]
    UnknownSign { line: usize, sign: String },
    #[error(
        "`shape`: line {line} has a blank where a sign should be; write x for each hole, or give `hole` ' ' if \
         blanks are holes"
    )]
    Blank { line: usize },
    #[error("`cell` and `hole` name the same sign")]
    SameSigns,
    #[error("`shape`: the picture is too large: the limit is {MAX_PICTURE} cells and holes")]
    TooLarge,
}
