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

use crate::layout::Laid;
use crate::{
    Board, BoxSize, Breakdown, Column, Equivalence, Group, Layout, Leaper, Length, Magic, Network, Problem, Region,
    Stabiliser,
};

/// Where the paths lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// The unbounded board.
    Plane,
    /// A whole board.
    Rectangle(Board),
    /// Each board from the first to the second, in a class of its own.
    Rectangles(Board, Board),
    /// A board with holes, or one whose paths are given ends or moves.
    Shape(&'static Region),
    /// A graph, whose nodes stand for cells.
    Graph(&'static Network),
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
    /// Any number up to this, which is all the cells, in one total.
    All(Length),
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
        let Problem {
            length,
            leaper,
            board,
            equivalence,
            by,
            open,
            magic,
            symmetry,
            shortest,
            only,
            layout,
            all_lengths,
            smallest,
        } = problem;
        let place = match layout {
            Some(Layout(Laid::Shape(region))) => Place::Shape(region),
            Some(Layout(Laid::Graph(network))) => Place::Graph(network),
            None => match (smallest, board) {
                (_, None) => Place::Plane,
                (None, Some(board)) => Place::Rectangle(board),
                (Some(smallest), Some(largest)) => Place::Rectangles(smallest, largest),
            },
        };
        let kind = match magic {
            Some(lines) => Kind::Magic { lines, open },
            None if open => Kind::Open,
            None => Kind::Cycles,
        };
        let lengths = match shortest {
            _ if all_lengths => Lengths::All(length),
            Some(shortest) => Lengths::Each(shortest, length),
            None => Lengths::One(length),
        };
        Self { place, leaper, kind, equivalence, by, symmetry, lengths, only }
    }
}

impl From<Task> for Problem {
    fn from(task: Task) -> Self {
        let Task { place, leaper, kind, equivalence, by, symmetry, lengths, only } = task;
        let (board, smallest, layout) = match place {
            Place::Plane => (None, None, None),
            Place::Rectangle(board) => (Some(board), None, None),
            Place::Rectangles(smallest, largest) => (Some(largest), Some(smallest), None),
            Place::Shape(region) => (None, None, Some(Layout(Laid::Shape(region)))),
            Place::Graph(network) => (None, None, Some(Layout(Laid::Graph(network)))),
        };
        let (open, magic) = match kind {
            Kind::Cycles => (false, None),
            Kind::Open => (true, None),
            Kind::Magic { lines, open } => (open, Some(lines)),
        };
        let (shortest, length, all_lengths) = match lengths {
            Lengths::One(length) => (None, length, false),
            Lengths::Each(shortest, longest) => (Some(shortest), longest, false),
            Lengths::All(cells) => (None, cells, true),
        };
        Self {
            length,
            leaper,
            board,
            equivalence,
            by,
            open,
            magic,
            symmetry,
            shortest,
            only,
            layout,
            all_lengths,
            smallest,
        }
    }
}

impl Task {
    /// The cells of its longest paths.
    pub fn length(&self) -> Length {
        match self.lengths {
            Lengths::One(length) | Lengths::Each(_, length) | Lengths::All(length) => length,
        }
    }

    /// The cells of its shortest paths.
    pub fn shortest(&self) -> Length {
        match self.lengths {
            Lengths::One(length) | Lengths::Each(length, _) => length,
            Lengths::All(_) => self.shortest_possible(),
        }
    }

    /// The fewest cells of any of its kind of path.
    pub(crate) fn shortest_possible(&self) -> Length {
        match (self.is_open(), self.place) {
            (true, _) => Length::MOVE,
            (false, Place::Graph(_)) => Length::TRIANGLE,
            (false, Place::Plane | Place::Rectangle(_) | Place::Rectangles(..) | Place::Shape(_)) => Length::SQUARE,
        }
    }

    /// How many cells there are, unless they are those of the unbounded board.
    pub fn cells(&self) -> Option<u32> {
        match self.place {
            Place::Plane => None,
            Place::Rectangle(board) | Place::Rectangles(_, board) => Some(board.area()),
            Place::Shape(region) => Some(region.shape.area()),
            Place::Graph(network) => Some(network.nodes),
        }
    }

    /// The same task on another board. Tours stay tours, and all lengths stay all.
    #[must_use]
    pub fn on(&self, board: Board) -> Task {
        // A board of one cell has no path, which the shortest length says.
        let cells = Length::of_cells(board.area()).unwrap_or(self.shortest_possible());
        let lengths = match self.lengths {
            Lengths::All(_) => Lengths::All(cells),
            Lengths::One(_) if self.is_tour() => Lengths::One(cells),
            Lengths::One(_) | Lengths::Each(..) => self.lengths,
        };
        Task { place: Place::Rectangle(board), lengths, ..*self }
    }

    /// The whole board that its paths must fit, if any.
    pub fn board(&self) -> Option<Board> {
        match self.place {
            Place::Plane | Place::Rectangles(..) | Place::Shape(_) | Place::Graph(_) => None,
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
        matches!(self.lengths, Lengths::One(k) if self.cells() == Some(k.get() as u32))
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
        let may_be_odd = self.is_open()
            || matches!(self.place, Place::Rectangles(..) | Place::Graph(_))
            || matches!(self.lengths, Lengths::All(_));
        !may_be_odd && Length::new(self.length().get() as u32).is_err()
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
