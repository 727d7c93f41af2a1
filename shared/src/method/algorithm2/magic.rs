//! Algorithm 2's jobs for the knight's magic tours of a board with four rows or columns. Such a tour is two
//! halves and a middle move between the inner lines. `docs/methods/magic.md` derives it.

use super::terms::{Joined, power};
use crate::method::rules::Whole;
use crate::{Board, Cell, Job, Leaper, Magic, Slice, Task};

/// The search keeps a half's cells in 64 bits.
const LONGEST_SIDE: u32 = 32;
/// The most first halves that are held at once. For each such chunk, the second halves are grown again.
pub const HELD_HALVES: usize = 1 << 22;
/// A slice is told by a half's first seven moves, and those have about this many values.
const MOST_SLICES: f64 = 99.0;

pub(super) fn obstacle(task: &Task) -> Option<String> {
    let has_halves = |board: Board| board.size().short() == 4 && (5..=LONGEST_SIDE).contains(&board.size().long());
    let serves = task.is_open() && task.leaper == Leaper::KNIGHT && task.board().is_some_and(has_halves);
    (!serves).then(|| format!("count `magic` tours, except the knight's `open` ones on 4x5 to 4x{LONGEST_SIDE}"))
}

/// Whether `cell` lies in one of the two inner lines of a board that has four.
pub fn is_inner(board: Board, cell: Cell) -> bool {
    matches!(if board.rows() == 4 { cell.row } else { cell.column }, 1 | 2)
}

/// The cell's images under the four symmetries of an oblong: itself first, and the half turn's last.
pub fn flips(board: Board, cell: Cell) -> [Cell; 4] {
    let turned = Cell::new(board.rows() as i32 - 1, board.columns() as i32 - 1) - cell;
    [cell, Cell::new(cell.row, turned.column), Cell::new(turned.row, cell.column), turned]
}

/// The cell numbers of the earliest middle move of each class.
fn middle_moves(task: &Task) -> Vec<(u32, u32)> {
    let Some(board) = task.board() else { return Vec::new() };
    let cells = (1..=board.area()).map(|number| Cell::from_number(number, board.columns()));
    let moves = cells.flat_map(|from| Leaper::KNIGHT.moves().into_iter().map(move |step| [from, from + step]));
    let is_job = |ends: &[Cell; 2]| {
        let mut images = flips(board, ends[0]).into_iter().zip(flips(board, ends[1]));
        ends.iter().all(|&end| board.contains(end) && is_inner(board, end))
            && images.all(|(one, other)| *ends <= [one.min(other), one.max(other)])
    };
    moves.filter(is_job).map(|ends| ends.map(|end| end.number(board.columns()) as u32).into()).collect()
}

pub(super) fn admits(task: &Task, job: &Job) -> bool {
    job.term == Joined::Magic.into() && middle_moves(task).contains(&(job.start, job.end))
}

/// The halves that grow from one cell, and the weight of a job. **Frozen**.
fn job_size(task: &Task) -> (f64, f64) {
    let (lines, four_rows) = (task.length().get() / 4, task.board().is_some_and(|board| board.rows() == 4));
    let halves = 0.1 * power(2.3, lines);
    let chunks = (halves / HELD_HALVES as f64).max(1.0);
    // Four long lines ask little of a tour, so very many are found.
    let is_loose = task.magic() == Some(if four_rows { Magic::Rows } else { Magic::Columns });
    let found = if is_loose { 2e-4 * power(4.3, lines) } else { 0.0 };
    (halves, 50.0 + 0.5 * halves * (1.0 + chunks) + 2.0 * found)
}

pub(super) fn wholes(task: &Task) -> Vec<Whole> {
    let (halves, weight) = job_size(task);
    // An odd count shares out base-8 numbers evenly.
    let slices = (halves / HELD_HALVES as f64).max(weight / 40e6).min(MOST_SLICES) as u32 | 1;
    let job = |(start, end)| Job { term: Joined::Magic.into(), start, end, slice: Slice::WHOLE };
    middle_moves(task).into_iter().map(|ends| Whole { job: job(ends), slices, weight, halves: halves as u64 }).collect()
}
