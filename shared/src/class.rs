use crate::names::quoted;
use crate::{BadValue, Board, BoxSize, Breakdown, Group, Length};
use std::{fmt, str::FromStr};

/// One line of a breakdown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Every cycle: there is no breakdown.
    Total,
    /// The cycles with this group.
    Symmetry(Group),
    /// The cycles with this bounding box.
    Box(BoxSize),
    /// The cycles with this many crossings.
    Crossings(u32),
    /// The paths with this many cells, in a range of lengths.
    Length(Length),
    /// The paths of this board, in a range of boards.
    Board(Board),
}

impl Class {
    /// The class of a cycle. `crossings` is called only if they matter.
    pub fn of(by: Option<Breakdown>, group: Group, size: BoxSize, crossings: impl FnOnce() -> u32) -> Self {
        match by {
            None => Self::Total,
            Some(Breakdown::Symmetry) => Self::Symmetry(group),
            Some(Breakdown::Box) => Self::Box(size),
            Some(Breakdown::Crossings) => Self::Crossings(crossings()),
        }
    }

    /// The breakdown that has this class.
    pub fn breakdown(self) -> Option<Breakdown> {
        match self {
            Self::Total | Self::Length(_) | Self::Board(_) => None,
            Self::Symmetry(_) => Some(Breakdown::Symmetry),
            Self::Box(_) => Some(Breakdown::Box),
            Self::Crossings(_) => Some(Breakdown::Crossings),
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Total => f.write_str("total"),
            Self::Symmetry(group) => group.fmt(f),
            Self::Box(size) => size.fmt(f),
            Self::Crossings(count) => count.fmt(f),
            Self::Length(length) => write!(f, "k={length}"),
            Self::Board(board) => write!(f, "board={board}"),
        }
    }
}

impl FromStr for Class {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        (text == "total")
            .then_some(Self::Total)
            .or_else(|| text.parse().ok().map(Self::Crossings))
            .or_else(|| text.parse().ok().map(|board: Board| Self::Box(board.size())))
            .or_else(|| text.parse().ok().map(Self::Symmetry))
            .or_else(|| Length::of_cells(text.strip_prefix("k=")?.parse().ok()?).ok().map(Self::Length))
            .or_else(|| text.strip_prefix("board=")?.parse().ok().map(Self::Board))
            .ok_or_else(|| BadValue(format!("{} is not a class", quoted(text))))
    }
}
