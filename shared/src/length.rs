use crate::BadValue;
use crate::names::quoted;
use std::{fmt, str::FromStr};

/// The paper's k: the number of cells of a path. A cycle has as many moves, and an open path one fewer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(u32);

impl Length {
    /// The longest path that is counted without a board.
    pub const MAX_JOINED: usize = 32;
    /// The shortest open path, the shortest cycle of a graph, and that of a leaper.
    pub(crate) const MOVE: Self = Self(2);
    pub(crate) const TRIANGLE: Self = Self(3);
    pub(crate) const SQUARE: Self = Self(4);
    /// The cells of the largest board.
    const MOST: u32 = 256 * 256;

    /// The length of a cycle: even, and at least 4.
    pub fn new(k: u32) -> Result<Self, BadValue> {
        if !(4..=Self::MOST).contains(&k) {
            Err(Self::out_of_range(&k.to_string()))
        } else if k % 2 == 1 {
            Err(BadValue(format!(
                "the length {k} is odd, but each move changes the cell's colour, so every closed path has even length"
            )))
        } else {
            Ok(Self(k))
        }
    }

    /// The length of an open path or a tour: odd or even, and at least 2.
    pub fn of_cells(k: u32) -> Result<Self, BadValue> {
        if (2..=Self::MOST).contains(&k) {
            Ok(Self(k))
        } else {
            Err(BadValue(format!(
                "'{k}' is not a length: a path has from 2 to 32 cells, or up to the number of cells on a board"
            )))
        }
    }

    fn out_of_range(k: &str) -> BadValue {
        BadValue(format!(
            "{} is not a length: K is an even number from 4 to 32, or up to the number of cells on a board",
            quoted(k)
        ))
    }

    /// Why no problem has it.
    pub(crate) fn too_long(self) -> String {
        format!("the length {self} is too large: K goes up to 32, or up to the number of cells on a `board`")
    }

    /// k.
    pub fn get(self) -> usize {
        self.0 as usize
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
