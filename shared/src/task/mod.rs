//! A [`Problem`], parsed. Plans, searches and prices read this, and never the problem's own fields.
//!
//! Whatever must decide on every part of a task takes it apart without `..`, and matches on its
//! enums without `_`: its description and so its fingerprint, `implies`, and what each method serves.
//! So a new field or kind does not compile until they all have.

mod check;
mod comparison;
mod description;
mod implication;
mod public;

pub use description::Description;

use crate::{Board, BoxSize, Breakdown, Column, Equivalence, Group, Leaper, Length, Magic, Problem, Stabiliser};

/// Where the paths lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// The unbounded board.
    Plane,
    /// A whole board.
    Rectangle(Board),
}

/// What is counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Closed paths.
    Cycles,
    /// Paths that need not close, without direction.
    Open,
    /// Numbered tours.
    Magic {
        /// The lines that have one sum.
        lines: Magic,
        /// Whether the last number need not be a move from the first.
        open: bool,
    },
}

/// How many cells the paths have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lengths {
    /// So many.
    One(Length),
    /// From the first to the second, each in a class of its own.
    Each(Length, Length),
}

/// What a [`Problem`] asks. A [`Run`](crate::Run) holds one that has passed its checks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Task {
    /// Where the paths lie.
    pub place: Place,
    /// The piece that moves.
    pub leaper: Leaper,
    /// What is counted.
    pub kind: Kind,
    /// When two paths count as one.
    pub equivalence: Equivalence,
    /// What the count is split by, if anything.
    pub by: Option<Breakdown>,
    /// The one symmetry group that is counted, if not all are.
    pub symmetry: Option<Group>,
    /// How many cells the paths have.
    pub lengths: Lengths,
    /// The one column that is counted, if not both are.
    pub only: Option<Column>,
}

impl From<Problem> for Task {
    fn from(problem: Problem) -> Self {
        let Problem { length, leaper, board, equivalence, by, open, magic, symmetry, shortest, only } = problem;
        let place = board.map_or(Place::Plane, Place::Rectangle);
        let kind = match magic {
            Some(lines) => Kind::Magic { lines, open },
            None if open => Kind::Open,
            None => Kind::Cycles,
        };
        let lengths = shortest.map_or(Lengths::One(length), |shortest| Lengths::Each(shortest, length));
        Self { place, leaper, kind, equivalence, by, symmetry, lengths, only }
    }
}

impl From<Task> for Problem {
    fn from(task: Task) -> Self {
        let Task { place, leaper, kind, equivalence, by, symmetry, lengths, only } = task;
        let board = match place {
            Place::Plane => None,
            Place::Rectangle(board) => Some(board),
        };
        let (open, magic) = match kind {
            Kind::Cycles => (false, None),
            Kind::Open => (true, None),
            Kind::Magic { lines, open } => (open, Some(lines)),
        };
        let (shortest, length) = match lengths {
            Lengths::One(length) => (None, length),
            Lengths::Each(shortest, longest) => (Some(shortest), longest),
        };
        Self { length, leaper, board, equivalence, by, open, magic, symmetry, shortest, only }
    }
}

impl Task {
    /// The cells of its longest paths.
    pub fn length(&self) -> Length {
        match self.lengths {
            Lengths::One(length) | Lengths::Each(_, length) => length,
        }
    }

    /// The cells of its shortest paths.
    pub fn shortest(&self) -> Length {
        match self.lengths {
            Lengths::One(length) | Lengths::Each(length, _) => length,
        }
    }

    /// The whole board that its paths must fit, if any.
    pub fn board(&self) -> Option<Board> {
        match self.place {
            Place::Plane => None,
            Place::Rectangle(board) => Some(board),
        }
    }

    /// The board, if it fits in a 64-bit mask.
    pub fn small_board(&self) -> Option<Board> {
        self.board().filter(|board| board.area() <= 64)
    }

    /// Whether its paths need not close.
    pub fn is_open(&self) -> bool {
        match self.kind {
            Kind::Cycles => false,
            Kind::Open => true,
            Kind::Magic { lines: _, open } => open,
        }
    }

    /// The sums that a numbered tour must have, if any.
    pub fn magic(&self) -> Option<Magic> {
        match self.kind {
            Kind::Cycles | Kind::Open => None,
            Kind::Magic { lines, open: _ } => Some(lines),
        }
    }

    /// Whether its paths visit every cell of its board.
    pub fn is_tour(&self) -> bool {
        matches!(self.lengths, Lengths::One(k) if self.board().is_some_and(|board| board.area() as usize == k.get()))
    }

    /// Whether the answer has this column. A set of cells has no moves to cross.
    pub fn has(&self, column: Column) -> bool {
        column.is_in(self.only) && (column == Column::Cycles || self.equivalence != Equivalence::Cells)
    }

    /// The columns of the answer.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        let task = *self;
        Column::ALL.into_iter().filter(move |&column| task.has(column))
    }

    /// The same task, for one column.
    #[must_use]
    pub fn column(&self, column: Column) -> Task {
        Self { only: Some(column), ..*self }
    }

    /// Whether chiral polygons of the square lattice are subtracted, for congruence.
    pub(crate) fn is_corrected(&self) -> bool {
        self.equivalence == Equivalence::Congruence && self.leaper.has_two_lattices()
    }

    /// Whether it asks for cycles of an odd length, as the closed tours of an odd board do.
    pub(crate) fn is_odd_cycle(&self) -> bool {
        !self.is_open() && Length::new(self.length().get() as u32).is_err()
    }

    /// How much one symmetry class with this box and stabiliser adds to the count.
    pub fn multiplicity(&self, size: BoxSize, stabiliser: Stabiliser) -> u32 {
        let (short, long) = (size.short(), size.long());
        let places =
            self.board().map_or([1, 1], |board| [board.placements(short, long), board.placements(long, short)]);
        // Four of the eight images lie each way round, and the stabiliser makes some of them equal.
        let images = |places: [u32; 2]| 4 * (places[0] + places[1]) / stabiliser.order();
        match self.equivalence {
            Equivalence::None => images(places),
            Equivalence::Translation => images(places.map(|count| count.min(1))),
            Equivalence::Symmetry | Equivalence::Congruence | Equivalence::Cells => u32::from(places != [0, 0]),
        }
    }
}
