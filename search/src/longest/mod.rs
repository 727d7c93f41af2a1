//! A longest uncrossed path of a board, proved so by the search. See docs/methods/longest.md.

mod backtrack;
mod cost;
mod graph;
mod meter;
mod shape;
mod strands;
mod strip;
mod sweep;
mod upper_bounds;

pub use cost::LongestCost;

use crate::Stop;
use backtrack::Backtracking;
use knightloop_shared::{Board, Cell, Cycle, Leaper, Path};
use meter::{Meter, Outgrown};
use strip::Strip;

/// Backtracking that would take longer is not started unless it is asked for.
const MOST_BACKTRACKING_SECONDS: f64 = 86_400.0;

/// Why there is no telling what the longest path is.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LongestError {
    /// The sweep, whose cost this is, does not fit, and backtracking would take more than a day.
    #[error("the board is too large for the memory")]
    TooLarge(LongestCost),
    /// The sweep turned out to be larger than its estimate.
    #[error("the search outgrew its memory")]
    Outgrown,
    /// What the search found is not what was asked for.
    #[error("the search gave a path that fails its check, which is a fault of knightloop or of this machine")]
    FailedCheck,
    /// It was told to stop.
    #[error("the search was stopped")]
    Stopped,
}

/// The search for a longest uncrossed cycle or open path of a board.
///
/// ```
/// use knightloop_search::Longest;
/// use knightloop_shared::{Board, Leaper};
///
/// let search = Longest::new(Board::new(6, 6)?, Leaper::KNIGHT, false, 1 << 30)?;
/// let cycle = search.find(|_share| ())?.expect("6x6 has cycles");
/// assert_eq!(cycle.cells().len(), 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Longest {
    board: Board,
    leaper: Leaper,
    open: bool,
    /// The memory for a sweep, or none to backtrack.
    sweep_bytes: Option<usize>,
    cost: LongestCost,
}

impl Longest {
    /// The quicker search that fits in `bytes`, for an `open` path or else a cycle.
    pub fn new(board: Board, leaper: Leaper, open: bool, bytes: u64) -> Result<Self, LongestError> {
        match Self::sweeping(board, leaper, open, bytes) {
            Ok(sweep) => Ok(Self::backtracking_within(board, leaper, open, sweep.cost.seconds).unwrap_or(sweep)),
            Err(error) => Self::backtracking_within(board, leaper, open, MOST_BACKTRACKING_SECONDS).ok_or(error),
        }
    }

    /// The sweep, if it fits in `bytes`.
    pub fn sweeping(board: Board, leaper: Leaper, open: bool, bytes: u64) -> Result<Self, LongestError> {
        let cost = cost::of_sweep(&Strip::all(board.size(), leaper, open));
        if cost.bytes > bytes as f64 {
            return Err(LongestError::TooLarge(cost));
        }
        Ok(Self { board, leaper, open, sweep_bytes: Some(bytes.try_into().unwrap_or(usize::MAX)), cost })
    }

    /// The plain search, which tries every path. None if it would take more than `seconds`.
    pub fn backtracking_within(board: Board, leaper: Leaper, open: bool, seconds: f64) -> Option<Self> {
        let cost = LongestCost { seconds: Backtracking::new(board, leaper, open).seconds(seconds), bytes: 0.0 };
        (cost.seconds <= seconds).then_some(Self { board, leaper, open, sweep_bytes: None, cost })
    }

    /// What it is expected to take.
    pub fn cost(&self) -> LongestCost {
        self.cost
    }

    /// A longest path, always the same one, or none if the board has none. A cycle's first cell is not repeated.
    ///
    /// `progress` is often told the share of the expected work that is done, which can pass 1.
    pub fn find(&self, mut progress: impl FnMut(f64)) -> Result<Option<Path>, LongestError> {
        let mut report = |seconds: f64| progress(seconds / self.cost.seconds);
        let mut meter = Meter::new(self.sweep_bytes.unwrap_or(0), &mut report);
        let cells = match self.sweep_bytes {
            Some(_) => self.sweep(&mut meter),
            None => Backtracking::new(self.board, self.leaper, self.open).longest(&mut meter),
        };
        let cells = cells.map_err(|Outgrown| LongestError::Outgrown)?;
        (!cells.is_empty()).then(|| self.checked(cells).ok_or(LongestError::FailedCheck)).transpose()
    }

    /// [`Longest::find`], which ends with [`LongestError::Stopped`] soon after `stop` is told to.
    pub fn find_until(&self, stop: &Stop, progress: impl FnMut(f64)) -> Result<Option<Path>, LongestError> {
        stop.watch(|| self.find(progress)).unwrap_or(Err(LongestError::Stopped))
    }

    fn sweep(&self, meter: &mut Meter) -> Result<Vec<Cell>, Outgrown> {
        let mut best = Vec::new();
        for strip in Strip::all(self.board.size(), self.leaper, self.open) {
            best = std::cmp::max_by_key(sweep::longest(&strip, meter)?, best, Vec::len);
        }
        if self.board.rows() < self.board.columns() {
            best.iter_mut().for_each(|cell| *cell = Cell::new(cell.column, cell.row));
        }
        Ok(best)
    }

    fn checked(&self, cells: Vec<Cell>) -> Option<Path> {
        let path = Path::new(cells, self.leaper).ok()?;
        let crossings = if self.open { path.crossings() } else { Cycle::try_from(path.clone()).ok()?.crossings() };
        (crossings == 0 && path.cells().iter().all(|&cell| self.board.contains(cell))).then_some(path)
    }
}
