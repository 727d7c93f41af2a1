//! The fitted coefficients. `scripts/prices.py fit` rewrites the table; no plan depends on it.

use super::search::Search;
use crate::{Column, PlannedJob};

/// The fields of a [`Fit`], in their order.
const fn row(search: Search) -> [f64; 5] {
    match search {
        Search::DepthFirst => [1.00, 1.00, 1.00, 1.00, 0.70],
        Search::Placed => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Open => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Crowded => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Magic => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Halves => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::HalvesOnBoard => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Crossings => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::CellSets => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Arms => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::MagicHalves => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Quarters => [1.00, 1.00, 0.65, 0.40, 0.90],
        Search::Fixed => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Doubling => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::JoinedOrbits => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::WalkedOrbits => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Sweep => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::CutSweep => [1.00, 1.00, 1.00, 1.00, 1.00],
        Search::Boxes => [1.00, 1.00, 1.00, 1.00, 1.00],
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
    /// The power of its weight that a job's time follows, within one run. Below 1, weights overstate how jobs differ.
    spread: f64,
}

impl Fit {
    pub fn of(search: Search) -> Self {
        let [scale, power, cycles, uncrossed, spread] = row(search);
        Self { scale, power, columns: [cycles, uncrossed], spread }
    }

    pub fn seconds(&self, work: f64, only: Option<Column>) -> f64 {
        let share = only.map_or(1.0, |column| self.columns[usize::from(column == Column::Uncrossed)]);
        // The cap keeps sums finite.
        (share * self.scale * (work / 1e6).powf(self.power)).min(1e200)
    }

    pub fn effort(&self, planned: &PlannedJob) -> f64 {
        let slices = f64::from(planned.job.slice.count());
        (planned.weight as f64 * slices).powf(self.spread) / slices
    }
}
