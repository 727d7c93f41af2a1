//! The terms of Burnside's lemma: how many cycles, up to translation, each symmetry fixes.
//!
//! This is the second opinion on Algorithm 2. It must use none of that algorithm's minimality,
//! crossing or join code, nor the definitions of those in `shared`; a test checks its imports.

mod bicliques;
mod census;
mod cliques;
mod crossing;
mod dense;
mod fixed;
mod identity;
mod matrix;
mod panels;
mod quarters;
mod reference;
mod slices;

use crate::Kernel;
pub(crate) use identity::CACHE_BYTES;
use knightloop_shared::{Cell, Counts, Job, Run, Term};

pub(crate) fn count(run: &Run, job: &Job, kernel: Kernel) -> Counts {
    let (leaper, half) = (run.leaper_of(job.term), run.problem().length.half());
    if let Term::Fixed { symmetry, action, .. } = job.term {
        return fixed::count(leaper, half, symmetry, action, job.slice);
    }
    let width = run.width_of(job.term);
    let end = Cell::from_number(job.end, width) - Cell::from_number(job.start, width);
    match kernel.backend() {
        Some(backend) => identity::count(leaper, half, end, job.slice, backend),
        None => reference::count(leaper, half, end, job.slice),
    }
}

/// How many moves from the first cell a half's midpoint is.
fn to_midpoint(half: usize) -> usize {
    half.div_ceil(2)
}

/// The number that slices give a cycle, from the midpoints of its halves, the earlier one first.
fn slice_number(early: Cell, late: Cell) -> u64 {
    let code = |cell: Cell| (cell.row * 512 + cell.column + 256) as u64;
    (code(early) << 20 | code(late)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
}
