//! Counts the ways to choose four quarters of which no two clash.
//!
//! The four form two *diagonals*, each a pair of opposite quarters. Opposite quarters seldom clash,
//! or nearly always do, so either the pairs that agree or those that clash are few. With
//!
//! - F(X, Y): the choices whose diagonals are in X and Y and whose neighbours all agree, and
//! - F(X, all): a sum over X of products of two counts, which is cheap,
//!
//! inclusion–exclusion gives F(X, agree) = F(X, all) - F(X, clash), on each diagonal. So the only
//! expensive term pairs the two short lists.

use super::census::Census;
use super::matrix::{Matrix, transpose};
use crate::vector::{Cpu, Vector, Words, lanes, lanes_mut};

/// Two opposite sets of quarters, and their agreement with the two of the other diagonal.
pub(super) struct Diagonal<'a> {
    /// The agreeing pairs: a row for each of the first set.
    pub pairs: &'a mut Matrix,
    /// The quarters of each set that stay off the other's midpoint.
    pub eligible: [&'a [u64]; 2],
    /// `neighbours[i][j]` has a row for each of set i here, over set j of the other diagonal.
    pub neighbours: [[&'a Matrix; 2]; 2],
}

/// Buffers that outlive one count.
#[derive(Default)]
pub(super) struct Scratch {
    lists: [Vec<(u32, u32)>; 2],
    rows: Vec<Words>,
    tile: Vec<Words>,
}

impl Diagonal<'_> {
    /// The numbers of pairs that agree and that clash.
    #[inline(always)]
    fn sizes<C: Cpu>(&mut self, cpu: C) -> (u64, u64) {
        self.pairs.restrict(cpu, self.eligible[0], None);
        let size = |set: &[u64]| set.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
        let agreeing = self.pairs.count_ones(cpu);
        (agreeing, size(self.eligible[0]) * size(self.eligible[1]) - agreeing)
    }

    #[inline(always)]
    fn complement<C: Cpu>(&mut self, cpu: C) {
        self.pairs.restrict(cpu, self.eligible[0], Some(self.eligible[1]));
    }

    /// F(pairs, all).
    #[inline(always)]
    fn with_any<C: Cpu>(&self, cpu: C) -> u128 {
        let ([first, second], mut total) = (self.neighbours, 0);
        for group in 0..second[0].groups {
            let (chosen, mut sum) = (self.pairs.column(group / 8), cpu.splat(0));
            for (row_group, chosen) in chosen.iter().enumerate() {
                let left = common(cpu, first[0], row_group, second[0], group);
                let right = common(cpu, first[1], row_group, second[1], group);
                for i in 0..8 {
                    sum = sum.add(left[i].times(right[i]).keep((chosen.0[i] >> (group % 8 * 8)) as u8));
                }
            }
            total += u128::from(sum.sum());
        }
        total
    }
}

/// The sizes of the 64 intersections of eight rows of `a` with eight rows of `b`.
#[inline(always)]
fn common<C: Cpu>(cpu: C, a: &Matrix, a_group: usize, b: &Matrix, b_group: usize) -> [C::Vector; 8] {
    let mut sizes = [cpu.splat(0); 8];
    for word in 0..a.words {
        let (each, all) = (&a.column(word)[a_group], cpu.load(&b.column(word)[b_group]));
        for (size, &row) in sizes.iter_mut().zip(&each.0) {
            *size = size.add(cpu.splat(row).and(all).count_ones());
        }
    }
    sizes
}

#[inline(always)]
pub(super) fn count<C: Cpu>(cpu: C, mut near: Diagonal, mut far: Diagonal, scratch: &mut Scratch) -> u128 {
    let ((near_agreeing, near_clashing), (far_agreeing, far_clashing)) = (near.sizes(cpu), far.sizes(cpu));
    if near_agreeing == 0 || far_agreeing == 0 {
        return 0;
    }
    let flips_far = far_clashing < far_agreeing;
    let mut unrestricted = 0;
    if flips_far {
        unrestricted = near.with_any(cpu);
        far.complement(cpu);
    }
    // Rough cycles of each way to pair `near` with the listed side.
    let (listed, words) = (far_agreeing.min(far_clashing), near.pairs.words as u64);
    let by_rows = listed * (words * near.pairs.groups as u64 + 6);
    let by_slices = (listed.div_ceil(512) + 3) * near_agreeing.min(near_clashing)
        + listed.div_ceil(512) * 700 * (words + near.eligible[0].len() as u64);
    scratch.lists[1].clear();
    (0..far.pairs.words).for_each(|word| far.pairs.list(word, &mut scratch.lists[1]));
    let with_listed = if by_rows <= by_slices {
        pair_by_rows(cpu, &near, &far, scratch)
    } else if near_clashing < near_agreeing {
        near.complement(cpu);
        far.with_any(cpu) - pair_by_slices(cpu, &near, &far, scratch)
    } else {
        pair_by_slices(cpu, &near, &far, scratch)
    };
    if flips_far { unrestricted - with_listed } else { with_listed }
}

/// F(near, far) for small sets: for each listed pair, count in the whole matrix of `near`.
#[inline(always)]
fn pair_by_rows<C: Cpu>(cpu: C, near: &Diagonal, far: &Diagonal, scratch: &Scratch) -> u128 {
    let ([first, second], mut sum) = (far.neighbours, cpu.splat(0));
    for word in 0..near.pairs.words {
        let columns = [lanes(first[1].column(word)), lanes(second[1].column(word))];
        for (row_word, pairs) in near.pairs.column(word).chunks(8).enumerate() {
            let rows = [lanes(first[0].column(row_word)), lanes(second[0].column(row_word))];
            for &(i, j) in &scratch.lists[1] {
                let (i, j) = (i as usize, j as usize);
                let (mut rows, columns) = (rows[0][i] & rows[1][j], cpu.splat(columns[0][i] & columns[1][j]));
                for eight in pairs {
                    sum = sum.add(cpu.load(eight).and(columns).count_ones().keep(rows as u8));
                    rows >>= 8;
                }
            }
        }
    }
    sum.sum().into()
}

/// F(near, far) for large sets: give each quarter of `near` a row with a bit for each listed pair
/// of `far`, and intersect the two rows of each pair of `near`.
#[inline(always)]
fn pair_by_slices<C: Cpu>(cpu: C, near: &Diagonal, far: &Diagonal, scratch: &mut Scratch) -> u128 {
    let Scratch { lists: [pairs, listed], rows, tile } = scratch;
    pairs.clear();
    (0..near.pairs.words).for_each(|word| near.pairs.list(word, pairs));
    tile.resize(64, Words::ZERO);
    let (mut rest, mut total) = (listed.as_slice(), 0);
    while !rest.is_empty() {
        let vectors = match rest.len().div_ceil(512) {
            1 => 1,
            2 | 3 => 2,
            _ => 4,
        };
        let block;
        (block, rest) = rest.split_at(rest.len().min(512 * vectors));
        total += u128::from(match vectors {
            1 => pair_block::<C, 1>(cpu, pairs, far, block, rows, tile),
            2 => pair_block::<C, 2>(cpu, pairs, far, block, rows, tile),
            _ => pair_block::<C, 4>(cpu, pairs, far, block, rows, tile),
        });
    }
    total
}

#[inline(always)]
fn pair_block<C: Cpu, const N: usize>(
    cpu: C,
    pairs: &[(u32, u32)],
    far: &Diagonal,
    block: &[(u32, u32)],
    rows: &mut Vec<Words>,
    tile: &mut [Words],
) -> u64 {
    let [first, second] = far.neighbours;
    let needed = 64 * N * (first[0].words + first[1].words);
    if rows.len() < needed {
        rows.resize(needed, Words::ZERO);
    }
    let rows = rows.as_chunks_mut::<N>().0;
    let tile = &mut tile.as_chunks_mut::<64>().0[0];
    let mut tiles = rows.as_chunks_mut::<64>().0.iter_mut();
    for set in 0..2 {
        for (word, rows) in (0..first[set].words).zip(&mut tiles) {
            let (a, b) = (lanes(first[set].column(word)), lanes(second[set].column(word)));
            for (place, entries) in block.chunks(512).enumerate() {
                let (filled, padding) = lanes_mut(tile).split_at_mut(entries.len());
                for (slot, &(i, j)) in filled.iter_mut().zip(entries) {
                    *slot = a[i as usize] & b[j as usize];
                }
                padding.fill(0);
                transpose(cpu, tile, rows, place);
            }
        }
    }
    let (left, right) = rows.split_at(64 * first[0].words);
    let (mut census, mut rest) = (Census::new(cpu), cpu.splat(0));
    let mut fours = pairs.chunks_exact(4 / N);
    for pairs in &mut fours {
        let mut both = [cpu.splat(0); 4];
        for (v, both) in both.iter_mut().enumerate() {
            let (i, j) = pairs[v / N];
            *both = cpu.load(&left[i as usize][v % N]).and(cpu.load(&right[j as usize][v % N]));
        }
        census.add(both);
    }
    for &(i, j) in fours.remainder() {
        for (a, b) in left[i as usize].iter().zip(&right[j as usize]) {
            rest = rest.add(cpu.load(a).and(cpu.load(b)).count_ones());
        }
    }
    census.counts().add(rest).sum()
}
