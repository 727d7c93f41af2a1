//! The uncrossed paths of the unbounded board, as a sum over the widths of their bounding boxes.
//!
//! A path that is wider than tall is the transpose of one that is taller than wide. So the job of a
//! width counts the paths whose box is a square of that side once, and those whose box is taller twice.

mod job;

pub use job::BoxSweep;

use crate::method::orbits;
use crate::method::rules::{
    CELL_SETS, Code, CombineError, OTHER_PLACES, Results, Rules, SEVERAL_LENGTHS, Whole, by_term, counts_paths,
};
use crate::{Breakdown, Column, Equivalence, Group, Job, Kind, Lengths, Place, PlannedJob, Slice, Tally, Task, Term};
use job::Boxes;

/// The most cells of a cycle, and of an open path. A frontier has room for their ends, and 59 bits for their counts.
const MOST_CELLS: [usize; 2] = [28, 21];
/// The workers of plan 1 refuse longer cycles.
const FIRST_PLANS_CELLS: usize = 26;
/// With a longer reach, the cells of a frontier's ends do not tell their order from left to right.
const MOST_REACH: i32 = 2;

/// Whether the answer needs the symmetric paths as well as the count up to translation.
fn needs_orbits(task: &Task) -> bool {
    task.equivalence != Equivalence::Translation || task.by.is_some() || task.symmetry.is_some()
}

fn own_jobs(task: &Task) -> impl Iterator<Item = (Job, BoxSweep)> {
    let terms = [Boxes::Leaper].into_iter().chain(task.is_corrected().then_some(Boxes::Lattice));
    terms.flat_map(move |term| {
        (1..=BoxSweep::new(task, term, 0).widest()).map(move |width| {
            let job = Job { term: term.into(), start: width as u32, end: 0, slice: Slice::WHOLE };
            (job, BoxSweep::new(task, term, width))
        })
    })
}

pub(super) struct OfBoxes;

impl Rules for OfBoxes {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence, by, symmetry, lengths, only } = *task;
        let most_cells = MOST_CELLS[usize::from(task.is_open())];
        Some(match (place, kind, lengths) {
            (Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_), _, _) => OTHER_PLACES.into(),
            _ if !counts_paths(equivalence) => CELL_SETS.into(),
            (Place::Rectangle(_), _, _) | (_, Kind::Magic { .. }, _) => "count on a `board` by boxes".into(),
            _ if only != Some(Column::Uncrossed) => "count with neither a `board` nor `only uncrossed`".into(),
            (_, _, Lengths::Each(..) | Lengths::All(_)) => format!("{SEVERAL_LENGTHS} without a `board`"),
            _ if by.is_some_and(|by| by != Breakdown::Symmetry) => format!("count `by {}` without a `board`", by?),
            _ if symmetry.is_some_and(|group| group != Group::C1) => format!("count `symmetry {}` alone", symmetry?),
            _ if task.leaper.reach() > MOST_REACH => format!("count the `leaper {}` without a `board`", task.leaper),
            _ if task.length().get() > most_cells => format!("go past length {most_cells} without a `board`"),
            (Place::Plane, Kind::Cycles | Kind::Open, Lengths::One(_)) => return None,
        })
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Boxes::NAMES
    }

    fn version(&self, task: &Task) -> u32 {
        if task.length().get() <= FIRST_PLANS_CELLS { 1 } else { 2 }
    }

    fn relies_on(&self, task: &Task) -> Vec<Code> {
        ["boxes"].into_iter().chain(needs_orbits(task).then_some(orbits::CODE)).collect()
    }

    fn plan(&self, task: &Task, version: u32) -> Vec<PlannedJob> {
        self.wholes(task, version).into_iter().flat_map(Whole::sliced).collect()
    }

    /// A width is never sliced: shares of its paths have nearly all of its frontiers each.
    fn wholes(&self, task: &Task, _: u32) -> Vec<Whole> {
        let own = own_jobs(task).map(|(job, sweep)| Whole { job, slices: 1, weight: sweep.micros(), halves: 0 });
        own.chain(orbits::symmetric_wholes(task).filter(|_| needs_orbits(task))).collect()
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        own_jobs(task).any(|(own, _)| own == *job) || (needs_orbits(task) && orbits::admits(task, job))
    }

    fn accepts(&self, task: &Task, _: Term, tally: &Tally) -> bool {
        orbits::accepts(task, tally)
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        let terms = by_term(results);
        let sum = |term: Boxes| terms.get(&Term::from(term)).map(Tally::sum);
        let translations = sum(Boxes::Leaper).ok_or(CombineError::Partial)?;
        if !needs_orbits(task) {
            return Ok(Tally::of_amounts(translations));
        }
        orbits::from_translations(task, results, &translations, sum(Boxes::Lattice).as_ref())
    }
}
