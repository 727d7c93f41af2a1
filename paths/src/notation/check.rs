//! The test of every reading: are these cells a path, and if not, why not?

use super::outcome::{Frame, Outcome, PathError, Placed, Remedy};
use super::settings::Settings;
use crate::{Board, Cell, CycleError, Leaper, Path};

/// One way to read a block.
pub(super) struct Reading {
    pub outcome: Outcome,
    /// The share of its steps that are moves, less twice the share of its cells that repeat. It is
    /// near 1 for a path with a slip, and near 0 for the wrong reading or for two paths on one board.
    pub fit: f64,
    /// Whether the text can mean nothing else, however badly it fits.
    pub is_plain: bool,
    /// How many of a list's line breaks are moves.
    pub joins: usize,
}

impl Reading {
    pub fn new(outcome: Outcome, fit: f64) -> Self {
        Self { outcome, fit, is_plain: false, joins: 0 }
    }

    /// The first that is a path, or else the one that fits best.
    pub fn best(readings: impl IntoIterator<Item = Reading>) -> Option<Reading> {
        let mut best: Option<Reading> = None;
        for reading in readings {
            if reading.outcome.is_ok() {
                return Some(reading);
            }
            best = best.filter(|best| best.fit >= reading.fit).or(Some(reading));
        }
        best
    }

    /// Whether it is right but for a few slips.
    pub fn is_near(&self) -> bool {
        self.fit >= 0.5
    }
}

/// [`Reading::fit`], from its counts.
pub(super) fn fit(moves: usize, repeats: usize, cells: usize) -> f64 {
    (moves as f64 - 2.0 * repeats as f64) / cells.saturating_sub(1).max(1) as f64
}

/// How an error names the cells of a reading.
pub(super) struct Names<'a> {
    /// The text and the line of the cell at a position. The line is 0 if the path has only one.
    pub cell: &'a dyn Fn(usize) -> (String, u64),
    /// The width at which cell numbers were read.
    pub width: Option<u32>,
}

impl Names<'_> {
    fn explain(&self, error: CycleError, length: usize, leaper: Leaper) -> PathError {
        let name = |position: usize| (self.cell)(position).0;
        let lines = |first: usize, second: usize| on_lines((self.cell)(first).1, (self.cell)(second).1);
        let piece = if leaper == Leaper::KNIGHT { "knight's".into() } else { format!("({leaper})-leaper's") };
        let board = self.width.map(|width| format!(" on a board {width} wide")).unwrap_or_default();
        PathError::new(match error {
            CycleError::NotAMove(i) => {
                format!(
                    "move {}, {} to {}, is not a {piece} move{board}{}",
                    i + 1,
                    name(i),
                    name(i + 1),
                    lines(i, i + 1)
                )
            }
            CycleError::Repeats(i, j) => {
                format!("the cell {} repeats, at positions {} and {}{}", name(i), i + 1, j + 1, lines(i, j))
            }
            CycleError::Open => {
                let (last, first) = (name(length - 1), name(0));
                let why = format!("its last cell, {last}, is not one move from its first, {first}{board}");
                return PathError::new(format!("the path does not close: {why}")).with(Remedy::Open);
            }
            other => other.to_string(),
        })
    }
}

pub(super) fn on_lines(first: u64, second: u64) -> String {
    match first {
        // JSON's values have no lines of their own.
        0 => String::new(),
        _ if first == second => format!(" (line {first})"),
        _ => format!(" (lines {first} and {second})"),
    }
}

/// Checks `cells`, which lack the first cell at their end if the text `returns` to it.
pub(super) fn check(cells: Vec<Cell>, returns: bool, frame: Frame, names: &Names, settings: &Settings) -> Outcome {
    let (length, leaper) = (cells.len(), settings.leaper);
    let explain = |error| names.explain(error, length, leaper);
    if length < 4 && (returns || !settings.open) {
        let error = explain(CycleError::TooShort);
        return Err(if !returns && Path::new(cells, leaper).is_ok() { error.with(Remedy::Open) } else { error });
    }
    let path = Path::new(cells, leaper).map_err(explain)?;
    if !path.closes() && (returns || !settings.open) {
        return Err(explain(if returns { CycleError::NotAMove(length - 1) } else { CycleError::Open }));
    }
    match settings.board {
        Some(board) => Ok(Placed { path: put_on(board, path, frame, names)?, returns, frame: Frame::Given(board) }),
        None => Ok(Placed { path, returns, frame }),
    }
}

/// Puts a path where its text says. It is turned if it fits only so, as a minimal form or (x,y) may.
fn put_on(board: Board, path: Path, frame: Frame, names: &Names) -> Result<Path, PathError> {
    let origins = |rows: u32| match frame {
        Frame::Squares => vec![Cell::new(-(rows as i32), 0)],
        Frame::Unknown => vec![Cell::ORIGIN, Cell::new(1, 1)],
        Frame::Grid(_) | Frame::Given(_) => vec![Cell::ORIGIN, path.corner()],
    };
    let place = |cell: Cell, (origin, turned): (Cell, bool)| {
        let cell = cell - origin;
        if turned { Cell::new(cell.column, cell.row) } else { cell }
    };
    let straight = origins(board.rows()).into_iter().map(|origin| (origin, false));
    let ways: Vec<_> = straight.chain(origins(board.columns()).into_iter().map(|origin| (origin, true))).collect();
    let outside = |way| path.cells().iter().position(|&cell| !board.contains(place(cell, way)));
    match ways.iter().find(|&&way| outside(way).is_none()) {
        Some(&way) => Ok(path.mapped(|cell| place(cell, way))),
        None => {
            let (cell, size) = ((names.cell)(outside(ways[0]).unwrap_or(0)).0, Board::around(path.cells()));
            Err(PathError::new(format!("{cell} is not on the {board} board; the path spans {size}")))
        }
    }
}
