//! Bit matrices, stored so that a vector holds the same word of eight rows.

use crate::vector::{Cpu, Vector, Words, bits, lanes, lanes_mut};

#[derive(Default)]
pub(super) struct Matrix {
    /// Vectors in a column: the rows, divided by 8 and rounded up. The padding rows are empty.
    pub groups: usize,
    /// Words in a row.
    pub words: usize,
    vectors: Vec<Words>,
}

impl Matrix {
    /// Gives it a new shape. Returns its columns to fill, with spare ones up to a multiple of
    /// `strip`, and their height.
    #[inline(always)]
    pub fn reset(&mut self, rows: usize, words: usize, strip: usize) -> (&mut [u64], usize) {
        (self.groups, self.words) = (rows.div_ceil(8), words);
        let needed = self.groups * words.next_multiple_of(strip);
        if self.vectors.len() < needed {
            self.vectors.resize(needed, Words::ZERO);
        }
        (lanes_mut(&mut self.vectors[..needed]), 8 * self.groups)
    }

    pub fn bytes(&self) -> usize {
        64 * self.vectors.len()
    }

    /// One word of every row.
    #[inline(always)]
    pub fn column(&self, word: usize) -> &[Words] {
        &self.vectors[word * self.groups..][..self.groups]
    }

    #[inline(always)]
    fn column_mut(&mut self, word: usize) -> &mut [Words] {
        &mut self.vectors[word * self.groups..][..self.groups]
    }

    #[inline(always)]
    pub fn count_ones<C: Cpu>(&self, cpu: C) -> u64 {
        let mut sum = cpu.splat(0);
        for vector in &self.vectors[..self.groups * self.words] {
            sum = sum.add(cpu.load(vector).count_ones());
        }
        sum.sum()
    }

    /// Empties the rows outside `rows`. With `flip`, also complements the rest within those columns.
    #[inline(always)]
    pub fn restrict<C: Cpu>(&mut self, cpu: C, rows: &[u64], flip: Option<&[u64]>) {
        for word in 0..self.words {
            let flip = cpu.splat(flip.map_or(0, |columns| columns[word]));
            for (group, vector) in self.column_mut(word).iter_mut().enumerate() {
                *vector = cpu.load(vector).xor(flip).keep((rows[group / 8] >> (group % 8 * 8)) as u8).words();
            }
        }
    }

    /// Appends the (row, column) of each bit that is set in one word of the rows.
    #[inline(always)]
    pub fn list(&self, word: usize, entries: &mut Vec<(u32, u32)>) {
        for (row, &set) in (0..).zip(lanes(self.column(word))) {
            let mut columns = bits(set);
            entries.extend((0..set.count_ones()).map(|_| (row, (64 * word + columns.next().unwrap_or(0)) as u32)));
        }
    }
}

/// Transposes eight 64 by 64 bit matrices at once, one in each lane, into vector `place` of `rows`.
#[inline(always)]
pub(super) fn transpose<C: Cpu, const N: usize>(
    cpu: C,
    tile: &mut [Words; 64],
    rows: &mut [[Words; N]; 64],
    place: usize,
) {
    for base in 0..8 {
        let mut eight = [cpu.splat(0); 8];
        for i in 0..8 {
            eight[i] = cpu.load(&tile[base + 8 * i]);
        }
        swap_blocks(cpu, &mut eight, 8);
        for i in 0..8 {
            tile[base + 8 * i] = eight[i].words();
        }
    }
    for base in 0..8 {
        let mut eight = [cpu.splat(0); 8];
        for i in 0..8 {
            eight[i] = cpu.load(&tile[8 * base + i]);
        }
        swap_blocks(cpu, &mut eight, 1);
        for i in 0..8 {
            rows[8 * base + i][place] = eight[i].words();
        }
    }
}

/// Three of the transposition's six rounds, on eight rows that are `apart` rows apart.
#[inline(always)]
fn swap_blocks<C: Cpu>(cpu: C, rows: &mut [C::Vector; 8], apart: u32) {
    for gap in [4, 2, 1] {
        let by = gap as u32 * apart;
        let low_blocks = cpu.splat(u64::MAX / ((1 << by) + 1));
        for i in 0..8 {
            if i & gap == 0 {
                let differing = rows[i].shift_right(by).xor(rows[i + gap]).and(low_blocks);
                rows[i + gap] = rows[i + gap].xor(differing);
                rows[i] = rows[i].xor(differing.shift_left(by));
            }
        }
    }
}
