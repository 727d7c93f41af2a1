//! A lower bound on the moves that finish a frontier. Dropping a frontier is right only if it is one.
//!
//! Each arc is a path between its two ends over the cells ahead, and between them the arcs and tails
//! must touch the sides that are still untouched. The bound forgets that they must avoid each other.

use super::frontier::{BOTTOM, LEFT, REQUIRED, RIGHT};
use super::strip::Strip;

/// More moves than any path has, and few enough that a byte's top bit stays clear.
const NO_WAY: u8 = 100;
/// The lowest bit of each byte.
const ONES: u64 = u64::MAX / 0xff;

/// A byte for each set of sides: at most the moves of any path that joins two given cells and touches them all.
#[derive(Clone, Copy)]
pub struct Costs(u64);

impl Costs {
    const NONE: Self = Self(NO_WAY as u64 * ONES);

    fn from_fn(cost: impl Fn(u8) -> u8) -> Self {
        Self(u64::from_le_bytes(std::array::from_fn(|sides| cost(sides as u8).min(NO_WAY))))
    }

    #[inline]
    fn touching(self, sides: u8) -> u8 {
        (self.0 >> (8 * sides)) as u8
    }

    /// The lesser cost for each set of sides, all at once.
    #[inline]
    fn or(self, other: Self) -> Self {
        let is_more = ((self.0 | ONES << 7) - other.0) & ONES << 7;
        Self(self.0 ^ ((self.0 ^ other.0) & (is_more - (is_more >> 7))))
    }

    /// The costs of two paths that share out the sides.
    fn then(self, other: Self) -> Self {
        let shares =
            |sides: u8| (0..=REQUIRED).map(move |part| self.touching(sides & part) + other.touching(sides & !part));
        Self::from_fn(|sides| shares(sides).fold(NO_WAY, u8::min))
    }
}

/// The costs between the cells of the window, by their offsets, of paths whose inner cells come after the current one.
pub struct Distances {
    /// The window, and one more place for the end of a tail, which may be anywhere.
    places: usize,
    costs: Vec<Costs>,
}

impl Distances {
    /// The tables for each of the strip's first `cells` cells, for paths that keep to those cells.
    pub fn all(strip: &Strip, cells: usize) -> Vec<Self> {
        let places = strip.window() + 1;
        let beyond = Self { places, costs: vec![Costs::NONE; places * places] };
        let mut tables: Vec<Self> = Vec::new();
        for index in (0..cells).rev() {
            tables.push(tables.last().unwrap_or(&beyond).one_cell_earlier(strip, index));
        }
        tables.reverse();
        tables
    }

    /// The place that stands for the far end of a tail.
    #[inline]
    pub fn anywhere(&self) -> u8 {
        self.places as u8 - 1
    }

    #[inline]
    pub fn between(&self, a: u8, b: u8) -> Costs {
        self.costs[usize::from(a) * self.places + usize::from(b)]
    }

    fn set(&mut self, a: u8, b: u8, costs: Costs) {
        self.costs[usize::from(a) * self.places + usize::from(b)] = costs;
        self.costs[usize::from(b) * self.places + usize::from(a)] = costs;
    }

    /// The table for the cell at `index`, from that of the cell after it.
    fn one_cell_earlier(&self, strip: &Strip, index: usize) -> Self {
        let anywhere = self.anywhere();
        let mut table = Self { places: self.places, costs: vec![Costs::NONE; self.costs.len()] };
        // A path either avoids this table's cell, or is two paths that start there.
        for a in 1..anywhere {
            for b in a..=anywhere {
                let (from, to) = (a - 1, if b == anywhere { b } else { b - 1 });
                let through = self.between(0, from).then(self.between(0, to));
                let avoiding = self.between(from, to);
                table.set(a, b, if a == b { avoiding } else { avoiding.or(through) });
            }
        }
        let own = strip.sides(index);
        let staying = Costs::from_fn(|sides| if sides & !own == 0 { 0 } else { NO_WAY });
        table.set(0, 0, staying);
        table.set(0, anywhere, staying);
        for (_, tip) in strip.moves_from(index) {
            for b in 1..=anywhere {
                let onward = table.between((tip - index) as u8, b);
                let leaving = Costs::from_fn(|sides| 1 + onward.touching(sides & !own));
                table.set(0, b, table.between(0, b).or(leaving));
            }
        }
        table
    }
}

/// The bound for some arcs and tails.
#[derive(Clone, Copy)]
pub struct Bound {
    /// The moves that they take with no side to touch.
    pub direct: u32,
    /// The fewest further moves with which one of them touches each set of sides.
    detours: Costs,
}

impl Bound {
    pub const EMPTY: Self = Self { direct: 0, detours: Costs(Costs::NONE.0 << 8) };

    #[inline]
    pub fn of(costs: Costs) -> Self {
        // No cost is below the first, so the bytes can be subtracted all at once.
        let direct = costs.touching(0);
        Self { direct: direct.into(), detours: Costs(costs.0 - u64::from(direct) * ONES) }
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { direct: self.direct + other.direct, detours: self.detours.or(other.detours) }
    }

    /// The least total, over every way to share out the `untouched` sides.
    #[inline]
    pub fn moves(&self, untouched: u8) -> u32 {
        let detour = |sides: u8| u32::from(self.detours.touching(sides & untouched));
        let (left, right, bottom) = (detour(LEFT), detour(RIGHT), detour(BOTTOM));
        let in_two =
            (left + detour(RIGHT | BOTTOM)).min(right + detour(LEFT | BOTTOM)).min(bottom + detour(LEFT | RIGHT));
        self.direct + detour(REQUIRED).min(in_two).min(left + right + bottom)
    }
}
