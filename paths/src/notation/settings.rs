use crate::names::named;
use crate::{Board, Leaper};

/// The most bytes in a line, a block or a JSON document.
pub(super) const MAX_BYTES: usize = 16 << 20;

named! {
    /// How an input is laid out.
    Input, "an input layout" {
        /// Whichever layout makes every move legal.
        Auto = "auto",
        /// One path a line.
        Lines = "lines",
        /// Tables of move numbers.
        Grid = "grid",
        /// Lists of cells that run over several lines.
        List = "list",
    }
}

/// What is known about an input before it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The piece.
    pub leaper: Leaper,
    /// The layout.
    pub input: Input,
    /// The width of the board that numbers the cells. Without it, they are read at the width that fits.
    pub width: Option<u32>,
    /// The board on which every path must lie.
    pub board: Option<Board>,
    /// Whether a path need not close.
    pub open: bool,
    /// Whether words before the first path are a title rather than an error.
    pub titles: bool,
}

impl Settings {
    /// Closed paths of `leaper`, in any layout, on any board.
    pub fn new(leaper: Leaper) -> Self {
        Self { leaper, input: Input::Auto, width: None, board: None, open: false, titles: true }
    }
}
