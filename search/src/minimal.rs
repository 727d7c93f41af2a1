//! What the paper's two algorithms have in common: a job in cells, and the check of each cycle.

use crate::sink::{Found, Sink};
use knightloop_shared::{BoxSize, Cell, Column, Job, Leaper, Run, Slice, crossing, minimality};

/// A job of the paper's algorithms, in cells.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Search {
    pub leaper: Leaper,
    /// k/2.
    pub half: usize,
    pub start: Cell,
    pub end: Cell,
    pub slice: Slice,
    /// The box that cycles must fit, either way round.
    pub limit: BoxSize,
    /// The one column that is wanted, if not both are.
    pub only: Option<Column>,
}

impl Search {
    pub fn new(run: &Run, job: &Job) -> Self {
        let (task, width) = (&run.task(), run.width_of(job.term));
        let limit = task.board().map_or(BoxSize::new(width, width), |board| board.size());
        Self {
            leaper: run.leaper_of(job.term),
            half: task.length().half(),
            start: Cell::from_number(job.start, width),
            end: Cell::from_number(job.end, width),
            slice: job.slice,
            limit: BoxSize::new(limit.short().min(width), limit.long().min(width)),
            only: task.only,
        }
    }

    /// Whether a cycle from the start may visit `cell`.
    pub fn allows(&self, cell: Cell) -> bool {
        let side = self.limit.long() as i32;
        cell > self.start && cell.row < side && (0..side).contains(&cell.column)
    }
}

/// The number that slices give a path: the ranks of its first moves, as digits in base 8.
pub(crate) fn prefix_number(path: &[Cell], moves: &[Cell]) -> u64 {
    let rank = |pair: &[Cell]| moves.iter().take_while(|&&step| step != pair[1] - pair[0]).count() as u64;
    path.windows(2).fold(0, |number, pair| number * 8 + rank(pair))
}

pub(crate) fn keep_if_minimal(job: &Search, cycle: &[Cell], sink: &mut dyn Sink) {
    if let Some(stabiliser) = minimality::stabiliser_if_minimal(cycle) {
        let found = Found::measure_for(job.only, cycle, stabiliser);
        if found.size.fits(job.limit) {
            sink.cycle(&found);
        }
    }
}

/// Whether the move from the end of `path` to `next` crosses one of its moves.
pub(crate) fn crosses(path: &[Cell], next: Cell) -> bool {
    path.windows(2).any(|made| crossing::cross((made[0], made[1]), (path[path.len() - 1], next)))
}
