use crate::names::quoted;
use crate::{BadValue, Cell};
use std::{fmt, str::FromStr};

/// A rectangle of cells, the way round that it was given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Board {
    rows: u32,
    columns: u32,
}

impl Board {
    /// A board with sides from 1 to 256.
    pub fn new(rows: u32, columns: u32) -> Result<Self, BadValue> {
        if [rows, columns].iter().all(|side| (1..=256).contains(side)) {
            Ok(Self { rows, columns })
        } else {
            Err(BadValue(format!("a {rows}x{columns} board is out of range: each side is from 1 to 256")))
        }
    }

    /// A board of up to a billion cells, for a single path. Counts need one from [`Board::new`].
    pub fn large(rows: u32, columns: u32) -> Result<Self, BadValue> {
        if (1..=1_000_000_000).contains(&(u64::from(rows) * u64::from(columns))) {
            Ok(Self { rows, columns })
        } else {
            Err(BadValue(format!("a {rows}x{columns} board is out of range: it has from 1 to 1000000000 cells")))
        }
    }

    /// Reads `RxC` as [`Board::large`] takes it.
    pub fn parse_large(text: &str) -> Result<Self, BadValue> {
        sides(text).and_then(|(rows, columns)| Self::large(rows, columns))
    }

    /// The smallest board that holds `cells`, which must not be empty.
    pub fn around(cells: &[Cell]) -> Self {
        let span = |part: fn(&Cell) -> i32| {
            let (low, high) = (cells.iter().map(part).min(), cells.iter().map(part).max());
            high.unwrap_or(0).abs_diff(low.unwrap_or(0)) + 1
        };
        Self { rows: span(|cell| cell.row), columns: span(|cell| cell.column) }
    }

    /// Its height.
    pub fn rows(self) -> u32 {
        self.rows
    }

    /// Its width.
    pub fn columns(self) -> u32 {
        self.columns
    }

    /// Its sides, the smaller first.
    pub fn size(self) -> BoxSize {
        BoxSize::new(self.rows, self.columns)
    }

    /// Its number of cells, or `u32::MAX` for the box around a path that spans more.
    pub fn area(self) -> u32 {
        self.rows.saturating_mul(self.columns)
    }

    /// Whether `cell` lies on it.
    pub fn contains(self, cell: Cell) -> bool {
        (cell.row as u32) < self.rows && (cell.column as u32) < self.columns
    }

    /// The number of places for a rectangle of `rows` by `columns`, without turning it.
    pub fn placements(self, rows: u32, columns: u32) -> u32 {
        (self.rows + 1).saturating_sub(rows) * (self.columns + 1).saturating_sub(columns)
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}

impl FromStr for Board {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        sides(text).and_then(|(rows, columns)| Self::new(rows, columns))
    }
}

fn sides(text: &str) -> Result<(u32, u32), BadValue> {
    match text.split_once(['x', 'X', '×']).map(|(r, c)| (r.trim().parse(), c.trim().parse())) {
        Some((Ok(rows), Ok(columns))) => Ok((rows, columns)),
        _ => Err(BadValue(format!("{} is not a board; write rows and columns, as in 6x8", quoted(text)))),
    }
}

/// The size of a bounding box in cells, whichever way round it lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoxSize {
    short: u32,
    long: u32,
}

impl BoxSize {
    /// The box with these sides, in either order.
    #[inline]
    pub fn new(a: u32, b: u32) -> Self {
        Self { short: a.min(b), long: a.max(b) }
    }

    /// The smaller side.
    #[inline]
    pub fn short(self) -> u32 {
        self.short
    }

    /// The larger side.
    #[inline]
    pub fn long(self) -> u32 {
        self.long
    }

    /// Whether it fits inside `other`, either way round.
    pub fn fits(self, other: BoxSize) -> bool {
        self.short <= other.short && self.long <= other.long
    }
}

impl fmt::Display for BoxSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.short, self.long)
    }
}
