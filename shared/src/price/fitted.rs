//! The fitted coefficients. `scripts/prices.py fit` rewrites the table; no plan depends on it.

use super::search::Search;
use crate::{Column, PlannedJob, Task};

/// The fields of a [`Fit`], in their order.
const fn row(search: Search) -> [f64; 6] {
    match search {
        Search::DepthFirst => [0.71, 1.00, 1.23, 1.00, 1.00, 0.70],
        Search::Placed => [0.74, 1.04, 0.81, 1.08, 0.87, 1.00],
        Search::Open => [2.24, 0.99, 1.21, 1.00, 1.00, 1.00],
        Search::Crowded => [1.36, 1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Magic => [1.26, 0.99, 0.88, 1.00, 1.00, 1.00],
        Search::Halves => [1.30, 1.01, 1.00, 0.54, 1.34, 0.70],
        Search::HalvesOnBoard => [1.05, 1.01, 1.05, 1.23, 1.00, 0.30],
        Search::Crossings => [2.72, 1.00, 1.00, 1.00, 1.00, 1.00],
        Search::CellSets => [20.32, 1.00, 1.00, 1.00, 1.00, 0.60],
        Search::Arms => [1.75, 0.91, 0.50, 1.80, 0.95, 1.00],
        Search::MagicHalves => [0.83, 1.03, 1.35, 1.00, 1.00, 1.00],
        Search::Quarters => [1.65, 0.94, 0.86, 0.54, 0.31, 0.90],
        Search::Fixed => [1.46, 1.02, 0.78, 0.69, 2.48, 1.30],
        Search::Doubling => [0.57, 1.03, 1.00, 1.00, 1.33, 0.90],
        Search::JoinedOrbits => [1.25, 0.90, 1.08, 1.10, 1.04, 0.80],
        Search::WalkedOrbits => [0.35, 1.04, 1.35, 1.00, 1.00, 1.00],
        Search::Sweep => [0.81, 0.94, 1.20, 0.83, 0.98, 1.00],
        Search::SparseSweep => [0.43, 0.90, 1.00, 1.00, 1.00, 1.00],
        Search::CutTours => [0.51, 1.10, 0.93, 1.00, 1.00, 1.00],
        Search::CutLengths => [1.10, 0.90, 1.00, 1.00, 1.00, 1.00],
        Search::Boxes => [0.48, 0.90, 1.00, 1.00, 1.00, 1.00],
        Search::Simpath => [0.67, 0.90, 1.30, 0.83, 3.21, 1.00],
    }
}

/// How the time of a search follows its work.
pub(super) struct Fit {
    /// The seconds that a million units of work take.
    scale: f64,
    /// The power of the work that the time follows.
    power: f64,
    /// The share of that time which `only cycles` takes, and `only uncrossed`.
    columns: [f64; 2],
    /// The same for the wazir and the ferz.
    four_moves: f64,
    /// The power of its weight that a job's time follows, within one run. Below 1, weights overstate how jobs differ.
    spread: f64,
}

impl Fit {
    pub fn of(search: Search) -> Self {
        let [scale, power, cycles, uncrossed, four_moves, spread] = row(search);
        Self { scale, power, columns: [cycles, uncrossed], four_moves, spread }
    }

    pub fn seconds(&self, work: f64, task: &Task) -> f64 {
        let leaper = if task.leaper.has_two_lattices() { 1.0 } else { self.four_moves };
        let share = task.only.map_or(1.0, |column| self.columns[usize::from(column == Column::Uncrossed)]);
        // The cap keeps sums finite.
        (leaper * share * self.scale * (work / 1e6).powf(self.power)).min(1e200)
    }

    pub fn effort(&self, planned: &PlannedJob) -> f64 {
        let slices = f64::from(planned.job.slice.count());
        (planned.weight as f64 * slices).powf(self.spread) / slices
    }
}
