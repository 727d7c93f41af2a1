//! What a [`Problem`] tells of itself, all from its [`Task`].

use super::{Description, Task};
use crate::{BadValue, Board, BoxSize, Column, Problem, Stabiliser, Tally};
use std::fmt;

impl Problem {
    /// The problem, parsed.
    #[doc(hidden)]
    pub fn task(&self) -> Task {
        Task::from(*self)
    }

    /// The same, or why its fields do not go together. A field is named in backquotes.
    #[doc(hidden)]
    pub fn checked(&self) -> Result<Task, String> {
        let task = self.task();
        // A field that the task has no place for must not be ignored.
        if Problem::from(task) != *self {
            return Err(
                "`layout` excludes `board`, `smallest` needs `board`, and `all_lengths` excludes `shortest`".into()
            );
        }
        task.check().map(|()| task)
    }

    /// The board, if it fits in a 64-bit mask.
    pub fn small_board(&self) -> Option<Board> {
        self.task().small_board()
    }

    /// Whether its paths visit every cell of its board.
    pub fn is_tour(&self) -> bool {
        self.task().is_tour()
    }

    /// The width of the board that numbers the cells of minimal sequences.
    pub fn width(&self) -> u32 {
        let task = self.task();
        task.leaper.width(task.length().get())
    }

    /// Whether the answer has an uncrossed count. A set of cells has no moves to cross.
    pub fn has_uncrossed(&self) -> bool {
        self.has(Column::Uncrossed)
    }

    /// Whether the answer has this column.
    pub fn has(&self, column: Column) -> bool {
        self.task().has(column)
    }

    /// The columns of the answer.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        self.task().columns()
    }

    /// The same problem, for one column.
    #[must_use]
    pub fn column(&self, column: Column) -> Problem {
        Self { only: Some(column), ..*self }
    }

    /// How much one symmetry class with this box and stabiliser adds to the count.
    pub fn multiplicity(&self, size: BoxSize, stabiliser: Stabiliser) -> u32 {
        self.task().multiplicity(size, stabiliser)
    }

    /// The problem as plain values, with no method and no plan.
    pub fn describe(&self) -> Description {
        self.task().describe().0
    }

    /// The fields that a [`Description`] lacks, as in `open,only=cycles`. Empty if none is set.
    pub fn options(&self) -> String {
        self.task().describe().1
    }

    /// The problem that has this description, whatever its method and plan, and these options.
    pub fn parse(text: &Description, options: &str) -> Result<Self, BadValue> {
        let problem = text.problem(options)?;
        problem.checked().map(|_| problem).map_err(BadValue)
    }

    /// Whether its answer holds that of `other`: the same, or one column, one length, one group or
    /// the total of it.
    pub fn implies(&self, other: &Problem) -> bool {
        self.task().implies(&other.task())
    }

    /// The answer to `other`, if it follows from `answer` to this problem.
    pub fn narrow(&self, answer: &Tally, other: &Problem) -> Option<Tally> {
        self.task().narrow(answer, &other.task())
    }

    /// The answer, with each column from the first of `answers` that implies it. `None` if a column
    /// follows from none.
    pub fn join_columns<'a>(&self, answers: impl Iterator<Item = (&'a Problem, &'a Tally)> + Clone) -> Option<Tally> {
        let part = |column| answers.clone().find_map(|(solved, answer)| solved.narrow(answer, &self.column(column)));
        let parts: Vec<Tally> = self.columns().map(part).collect::<Option<_>>()?;
        let joined: Tally =
            parts.iter().flat_map(Tally::entries).map(|(class, amounts)| (class, amounts.clone())).collect();
        Some(joined.as_result(self.task().only))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.task().fmt(f)
    }
}
