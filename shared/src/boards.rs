//! Ranges of boards.

use crate::names::quoted;
use crate::{BadValue, Board, Length, Lengths, Place, Problem, Task};
use std::str::FromStr;

/// One board, or a range of boards in which one side grows, as in `3x1..200`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Boards {
    first: Board,
    last: Board,
}

impl Boards {
    /// The board, unless it is a range.
    pub fn one(self) -> Option<Board> {
        (self.first == self.last).then_some(self.first)
    }

    /// The range whose boards `problems` are about, if they ask the same of each in turn.
    #[doc(hidden)]
    pub fn spanning(problems: &[Problem]) -> Option<Self> {
        let tasks: Vec<Task> = problems.iter().map(Problem::task).collect();
        let [first, .., last] = tasks[..] else { return None };
        let range = Self::between(first.board()?, last.board()?);
        let has_side = range.first.rows() == range.last.rows() || range.first.columns() == range.last.columns();
        let is_each = |on: &dyn Fn(Board) -> Task| range.each().map(on).eq(tasks.iter().copied());
        let is_alike =
            || is_each(&|board| last.on(board)) || is_each(&|board| Task { place: Place::Rectangle(board), ..last });
        (has_side && is_alike()).then_some(range)
    }

    /// The side of `board` that grows in this range.
    pub fn growing_side(self, board: Board) -> u32 {
        if self.first.rows() == self.last.rows() { board.columns() } else { board.rows() }
    }

    pub(crate) fn between(first: Board, last: Board) -> Self {
        Self { first, last }
    }

    pub(crate) fn each(self) -> impl Iterator<Item = Board> {
        let columns =
            move |rows| (self.first.columns()..=self.last.columns()).map(move |columns| Board::new(rows, columns));
        (self.first.rows()..=self.last.rows()).flat_map(columns).flatten()
    }
}

impl From<Board> for Boards {
    fn from(board: Board) -> Self {
        Self { first: board, last: board }
    }
}

impl FromStr for Boards {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        if !text.contains("..") {
            return text.parse::<Board>().map(Self::from);
        }
        let wrong = || BadValue(format!("{} is not a range of boards; let one side grow, as in 3x1..20", quoted(text)));
        let side = |text: &str| {
            let (from, to) = text.split_once("..").unwrap_or((text, text));
            let ends = from.trim().parse::<u32>().ok().zip(to.trim_start_matches('=').trim().parse().ok());
            ends.filter(|(from, to)| from < to || !text.contains("..")).ok_or_else(wrong)
        };
        let (rows, columns) =
            text.split_once(['x', 'X', '×']).filter(|_| text.matches("..").count() == 1).ok_or_else(wrong)?;
        let rows = side(rows)?;
        let columns = side(columns)?;
        Ok(Self { first: Board::new(rows.0, columns.0)?, last: Board::new(rows.1, columns.1)? })
    }
}

impl Problem {
    /// A range as a problem for each of its lengths or boards, and any other problem as it is.
    #[doc(hidden)]
    pub fn each(&self) -> impl Iterator<Item = Problem> + use<> {
        let task = self.task();
        let tasks: Vec<Task> = match (task.place, task.lengths) {
            (Place::Rectangles(first, last), _) => {
                Boards::between(first, last).each().map(|board| task.on(board)).collect()
            }
            (_, Lengths::Each(shortest, longest)) => {
                let lengths = (shortest.get()..=longest.get()).filter_map(|k| Length::of_cells(k as u32).ok());
                lengths.map(|k| Task { lengths: Lengths::One(k), ..task }).filter(|one| !one.is_odd_cycle()).collect()
            }
            (_, Lengths::One(_) | Lengths::All(_)) => vec![task],
        };
        tasks.into_iter().map(Problem::from)
    }
}
