use crate::names::quoted;
use crate::{BadValue, Cell, Symmetry};
use std::{fmt, str::FromStr};

/// A piece that moves A cells one way and B the other.
///
/// A and B are coprime, so no move passes over the centre of a cell and every crossing is proper.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leaper {
    short: u8,
    long: u8,
}

impl Leaper {
    /// The (1,2) leaper.
    pub const KNIGHT: Leaper = Leaper { short: 1, long: 2 };
    /// The (0,1) leaper, whose cycles are the polygons of the square lattice.
    pub const WAZIR: Leaper = Leaper { short: 0, long: 1 };

    /// The leaper with coprime `a` and `b` up to 8, in either order.
    pub fn new(a: u32, b: u32) -> Result<Self, BadValue> {
        let (short, long) = (a.min(b), a.max(b));
        if long > 8 {
            return Err(BadValue(format!("the leaper {a},{b} is too long: A and B go up to 8")));
        }
        if (2..=8).any(|factor| short % factor == 0 && long % factor == 0) {
            return Err(BadValue(format!("the leaper {a},{b} is not supported: A and B must be coprime")));
        }
        Ok(Self { short: short as u8, long: long as u8 })
    }

    /// max(A, B): the most rows or columns that one move covers.
    pub fn reach(self) -> i32 {
        self.long.into()
    }

    /// The 4 or 8 moves in reading order. A move's place in this list is its *rank*.
    pub fn moves(self) -> Vec<Cell> {
        let step = Cell::new(self.short.into(), self.long.into());
        let mut moves = Symmetry::ALL.map(|g| g.apply(step)).to_vec();
        moves.sort();
        moves.dedup();
        moves
    }

    /// Whether `step` is one move.
    pub fn is_move(self, step: Cell) -> bool {
        let (rows, columns) = (step.row.unsigned_abs(), step.column.unsigned_abs());
        (rows.min(columns), rows.max(columns)) == (self.short.into(), self.long.into())
    }

    /// The width of the board that numbers cycles of `length` cells: k+1 for the knight.
    pub fn width(self, length: usize) -> u32 {
        (length / 2) as u32 * u32::from(self.long) + 1
    }

    /// The width of the board that numbers open paths of `length` cells: 2k−1 for the knight.
    pub fn open_width(self, length: usize) -> u32 {
        length.saturating_sub(1) as u32 * u32::from(self.long) + 1
    }

    /// Whether the moves span two square lattices, each the other's mirror image.
    pub fn has_two_lattices(self) -> bool {
        0 < self.short && self.short < self.long
    }
}

impl fmt::Display for Leaper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.short, self.long)
    }
}

impl FromStr for Leaper {
    type Err = BadValue;

    fn from_str(text: &str) -> Result<Self, BadValue> {
        match text.split_once(',').map(|(a, b)| (a.trim().parse(), b.trim().parse())) {
            Some((Ok(a), Ok(b))) => Self::new(a, b),
            _ => Err(BadValue(format!("{} is not a leaper; write two numbers from 0 to 8, as in 1,2", quoted(text)))),
        }
    }
}
