//! Algorithm 1's jobs for paths that have two ends: open paths, and magic tours. Its constants are **frozen**.

use crate::method::rules::{Whole, terms};
use crate::{Board, Cell, Job, Magic, PlannedJob, Slice, Symmetry, Task};

terms! {
    /// How a path with two ends is searched for. `docs/jobs.md` defines each.
    Numbered {
        /// Grown from one cell of the unbounded board, and kept if it fits.
        Open = "algorithm1/open",
        /// Grown from the cell `start` of a board that it nearly fills.
        Placed = "algorithm1/open-placed",
        /// A magic tour with 1 on the cell `start` and its last number on `end`.
        Magic = "algorithm1/magic",
    }
}

/// The magic search keeps sets of cells in 128 bits.
pub(super) const MOST_MAGIC_CELLS: usize = 128;

/// A slice is cut to take between these, and a job of middling size has about `EVEN_SLICES`.
const SLICE_MICROS: (f64, f64) = (0.5e6, 40e6);
const EVEN_SLICES: f64 = 100.0;
/// Past about this many slices they grow instead, which bounds the coordinator's memory.
const MOST_SLICES: f64 = 100_000.0;
/// On a larger board, the first start stands for them all in a price.
const MOST_STARTS: u32 = 256;
/// More than anyone can wait for. It keeps the sums of costs finite.
const FOREVER_MICROS: f64 = 1e100;

/// The one term of `task`, unless it asks for cycles.
pub(super) fn term(task: &Task) -> Option<Numbered> {
    let is_crowded = task.board().is_some_and(|board| 4 * task.length().get() > 3 * board.area() as usize);
    match task.magic() {
        Some(_) => Some(Numbered::Magic),
        None => task.is_open().then_some(if is_crowded { Numbered::Placed } else { Numbered::Open }),
    }
}

/// Where `g` takes a cell of `board`, if the board is then slid back to the top left.
pub fn image_on(board: Board, g: Symmetry, cell: Cell) -> Cell {
    let far = g.apply(Cell::new(board.rows() as i32 - 1, board.columns() as i32 - 1));
    g.apply(cell) - Cell::new(far.row.min(0), far.column.min(0))
}

/// The symmetries that keep every path on `board`: four, or all eight on a square.
pub fn symmetries_of(board: Board) -> &'static [Symmetry] {
    &Symmetry::ALL[..if board.rows() == board.columns() { 8 } else { 4 }]
}

/// Those of them that take a tour with this magic to another.
pub fn symmetries_keeping(board: Board, magic: Magic) -> &'static [Symmetry] {
    if magic == Magic::Both { symmetries_of(board) } else { &Symmetry::ALL[..4] }
}

/// The (start, end) of each job.
fn ends(task: &Task, term: Numbered) -> Vec<(u32, u32)> {
    let cells = 1..=task.board().map_or(0, Board::area);
    match term {
        Numbered::Open => vec![(0, 0)],
        Numbered::Placed => cells.map(|start| (start, 0)).collect(),
        Numbered::Magic => {
            let pairs = cells.clone().flat_map(|start| cells.clone().map(move |end| (start, end)));
            pairs.filter(|&(start, end)| are_magic_ends(task, start, end)).collect()
        }
    }
}

/// Whether a tour can have these ends, and no symmetry or reversal gives it earlier ones.
fn are_magic_ends(task: &Task, start: u32, end: u32) -> bool {
    let Some((board, magic)) = task.board().zip(task.magic()) else { return false };
    if start == 0 || end <= start || end > board.area() {
        return false;
    }
    let ends = [start, end].map(|number| Cell::from_number(number, board.columns()));
    let is_earliest = symmetries_keeping(board, magic).iter().all(|&g| {
        let [first, last] = ends.map(|cell| image_on(board, g, cell));
        ends <= [first.min(last), first.max(last)]
    });
    // Each move of a tour changes the colour.
    let step = ends[1] - ends[0];
    let has_colours = (step.row + step.column + board.area() as i32) % 2 != 0;
    is_earliest && has_colours && (task.is_open() || task.leaper.is_move(step))
}

pub(super) fn admits(task: &Task, term: Numbered, job: &Job) -> bool {
    job.term == term.into()
        && match term {
            Numbered::Open => (job.start, job.end) == (0, 0),
            Numbered::Placed => (1..=task.board().map_or(0, Board::area)).contains(&job.start) && job.end == 0,
            Numbered::Magic => are_magic_ends(task, job.start, job.end),
        }
}

pub(super) fn plan(task: &Task, term: Numbered) -> Vec<PlannedJob> {
    let ends = ends(task, term);
    let first = first_of(task, term, ends.len());
    ends.into_iter().flat_map(|(start, end)| Whole { job: Job { start, end, ..first.job }, ..first }.sliced()).collect()
}

pub(super) fn wholes(task: &Task, term: Numbered) -> Vec<Whole> {
    let area = task.board().map_or(0, Board::area);
    if term == Numbered::Placed && area > MOST_STARTS {
        let first = first_of(task, term, area as usize);
        return vec![Whole { slices: area * first.slices, weight: f64::from(area) * first.weight, ..first }];
    }
    let ends = ends(task, term);
    let first = first_of(task, term, ends.len());
    ends.into_iter().map(|(start, end)| Whole { job: Job { start, end, ..first.job }, ..first }).collect()
}

/// The job that starts on the first cell, of `count` that differ only in their ends.
fn first_of(task: &Task, term: Numbered, count: usize) -> Whole {
    let total = micros(task, term);
    let weight = total / count as f64;
    let target = (weight / EVEN_SLICES).clamp(SLICE_MICROS.0, SLICE_MICROS.1).max(total / MOST_SLICES);
    let job = Job { term: term.into(), start: 1, end: 0, slice: Slice::WHOLE };
    // An odd count shares out base-8 numbers evenly.
    Whole { job, slices: (weight / target) as u32 | 1, weight, halves: 0 }
}

/// Fitted to the knight, within a factor of a hundred: the choices at each step shrink as the board fills.
/// The weights only share the work out. A forecast comes from probing the search itself.
fn micros(task: &Task, term: Numbered) -> f64 {
    let moves = task.leaper.moves();
    let (area, degree) = task.board().map_or((f64::INFINITY, moves.len() as f64), |board| {
        let fitting = |step: &Cell| board.placements(step.row.unsigned_abs() + 1, step.column.unsigned_abs() + 1);
        (f64::from(board.area()), f64::from(moves.iter().map(fitting).sum::<u32>()) / f64::from(board.area()))
    });
    let (first, share) = match term {
        Numbered::Open => (0.05, 0.72),
        Numbered::Placed if task.is_tour() => (0.04, 0.56),
        Numbered::Placed => (0.2, 0.68),
        Numbered::Magic => (3.0, 0.42),
    };
    let most = (share * (degree + 2.0)).min(moves.len() as f64 - 1.3);
    let choices = |visited: usize| (most * (1.0 - visited as f64 / area)).max(1.0);
    let longer = |micros: f64, visited| Some(micros * choices(visited)).filter(|&micros| micros < FOREVER_MICROS);
    (1..task.length().get()).try_fold(first, longer).unwrap_or(FOREVER_MICROS)
}
