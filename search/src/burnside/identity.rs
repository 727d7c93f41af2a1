//! The identity term: all cycles up to translation, with the first cell pinned at the origin.
//!
//! The opposite cell and the midpoints of the two halves cut a cycle into four quarters. No half
//! is ever built: for each two midpoints, [`cliques`] counts the quarters that fit together.

use super::cliques::{self, Diagonal, Scratch};
use super::matrix::Matrix;
use super::quarters::{Atlas, Quarters};
use super::{slice_number, to_midpoint};
use crate::vector::{Backend, Cpu, Task};
use knightloop_shared::{Cell, Counts, Leaper, Slice};
use std::rc::Rc;

/// Past this, a midpoint's tables are built again each time. They are then cheap beside their use.
pub(crate) const CACHE_BYTES: usize = 256 << 20;

/// The halves through one midpoint.
struct Side {
    midpoint: u16,
    /// The quarters to the origin, and those to the opposite cell.
    quarters: [Quarters; 2],
    /// For each of those two sets, a row for each quarter over the other set.
    agreeing: [Matrix; 2],
}

impl Side {
    fn new(atlas: &Atlas, midpoint: u16, uncrossed: bool) -> Self {
        let half = atlas.layers.len() - 1;
        let layers: [Vec<usize>; 2] =
            [(0..to_midpoint(half)).rev().collect(), (to_midpoint(half) + 1..=half).collect()];
        let quarters = layers.map(|layers| Quarters::new(atlas, midpoint, &layers, uncrossed));
        let agreeing = [0, 1].map(|set| {
            let (mut all, mut matrix) = (Vec::new(), Matrix::default());
            quarters[1 - set].avoiding(midpoint, &mut all);
            quarters[set].agreeing(&quarters[1 - set], &all, &mut matrix);
            matrix
        });
        Self { midpoint, quarters, agreeing }
    }

    fn bytes(&self) -> usize {
        (0..2).map(|set| self.quarters[set].bytes() + self.agreeing[set].bytes()).sum()
    }
}

pub(super) fn count(leaper: Leaper, half: usize, end: Cell, slice: Slice, backend: Backend) -> Counts {
    let atlas = Atlas::new(leaper, half, end);
    let cycles = count_in(&atlas, slice, false, backend);
    Counts::new(cycles, if atlas.has_crossings() { count_in(&atlas, slice, true, backend) } else { cycles })
}

fn count_in(atlas: &Atlas, slice: Slice, uncrossed: bool, backend: Backend) -> u128 {
    let midpoints = &atlas.layers[to_midpoint(atlas.layers.len() - 1)];
    let (mut cache, mut cached_bytes) = (vec![None; midpoints.len()], 0);
    let mut side = |index: usize| {
        cache[index].clone().unwrap_or_else(|| {
            let side = Rc::new(Side::new(atlas, midpoints[index], uncrossed));
            if cached_bytes + side.bytes() <= CACHE_BYTES {
                cached_bytes += side.bytes();
                cache[index] = Some(side.clone());
            }
            side
        })
    };
    let cell = |index: usize| atlas.cells[usize::from(midpoints[index])];
    let (mut total, mut buffers) = (0, Buffers::default());
    // The earlier midpoint comes first, which fixes the direction.
    for early in 0..midpoints.len() {
        let mut held = None;
        for late in (early + 1..midpoints.len()).filter(|&late| slice.holds(slice_number(cell(early), cell(late)))) {
            let early = held.get_or_insert_with(|| side(early));
            total += backend.run(Meeting { sides: [early, &side(late)], buffers: &mut buffers });
        }
    }
    total
}

#[derive(Default)]
struct Buffers {
    /// By side and set: the quarters that stay off the other side's midpoint.
    eligible: [[Vec<u64>; 2]; 2],
    /// By side and set: rows over the other side's quarters to the same end.
    across: [[Matrix; 2]; 2],
    diagonals: [Matrix; 2],
    scratch: Scratch,
}

/// Counts the cycles through two midpoints.
struct Meeting<'a> {
    sides: [&'a Side; 2],
    buffers: &'a mut Buffers,
}

impl Task for Meeting<'_> {
    type Output = u128;

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> u128 {
        let (mut sides, Buffers { eligible, across, diagonals: [near, far], scratch }) = (self.sides, self.buffers);
        let size = |side: usize, set: usize| sides[side].quarters[set].count;
        if size(0, 0).min(size(0, 1)).min(size(1, 0)).min(size(1, 1)) == 0 {
            return 0;
        }
        // Each quarter of the near diagonal needs a row over the far one's pairs: keep those few.
        if (size(0, 0) + size(1, 1)) * size(1, 0) * size(0, 1) > (size(1, 0) + size(0, 1)) * size(0, 0) * size(1, 1) {
            sides.swap(0, 1);
        }
        for (side, set) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let others = &sides[1 - side].quarters[set];
            others.avoiding(sides[side].midpoint, &mut eligible[1 - side][set]);
            sides[side].quarters[set].agreeing(others, &eligible[1 - side][set], &mut across[side][set]);
        }
        let diagonal = |side: usize, pairs| Diagonal {
            pairs,
            eligible: [&eligible[side][0], &eligible[1 - side][1]],
            neighbours: [
                [&across[side][0], &sides[side].agreeing[0]],
                [&sides[1 - side].agreeing[1], &across[1 - side][1]],
            ],
        };
        sides[0].quarters[0].agreeing(&sides[1].quarters[1], &eligible[1][1], near);
        sides[1].quarters[0].agreeing(&sides[0].quarters[1], &eligible[0][1], far);
        cliques::count(cpu, diagonal(0, near), diagonal(1, far), scratch)
    }
}
