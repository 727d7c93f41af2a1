//! Where each of a path's eight images starts.
//!
//! The *leader* for symmetry g is the cell whose image comes first in reading order: on the side
//! that g puts on top, the one nearest to the corner that g puts top left. The leaders of a union
//! are the least of its parts' leaders, so they grow a cell at a time, and give the bounding box too.

use knightloop_shared::{Cell, Symmetry};

/// The sides of a box, each as a symmetry's index halved: both symmetries that put it on top.
pub(super) const TOP: usize = 0;
pub(super) const BOTTOM: usize = 1;
pub(super) const LEFT: usize = 2;
pub(super) const RIGHT: usize = 3;

/// For each symmetry, the first cell of a path's image and its position in the path.
///
/// Each is packed as row + 256, column + 256 and position, in 9, 9 and 5 bits, so that the least
/// is the first in reading order. A high bit makes each the pattern of an ordinary
/// float of the same order, because every CPU has a vector minimum for floats.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leaders([u32; 8]);

/// One of the leaders.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Leader(i32);

impl Leader {
    #[inline(always)]
    pub fn row(self) -> i32 {
        (self.0 >> 14 & 511) - 256
    }

    #[inline(always)]
    pub fn column(self) -> i32 {
        (self.0 >> 5 & 511) - 256
    }

    #[inline(always)]
    pub fn position(self) -> usize {
        self.0 as usize & 31
    }
}

impl Leaders {
    pub fn of(cell: Cell) -> Self {
        let pack = |image: Cell| (1 << 30 | (image.row + 256) << 14 | (image.column + 256) << 5) as u32;
        Self(Symmetry::ALL.map(|g| pack(g.apply(cell))))
    }

    /// The leaders once the path has visited `cell` at `position`.
    #[inline(always)]
    pub fn with(mut self, cell: &Leaders, position: usize) -> Self {
        for g in 0..8 {
            let (rival, leader) = (f32::from_bits(cell.0[g] | position as u32), f32::from_bits(self.0[g]));
            self.0[g] = if rival < leader { rival } else { leader }.to_bits();
        }
        self
    }

    #[inline(always)]
    pub fn get(&self, g: usize) -> Leader {
        Leader(self.0[g] as i32)
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        -self.get(2 * BOTTOM).row() as usize
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        -self.get(2 * RIGHT).row() as usize
    }

    #[inline(always)]
    pub fn touches_left(&self) -> bool {
        self.get(2 * LEFT).row() == 0
    }
}
