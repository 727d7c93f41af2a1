use crate::names::{named, quoted};
use crate::{BadValue, Board, BoxSize, Leaper, Stabiliser};
use std::{fmt, str::FromStr};

/// The paper's k: the number of cells, and of moves, of a cycle. Always even.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(u8);

impl Length {
    /// The longest cycle that the joins can hold. Only Algorithm 1 on a small board goes further.
    pub const MAX_JOINED: usize = 32;

    /// An even length from 4 to 64.
    pub fn new(k: u32) -> Result<Self, BadValue> {
        if !(4..=64).contains(&k) {
            Err(Self::out_of_range(&k.to_string()))
        } else if k % 2 == 1 {
            Err(BadValue(format!(
                "the length {k} is odd, but each move changes the cell's colour, so every closed path has even length"
            )))
        } else {
            Ok(Self(k as u8))
        }
    }

    fn out_of_range(k: &str) -> BadValue {
        BadValue(format!(
            "{} is not a length: K is an even number from 4 to 32, or up to the number of cells on a board of at most 64",
            quoted(k)
        ))
    }

    /// k.
    pub fn get(self) -> usize {
        self.0.into()
    }

    /// k/2: the moves of a half, and the OEIS index.
    pub fn half(self) -> usize {
        self.get() / 2
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Length {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        Self::new(text.trim().parse().map_err(|_| Self::out_of_range(text))?)
    }
}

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
    /// A way to count.
    Method, "a method" {
        /// The paper's Algorithm 2: join two halves, keep the minimal cycles.
        Algorithm2 = "algorithm2",
        /// The paper's Algorithm 1: depth-first search.
        Algorithm1 = "algorithm1",
        /// Burnside's lemma over cycles up to translation.
        Burnside = "burnside",
    }
}

/// A question with a number for an answer. [`Run::new`](crate::Run::new) checks that it has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Problem {
    /// The cycles' length.
    pub length: Length,
    /// The piece that moves.
    pub leaper: Leaper,
    /// The board that cycles must fit, if any.
    pub board: Option<Board>,
    /// When two cycles count as one.
    pub equivalence: Equivalence,
    /// What the count is split by, if anything.
    pub by: Option<Breakdown>,
}

/// Why a problem cannot be solved as asked.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// No method serves it.
    #[error("{0}")]
    Unsupported(String),
    /// Another method serves it.
    #[error("{asked} cannot {what}; use --method {instead}")]
    WrongMethod {
        /// The method that was named.
        asked: Method,
        /// What it cannot do.
        what: String,
        /// A method that can.
        instead: Method,
    },
}

impl Problem {
    /// The paper's problem: the knight's cycles of one length, up to symmetry.
    pub fn new(length: Length) -> Self {
        Self { length, leaper: Leaper::KNIGHT, board: None, equivalence: Equivalence::Symmetry, by: None }
    }

    /// The board, if it fits in a 64-bit mask.
    pub fn small_board(&self) -> Option<Board> {
        self.board.filter(|board| board.area() <= 64)
    }

    /// The width of the board that numbers the cells of minimal sequences.
    pub fn width(&self) -> u32 {
        self.leaper.width(self.length.get())
    }

    /// Whether the answer has an uncrossed count. A set of cells has no moves to cross.
    pub fn has_uncrossed(&self) -> bool {
        self.equivalence != Equivalence::Cells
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

    pub(crate) fn check(&self) -> Result<(), ProblemError> {
        let k = self.length.get();
        let refusal = match self.equivalence {
            _ if k > Length::MAX_JOINED && self.small_board().is_none_or(|board| k > board.area() as usize) => {
                format!(
                    "the length {k} is too large: K goes up to 32, or up to the number of cells on a --board of at most 64"
                )
            }
            Equivalence::None if self.board.is_none() => {
                "--equivalence none counts placements, so it needs a --board".into()
            }
            Equivalence::Congruence if self.board.is_some() => {
                "--equivalence congruence takes no --board: congruent cycles can need different boards".into()
            }
            Equivalence::Congruence if self.by.is_some() => "--equivalence congruence has no breakdowns".into(),
            Equivalence::Cells if k > 14 => format!("--equivalence cells goes up to length 14, not {k}"),
            Equivalence::Cells if self.by.is_some_and(|by| by != Breakdown::Box) => {
                "--equivalence cells breaks down only --by box".into()
            }
            _ => return Ok(()),
        };
        Err(ProblemError::Unsupported(refusal))
    }

    /// The method that `--method auto` takes.
    pub(crate) fn usual_method(&self) -> Method {
        // When a cycle nearly fills its board, almost no two halves are disjoint.
        let crowded = self.small_board().is_some_and(|board| 4 * self.length.get() > 3 * board.area() as usize);
        let depth_first = self.length.get() > Length::MAX_JOINED || (crowded && self.length.get() > 16);
        if depth_first { Method::Algorithm1 } else { Method::Algorithm2 }
    }

    /// What keeps `method` from serving this problem, if anything.
    pub(crate) fn obstacle(&self, method: Method) -> Option<String> {
        match (method, self.equivalence) {
            (Method::Algorithm1 | Method::Burnside, Equivalence::Cells) => Some("count --equivalence cells".into()),
            (Method::Burnside, _) if self.board.is_some() => Some("count on a --board".into()),
            (Method::Burnside, _) => self.by.map(|by| format!("count --by {by}")),
            (Method::Algorithm2, _) if self.length.get() > Length::MAX_JOINED => Some("go past length 32".into()),
            _ => None,
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "k={}", self.length)?;
        if self.leaper != Leaper::KNIGHT {
            write!(f, ", leaper {}", self.leaper)?;
        }
        if let Some(board) = self.board {
            write!(f, ", board {board}")?;
        }
        if self.equivalence != Equivalence::Symmetry {
            write!(f, ", equivalence {}", self.equivalence)?;
        }
        self.by.map_or(Ok(()), |by| write!(f, ", by {by}"))
    }
}
