//! The symmetric paths. A job counts the paths that one group fixes, and [`classes`] sorts those into
//! the classes that have exactly each group.
//!
//! Other methods append [`symmetric_jobs`] to their plans, and then [`from_translations`] turns their
//! count up to translation into one up to symmetry.

mod classes;
mod cost;
mod fixed;

pub(super) use classes::from_translations;
pub use fixed::{Fixed, slice_depth};

use super::burnside::{self, Burnside};
use super::rules::{
    Code, CombineError, OTHER_PLACES, Results, Rules, SEVERAL_LENGTHS, Whole, cannot, fits_128_bits, has_columns,
};
use crate::{Breakdown, Equivalence, Group, Job, Kind, Length, Lengths, Place, PlannedJob, Slice, Tally, Task, Term};

pub(super) const CODE: Code = "orbits";

/// The largest board on which paths may be longer than [`Length::MAX_JOINED`]. No search of a larger one would end.
const MOST_CELLS: u32 = 256;
/// What a slice should cost. They are uneven, and each repeats little work, so they are short.
const SLICE_MICROS: f64 = 2e6;
/// With more, many slices would be empty: a number of one move has few values.
const MOST_SLICES: [f64; 2] = [101.0, 4001.0];

/// The terms that `task` needs: those of the groups that hold its group, or all.
fn terms(task: &Task) -> impl Iterator<Item = Fixed> {
    let wanted = task.symmetry.unwrap_or(Group::C1);
    Fixed::all().filter(move |term| classes::holds(term.group, wanted) && (!term.lattice || task.is_corrected()))
}

/// The jobs that count the symmetric paths of `task`. **Frozen**, with their costs: other plans hold them too.
pub(super) fn symmetric_jobs(task: &Task) -> Vec<PlannedJob> {
    symmetric_wholes(task).flat_map(Whole::sliced).collect()
}

/// [`symmetric_jobs`] before they are sliced.
pub(super) fn symmetric_wholes(task: &Task) -> impl Iterator<Item = Whole> {
    terms(task).map(|term| {
        let weight = cost::micros(task, term);
        let most = MOST_SLICES[usize::from(slice_depth(task) > 1)];
        let job = Job { term: term.into(), start: 0, end: 0, slice: Slice::WHOLE };
        // An odd count shares out base-8 numbers evenly.
        Whole { job, slices: (weight / SLICE_MICROS).min(most).ceil() as u32 | 1, weight, halves: 0 }
    })
}

/// Whether `job` is a well formed one of [`symmetric_jobs`].
pub(super) fn admits(task: &Task, job: &Job) -> bool {
    terms(task).any(|term| job.term == term.into()) && (job.start, job.end) == (0, 0)
}

/// Whether one of [`symmetric_jobs`], or a count up to translation beside them, can have this tally.
/// Their terms tell the groups apart, so they have no breakdown by symmetry.
pub(super) fn accepts(task: &Task, tally: &Tally) -> bool {
    let by = task.by.filter(|&by| by != Breakdown::Symmetry);
    let belongs = tally.entries().all(|(class, _)| Task { by, ..*task }.has_class(class));
    belongs && has_columns(tally, task) && fits_128_bits(tally)
}

/// The count up to translation that the classes without symmetry come from, if `task` asks for those.
fn translations(task: &Task) -> Option<Task> {
    let plain = Task { equivalence: Equivalence::Translation, by: None, symmetry: None, ..*task };
    task.symmetry.is_none_or(|group| group == Group::C1).then_some(plain)
}

pub(super) struct Orbits;

impl Rules for Orbits {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence: _, by, symmetry, lengths, only: _ } = *task;
        let is_long = task.length().get() > Length::MAX_JOINED;
        let is_symmetric = translations(task).is_none();
        match (place, kind, lengths) {
            (Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_), _, _) => cannot(OTHER_PLACES),
            (_, Kind::Magic { .. }, _) => cannot("count `magic` tours"),
            (_, _, Lengths::Each(..) | Lengths::All(_)) => cannot(SEVERAL_LENGTHS),
            _ if symmetry.is_none() && by != Some(Breakdown::Symmetry) => {
                cannot("count without a `symmetry` group or `by symmetry`")
            }
            (Place::Rectangle(board), _, _) if is_long && board.area() > MOST_CELLS => {
                Some(format!("go past length {} on a board of more than {MOST_CELLS} cells", Length::MAX_JOINED))
            }
            (Place::Plane | Place::Rectangle(_), Kind::Cycles | Kind::Open, Lengths::One(_)) if is_symmetric => None,
            (Place::Rectangle(_), _, _) => cannot("count the paths without symmetry on a `board`"),
            (_, Kind::Open, _) => cannot("count the `open` paths without symmetry"),
            (Place::Plane, Kind::Cycles, Lengths::One(_)) => by
                .filter(|&by| by != Breakdown::Symmetry)
                .map(|by| format!("count the cycles without symmetry `by {by}`")),
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        fixed::NAMES.as_flattened()
    }

    fn relies_on(&self, task: &Task) -> Vec<Code> {
        [CODE].into_iter().chain(translations(task).map(|_| burnside::CODE)).collect()
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        let borrowed = translations(task).map(|plain| Burnside.plan(&plain, 1));
        symmetric_jobs(task).into_iter().chain(borrowed.into_iter().flatten()).collect()
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        admits(task, job) || translations(task).is_some_and(|plain| Burnside.admits(&plain, 1, job))
    }

    fn accepts(&self, task: &Task, _: Term, tally: &Tally) -> bool {
        accepts(task, tally)
    }

    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        let borrowed = translations(task).map(|plain| Burnside.wholes(&plain, 1));
        symmetric_wholes(task).chain(borrowed.into_iter().flatten()).collect()
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        let Some(plain) = translations(task) else { return classes::of_one_group(task, results) };
        let borrowed: Vec<_> = results.iter().copied().filter(|(job, _)| Fixed::of(job.term).is_none()).collect();
        from_translations(task, results, &Burnside.combine(&plain, &borrowed)?.sum(), None)
    }
}
