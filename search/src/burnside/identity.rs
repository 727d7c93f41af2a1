//! The identity term: all cycles up to translation, with the first cell pinned at the origin.
//!
//! The opposite cell and the midpoints of the two halves cut a cycle into four quarters. No half
//! is ever built: for each two midpoints, [`cliques`] counts the quarters that fit together.

use super::cliques::{self, Scratch};
use super::diagonal::Diagonal;
use super::matrix::Matrix;
use super::midpoints::{slice_number, to_midpoint};
use super::quarters::{Atlas, Quarters};
use crate::stop::unwind_if_stopped;
use crate::vector::{Backend, Cpu, Task};
use knightloop_shared::method::burnside::CACHE_BYTES;
use knightloop_shared::{Cell, Column, Counts, Leaper, Slice};
use std::rc::Rc;

/// Looking for bicliques pays once the product of the two short lists is this large. Below it, the
/// search for them costs more than the pairs that they remove.
const WORTH_PEELING: u64 = 50_000_000;

/// The halves through one midpoint.
struct Side {
    midpoint: u16,
    /// The quarters to the origin, and those to the opposite cell.
    quarters: [Quarters; 2],
    /// For each of those two sets, a row for each quarter over the other set.
    agreeing: [Matrix; 2],
}

impl Side {
    fn new(atlas: &Atlas, midpoint: u16, uncrossed: bool, backend: Backend) -> Self {
        let half = atlas.layers.len() - 1;
        let layers: [Vec<usize>; 2] =
            [(0..to_midpoint(half)).rev().collect(), (to_midpoint(half) + 1..=half).collect()];
        let quarters = layers.map(|layers| Quarters::new(atlas, midpoint, &layers, uncrossed));
        let agreeing =
            [0, 1].map(|set| backend.run(Agreement { sets: [&quarters[set], &quarters[1 - set]], midpoint }));
        Self { midpoint, quarters, agreeing }
    }

    fn bytes(&self) -> usize {
        (0..2).map(|set| self.quarters[set].bytes() + self.agreeing[set].bytes()).sum()
    }
}

/// Makes one of a side's matrices.
struct Agreement<'a> {
    sets: [&'a Quarters; 2],
    midpoint: u16,
}

impl Task for Agreement<'_> {
    type Output = Matrix;

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> Matrix {
        let (mut all, mut matrix) = (Vec::new(), Matrix::default());
        self.sets[1].avoiding(self.midpoint, &mut all);
        self.sets[0].agreeing(cpu, self.sets[1], &all, &mut matrix);
        matrix
    }
}

/// A column that is not wanted is 0.
pub(super) fn count(
    leaper: Leaper,
    half: usize,
    end: Cell,
    slice: Slice,
    only: Option<Column>,
    backend: Backend,
) -> Counts {
    let atlas = Atlas::new(leaper, half, end);
    let count = |uncrossed| count_in(&atlas, slice, uncrossed, backend, WORTH_PEELING).0;
    match only {
        Some(Column::Cycles) => Counts::new(count(false), 0),
        Some(_) => Counts::new(0, count(atlas.has_crossings())),
        None => {
            let cycles = count(false);
            Counts::new(cycles, if atlas.has_crossings() { count(true) } else { cycles })
        }
    }
}

/// The cycles, and the number of panels that were peeled on the way.
fn count_in(atlas: &Atlas, slice: Slice, uncrossed: bool, backend: Backend, worth_peeling: u64) -> (u128, u64) {
    let midpoints = &atlas.layers[to_midpoint(atlas.layers.len() - 1)];
    let (mut cache, mut cached_bytes) = (vec![None; midpoints.len()], 0);
    let mut side = |index: usize| {
        cache[index].clone().unwrap_or_else(|| {
            let side = Rc::new(Side::new(atlas, midpoints[index], uncrossed, backend));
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
            unwind_if_stopped();
            let early = held.get_or_insert_with(|| side(early));
            total += backend.run(Meeting { sides: [early, &side(late)], buffers: &mut buffers, worth_peeling });
        }
    }
    (total, buffers.scratch.peeled)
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
    worth_peeling: u64,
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
        // A diagonal's first set is read again for each word of its second, so it is the smaller.
        let [first, second] = if size(0, 0) + size(1, 0) > size(0, 1) + size(1, 1) { [1, 0] } else { [0, 1] };
        // Each quarter of the near diagonal needs a row over the far one's pairs: keep those few.
        let slicing =
            |near: usize| (size(near, first) + size(1 - near, second)) * size(1 - near, first) * size(near, second);
        if slicing(0) > slicing(1) {
            sides.swap(0, 1);
        }
        for (side, set) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let others = &sides[1 - side].quarters[set];
            others.avoiding(sides[side].midpoint, &mut eligible[1 - side][set]);
            sides[side].quarters[set].agreeing(cpu, others, &eligible[1 - side][set], &mut across[side][set]);
        }
        let diagonal = |side: usize, pairs| Diagonal {
            sets: [&sides[side].quarters[first], &sides[1 - side].quarters[second]],
            pairs,
            eligible: [&eligible[side][first], &eligible[1 - side][second]],
            neighbours: [
                [&across[side][first], &sides[side].agreeing[first]],
                [&sides[1 - side].agreeing[second], &across[1 - side][second]],
            ],
        };
        sides[0].quarters[first].agreeing(cpu, &sides[1].quarters[second], &eligible[1][second], near);
        sides[1].quarters[first].agreeing(cpu, &sides[0].quarters[second], &eligible[0][second], far);
        cliques::count(cpu, diagonal(0, near), diagonal(1, far), self.worth_peeling, scratch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn peeling_does_not_change_a_count() {
        let (camel, mut panels) = (Leaper::new(1, 3).unwrap(), [0; 2]);
        for (leaper, half, end, slices) in [
            (Leaper::KNIGHT, 10, Cell::new(4, 2), 23),
            (Leaper::KNIGHT, 11, Cell::new(5, -2), 131),
            (Leaper::KNIGHT, 12, Cell::new(3, 1), 1201),
            (Leaper::KNIGHT, 13, Cell::new(5, 2), 3607),
            (camel, 11, Cell::new(7, 1), 181),
        ] {
            let (atlas, slice) = (Atlas::new(leaper, half, end), Slice::new(0, slices).unwrap());
            for uncrossed in [false, true] {
                let (expected, unpeeled) = count_in(&atlas, slice, uncrossed, Backend::detect()[0].1, u64::MAX);
                assert!(expected > 0 && unpeeled == 0, "{leaper} {half}");
                for (name, backend) in Backend::detect() {
                    let (count, peeled) = count_in(&atlas, slice, uncrossed, backend, 0);
                    assert_eq!(count, expected, "{leaper} {half} {name}");
                    panels[usize::from(uncrossed)] += peeled;
                }
            }
        }
        assert!(panels.iter().all(|&peeled| peeled > 0), "each column must be peeled somewhere: {panels:?}");
    }
}
