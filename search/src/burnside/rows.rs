//! F(near, some pairs of far) for large sets.
//!
//! A pair of `far` fits a pair (i, j) of `near` when it agrees with i and with j, and those two
//! conditions are independent. So each quarter of `near` gets a *row* of bits, which say what it
//! agrees with: pairs of `far`, or the quarters of a panel. Each listed pair then intersects its two
//! rows, and counts.
//!
//! The agreement matrices run the other way: for a quarter of `far`, one word holds 64 quarters of
//! `near`. [`make_rows`] gathers 512 such words, one for each bit of a vector, and transposes them.

use super::census::Census;
use super::diagonal::Diagonal;
use super::matrix::{Listed, room, transpose};
use super::panels::{Panel, Shape, VECTORS};
use crate::stop::unwind_if_stopped;
use crate::vector::{Cpu, Vector, Words, lanes, lanes_mut};

/// Buffers that outlive one count.
pub(super) struct Rows {
    first: Vec<Words>,
    /// The second set's rows are made 64 at a time, and so stay in the L1 cache.
    second: Box<[Words; 64 * VECTORS]>,
    tile: Box<[Words; 64]>,
}

impl Default for Rows {
    fn default() -> Self {
        Self { first: Vec::new(), second: Box::new([Words::ZERO; 64 * VECTORS]), tile: Box::new([Words::ZERO; 64]) }
    }
}

/// What the bits of a row stand for, and how the rows of a pair are counted.
trait Layout<C: Cpu, const N: usize> {
    /// Writes, for each bit of vector `place`, which quarters of one word of `near` it agrees with.
    /// `agreeing` has that word for each quarter of each set of `far`.
    fn gather(&self, place: usize, agreeing: [&[u64]; 2], slots: &mut [u64]);

    fn count(&self, cpu: C, pairs: &[(u32, u32)], first: &[[Words; N]], second: &[[Words; N]; 64]) -> u64;
}

/// Counts each listed pair of `near` against one block of bits. The pairs come by the word of their
/// second quarter, so only 64 of that set's rows are needed at a time.
#[inline(always)]
fn join<C: Cpu, const N: usize>(
    cpu: C,
    near: &Listed,
    far: &Diagonal,
    layout: &impl Layout<C, N>,
    rows: &mut Rows,
) -> u128 {
    let words = far.neighbours[0][0].words;
    let first = room(&mut rows.first, 64 * N * words).as_chunks_mut::<N>().0;
    for (word, made) in first.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        make_rows(cpu, far, layout, (0, word), &mut rows.tile, made);
    }
    let second = &mut rows.second.as_chunks_mut::<N>().0.as_chunks_mut::<64>().0[0];
    let (mut total, mut from) = (0, 0);
    for (word, &end) in near.ends.iter().enumerate() {
        if from < end {
            unwind_if_stopped();
            make_rows(cpu, far, layout, (1, word), &mut rows.tile, second);
            total += u128::from(layout.count(cpu, &near.pairs()[from..end], first, second));
        }
        from = end;
    }
    total
}

/// Makes the rows of one word of one set of `near`.
#[inline(always)]
fn make_rows<C: Cpu, const N: usize>(
    cpu: C,
    far: &Diagonal,
    layout: &impl Layout<C, N>,
    (set, word): (usize, usize),
    tile: &mut [Words; 64],
    rows: &mut [[Words; N]; 64],
) {
    let agreeing = [lanes(far.neighbours[0][set].column(word)), lanes(far.neighbours[1][set].column(word))];
    for place in 0..N {
        layout.gather(place, agreeing, lanes_mut(tile));
        transpose(cpu, tile, rows, place);
    }
}

/// F(near, pairs), with a bit for each of the `pairs` of `far`.
#[inline(always)]
pub(super) fn with_pairs<C: Cpu>(
    cpu: C,
    near: &Listed,
    far: &Diagonal,
    mut pairs: &[(u32, u32)],
    rows: &mut Rows,
) -> u128 {
    let mut total = 0;
    while !pairs.is_empty() {
        // Wide rows spread the cost of a listed pair, but the last block takes no more than it needs.
        let vectors = match pairs.len().div_ceil(512) {
            1 => 1,
            2 | 3 => 2,
            _ => VECTORS,
        };
        let block;
        (block, pairs) = pairs.split_at(pairs.len().min(512 * vectors));
        total += match vectors {
            1 => join::<C, 1>(cpu, near, far, &Pairs(block), rows),
            2 => join::<C, 2>(cpu, near, far, &Pairs(block), rows),
            _ => join::<C, VECTORS>(cpu, near, far, &Pairs(block), rows),
        };
    }
    total
}

struct Pairs<'a>(&'a [(u32, u32)]);

impl<C: Cpu, const N: usize> Layout<C, N> for Pairs<'_> {
    #[inline(always)]
    fn gather(&self, place: usize, [first, second]: [&[u64]; 2], slots: &mut [u64]) {
        let pairs = self.0.chunks(512).nth(place).unwrap_or_default();
        let (filled, padding) = slots.split_at_mut(pairs.len());
        for (slot, &(i, j)) in filled.iter_mut().zip(pairs) {
            *slot = first[i as usize] & second[j as usize];
        }
        padding.fill(0);
    }

    #[inline(always)]
    fn count(&self, cpu: C, pairs: &[(u32, u32)], first: &[[Words; N]], second: &[[Words; N]; 64]) -> u64 {
        let (mut census, mut rest) = (Census::new(cpu), cpu.splat(0));
        let mut fours = pairs.chunks_exact(4 / N);
        for pairs in &mut fours {
            let mut both = [cpu.splat(0); 4];
            for (v, both) in both.iter_mut().enumerate() {
                let (i, j) = pairs[v / N];
                *both = cpu.load(&first[i as usize][v % N]).and(cpu.load(&second[j as usize % 64][v % N]));
            }
            census.add(both);
        }
        for &(i, j) in fours.remainder() {
            for (a, b) in first[i as usize].iter().zip(&second[j as usize % 64]) {
                rest = rest.add(cpu.load(a).and(cpu.load(b)).count_ones());
            }
        }
        census.counts().add(rest).sum()
    }
}

/// F(near, panel), with a bit for each quarter of each tile. A tile's pairs that agree with a pair
/// of `near` are the product of its quarters of each set that do.
#[inline(always)]
pub(super) fn with_panel<C: Cpu>(cpu: C, near: &Listed, far: &Diagonal, panel: &Panel, rows: &mut Rows) -> u128 {
    let vectors = std::array::from_fn(|place| panel.vector(place));
    join(cpu, near, far, &Tiles { shape: panel.shape, vectors }, rows)
}

struct Tiles<'a> {
    shape: Shape,
    vectors: [(usize, [&'a [u32]; 8]); VECTORS],
}

impl<C: Cpu> Layout<C, VECTORS> for Tiles<'_> {
    #[inline(always)]
    fn gather(&self, place: usize, agreeing: [&[u64]; 2], slots: &mut [u64]) {
        let (set, lanes) = &self.vectors[place];
        slots.fill(0);
        for (lane, quarters) in lanes.iter().enumerate() {
            for (slots, &quarter) in slots.as_chunks_mut::<8>().0.iter_mut().zip(*quarters) {
                slots[lane] = agreeing[*set][quarter as usize];
            }
        }
    }

    #[inline(always)]
    fn count(&self, cpu: C, pairs: &[(u32, u32)], first: &[[Words; VECTORS]], second: &[[Words; VECTORS]; 64]) -> u64 {
        let mut sum = cpu.splat(0);
        macro_rules! add {
            (|$counts:pat_param| $product:expr) => {
                for &(i, j) in pairs {
                    let (first, second) = (&first[i as usize], &second[j as usize % 64]);
                    let mut counts = [sum; VECTORS];
                    for v in 0..VECTORS {
                        counts[v] = cpu.load(&first[v]).and(cpu.load(&second[v])).count_ones();
                    }
                    let $counts = counts;
                    sum = sum.add($product);
                }
            };
        }
        // The first set's vectors come first. Shape [1, 1] has two rounds: a with c, and b with d.
        match self.shape {
            [2, 2] => add!(|[a, b, c, d]| a.add(b).times(c.add(d))),
            [1, 3] => add!(|[a, b, c, d]| a.times(b.add(c).add(d))),
            [3, 1] => add!(|[a, b, c, d]| a.add(b).add(c).times(d)),
            _ => add!(|[a, b, c, d]| a.times(c).add(b.times(d))),
        }
        sum.sum()
    }
}
