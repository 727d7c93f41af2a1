//! What a job of the sweep by boxes is, and what it costs.

use crate::method::rules::terms;
use crate::{Job, Leaper, Task};

terms! {
    /// Whose paths a job counts. Its `start` is their width.
    Boxes {
        /// The problem's leaper's.
        Leaper = "box",
        /// The wazir's, for the correction for congruence.
        Lattice = "lattice/box",
    }
}

/// What a job sweeps.
#[derive(Debug, Clone, Copy)]
pub struct BoxSweep {
    /// The piece that moves.
    pub leaper: Leaper,
    /// The columns of the paths' bounding box.
    pub width: usize,
    /// The moves of each path.
    pub moves: u8,
    /// Whether the paths are open.
    pub open: bool,
}

impl BoxSweep {
    /// What `job` asks for, if it is the sweep of a box.
    pub fn of(task: &Task, job: &Job) -> Option<Self> {
        Boxes::of(job.term).map(|term| Self::new(task, term, job.start as usize))
    }

    pub(super) fn new(task: &Task, term: Boxes, width: usize) -> Self {
        let leaper = if term == Boxes::Lattice { Leaper::WAZIR } else { task.leaper };
        Self { leaper, width, moves: (task.length().get() - usize::from(task.is_open())) as u8, open: task.is_open() }
    }

    /// The rows of the tallest path. A cycle has to come back.
    pub fn rows(&self) -> usize {
        usize::from(if self.open { self.moves } else { self.moves / 2 }) * self.leaper.reach() as usize + 1
    }

    /// No wider square fits a path: a move covers A+B rows and columns, and a cycle covers each twice.
    pub(super) fn widest(&self) -> usize {
        let step = self.leaper.moves()[0];
        usize::from(self.moves) * (step.row.abs() + step.column.abs()) as usize / if self.open { 2 } else { 4 } + 1
    }

    /// The costs between two cells of the window that the lower bound keeps, for all the cells of the strip.
    fn distances(&self) -> f64 {
        let places = self.leaper.reach() as usize * self.width + 3;
        (self.rows() * self.width * places * places) as f64
    }

    /// The memory that its tables are expected to need.
    pub fn bytes(&self) -> u64 {
        let frontiers = AT_ONCE[usize::from(self.open)].at(self);
        (WORKING_BYTES + 16.0 * self.distances() + BYTES_PER_FRONTIER * frontiers) as u64
    }

    /// **Frozen**, as it is the job's weight.
    pub(super) fn micros(&self) -> f64 {
        MICROS[usize::from(self.open)].at(self) + MICROS_PER_DISTANCE * self.distances()
    }
}

/// **Frozen**, with [`MICROS`].
const MICROS_PER_DISTANCE: f64 = 0.006;
/// A state takes 24, and so does the pattern that a few of them share. The last chunk of each bin is part empty.
const BYTES_PER_FRONTIER: f64 = 46.0;
/// For the bin that is being merged, and the frontiers that follow from it.
const WORKING_BYTES: f64 = 16e6;

/// A cost, fitted to the knight's: geometric in the moves, and a bell over the widths.
struct Fit {
    /// At the busiest width, with 12 moves.
    top: f64,
    /// The factor for each further move.
    growth: f64,
    /// The busiest width and the bell's deviation, each as a constant and a part for each move.
    centre: [f64; 2],
    deviation: [f64; 2],
    /// The more, the closer the bell is to a Gaussian. Fewer give it wide flanks, which is safe for memory.
    squarings: u32,
}

/// The time of a whole sweep, and the most frontiers held at once: for cycles, and for open paths.
const MICROS: [Fit; 2] = [
    Fit { top: 7.1e3, growth: 2.15, centre: [3.1, 0.372], deviation: [1.3, 0.012], squarings: 6 },
    Fit { top: 6.2e5, growth: 2.75, centre: [2.85, 0.535], deviation: [1.7, 0.038], squarings: 6 },
];
const AT_ONCE: [Fit; 2] = [
    Fit { top: 1.9e3, growth: 1.9, centre: [3.2, 0.325], deviation: [0.3, 0.075], squarings: 2 },
    Fit { top: 8.0e4, growth: 2.25, centre: [2.6, 0.45], deviation: [0.0, 0.16], squarings: 2 },
];

impl Fit {
    fn at(&self, sweep: &BoxSweep) -> f64 {
        // A leaper with four moves has no more frontiers than the knight has in half as many moves.
        let moves = if sweep.leaper.has_two_lattices() { sweep.moves } else { sweep.moves / 2 };
        let grown = |moves: u8| (0..moves).fold(1.0, |product, _| product * self.growth);
        let line = |[constant, slope]: [f64; 2]| constant + slope * f64::from(moves.max(1));
        let off_centre = (sweep.width as f64 - line(self.centre)) / line(self.deviation);
        // Machines round `exp` differently.
        let root = 1.0 + off_centre * off_centre / f64::from(2 << self.squarings);
        self.top * grown(moves) / grown(12) / (0..self.squarings).fold(root, |power, _| power * power)
    }
}
