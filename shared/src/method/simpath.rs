//! Knuth's Simpath: a second way to count on a board, a shape or a graph, which confirms the sweep.
//!
//! It comes to the classes in another way than the sweep does. Each job counts the paths that one subgroup
//! of a box's symmetries fixes, and that touch all four sides of that box. `docs/methods/simpath.md` derives it.

use super::minimal;
use super::rules::{
    CELL_SETS, Code, CombineError, Results, Rules, cannot, counts_paths, divide, has_columns, minus, sliced, terms,
};
use crate::{
    Board, Breakdown, Class, Column, Equivalence, Job, Kind, Lengths, Place, PlannedJob, Slice, Stabiliser, Symmetry,
    Tally, Task, Term,
};
use std::collections::BTreeMap;

/// The subgroups of the eight symmetries, with a bit for each by its index. Each comes before those that it holds.
const SUBGROUPS: [u32; 10] = [0xff, 0x0f, 0x99, 0x69, 0x03, 0x05, 0x09, 0x11, 0x81, 0x01];
/// No wider board could be finished, and the plan has jobs for every box within it.
const WIDEST: u32 = 24;

terms! {
    /// Which paths a job counts. Its `start` is a subgroup, and its `end` is a box or 0.
    Paths {
        /// All of them.
        All = "simpath/all",
        /// The uncrossed ones.
        Uncrossed = "simpath/uncrossed",
    }
}

/// What a job asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fixing {
    /// The column that it counts.
    pub column: Column,
    /// The paths' bounding box, or `None` if they may lie anywhere on the task's board, shape or graph.
    pub bounds: Option<Board>,
    subgroup: u32,
}

impl Fixing {
    /// What `job` asks for, if it is one of `task`.
    pub fn of(task: &Task, job: &Job) -> Option<Self> {
        fixings(task).find(|fixing| fixing.job() == *job)
    }

    /// The symmetries that must map a path onto itself. The first is the identity.
    pub fn symmetries(self) -> impl Iterator<Item = Symmetry> {
        Symmetry::ALL.into_iter().filter(move |g| self.subgroup >> g.index() & 1 == 1)
    }

    fn job(self) -> Job {
        let term = if self.column == Column::Uncrossed { Paths::Uncrossed } else { Paths::All };
        let end = self.bounds.map_or(0, |bounds| 1000 * bounds.rows() + bounds.columns());
        Job { term: term.into(), start: self.subgroup, end, slice: Slice::WHOLE }
    }
}

/// Whether the answer is just the number of paths that lie on the board.
fn is_plain(task: &Task) -> bool {
    task.equivalence == Equivalence::None && task.by.is_none() && task.symmetry.is_none()
}

/// Where paths are counted, and the symmetries that each such place has.
fn places(task: &Task) -> Vec<(Option<Board>, u32)> {
    match task.place {
        Place::Shape(region) if !is_plain(task) => {
            vec![(None, region.symmetries().iter().map(|g| 1 << g.index()).sum())]
        }
        Place::Rectangle(board) if !is_plain(task) => {
            let size = board.size();
            let boxes = (1..=size.short())
                .flat_map(|rows| (rows..=size.long()).flat_map(move |columns| Board::new(rows, columns)));
            let holding = boxes.filter(|bounds| bounds.area() as usize >= task.shortest().get());
            let spanned = holding
                .filter(|bounds| bounds.columns() as usize <= 1 + task.length().get() * task.leaper.reach() as usize);
            spanned.map(|bounds| (Some(bounds), if bounds.rows() == bounds.columns() { 0xff } else { 0x0f })).collect()
        }
        _ => vec![(None, 0x01)],
    }
}

fn fixings(task: &Task) -> impl Iterator<Item = Fixing> {
    let columns: Vec<Column> = task.columns().collect();
    places(task).into_iter().flat_map(move |(bounds, group)| {
        let subgroups = SUBGROUPS.into_iter().filter(move |subgroup| subgroup & !group == 0);
        let columns = columns.clone();
        subgroups.flat_map(move |subgroup| {
            columns.clone().into_iter().map(move |column| Fixing { column, bounds, subgroup })
        })
    })
}

pub(super) struct Simpath;

impl Rules for Simpath {
    fn obstacle(&self, task: &Task) -> Option<String> {
        let Task { place, leaper: _, kind, equivalence, by, symmetry: _, lengths, only: _ } = *task;
        match (place, kind, lengths) {
            _ if !counts_paths(equivalence) => cannot(CELL_SETS),
            _ if by.is_some_and(|by| by != Breakdown::Symmetry) => by.map(|by| format!("count `by {by}`")),
            (_, Kind::Magic { .. }, _) => cannot("count `magic` tours"),
            (Place::Plane, _, _) => cannot("count without a `board`"),
            (Place::Rectangles(..), _, _) => cannot("count several boards at once"),
            (Place::Rectangle(board), _, _) if board.size().short() > WIDEST => {
                Some(format!("take a `board` wider than {WIDEST}"))
            }
            (
                Place::Rectangle(_) | Place::Shape(_) | Place::Graph(_),
                Kind::Cycles | Kind::Open,
                Lengths::One(_) | Lengths::Each(..) | Lengths::All(_),
            ) => None,
        }
    }

    fn own_terms(&self) -> &'static [&'static str] {
        Paths::NAMES
    }

    fn relies_on(&self, task: &Task) -> Vec<Code> {
        ["simpath"].into_iter().chain(task.has(Column::Uncrossed).then_some(minimal::CODE)).collect()
    }

    fn plan(&self, task: &Task, _: u32) -> Vec<PlannedJob> {
        // **Frozen.** The weights only put the large boxes, and those that no symmetry folds, first.
        let weight = |fixing: Fixing| {
            let (width, cells) = fixing.bounds.map_or((8, 64), |bounds| (bounds.rows().min(12), bounds.area()));
            f64::from(cells) * (1u64 << (2 * width)) as f64 / f64::from(fixing.subgroup.count_ones().pow(3))
        };
        fixings(task).flat_map(|fixing| sliced(fixing.job(), 1, weight(fixing), 0)).collect()
    }

    fn admits(&self, task: &Task, _: u32, job: &Job) -> bool {
        Fixing::of(task, job).is_some()
    }

    fn accepts(&self, task: &Task, term: Term, tally: &Tally) -> bool {
        let column = if term == Paths::Uncrossed.into() { Column::Uncrossed } else { Column::Cycles };
        let whole = Task { by: None, ..*task };
        has_columns(tally, &task.column(column)) && tally.entries().all(|entry| whole.has_class(entry.0))
    }

    fn combine(&self, task: &Task, results: &Results) -> Result<Tally, CombineError> {
        let tallies: BTreeMap<Job, &Tally> = results.iter().copied().collect();
        let mut answer = Tally::default();
        for ((bounds, group), column) in
            places(task).into_iter().flat_map(|place| task.columns().map(move |column| (place, column)))
        {
            let fixed = |subgroup| tallies.get(&Fixing { column, bounds, subgroup }.job()).ok_or(CombineError::Partial);
            for (class, _) in fixed(1)?.entries() {
                // Going down, the paths that have exactly a subgroup are those that it fixes and no larger one has.
                let mut exactly = Vec::new();
                let mut by_group = BTreeMap::new();
                for subgroup in SUBGROUPS.into_iter().filter(|subgroup| subgroup & !group == 0) {
                    let own = fixed(subgroup)?.entries().find(|entry| entry.0 == class).map(|entry| entry.1.clone());
                    let mut larger = exactly.iter().filter(|(other, _)| subgroup & !other == 0);
                    let paths = larger.try_fold(own.unwrap_or_default(), |left, (_, theirs)| minus(&left, theirs))?;
                    let stabiliser =
                        Fixing { column, bounds, subgroup }.symmetries().fold(Stabiliser::TRIVIAL, Stabiliser::with);
                    let sum = &mut by_group.entry(stabiliser.group()).or_insert((stabiliser, Default::default())).1;
                    *sum = paths.plus(sum);
                    exactly.push((subgroup, paths));
                }
                for (own, (stabiliser, paths)) in
                    by_group.into_iter().filter(|entry| task.symmetry.is_none_or(|wanted| wanted == entry.0))
                {
                    let members = group.count_ones() / stabiliser.order();
                    let classes = divide(&paths, members.into(), &format!("the number of paths whose group is {own}"))?;
                    let times = bounds.map_or(1, |bounds| task.multiplicity(bounds.size(), stabiliser));
                    answer.include(
                        if task.by.is_some() { Class::Symmetry(own) } else { class },
                        &classes.times(times.into()),
                    );
                }
            }
        }
        Ok(answer)
    }
}
