//! The memory of a job, from the sizes of the tables that its search keeps.

use crate::method::Whole;
use crate::method::algorithm2::{CHUNK, HELD_HALVES, Joined};
use crate::method::burnside::CACHE_BYTES;
use crate::method::doubling::{FAMILY_BYTES, Pairs};
use crate::method::sweep::board::Part;
use crate::method::sweep::boxes::BoxSweep;
use crate::{Job, Leaper, Lengths, Method, Run, Task, Term};

/// What a thread needs beside a job's tables.
pub(super) const THREAD_BYTES: u64 = 16 << 20;

/// The most that the tables of one slice take.
pub(super) fn tables(run: &Run, &Whole { job, slices: _, weight, halves }: &Whole) -> u64 {
    let task = &run.task();
    match run.method_of(job.term).unwrap_or(run.method()) {
        Method::Algorithm1 | Method::Argument => 0,
        // Only a probe can tell.
        Method::Simpath => 0,
        Method::Algorithm2 => match Joined::of(job.term) {
            // The tables hold arms without their last move, and some ways to those are shared.
            Some(Joined::Open) => 24 * halves,
            Some(Joined::Magic) => 32 * halves.saturating_mul(4).min(HELD_HALVES as u64),
            None if job.term == Term::CellSets => 120 * weight as u64,
            None => (210 + 4 * task.length().half() as u64) * halves.min(CHUNK as u64),
        },
        // Cached tables, and lists of pairs for the busiest midpoints: a few in a hundred of the halves.
        Method::Burnside => (2 * halves).min(CACHE_BYTES as u64) + halves / 2,
        Method::Doubling => {
            // Other leapers have more cells or longer sets, which take more room.
            let halves = halves * if task.leaper == Leaper::KNIGHT { 1 } else { 3 };
            let quarters = halves.isqrt() * if task.is_open() { 4500 } else { 3000 };
            let family = if Pairs::of(job.term).is_some_and(Pairs::is_meeting) { halves } else { 0 };
            // A board crowds the halves onto fewer cells, and the family of each is larger.
            let family = family * if task.cells().is_some() { 5 } else { 1 };
            (8 << 20) + quarters + family.min(FAMILY_BYTES as u64) * 5 / 4
        }
        // The first halves of a frame's parts.
        Method::Orbits if task.length().get() >= 28 => 128 << 20,
        Method::Orbits => 16 << 20,
        Method::Sweep => BoxSweep::of(task, &job).map_or_else(|| sweep(task, &job), |boxes| boxes.bytes()),
    }
}

/// What the sweep of a board takes, by the formula that cuts its plan.
pub(super) fn sweep(task: &Task, job: &Job) -> u64 {
    // The formula is frozen. Of the cut sweeps, it is right only for tours and for the cycles of every length.
    let has_every_length =
        matches!(task.lengths, Lengths::Each(_, longest) if task.cells() == Some(longest.get() as u32));
    let is_right = task.is_tour() || (has_every_length && !task.is_open());
    let margin = |part: &Part| if part.meets_in_middle() && !is_right { 2.5 } else { 1.0 };
    Part::of(task, job).map_or(0, |part| (part.cost().bytes * margin(&part)) as u64)
}
