//! Where a search puts the minimal cycles that it finds.

use knightloop_shared::{
    Board, BoxSize, Breakdown, Cell, Class, Column, Counts, Equivalence, Job, Run, Stabiliser, Tally, Task, Term,
    crossing, minimality,
};
use std::collections::BTreeMap;

/// A minimal cycle.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Found<'a> {
    pub cells: &'a [Cell],
    pub size: BoxSize,
    pub stabiliser: Stabiliser,
    pub uncrossed: bool,
}

impl<'a> Found<'a> {
    /// Measures a minimal sequence by the plain definitions.
    pub fn measure(cells: &'a [Cell], stabiliser: Stabiliser) -> Self {
        Self::measure_for(None, cells, stabiliser)
    }

    /// The same, but where `only` all cycles are counted, none is tested for crossings or called uncrossed.
    pub fn measure_for(only: Option<Column>, cells: &'a [Cell], stabiliser: Stabiliser) -> Self {
        Self {
            cells,
            size: Board::around(cells).size(),
            stabiliser,
            uncrossed: Column::Uncrossed.is_in(only) && crossing::pairs(cells).next().is_none(),
        }
    }

    pub fn counts(&self) -> Counts {
        Counts::new(1, self.uncrossed.into())
    }
}

/// The least that a sink must be told. The plain searches always show every cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Counts by stabiliser.
    Counts,
    /// Counts by stabiliser and bounding box.
    Boxes,
    /// Each cycle that has a symmetry.
    SymmetricCycles,
    /// Each cycle.
    Cycles,
}

/// It is given only cycles that fit the board, if there is one.
pub(crate) trait Sink {
    fn detail(&self) -> Detail;

    /// Takes one cycle.
    fn cycle(&mut self, found: &Found);

    /// Takes the class of an open path, in its minimal form.
    fn open_path(&mut self, path: &[Cell], size: BoxSize, uncrossed: bool) {
        let cells = &minimality::open::minimal(path);
        self.cycle(&Found { cells, size, stabiliser: minimality::open::stabiliser(cells), uncrossed });
    }

    /// Takes many cycles at once. Under [`Detail::Counts`], `size` is that of any one of them.
    fn add(&mut self, _size: BoxSize, _stabiliser: Stabiliser, _counts: Counts) {}

    /// Whether it can do without seeing the next few cycles, none of which has a symmetry.
    fn skips(&mut self, _counts: Counts) -> bool {
        false
    }

    /// Whether the search may stop.
    fn is_done(&self) -> bool {
        false
    }
}

/// Adds cycles up into the tally that a problem asks for.
pub(crate) struct Tallier {
    task: Task,
    only_chiral: bool,
    /// A job visits fewer than 2^64 cycles in its time, and each has fewer than 2^32 placements.
    classes: BTreeMap<Class, Counts>,
}

impl Tallier {
    pub fn new(task: Task, only_chiral: bool) -> Self {
        Self { task, only_chiral, classes: BTreeMap::new() }
    }

    /// The tally of what `search` finds for a job.
    pub fn of(run: &Run, job: &Job, search: impl FnOnce(&mut dyn Sink)) -> Tally {
        let mut tallier = Self::new(run.task(), job.term == Term::Chiral);
        search(&mut tallier);
        tallier.finish()
    }

    pub fn finish(self) -> Tally {
        let tally: Tally = self.classes.into_iter().map(|(class, counts)| (class, counts.into())).collect();
        tally.keeping(self.task.only)
    }

    fn record(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts, crossings: impl FnOnce() -> u32) {
        let group = stabiliser.group();
        if (self.only_chiral && !group.is_chiral())
            || self.task.symmetry.is_some_and(|wanted| wanted != group)
            || (self.task.only == Some(Column::Uncrossed) && counts.uncrossed == 0)
        {
            return;
        }
        // The magic search gives each tour that counts, instead of one for its class.
        let times = if self.task.magic().is_some() { 1 } else { self.task.multiplicity(size, stabiliser).into() };
        let sum = self.classes.entry(Class::of(self.task.by, group, size, crossings)).or_default();
        *sum = Counts::new(sum.cycles + counts.cycles * times, sum.uncrossed + counts.uncrossed * times);
    }
}

/// Whether the multiplicity of a class that fits the board depends on its box.
pub(crate) fn weighs_boxes(task: &Task) -> bool {
    task.board().is_some() && matches!(task.equivalence, Equivalence::None | Equivalence::Translation)
}

impl Sink for Tallier {
    fn detail(&self) -> Detail {
        match self.task.by {
            Some(Breakdown::Crossings) => Detail::Cycles,
            Some(Breakdown::Box) => Detail::Boxes,
            _ if weighs_boxes(&self.task) => Detail::Boxes,
            _ => Detail::Counts,
        }
    }

    fn cycle(&mut self, found: &Found) {
        let crossings = if self.task.is_open() { crossing::open_count } else { crossing::count };
        self.record(found.size, found.stabiliser, found.counts(), || {
            if found.uncrossed { 0 } else { crossings(found.cells) }
        });
    }

    fn add(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts) {
        self.record(size, stabiliser, counts, || unreachable!("crossings are counted cycle by cycle"));
    }
}
