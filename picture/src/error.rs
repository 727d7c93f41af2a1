use knightloop_paths::{Board, Cell, CycleError};

/// The most cells of the boards that are drawn cell by cell.
pub(crate) const MOST_CELLS: u64 = 4_000_000;
/// The most characters in a title.
pub(crate) const LONGEST_TITLE: usize = 300;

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
    /// A path or a given number lies on a hole.
    #[error("the cell ({},{}) is a hole", .0.row, .0.column)]
    OnHole(Cell),
    /// A path that was said to be closed is no cycle.
    #[error(transparent)]
    NotACycle(#[from] CycleError),
    /// A path is no completion of the puzzle.
    #[error("the answer does not complete the puzzle")]
    WrongAnswer,
    /// The empty boards, the puzzles and the boards with holes are too large together.
    #[error("the boards are too large: without a path or with holes, the limit is {MOST_CELLS} cells in all")]
    TooManyCells,
    /// The title has too many characters.
    #[error("the title is too long: the limit is {LONGEST_TITLE} characters")]
    LongTitle,
    /// The title has a character that is not text.
    #[error("the title holds the control character U+{:04X}", u32::from(*.0))]
    ControlCharacter(char),
    /// The title has a character that the built-in font lacks, or one that is written from right to left.
    #[error("the built-in font cannot set the title's '{0}' (U+{code:04X}); SVG can, with the viewer's fonts", code = u32::from(*.0))]
    MissingCharacter(char),
}
