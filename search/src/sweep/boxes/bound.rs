//! A lower bound on the moves that finish a frontier. Dropping a frontier is right only if it is one.
//!
//! Each arc is a path between its two ends over the cells ahead, and between them the arcs and tails
//! must touch the sides that are still untouched. The bound forgets that they must avoid each other.

use super::frontier::{BOTTOM, LEFT, REQUIRED, RIGHT};
use super::strip::Strip;

/// More moves than any path has, and few enough that a byte's top bit stays clear in a sum of three.
const NO_WAY: u8 = 40;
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

    /// The costs of a path that need not touch `side`.
    fn sparing(self, side: u8) -> Self {
        let without =
            self.0 & u64::from_le_bytes(std::array::from_fn(|sides| if sides as u8 & side == 0 { u8::MAX } else { 0 }));
        Self(without | without << (8 * side))
    }

    /// The costs of two paths that share out the sides.
    fn then(self, other: Self) -> Self {
        (0..=REQUIRED).fold(Self::NONE, |least, part| {
            let rest = [LEFT, RIGHT, BOTTOM].into_iter().filter(|side| part & side != 0).fold(other, Self::sparing);
            least.or(Self(rest.0 + u64::from(self.touching(part)) * ONES))
        })
    }

    /// The first cost, and for each other set of sides how much more it costs. None costs less.
    fn detours(self) -> Self {
        Self(self.0 - u64::from(self.touching(0)) * (ONES - 1))
    }
}

/// The costs between the cells of the window, by their offsets, of paths whose inner cells come after the current one.
struct Paths {
    /// The window, and one more place for the end of a tail, which may be anywhere.
    places: usize,
    costs: Vec<Costs>,
}

/// The bounds for one arc or tail at one cell, by the offsets of its ends.
pub struct Distances {
    places: usize,
    /// The [`Costs::detours`] of the paths that keep to later cells, and of those that pass through this one.
    bounds: Vec<[Costs; 2]>,
}

impl Distances {
    /// The tables for each of the strip's first `cells` cells, for paths that keep to those cells.
    pub fn all(strip: &Strip, cells: usize) -> Vec<Self> {
        let places = strip.window() + 1;
        let mut paths = Paths { places, costs: vec![Costs::NONE; places * places] };
        let mut through = Paths { places, costs: vec![Costs::NONE; places * places] };
        let mut tables = Vec::new();
        for index in (0..cells).rev() {
            paths = paths.one_cell_earlier(&through, strip, index);
            for a in 0..places as u8 {
                (a..places as u8).for_each(|b| through.set(a, b, paths.between(0, a).then(paths.between(0, b))));
            }
            let bounds = paths.costs.iter().zip(&through.costs).map(|(a, b)| [a.detours(), b.detours()]);
            tables.push(Self { places, bounds: bounds.collect() });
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
    pub fn between(&self, a: u8, b: u8) -> Bound {
        Bound::of(self.bounds[usize::from(a) * self.places + usize::from(b)][0])
    }

    #[inline]
    pub fn through(&self, a: u8, b: u8) -> Bound {
        Bound::of(self.bounds[usize::from(a) * self.places + usize::from(b)][1])
    }
}

impl Paths {
    fn between(&self, a: u8, b: u8) -> Costs {
        self.costs[usize::from(a) * self.places + usize::from(b)]
    }

    fn set(&mut self, a: u8, b: u8, costs: Costs) {
        self.costs[usize::from(a) * self.places + usize::from(b)] = costs;
        self.costs[usize::from(b) * self.places + usize::from(a)] = costs;
    }

    /// The table for the cell at `index`, from that of the cell after it and the costs `through` that cell.
    fn one_cell_earlier(&self, through: &Self, strip: &Strip, index: usize) -> Self {
        let anywhere = self.places as u8 - 1;
        let mut table = Self { places: self.places, costs: vec![Costs::NONE; self.costs.len()] };
        // A path either avoids this table's cell, or is two paths that start there.
        for a in 1..anywhere {
            for b in a..=anywhere {
                let (from, to) = (a - 1, if b == anywhere { b } else { b - 1 });
                let avoiding = self.between(from, to);
                table.set(a, b, if a == b { avoiding } else { avoiding.or(through.between(from, to)) });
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
    /// The fewest further moves with which one of them touches each set of sides that is not empty.
    detours: Costs,
}

impl Bound {
    pub const EMPTY: Self = Self { direct: 0, detours: Costs(Costs::NONE.0 << 8) };

    #[inline]
    fn of(detours: Costs) -> Self {
        Self { direct: detours.touching(0).into(), detours }
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { direct: self.direct + other.direct, detours: self.detours.or(other.detours) }
    }

    /// The least total, over every way to share out the `untouched` sides.
    #[inline]
    pub fn moves(&self, untouched: u8) -> u32 {
        /// For each set of sides, the bytes of its single sides.
        const SINGLES: [u64; 8] = {
            let (left, right, bottom) = (0xff << (8 * LEFT), 0xff << (8 * RIGHT), 0xff << (8 * BOTTOM));
            [0, left, right, left | right, bottom, left | bottom, right | bottom, left | right | bottom]
        };
        let (Costs(detours), sides) = (self.detours, untouched & REQUIRED);
        let (together, apart) =
            (self.detours.touching(sides), (detours & SINGLES[usize::from(sides)]).wrapping_mul(ONES) >> 56);
        // One side and the other two. With fewer than three to touch, these are never the least.
        let [_, left, right, bottom, ..] = (detours + detours.swap_bytes()).to_le_bytes().map(u32::from);
        self.direct + u32::from(together).min(apart as u32).min(left).min(right).min(bottom)
    }
}
