//! Length doubling: a path is a pair of halves from one cell, and those are all pairs less the pairs that meet.
//!
//! A cycle of k cells is 2k such pairs, from each cell and in either order, and its halves share
//! their end too. An open path is two, from its middle. That counts up to translation, and
//! [`orbits`] does the rest. On a board, the pairs are summed over the [`cuts`].

mod cost;
pub mod cuts;

use super::orbits;
use super::rules::{
    CELL_SETS, Code, CombineError, Results, Rules, SEVERAL_LENGTHS, cannot, counts_paths, divide, minus, sliced, terms,
};
use crate::{
    Amounts, Breakdown, Cell, Column, Equivalence, Job, Kind, Leaper, Lengths, Place, PlannedJob, Slice, Tally, Task,
    Term,
};
use cost::Whole;
use std::collections::BTreeMap;

/// The most memory of a family of halves. A larger one is taken in parts, which is slower.
pub const FAMILY_BYTES: usize = 400 << 20;

/// What a slice should cost. Like the next, it is **frozen**. Each grows the quarters anew, in about a hundredth of this.
const SLICE_MICROS: f64 = 30e6;
/// A few dozen orbits hold most of the work, so more slices would be uneven.
const MOST_SLICES: f64 = 48.0;

terms! {
    /// Ordered pairs of halves. A job's `start` and `end` are the row and column of their endpoint,
    /// or 0 for open paths. On a board, they are those of the cut.
    Pairs {
        /// All of them.
        All = "pairs",
        /// Those that share another cell. The number of that cell's orbit picks the slice.
        Meeting = "meeting",
        /// All of the wazir's, for the correction for congruence.
        LatticeAll = "lattice/pairs",
        /// Those of the wazir's that meet.
        LatticeMeeting = "lattice/meeting",
    }
}

impl Pairs {
    /// Whether it counts the pairs that meet.
    pub fn is_meeting(self) -> bool {
        matches!(self, Self::Meeting | Self::LatticeMeeting)
    }

    /// The leaper whose halves it pairs.
    pub fn leaper(self, task: &Task) -> Leaper {
        if matches!(self, Self::All | Self::Meeting) { task.leaper } else { Leaper::WAZIR }
    }
}

/// The terms that `task` needs, as [all, meeting]: the leaper's, and then any of the wazir.
fn terms(task: &Task) -> &'static [[Pairs; 2]] {
    const BOTH: [[Pairs; 2]; 2] = [[Pairs::All, Pairs::Meeting], [Pairs::LatticeAll, Pairs::LatticeMeeting]];
    &BOTH[..1 + usize::from(task.is_corrected())]
}

fn needs_orbits(task: &Task) -> bool {
    let has_classes = task.equivalence != Equivalence::Translation || task.by.is_some() || task.symmetry.is_some();
    task.place == Place::Plane && has_classes
}

/// The count up to translation is shared out among all the groups, even if only one is asked for.
fn every_group(task: &Task) -> Task {
    Task { symmetry: None, ..*task }
}

fn wholes(task: &Task, term: Pairs) -> Vec<Whole> {
    let (leaper, cells) = (term.leaper(task), task.length().get());
    match cuts::region(task) {
        Some(region) => cuts::all(region, leaper, cells),
        None if task.is_open() => vec![cost::open(leaper, cells)],
        None => cost::closed(leaper, cells),
    }
}

/// Past this, the quarters do not fit in a job's memory, or one orbit takes an hour.
fn longest(task: &Task) -> usize {
    match (task.leaper.moves().len(), task.is_open()) {
        (4, _) => 32,
        (_, false) => 30,
        (_, true) if task.leaper == Leaper::KNIGHT => 25,
        (_, true) => 21,
    }
}

fn own_jobs(task: &Task) -> Vec<PlannedJob> {
    let mut jobs = Vec::new();
    for &[all, meeting] in terms(task) {
        for Whole { end, halves, setup_micros, meeting_micros } in wholes(task, all) {
            let job = |term: Pairs| Job {
                term: term.into(),
                start: end.row as u32,
                end: end.column as u32,
                slice: Slice::WHOLE,
            };
            let count = (meeting_micros / SLICE_MICROS).min(MOST_SLICES).ceil();
            jobs.extend(sliced(job(all), 1, setup_micros, halves as u64));
            jobs.extend(sliced(job(meeting), count as u32, count * setup_micros + meeting_micros, halves as u64));
        }
    }
    jobs
}

/// The disjoint pairs of each endpoint or cut, from the jobs of two terms.
fn disjoint_pairs([all, meeting]: [Pairs; 2], results: &Results) -> Result<Vec<(Cell, Amounts)>, CombineError> {
    let mut ends = BTreeMap::<Cell, [Amounts; 2]>::new();
    for (job, tally) in results.iter().filter(|(job, _)| job.term == all.into() || job.term == meeting.into()) {
        let sums = ends.entry(Cell::new(job.start as i32, job.end as i32)).or_default();
        let sum = &mut sums[usize::from(job.term == meeting.into())];
        *sum = sum.plus(&tally.sum());
    }
    ends.into_iter().map(|(end, [all, meeting])| Ok((end, minus(&all, &meeting)?))).collect()
}

/// The paths of a board, or else those up to translation.
fn paths(task: &Task, terms: [Pairs; 2], results: &Results) -> Result<Amounts, CombineError> {
    let (disjoint, mut total) = (disjoint_pairs(terms, results)?, Amounts::default());
    if let Some(region) = cuts::region(task) {
        let images = cuts::images(region);
        total = disjoint.iter().fold(total, |sum, (cut, pairs)| sum.plus(&pairs.times(images(*cut).len() as u128)));
        // A given end fixes the direction.
        return divide(&total, if region.given.ends.is_empty() { 2 } else { 1 }, "the number of disjoint pairs");
    }
    for (end, disjoint) in disjoint {
        if task.is_open() {
            // The symmetries share out the pairs evenly among the first moves of the second half.
            divide(&disjoint, Pairs::All.leaper(task).moves().len() as u128, "the number of disjoint pairs")?;
            return divide(&disjoint, 2, "the number of disjoint pairs");
        }
        divide(&disjoint, 2, &format!("the number of disjoint pairs that end at ({}, {})", end.row, end.column))?;
        total = total.plus(&disjoint.times(if cost::is_on_mirror(end) { 4 } else { 8 }));
    }
    divide(&total, 2 * task.length().get() as u128, "the number of disjoint pairs")
}

pub(super) struct Doubling;

impl Rules for Doubling {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence, by, symmetry: _, lengths, only } = *task;
        match (place, kind, lengths) {
            (Place::Rectangles(..) | Place::Graph(_), _, _) => cannot("count on a `graph` or several boards"),
            _ if !counts_paths(equivalence) => cannot(CELL_SETS),
            (_, Kind::Magic { .. }, _) => cannot("count `magic` tours"),
            _ if by.is_some_and(|by| by != Breakdown::Symmetry) => by.map(|by| format!("count `by {by}`")),
            (_, _, Lengths::Each(..) | Lengths::All(_)) => cannot(SEVERAL_LENGTHS),
            _ if task.length().get() > longest(task) => Some(format!("go past length {}", longest(task))),
            (Place::Plane | Place::Rectangle(_) | Place::Shape(_), Kind::Cycles | Kind::Open, Lengths::One(_)) => {
                let column = if kind == Kind::Open { "paths" } else { "cycles" };
                let crossings = || format!("count without `only {column}`, as it finds no crossings");
                cuts::obstacle(task).or_else(|| (only != Some(Column::Cycles)).then(crossings))
            }
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Pairs::NAMES
    }

    fn newest_plan(&self) -> u32 {
        2
    }

    fn version(&self, task: &Task) -> u32 {
        if task.place == Place::Plane { 1 } else { 2 }
    }

    fn relies_on(&self, task: &Task) -> Vec<Code> {
        ["doubling"].into_iter().chain(needs_orbits(task).then_some(orbits::CODE)).collect()
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        let borrowed = needs_orbits(task).then(|| orbits::symmetric_jobs(&every_group(task)));
        own_jobs(task).into_iter().chain(borrowed.into_iter().flatten()).collect()
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        let Some(term) = Pairs::of(job.term) else {
            return needs_orbits(task) && orbits::admits(&every_group(task), job);
        };
        let farthest = term.leaper(task).reach() as u32 * (task.length().get() / 2) as u32;
        let rows = if task.is_open() { 0..=0 } else { 1..=farthest };
        let cut = Cell::new(job.start as i32, job.end as i32);
        let has_halves = match cuts::region(task) {
            Some(region) => region.shape.contains(cut) && !region.given.ends.contains(&cut),
            None => rows.contains(&job.start) && job.end <= job.start,
        };
        terms(task).as_flattened().contains(&term) && has_halves && (term.is_meeting() || job.slice == Slice::WHOLE)
    }

    fn accepts(&self, task: &Task, _: Term, tally: &Tally) -> bool {
        orbits::accepts(task, tally)
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        let counts = terms(task).iter().map(|&terms| paths(task, terms, results));
        let counts = counts.collect::<Result<Vec<_>, _>>()?;
        if needs_orbits(task) {
            orbits::from_translations(task, results, &counts[0], counts.get(1))
        } else {
            Ok(Tally::of_amounts(counts[0].clone()))
        }
    }
}
