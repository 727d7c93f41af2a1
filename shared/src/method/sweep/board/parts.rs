//! Writes a problem on a board, a shape or a graph as a signed sum of sweeps.

use super::cost::Cost;
use super::cut::Cut;
use super::fold::{Fold, Folding};
use super::graph::{Extent, Graph};
use super::moduli::Moduli;
use super::sum::{Sum, Times};
use crate::method::rules::terms;
use crate::{Board, Cell, Column, Equivalence, Job, Place, Region, Slice, Symmetry, Task};

terms! {
    /// The placements that a symmetry fixes, on a board of `start` rows and `end` columns. On a shape,
    /// `start` is the index of the symmetry.
    Swept {
        /// All of them.
        Identity = "board/identity",
        /// By the half turn.
        HalfTurn = "board/half-turn",
        /// By the mirror that swaps the top and the bottom.
        Mirror = "board/mirror",
        /// By a diagonal mirror.
        Diagonal = "board/diagonal",
        /// By a quarter turn.
        QuarterTurn = "board/quarter-turn",
        /// The uncrossed ones.
        UncrossedIdentity = "uncrossed/identity",
        /// The uncrossed ones, by the half turn.
        UncrossedHalfTurn = "uncrossed/half-turn",
        /// The uncrossed ones, by the mirror.
        UncrossedMirror = "uncrossed/mirror",
        /// The uncrossed ones, by a diagonal mirror.
        UncrossedDiagonal = "uncrossed/diagonal",
        /// The uncrossed ones, by a quarter turn.
        UncrossedQuarterTurn = "uncrossed/quarter-turn",
        /// By the mirrors in both axes.
        BothMirrors = "board/both-mirrors",
        /// By the mirrors in both diagonals.
        BothDiagonals = "board/both-diagonals",
        /// By all eight symmetries.
        Square = "board/square",
        /// The uncrossed ones, by the mirrors in both axes.
        UncrossedBothMirrors = "uncrossed/both-mirrors",
        /// The uncrossed ones, by the mirrors in both diagonals.
        UncrossedBothDiagonals = "uncrossed/both-diagonals",
        /// The uncrossed ones, by all eight symmetries.
        UncrossedSquare = "uncrossed/square",
        /// The paths of a graph.
        Graph = "graph",
    }
}

/// One sweep, and how often it counts in the sum.
#[derive(Debug, Clone, Copy)]
pub struct Part {
    /// What it counts, unless that is the task's graph.
    pub folding: Option<Folding>,
    pub(super) job: Job,
    pub(super) times: Times,
}

impl Part {
    fn new(folding: Folding, (start, end): (u32, u32), times: Times) -> Self {
        let terms = match folding.fold {
            Fold::Identity => [Swept::Identity, Swept::UncrossedIdentity],
            Fold::HalfTurn => [Swept::HalfTurn, Swept::UncrossedHalfTurn],
            Fold::Mirror => [Swept::Mirror, Swept::UncrossedMirror],
            Fold::Diagonal => [Swept::Diagonal, Swept::UncrossedDiagonal],
            Fold::QuarterTurn => [Swept::QuarterTurn, Swept::UncrossedQuarterTurn],
            Fold::BothMirrors => [Swept::BothMirrors, Swept::UncrossedBothMirrors],
            Fold::BothDiagonals => [Swept::BothDiagonals, Swept::UncrossedBothDiagonals],
            Fold::Square => [Swept::Square, Swept::UncrossedSquare],
        };
        let job = Job { term: terms[usize::from(folding.uncrossed)].into(), start, end, slice: Slice::WHOLE };
        Self { folding: Some(folding), job, times }
    }

    /// Every part of `task`.
    pub fn all(task: &Task) -> Vec<Self> {
        parts(task)
    }

    /// The part of `task` that `job` is a slice of.
    pub fn of(task: &Task, job: &Job) -> Option<Self> {
        parts(task).into_iter().find(|part| part.job == Job { slice: Slice::WHOLE, ..*job })
    }

    /// The column that it counts.
    pub fn column(&self) -> Column {
        if self.folding.is_some_and(|folding| folding.uncrossed) { Column::Uncrossed } else { Column::Cycles }
    }

    /// Graphs whose cycles, all together, are its paths, each with its cut if it has one.
    pub fn graphs(&self, task: &Task) -> Vec<(Graph, Option<Cut>)> {
        let with_cut = |graph: Graph| {
            let cut = self.folding.and_then(|folding| Cut::of(&folding, &graph));
            (graph, cut)
        };
        match (self.folding, task.place) {
            (Some(folding), _) => folding.graphs().into_iter().map(with_cut).collect(),
            (None, Place::Graph(network)) => Graph::of_network(network, task).into_iter().map(with_cut).collect(),
            (None, _) => Vec::new(),
        }
    }

    /// Where a cell of an unfolded graph lies on the task's own board.
    pub fn placing(self, task: &Task) -> impl Fn(Cell) -> Cell + use<> {
        let is_transposed = task.board().zip(self.folding).is_some_and(|(board, folding)| board != folding.board);
        let corner = match task.place {
            Place::Shape(region) => Cell::corner(&region.shape.cells().collect::<Vec<_>>()),
            _ => Cell::ORIGIN,
        };
        move |cell| {
            let cell = self.folding.map_or(cell, |folding| folding.turned(cell));
            corner + if is_transposed { Cell::new(cell.column, cell.row) } else { cell }
        }
    }

    /// Whether it has a cut, and so can be sliced there.
    pub(super) fn is_cut(&self) -> bool {
        self.folding.is_some_and(|folding| Cut::row_of(&folding).is_some())
    }

    /// Whether it is swept from both ends. Each half would have to allow for a path's whole length, so paths of up to a
    /// third of the cells are sooner swept from end to end, unless the plan slices them. No tally depends on this.
    pub fn meets_in_middle(&self) -> bool {
        let is_short = self.folding.is_some_and(|folding| 3 * folding.extent.longest <= folding.board.area());
        self.is_cut() && (!is_short || self.cost().slices > 1)
    }

    /// Whether the plan's formula knows what it costs.
    pub fn has_formula(&self) -> bool {
        self.folding.is_some_and(|folding| folding.region.is_none() || self.is_cut())
    }

    /// The weight and the bytes that this formula gives for a sweep from end to end.
    pub fn uncut_formula(&self) -> (f64, f64) {
        // A range of boards is never cut.
        let uncut = self.folding.map(|folding| Folding { smallest: Some(folding.board), ..folding });
        let Cost { micros, bytes, slices: _ } = uncut.as_ref().map_or(Cost::UNKNOWN, Cost::of);
        (micros, bytes)
    }

    /// The moduli that its slices count by, if whole counts would take too much memory.
    pub fn moduli(&self) -> Option<Moduli> {
        let folding = self.folding?;
        Cost::of_one_modulus(&folding).map(|(bytes, _)| Moduli::new(&folding.graphs(), bytes))
    }

    /// Whether it has [`Part::moduli`], which take longer to find.
    pub fn has_moduli(&self) -> bool {
        self.folding.as_ref().and_then(Cost::of_one_modulus).is_some()
    }

    pub(crate) fn cost(&self) -> Cost {
        let by_moduli = |folding: Folding| {
            let (bytes, one) = Cost::of_one_modulus(&folding)?;
            let slices = Moduli::new(&folding.graphs(), bytes).count();
            Some(Cost { micros: one.micros * f64::from(slices), slices, ..one })
        };
        self.folding.and_then(by_moduli).unwrap_or_else(|| self.exact_cost())
    }

    pub(super) fn exact_cost(&self) -> Cost {
        self.folding.as_ref().map_or(Cost::UNKNOWN, Cost::of)
    }
}

/// What the sum of the parts is divided by.
pub(super) fn divisor(task: &Task) -> u128 {
    match task.place {
        _ if task.equivalence != Equivalence::Symmetry => 1,
        Place::Shape(region) => region.symmetries().len() as u128,
        _ => 8,
    }
}

/// The sweeps of a task, without those that cancel or whose board is too small.
pub(super) fn parts(task: &Task) -> Vec<Part> {
    let extent = Extent::of(task);
    let once = Times::of_total(1);
    let of_column = |column: Column| {
        let (leaper, open, uncrossed) = (task.leaper, task.is_open(), column == Column::Uncrossed);
        let folding =
            |board, fold| Folding { leaper, board, fold, open, uncrossed, extent, region: None, smallest: None };
        let sides = |board: Board| (board.rows(), board.columns());
        match task.place {
            Place::Plane => Vec::new(),
            Place::Rectangle(board) => {
                let sweeps = Sum::of(task, board).sweeps().filter(|sweep| sweep.1.area() >= extent.shortest);
                sweeps.map(|(fold, board, times)| Part::new(folding(board, fold), sides(board), times)).collect()
            }
            Place::Rectangles(smallest, largest) => {
                vec![Part::new(
                    Folding { smallest: Some(smallest), ..folding(largest, Fold::Identity) },
                    sides(largest),
                    once,
                )]
            }
            Place::Shape(region) => {
                let part = |(g, fold, region, times): (u32, Fold, &'static Region, i32)| {
                    let folding = Folding { region: Some(region), ..folding(region.shape.board(), fold) };
                    Part::new(folding, (g, 0), Times::of_total(times))
                };
                folds_of(task, region).map(part).collect()
            }
            Place::Graph(_) => {
                let job = Job { term: Swept::Graph.into(), start: 0, end: 0, slice: Slice::WHOLE };
                vec![Part { folding: None, job, times: once }]
            }
        }
    };
    task.columns().flat_map(of_column).collect()
}

/// Burnside's lemma on a shape: the index of each of its symmetries, the fold that this is once the shape
/// is turned to suit, the turned shape, and how often it counts.
fn folds_of(task: &Task, region: &Region) -> impl Iterator<Item = (u32, Fold, &'static Region, i32)> {
    let symmetries =
        if task.equivalence == Equivalence::Symmetry { region.symmetries() } else { vec![Symmetry::IDENTITY] };
    symmetries.into_iter().filter_map(|g| {
        let (fold, turn, times) = match g.index() {
            0 => (Fold::Identity, 0, 1),
            1 => (Fold::Mirror, 4, 1),
            2 => (Fold::Mirror, 0, 1),
            3 => (Fold::HalfTurn, 0, 1),
            4 => (Fold::Diagonal, 0, 1),
            // The other quarter turn fixes the same paths.
            5 => (Fold::QuarterTurn, 0, 2),
            7 => (Fold::Diagonal, 1, 1),
            _ => return None,
        };
        Some((g.index() as u32, fold, region.image(Symmetry::ALL[turn]).interned(), times))
    })
}
