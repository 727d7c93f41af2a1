use crate::names::named;
use crate::{Board, BoxSize, Group, Leaper, Length, Stabiliser};
use std::fmt;

named! {
    /// When two cycles count as one.
    Equivalence, "an equivalence" {
        /// Up to translation and the board's eight symmetries, as in the paper.
        Symmetry = "symmetry",
        /// Up to every isometry of the plane.
        Congruence = "congruence",
        /// Up to translation only.
        Translation = "translation",
        /// When they visit the same cells, up to translation and symmetry.
        Cells = "cells",
        /// Never: every placement on the board counts.
        None = "none",
    }
}

named! {
    /// What a tally is split by.
    Breakdown, "a breakdown" {
        /// The symmetry group.
        Symmetry = "symmetry",
        /// The bounding box.
        Box = "box",
        /// The number of crossings.
        Crossings = "crossings",
    }
}

named! {
    /// One of the two numbers of an answer.
    Column, "a column" {
        /// All cycles, or all open paths.
        Cycles = "cycles",
        /// Those that never cross themselves.
        Uncrossed = "uncrossed",
    }
}

impl Column {
    /// Both, in the order of the output.
    pub const ALL: [Self; 2] = [Self::Cycles, Self::Uncrossed];

    /// Whether a count of `only` that column, or of both, has this one.
    pub fn is_in(self, only: Option<Column>) -> bool {
        only.is_none_or(|only| only == self)
    }
}

named! {
    /// The lines of a numbered tour that must all have one sum.
    Magic, "a kind of magic" {
        /// The rows, whatever the columns do.
        Rows = "rows",
        /// The columns, whatever the rows do.
        Columns = "columns",
        /// The rows, and the columns.
        Both = "both",
    }
}

/// A question with a number for an answer. [`Run::new`](crate::Run::new) checks that it has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Problem {
    /// The paths' number of cells.
    pub length: Length,
    /// The piece that moves.
    pub leaper: Leaper,
    /// The board that paths must fit, if any.
    pub board: Option<Board>,
    /// When two paths count as one.
    pub equivalence: Equivalence,
    /// What the count is split by, if anything.
    pub by: Option<Breakdown>,
    /// Whether it counts paths that need not close, without direction, instead of cycles.
    pub open: bool,
    /// The sums that a numbered tour must have, if any.
    pub magic: Option<Magic>,
    /// The one symmetry group that is counted, if not all are.
    pub symmetry: Option<Group>,
    /// If set, every length from this one to `length` is counted, each in a class of its own.
    pub shortest: Option<Length>,
    /// The one column that is counted, if not both are.
    pub only: Option<Column>,
}

impl Problem {
    /// The paper's problem: the knight's cycles of one length, up to symmetry.
    pub fn new(length: Length) -> Self {
        Self {
            length,
            leaper: Leaper::KNIGHT,
            board: None,
            equivalence: Equivalence::Symmetry,
            by: None,
            open: false,
            magic: None,
            symmetry: None,
            shortest: None,
            only: None,
        }
    }

    /// The board, if it fits in a 64-bit mask.
    pub fn small_board(&self) -> Option<Board> {
        self.board.filter(|board| board.area() <= 64)
    }

    /// Whether its paths visit every cell of its board.
    pub fn is_tour(&self) -> bool {
        self.shortest.is_none() && self.board.is_some_and(|board| board.area() as usize == self.length.get())
    }

    /// The width of the board that numbers the cells of minimal sequences.
    pub fn width(&self) -> u32 {
        self.leaper.width(self.length.get())
    }

    /// Whether the answer has an uncrossed count. A set of cells has no moves to cross.
    pub fn has_uncrossed(&self) -> bool {
        self.equivalence != Equivalence::Cells && Column::Uncrossed.is_in(self.only)
    }

    /// Whether the answer has this column.
    pub fn has(&self, column: Column) -> bool {
        match column {
            Column::Cycles => column.is_in(self.only),
            Column::Uncrossed => self.has_uncrossed(),
        }
    }

    /// The columns of the answer.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        let problem = *self;
        Column::ALL.into_iter().filter(move |&column| problem.has(column))
    }

    /// The same problem, for one column.
    #[must_use]
    pub fn column(&self, column: Column) -> Problem {
        Self { only: Some(column), ..*self }
    }

    /// Whether chiral polygons of the square lattice are subtracted, for congruence.
    pub(crate) fn is_corrected(&self) -> bool {
        self.equivalence == Equivalence::Congruence && self.leaper.has_two_lattices()
    }

    /// Whether it asks for cycles of an odd length, as the closed tours of an odd board do.
    pub(crate) fn is_odd_cycle(&self) -> bool {
        !self.open && Length::new(self.length.get() as u32).is_err()
    }

    /// Whether knightloop 0.1.0 could state it.
    pub(crate) fn is_released(&self) -> bool {
        let is_short = self.length.get() <= Length::MAX_JOINED || self.small_board().is_some();
        let plain = Self { open: false, magic: None, symmetry: None, shortest: None, only: None, ..*self };
        *self == plain && is_short && !self.is_odd_cycle()
    }

    /// How much one symmetry class with this box and stabiliser adds to the count.
    pub fn multiplicity(&self, size: BoxSize, stabiliser: Stabiliser) -> u32 {
        let (short, long) = (size.short(), size.long());
        let places = self.board.map_or([1, 1], |board| [board.placements(short, long), board.placements(long, short)]);
        // Four of the eight images lie each way round, and the stabiliser makes some of them equal.
        let images = |places: [u32; 2]| 4 * (places[0] + places[1]) / stabiliser.order();
        match self.equivalence {
            Equivalence::None => images(places),
            Equivalence::Translation => images(places.map(|count| count.min(1))),
            _ => u32::from(places != [0, 0]),
        }
    }

    /// Why its fields do not go together. A field is named in backquotes.
    pub(crate) fn check(&self) -> Result<(), String> {
        let k = self.length.get();
        let is_split = self.by.is_some() || self.symmetry.is_some();
        Err(match self.equivalence {
            _ if k > Length::MAX_JOINED && self.board.is_none_or(|board| k > board.area() as usize) => {
                format!("the length {k} is too large: K goes up to 32, or up to the number of cells on a `board`")
            }
            _ if self.is_odd_cycle() && !self.is_tour() => format!("no closed path has the length {k}"),
            _ if self.magic.is_some() && !self.is_tour() => {
                "`magic` numbers a tour, so it needs a `board` with as many cells as the length".into()
            }
            _ if self.shortest.is_some_and(|shortest| shortest >= self.length || self.by.is_some()) => {
                "a range of lengths starts below its end, and has no breakdown".into()
            }
            Equivalence::None if self.board.is_none() => {
                "`equivalence none` counts placements, so it needs a `board`".into()
            }
            Equivalence::Congruence if self.board.is_some() => {
                "`equivalence congruence` takes no `board`: congruent cycles can need different boards".into()
            }
            Equivalence::Congruence if is_split => {
                "`equivalence congruence` has no breakdowns and no `symmetry`: those are the board's".into()
            }
            kind @ (Equivalence::Congruence | Equivalence::Cells) if self.open || self.magic.is_some() => {
                format!("`equivalence {kind}` is for cycles, so it takes neither `open` nor `magic`")
            }
            Equivalence::Cells if k > 14 => format!("`equivalence cells` goes up to length 14, not {k}"),
            Equivalence::Cells if self.by.is_some_and(|by| by != Breakdown::Box) || self.symmetry.is_some() => {
                "`equivalence cells` breaks down only `by box`, and takes no `symmetry`".into()
            }
            Equivalence::Cells if self.only == Some(Column::Uncrossed) => {
                "`equivalence cells` has no uncrossed count: a set of cells has no moves".into()
            }
            _ => return Ok(()),
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let from = self.shortest.map(|shortest| format!("{shortest}..")).unwrap_or_default();
        let only =
            |column| if self.open && column == Column::Cycles { "only paths".into() } else { format!("only {column}") };
        let parts = [
            self.open.then(|| "open".into()),
            (self.leaper != Leaper::KNIGHT).then(|| format!("leaper {}", self.leaper)),
            self.board.map(|board| format!("board {board}")),
            (self.equivalence != Equivalence::Symmetry).then(|| format!("equivalence {}", self.equivalence)),
            self.magic.map(|magic| format!("magic {magic}")),
            self.symmetry.map(|group| format!("symmetry {group}")),
            self.only.map(only),
            self.by.map(|by| format!("by {by}")),
        ];
        write!(f, "k={from}{}", self.length)?;
        parts.into_iter().flatten().try_for_each(|part: String| write!(f, ", {part}"))
    }
}
