//! Where a search puts the minimal cycles that it finds.

use knightloop_shared::{
    Board, BoxSize, Breakdown, Cell, Class, Counts, Equivalence, Overflow, Problem, Stabiliser, Tally, crossing,
};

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
        Self {
            cells,
            size: Board::around(cells).size(),
            stabiliser,
            uncrossed: crossing::pairs(cells).next().is_none(),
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
    problem: Problem,
    only_chiral: bool,
    tally: Result<Tally, Overflow>,
}

impl Tallier {
    pub fn new(problem: Problem, only_chiral: bool) -> Self {
        Self { problem, only_chiral, tally: Ok(Tally::default()) }
    }

    pub fn finish(self) -> Result<Tally, Overflow> {
        self.tally
    }

    fn record(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts, crossings: impl FnOnce() -> u32) {
        let group = stabiliser.group();
        if self.only_chiral && !group.is_chiral() {
            return;
        }
        // One call brings fewer than 2^64 cycles, so the products fit.
        let times = u128::from(self.problem.multiplicity(size, stabiliser));
        let counts = Counts::new(counts.cycles * times, counts.uncrossed * times);
        let class = Class::of(self.problem.by, group, size, crossings);
        if let Ok(Err(overflow)) = self.tally.as_mut().map(|tally| tally.add(class, counts)) {
            self.tally = Err(overflow);
        }
    }
}

/// Whether the multiplicity of a class that fits the board depends on its box.
pub(crate) fn weighs_boxes(problem: &Problem) -> bool {
    problem.board.is_some() && matches!(problem.equivalence, Equivalence::None | Equivalence::Translation)
}

impl Sink for Tallier {
    fn detail(&self) -> Detail {
        match self.problem.by {
            Some(Breakdown::Crossings) => Detail::Cycles,
            Some(Breakdown::Box) => Detail::Boxes,
            _ if weighs_boxes(&self.problem) => Detail::Boxes,
            _ => Detail::Counts,
        }
    }

    fn cycle(&mut self, found: &Found) {
        self.record(found.size, found.stabiliser, found.counts(), || {
            if found.uncrossed { 0 } else { crossing::count(found.cells) }
        });
    }

    fn add(&mut self, size: BoxSize, stabiliser: Stabiliser, counts: Counts) {
        self.record(size, stabiliser, counts, || unreachable!("crossings are counted cycle by cycle"));
    }
}
