use knightloop_shared::{Board, Reason, ShapeError};
use std::collections::TryReserveError;

/// Why no tour is given.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TourError {
    /// There is none.
    #[error("there is no such tour: {0}")]
    None(#[from] Reason),
    /// The search reached its limit.
    #[error("the search found no tour within its limit, and cannot tell whether there is one")]
    GaveUp,
    /// The start is not on the board.
    #[error("the start is not on the {0} board")]
    OffBoard(Board),
    /// Divide and conquer was asked of another piece.
    #[error("divide and conquer serves only the knight")]
    OnlyKnight,
    /// The memory was refused.
    #[error("there is not enough memory for a tour of this board")]
    Memory,
    /// What was built is no tour. This is a bug.
    #[error("the tour failed its check at cell {0}; please report this")]
    Check(usize),
    /// Divide and conquer was asked of a board with holes or given moves.
    #[error("divide and conquer serves only a whole board without given moves")]
    OnlyWholeBoard,
    /// An end or a given move does not fit the shape.
    #[error(transparent)]
    Waypoints(#[from] ShapeError),
    /// The board has more cells than this.
    #[error("the board is too large for this search: the limit is {0} cells")]
    TooLarge(u32),
    /// It was told to stop.
    #[error("the search was stopped")]
    Stopped,
}

impl From<TryReserveError> for TourError {
    fn from(_: TryReserveError) -> Self {
        Self::Memory
    }
}
