pub(super) const MAX_LENGTH: usize = 1_000_000;
pub(super) const MAX_COORDINATE: u32 = 1_000_000_000;

/// Why some cells are not a cycle, or not a path. Positions count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CycleError {
    /// Fewer than four cells.
    #[error("the path is too short: a closed path has at least 4 cells")]
    TooShort,
    /// More than [`Cycle::MAX_LENGTH`](crate::Cycle::MAX_LENGTH) cells.
    #[error("the path is too long: the limit is {} cells", MAX_LENGTH)]
    TooLong,
    /// A row or column past [`Cycle::MAX_COORDINATE`](crate::Cycle::MAX_COORDINATE).
    #[error("the path is too far out: the limit for a row or column is {}", MAX_COORDINATE)]
    TooFar,
    /// The step from the cell at this position to the next is no move.
    #[error("step {} is not a move", .0 + 1)]
    NotAMove(usize),
    /// The cells at these two positions are the same.
    #[error("cell {} repeats cell {}", .1 + 1, .0 + 1)]
    Repeats(usize, usize),
    /// The last cell is not one move from the first.
    #[error("the path does not close")]
    Open,
    /// Fewer than the two cells of an open path.
    #[error("the path is too short: it needs at least 2 cells")]
    NoMove,
}
