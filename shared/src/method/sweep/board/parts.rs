//! Writes a problem on a board as a signed sum of sweeps.

use super::fold::{Fold, Folding};
use crate::method::rules::terms;
use crate::{Board, Column, Equivalence, Job, Slice, Task};
use std::collections::BTreeMap;

terms! {
    /// The placements that a symmetry fixes, on a board of `start` rows and `end` columns.
    Swept {
        /// All of them.
        Identity = "board/identity",
        /// By the half turn.
        HalfTurn = "board/half-turn",
        /// By the mirror that swaps the top and the bottom.
        Mirror = "board/mirror",
        /// By a diagonal mirror.
        Diagonal = "board/diagonal",
        /// By a quarter turn.
        QuarterTurn = "board/quarter-turn",
        /// The uncrossed ones.
        UncrossedIdentity = "uncrossed/identity",
        /// The uncrossed ones, by the half turn.
        UncrossedHalfTurn = "uncrossed/half-turn",
        /// The uncrossed ones, by the mirror.
        UncrossedMirror = "uncrossed/mirror",
        /// The uncrossed ones, by a diagonal mirror.
        UncrossedDiagonal = "uncrossed/diagonal",
        /// The uncrossed ones, by a quarter turn.
        UncrossedQuarterTurn = "uncrossed/quarter-turn",
    }
}

/// One sweep, and how often it counts in the sum.
#[derive(Debug, Clone, Copy)]
pub struct Part {
    /// What it counts.
    pub folding: Folding,
    pub(super) times: i32,
}

impl Part {
    /// The part of `task` that `job` is a slice of.
    pub fn of(task: &Task, job: &Job) -> Option<Self> {
        parts(task).into_iter().find(|part| part.job() == Job { slice: Slice::WHOLE, ..*job })
    }

    /// The column that it counts.
    pub fn column(&self) -> Column {
        if self.folding.uncrossed { Column::Uncrossed } else { Column::Cycles }
    }

    pub(super) fn job(&self) -> Job {
        let Folding { fold, uncrossed, board, .. } = self.folding;
        let terms = match fold {
            Fold::Identity => [Swept::Identity, Swept::UncrossedIdentity],
            Fold::HalfTurn => [Swept::HalfTurn, Swept::UncrossedHalfTurn],
            Fold::Mirror => [Swept::Mirror, Swept::UncrossedMirror],
            Fold::Diagonal => [Swept::Diagonal, Swept::UncrossedDiagonal],
            Fold::QuarterTurn => [Swept::QuarterTurn, Swept::UncrossedQuarterTurn],
        };
        Job {
            term: terms[usize::from(uncrossed)].into(),
            start: board.rows(),
            end: board.columns(),
            slice: Slice::WHOLE,
        }
    }
}

/// What the sum of the parts is divided by.
pub(super) fn divisor(task: &Task) -> u128 {
    if task.equivalence == Equivalence::Symmetry { 8 } else { 1 }
}

/// The sweeps of a problem on a board, without those that cancel or whose board is too small.
pub(super) fn parts(task: &Task) -> Vec<Part> {
    let Some(board) = task.board() else { return Vec::new() };
    let (mut sum, size) = (Sum::default(), board.size());
    match task.equivalence {
        Equivalence::Translation => sum.add_shapes(Fold::Identity, size.short(), size.long(), 1),
        // Burnside's lemma, over the shapes that fit one way round or the other. Those that fit both
        // ways fit the square, and only those can have a diagonal or a quarter turn.
        Equivalence::Symmetry => {
            let (short, long) = (size.short(), size.long());
            for (rows, columns, sign) in [(short, long, 1), (long, short, 1), (short, short, -1)] {
                sum.add_shapes(Fold::Identity, rows, columns, sign);
                sum.add_shapes(Fold::HalfTurn, rows, columns, sign);
                sum.add_shapes(Fold::Mirror, rows, columns, 2 * sign);
            }
            sum.add_shapes(Fold::Diagonal, short, short, 2);
            sum.add_shapes(Fold::QuarterTurn, short, short, if task.is_open() { 0 } else { 2 });
        }
        _ => sum.add(Fold::Identity, size.short(), size.long(), 1),
    }
    let (shortest, longest) = (task.shortest().get() as u32, task.length().get() as u32);
    let part = |column: Column, (&(fold, rows, columns), &times): (&(Fold, u32, u32), &i32)| {
        let board = Board::new(rows, columns).ok().filter(|board| times != 0 && board.area() >= shortest)?;
        let (leaper, open, uncrossed) = (task.leaper, task.is_open(), column == Column::Uncrossed);
        Some(Part { folding: Folding { leaper, board, fold, open, uncrossed, shortest, longest }, times })
    };
    task.columns().flat_map(|column| sum.0.iter().filter_map(move |entry| part(column, entry))).collect()
}

/// How often the placements count that a symmetry fixes, on a board of some rows and columns.
#[derive(Default)]
struct Sum(BTreeMap<(Fold, u32, u32), i32>);

impl Sum {
    fn add(&mut self, fold: Fold, rows: u32, columns: u32, times: i32) {
        let is_turned = fold != Fold::Mirror && rows > columns;
        *self.0.entry(if is_turned { (fold, columns, rows) } else { (fold, rows, columns) }).or_default() += times;
    }

    /// Adds the paths up to translation that fit a board and have a symmetry.
    ///
    /// Along a direction in which such a path can slide, it has one more place on a side of n than on
    /// a side of n−1. Along one in which it must be centred, it has a place on exactly one of them.
    fn add_shapes(&mut self, fold: Fold, rows: u32, columns: u32, times: i32) {
        let (slides, centred) = (-1, 1);
        let (fewer_rows, fewer_columns, fewer_of_both) = match fold {
            Fold::Identity => (slides, slides, slides * slides),
            Fold::HalfTurn => (centred, centred, centred * centred),
            Fold::Mirror => (centred, slides, centred * slides),
            Fold::Diagonal => (0, 0, slides),
            Fold::QuarterTurn => (0, 0, centred),
        };
        self.add(fold, rows, columns, times);
        self.add(fold, rows - 1, columns, times * fewer_rows);
        self.add(fold, rows, columns - 1, times * fewer_columns);
        self.add(fold, rows - 1, columns - 1, times * fewer_of_both);
    }
}
