//! A lower bound on the moves that finish a frontier. Dropping a frontier is right only if it is one.
//!
//! Each arc is a path between its two ends over the cells ahead, and between them the arcs and tails
//! must touch the sides that are still untouched. The bound forgets that they must avoid each other.

use super::frontier::{BOTTOM, LEFT, REQUIRED, RIGHT};
use super::reach::{NO_WAY, Reach};

/// The lowest bit of each byte.
pub const ONES: u64 = u64::MAX / 0xff;

/// The bounds for one arc or tail at one cell, by the offsets of its ends.
pub struct Distances {
    window: usize,
    /// The fewest moves, and for each set of sides that is not empty how many more it takes to touch them.
    bounds: Vec<[u8; 8]>,
}

impl Distances {
    pub fn new(reach: &Reach) -> Self {
        let mut bounds = Vec::new();
        for to in 0..=reach.window {
            let rows: [_; 8] = std::array::from_fn(|sides| &reach.row(to, sides as u8)[..reach.window]);
            bounds.extend((0..reach.window).map(|from| {
                (u64::from_le_bytes(rows.map(|row| row[from])) - u64::from(rows[0][from]) * (ONES - 1)).to_le_bytes()
            }));
        }
        Self { window: reach.window, bounds }
    }

    /// The offset that stands for the far end of a tail.
    #[inline]
    pub fn anywhere(&self) -> u8 {
        self.window as u8
    }

    /// How many different arcs there are.
    pub fn arcs(&self) -> usize {
        self.bounds.len()
    }

    /// The number of one of them.
    #[inline]
    pub fn arc(&self, from: u8, to: u8) -> usize {
        usize::from(to) * self.window + usize::from(from)
    }

    #[inline]
    pub fn between(&self, from: u8, to: u8) -> Bound {
        let detours = self.bounds[self.arc(from, to)];
        Bound { direct: detours[0].into(), detours: u64::from_le_bytes(detours) }
    }
}

/// The bound for some arcs and tails.
#[derive(Clone, Copy)]
pub struct Bound {
    /// The moves that they take with no side to touch.
    pub direct: u32,
    /// A byte for each set of sides that is not empty: the fewest further moves with which one of them touches it.
    detours: u64,
}

impl Bound {
    pub const EMPTY: Self = Self { direct: 0, detours: (NO_WAY as u64 * ONES) << 8 };

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { direct: self.direct + other.direct, detours: lesser(self.detours, other.detours) }
    }

    /// The least total, over every way to share out the `untouched` sides.
    #[inline]
    pub fn moves(&self, untouched: u8) -> u32 {
        /// For each set of sides, the bytes of its single sides.
        const SINGLES: [u64; 8] = {
            let (left, right, bottom) = (0xff << (8 * LEFT), 0xff << (8 * RIGHT), 0xff << (8 * BOTTOM));
            [0, left, right, left | right, bottom, left | bottom, right | bottom, left | right | bottom]
        };
        let (detours, sides) = (self.detours, untouched & REQUIRED);
        let (together, apart) =
            ((detours >> (8 * sides)) as u8, (detours & SINGLES[usize::from(sides)]).wrapping_mul(ONES) >> 56);
        self.direct + u32::from(together).min(apart as u32).min(self.one_and_two().into())
    }

    /// A byte for each subset of the `untouched` sides: the detours if this arc touches it, and `others` the rest.
    #[inline]
    pub fn shares(&self, others: &Self, untouched: u8) -> u64 {
        let with = |side: u8| ONES ^ subset_bytes(!side);
        let alone = |side: u8| u64::from((others.detours >> (8 * side)) as u8) * with(side);
        let split = u64::from(others.one_and_two()) << (8 * REQUIRED) | (u64::MAX >> 8 & !(ONES << 7));
        let mut rest = lesser(lesser(others.detours, alone(LEFT) + alone(RIGHT) + alone(BOTTOM)), split);
        // Each set's byte changes places with that of the rest, one side at a time.
        for side in [LEFT, RIGHT] {
            let shift = 8 * (untouched & side);
            let differences = (rest ^ rest >> shift) & !(with(side) * 0xff);
            rest ^= differences | differences << shift;
        }
        (self.detours & !0xff) + rest.rotate_left(8 * u32::from(untouched & BOTTOM))
    }

    /// The least detours for one side and for the other two. With fewer than three to touch, others are no more.
    #[inline]
    fn one_and_two(&self) -> u8 {
        let [_, left, right, bottom, ..] = (self.detours + self.detours.swap_bytes()).to_le_bytes();
        left.min(right).min(bottom)
    }
}

/// A byte for each set of sides, which is 1 for the subsets of `sides`.
#[inline]
pub fn subset_bytes(sides: u8) -> u64 {
    [LEFT, RIGHT, BOTTOM].into_iter().fold(1, |bytes, side| bytes | bytes << (8 * (sides & side)))
}

/// The lesser of each two bytes, which must be below 128.
#[inline]
fn lesser(a: u64, b: u64) -> u64 {
    let is_more = ((a | ONES << 7) - b) & ONES << 7;
    a ^ ((a ^ b) & (is_more - (is_more >> 7)))
}
