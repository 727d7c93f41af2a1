//! Classes of paths on a board, as signed sums of the placements that symmetries fix.
//! `docs/methods/sweep.md` derives them.

use super::fold::Fold;
use crate::{Board, Breakdown, Class, Equivalence, Group, Task};
use std::collections::BTreeMap;

const GROUPS: [Group; 8] =
    [Group::C1, Group::C2, Group::C4, Group::D1Axis, Group::D1Diagonal, Group::D2Axis, Group::D2Diagonal, Group::D4];

/// How often a sweep counts towards each of [`GROUPS`]. Where groups are not told apart, the first is the total.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Times([i32; 8]);

impl Times {
    pub fn of_total(times: i32) -> Self {
        Self([times, 0, 0, 0, 0, 0, 0, 0])
    }

    /// The classes of the answer that a job's `class` counts towards, and how often.
    pub fn towards(self, task: &Task, class: Class) -> impl Iterator<Item = (Class, i32)> {
        let is_split = task.by == Some(Breakdown::Symmetry);
        GROUPS
            .into_iter()
            .zip(self.0)
            .map(move |(group, times)| (if is_split { Class::Symmetry(group) } else { class }, times))
    }
}

/// The paths that have exactly this group, by Möbius inversion over the ten subgroups of D4. `Mirror` stands
/// for the two mirrors in an axis together, and `Diagonal` for either of the two in a diagonal.
fn exactly(group: Group) -> &'static [(Fold, i32)] {
    use Fold::{BothDiagonals, BothMirrors, Diagonal, HalfTurn, Identity, Mirror, QuarterTurn, Square};
    match group {
        Group::C1 => {
            &[(Identity, 1), (HalfTurn, -1), (Mirror, -1), (Diagonal, -2), (BothMirrors, 2), (BothDiagonals, 2)]
        }
        Group::C2 => &[(HalfTurn, 1), (QuarterTurn, -1), (BothMirrors, -1), (BothDiagonals, -1), (Square, 2)],
        Group::C4 => &[(QuarterTurn, 1), (Square, -1)],
        Group::D1Axis => &[(Mirror, 1), (BothMirrors, -2)],
        Group::D1Diagonal => &[(Diagonal, 2), (BothDiagonals, -2)],
        Group::D2Axis => &[(BothMirrors, 1), (Square, -1)],
        Group::D2Diagonal => &[(BothDiagonals, 1), (Square, -1)],
        _ => &[(Square, 1)],
    }
}

/// How often the placements count that a symmetry fixes, on a board of some rows and columns.
#[derive(Default)]
pub(super) struct Sum {
    sweeps: BTreeMap<(Fold, u32, u32), Times>,
    /// The place in [`Times`] that is being added to.
    group: usize,
}

impl Sum {
    pub fn of(task: &Task, board: Board) -> Self {
        let mut sum = Self::default();
        let is_split = task.by.is_some() || task.symmetry.is_some();
        let is_classes = task.equivalence == Equivalence::Symmetry;
        // An open path has at most one symmetry, unless it is straight.
        let can_fix = |fold: Fold| !task.is_open() || fold.order() <= 2;
        for (place, group) in GROUPS.into_iter().enumerate() {
            if task.symmetry.is_none_or(|wanted| wanted == group) && (is_split || is_classes || place == 0) {
                // A class has 8 members over the order of its group. Summed over the groups, this is Burnside's lemma.
                let weight = if is_classes { group.order() as i32 } else { 1 };
                let fixed = if is_split || is_classes { exactly(group) } else { &[(Fold::Identity, 1)] };
                sum.group = if is_split { place } else { 0 };
                for &(fold, times) in fixed.iter().filter(|fixed| can_fix(fixed.0)) {
                    sum.add_members(task, board, fold, weight * times);
                }
            }
        }
        sum
    }

    /// Each sweep that does not cancel.
    pub fn sweeps(self) -> impl Iterator<Item = (Fold, Board, Times)> {
        let counting = self.sweeps.into_iter().filter(|sweep| sweep.1 != Times::default());
        counting.filter_map(|((fold, rows, columns), times)| Some((fold, Board::new(rows, columns).ok()?, times)))
    }

    /// Adds the paths that have a symmetry, as often as the task's equivalence counts the members of a class.
    fn add_members(&mut self, task: &Task, board: Board, fold: Fold, times: i32) {
        let (short, long) = (board.size().short(), board.size().long());
        match task.equivalence {
            // The paths that fit one way round or the other. Those that fit both ways fit the square.
            Equivalence::Symmetry => {
                for (rows, columns, sign) in [(short, long, 1), (long, short, 1), (short, short, -1)] {
                    self.add_fitting(fold, rows, columns, sign * times);
                }
            }
            Equivalence::Translation => self.add_fitting(fold, short, long, times),
            _ if fold == Fold::Identity => self.add(fold, short, long, times),
            // A path has as many places as there are boards, up to this one, that it fits.
            _ => {
                let boards = (1..=short).flat_map(|rows| (1..=long).map(move |columns| (rows, columns)));
                for (rows, columns) in
                    boards.filter(|(rows, columns)| (rows * columns) as usize >= task.shortest().get())
                {
                    self.add_fitting(fold, rows, columns, times);
                }
            }
        }
    }

    /// Adds the paths up to translation that fit a board and have a symmetry.
    fn add_fitting(&mut self, fold: Fold, rows: u32, columns: u32, times: i32) {
        match fold {
            Fold::Identity | Fold::HalfTurn | Fold::BothMirrors => self.add_shapes(fold, rows, columns, times),
            Fold::Mirror => {
                self.add_shapes(fold, rows, columns, times);
                self.add_shapes(fold, columns, rows, times);
            }
            // Only a path whose box is a square has these.
            Fold::Diagonal | Fold::QuarterTurn | Fold::BothDiagonals | Fold::Square => {
                self.add_shapes(fold, rows.min(columns), rows.min(columns), times);
            }
        }
    }

    /// Along a direction in which such a path can slide, it has one more place on a side of n than on
    /// a side of n−1. Along one in which it must be centred, it has a place on exactly one of them.
    fn add_shapes(&mut self, fold: Fold, rows: u32, columns: u32, times: i32) {
        let (slides, centred) = (-1, 1);
        let (fewer_rows, fewer_columns, fewer_of_both) = match fold {
            Fold::Identity => (slides, slides, slides * slides),
            Fold::HalfTurn | Fold::BothMirrors => (centred, centred, centred * centred),
            Fold::Mirror => (centred, slides, centred * slides),
            Fold::Diagonal => (0, 0, slides),
            Fold::QuarterTurn | Fold::BothDiagonals | Fold::Square => (0, 0, centred),
        };
        self.add(fold, rows, columns, times);
        self.add(fold, rows - 1, columns, times * fewer_rows);
        self.add(fold, rows, columns - 1, times * fewer_columns);
        self.add(fold, rows - 1, columns - 1, times * fewer_of_both);
    }

    fn add(&mut self, fold: Fold, rows: u32, columns: u32, times: i32) {
        let is_turned = fold != Fold::Mirror && rows > columns;
        let board = if is_turned { (fold, columns, rows) } else { (fold, rows, columns) };
        self.sweeps.entry(board).or_default().0[self.group] += times;
    }
}
