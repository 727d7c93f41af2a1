//! The searches that have a price of their own, and the work that a probe stands for.

use super::memory;
use crate::method::Whole;
use crate::method::algorithm1::Numbered;
use crate::method::algorithm2::Joined;
use crate::method::orbits::slice_depth;
use crate::method::sweep::board::Part;
use crate::{Breakdown, Job, Method, Run, Task, Term};

/// Code whose time follows its work in one way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Search {
    /// Algorithm 1, for cycles by their endpoint.
    DepthFirst,
    /// Algorithm 1, for the cycles of a small board.
    Placed,
    /// Algorithm 1, for open paths with room around them.
    Open,
    /// Algorithm 1, for open paths that nearly fill their board.
    Crowded,
    /// Algorithm 1, for magic tours.
    Magic,
    /// Algorithm 2, for the cycles of the unbounded board, or of one that nearly all of them fit.
    Halves,
    /// Algorithm 2, for the cycles of a smaller board.
    HalvesOnBoard,
    /// Algorithm 2, where it meets each cycle to count its crossings.
    Crossings,
    /// Algorithm 2, for sets of cells.
    CellSets,
    /// Algorithm 2, for open paths.
    Arms,
    /// Algorithm 2, for magic tours.
    MagicHalves,
    /// Burnside's term for the identity.
    Quarters,
    /// Burnside's other terms.
    Fixed,
    /// Length doubling.
    Doubling,
    /// Orbits that are counted in bulk.
    JoinedOrbits,
    /// Orbits that are met one by one.
    WalkedOrbits,
    /// The sweep of a board, from end to end.
    Sweep,
    /// The same for a long leaper, whose patterns are far fewer than a probe can show.
    SparseSweep,
    /// The sweep of a board's tours, from both ends to a cut.
    CutTours,
    /// The same for shorter paths, whose states keep lengths.
    CutLengths,
    /// The sweep by boxes.
    Boxes,
    /// Simpath.
    Simpath,
}

impl Search {
    /// The search that computes `job`.
    pub fn of(run: &Run, job: &Job) -> Self {
        let task = &run.task();
        match run.method_of(job.term).unwrap_or(run.method()) {
            Method::Algorithm1 | Method::Argument => match Numbered::of(job.term) {
                Some(Numbered::Open) => Self::Open,
                Some(Numbered::Placed) => Self::Crowded,
                Some(Numbered::Magic) => Self::Magic,
                None if job.term == Term::Placed => Self::Placed,
                None => Self::DepthFirst,
            },
            Method::Algorithm2 => match Joined::of(job.term) {
                Some(Joined::Open) => Self::Arms,
                Some(Joined::Magic) => Self::MagicHalves,
                None if job.term == Term::CellSets => Self::CellSets,
                None if task.by == Some(Breakdown::Crossings) => Self::Crossings,
                None if is_cramped(task) => Self::HalvesOnBoard,
                None => Self::Halves,
            },
            Method::Burnside if matches!(job.term, Term::Fixed { .. }) => Self::Fixed,
            Method::Burnside => Self::Quarters,
            Method::Simpath => Self::Simpath,
            Method::Doubling => Self::Doubling,
            Method::Orbits if slice_depth(task) == 1 => Self::JoinedOrbits,
            Method::Orbits => Self::WalkedOrbits,
            Method::Sweep => match Part::of(task, job) {
                Some(_) if task.leaper.reach() > 2 => Self::SparseSweep,
                Some(part) if !part.meets_in_middle() => Self::Sweep,
                Some(_) if task.is_tour() => Self::CutTours,
                Some(_) => Self::CutLengths,
                None => Self::Boxes,
            },
        }
    }
}

/// Whether its board is too narrow for many of its cycles. Few span two thirds of what they could.
fn is_cramped(task: &Task) -> bool {
    task.board().is_some_and(|board| 3 * board.size().short() < 2 * task.leaper.width(task.length().get()))
}

/// What a sample of a job's real search says about all of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Probed {
    /// A depth-first search.
    Tree {
        /// The nodes of the whole job.
        nodes: f64,
        /// The nodes, or as much work, that each of its slices goes through before it finds its share.
        repeated: f64,
    },
    /// The halves that Algorithm 2 joins.
    Halves(f64),
    /// A sweep, which meets at most so much.
    Sweep(Layers),
    /// A search that is too long to probe, and is like a sweep of which the plan's formula says this.
    Formula {
        /// The weight of that sweep.
        weight: f64,
        /// The most memory at once.
        bytes: f64,
    },
}

/// The layers of a sweep, together.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Layers {
    /// How many they are.
    pub layers: f64,
    /// Their patterns.
    pub patterns: f64,
    /// The states of those.
    pub states: f64,
    /// The words of their counts.
    pub words: f64,
    /// The most memory at once.
    pub bytes: f64,
}

impl Layers {
    /// These, and then those of another graph.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self {
            layers: self.layers + next.layers,
            patterns: self.patterns + next.patterns,
            states: self.states + next.states,
            words: self.words + next.words,
            bytes: self.bytes.max(next.bytes),
        }
    }
}

impl Probed {
    /// Its work, in about the unit of a weight. These rates only set the parts of one search against each other.
    pub(super) fn work(self, task: &Task, whole: &Whole) -> f64 {
        match self {
            Self::Tree { nodes, repeated } => 0.1 * (nodes + repeated * f64::from(whole.slices)),
            Self::Halves(halves) => {
                let per_pair = if task.by == Some(Breakdown::Crossings) { 5e-3 } else { 4e-6 };
                // Each job first maps the square in which its halves may lie.
                let width = task.leaper.width(task.length().get());
                let side = f64::from(task.board().map_or(width, |board| board.size().long().min(width)));
                50.0 + 0.3 * side * side + 0.45 * halves * f64::from(whole.slices) + per_pair * halves * halves
            }
            Self::Sweep(Layers { layers, patterns, states, words, bytes: _ }) => {
                let work = 15.0 * layers + 0.09 * patterns + 0.012 * states + 0.003 * words;
                if has_formula(task, whole) { work.min(whole.weight) } else { work }
            }
            Self::Formula { weight, .. } => weight,
        }
    }

    pub(super) fn bytes(self, task: &Task, whole: &Whole) -> Option<u64> {
        match self {
            Self::Tree { .. } | Self::Halves(_) => None,
            Self::Formula { bytes, .. } => Some(bytes as u64),
            Self::Sweep(Layers { bytes, .. }) if !has_formula(task, whole) => Some(bytes as u64),
            Self::Sweep(Layers { bytes, .. }) => Some(memory::sweep(task, &whole.job).min(bytes as u64)),
        }
    }
}

fn has_formula(task: &Task, whole: &Whole) -> bool {
    Part::of(task, &whole.job).is_some_and(|part| part.has_formula())
}
