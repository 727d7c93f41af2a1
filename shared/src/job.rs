use crate::names::{named, quoted};
use crate::{BadValue, Leaper, Symmetry, Task};
use std::{fmt, str::FromStr};

/// A piece of a run, defined by mathematics: any kernel on any machine gives it the same tally.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job {
    /// What is counted. It also says what `start` and `end` mean.
    pub term: Term,
    /// The start cell's number, or 0.
    pub start: u32,
    /// The endpoint's number, or 0.
    pub end: u32,
    /// The share of that (term, start, end).
    pub slice: Slice,
}

/// What a job counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Term {
    /// Minimal cycles that start at `start` and reach `end` after k/2 moves.
    Minimal,
    /// The same for the wazir, without those that have a mirror: the correction for congruence.
    Chiral,
    /// Cycles on a small board that touch its left column and start at `start` in its top row.
    Placed,
    /// Distinct sets of cells whose bounding box is `start` by `end`.
    CellSets,
    /// Cycles up to translation whose first cell in reading order is `start` and whose opposite
    /// cell is `end`, on a board twice as wide as usual. With `lattice`, the wazir's.
    Identity {
        /// Whether it belongs to the correction for congruence.
        lattice: bool,
    },
    /// Cycles up to translation that `symmetry` fixes, each counted once for each of its roots.
    Fixed {
        /// The symmetry, never the identity.
        symmetry: Symmetry,
        /// How it permutes the cycle.
        action: Action,
        /// Whether it belongs to the correction for congruence.
        lattice: bool,
    },
    /// A term that a method defines in its own file.
    Own(OwnTerm),
}

/// The name of a [`Term::Own`], which starts with that of its method.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OwnTerm(pub(crate) &'static str);

/// A job and the work that it is expected to take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedJob {
    /// The job.
    pub job: Job,
    /// Rough microseconds of one core, at least 1. Good for ordering jobs and showing progress.
    pub weight: u64,
    /// Roughly how many halves, or states, its (start, end) has; 0 if it holds none.
    pub halves: u64,
}

named! {
    /// How a symmetry permutes the cells of a cycle that it fixes.
    Action, "an action" {
        /// It moves each cell half, or a quarter, of the way round.
        Shift = "shift",
        /// It reverses the cycle and keeps two cells in place.
        ThroughCells = "cells",
        /// It reverses the cycle and keeps the midpoints of two moves in place.
        ThroughMoves = "moves",
    }
}

const SYMMETRY_NAMES: [&str; 8] = [
    "identity",
    "vertical-mirror",
    "horizontal-mirror",
    "half-turn",
    "diagonal-mirror",
    "right-turn",
    "left-turn",
    "antidiagonal-mirror",
];

impl Term {
    /// Whether it counts the wazir's cycles, for the correction for congruence.
    pub fn is_lattice(self) -> bool {
        matches!(self, Self::Chiral | Self::Identity { lattice: true } | Self::Fixed { lattice: true, .. })
    }

    /// The leaper whose cycles it counts, in a run of `task`.
    pub(crate) fn leaper(self, task: &Task) -> Leaper {
        if self.is_lattice() { Leaper::WAZIR } else { task.leaper }
    }

    /// The width of the board that numbers the start and end of its jobs.
    pub(crate) fn width(self, task: &Task) -> u32 {
        let usual = self.leaper(task).width(task.length().get());
        match (self, task.board()) {
            (Term::Identity { .. }, _) => 2 * usual - 1,
            (Term::Placed, Some(board)) => board.columns(),
            _ => usual,
        }
    }

    /// Every way in which a symmetry other than the identity can fix a cycle.
    pub(crate) fn fixed(lattice: bool) -> impl Iterator<Item = Term> {
        Symmetry::ALL[1..].iter().flat_map(move |&symmetry| {
            // A turn keeps at most one cell in place, and a quarter turn cannot reverse a cycle.
            let actions: &[Action] = match symmetry {
                g if g.is_mirror() => &[Action::Shift, Action::ThroughCells, Action::ThroughMoves],
                g if g.is_quarter_turn() => &[Action::Shift],
                _ => &[Action::Shift, Action::ThroughMoves],
            };
            actions.iter().map(move |&action| Term::Fixed { symmetry, action, lattice })
        })
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.is_lattice() { "lattice/" } else { "" };
        match self {
            Self::Minimal => f.write_str("minimal"),
            Self::Chiral => f.write_str("chiral"),
            Self::Placed => f.write_str("placed"),
            Self::CellSets => f.write_str("cell-sets"),
            Self::Identity { .. } => write!(f, "{prefix}identity"),
            Self::Fixed { symmetry, action, .. } => write!(f, "{prefix}{}/{action}", SYMMETRY_NAMES[symmetry.index()]),
            Self::Own(OwnTerm(name)) => f.write_str(name),
        }
    }
}

/// Share `index` of `count`. Each term gives its cycles a number, and a slice holds one remainder.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slice {
    index: u32,
    count: u32,
}

impl Slice {
    /// Everything.
    pub const WHOLE: Slice = Slice { index: 0, count: 1 };

    /// The share `index` of `count`, from 0.
    pub fn new(index: u32, count: u32) -> Result<Self, BadValue> {
        if index < count {
            Ok(Self { index, count })
        } else {
            Err(BadValue(format!("there is no share {index}/{count}: in I/N, I runs from 0 to N-1")))
        }
    }

    /// Each of `count` shares.
    pub fn all(count: u32) -> impl Iterator<Item = Slice> {
        (0..count).map(move |index| Self { index, count })
    }

    /// Which share it is.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many shares there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Whether the share holds what has this number.
    #[inline]
    pub fn holds(self, number: u64) -> bool {
        self.count == 1 || number % u64::from(self.count) == u64::from(self.index)
    }

    /// How many first moves number a path of `moves` moves: their ranks are its digits, in base 8.
    #[inline]
    pub fn depth(moves: usize) -> usize {
        moves.min(7)
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Slice {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) => Self::new(index, count),
            _ => Err(BadValue(format!("{} is not a share; write I/N, as in 0/4", quoted(text)))),
        }
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}, {})", self.term, self.start, self.end)?;
        if self.slice != Slice::WHOLE {
            write!(f, " slice {}", self.slice)?;
        }
        Ok(())
    }
}
