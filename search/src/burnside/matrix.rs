//! Bit matrices, stored so that a vector holds the same word of eight rows.

use crate::vector::{Cpu, Vector, Words, lanes, lanes_mut};

/// The first `len` items of a reused buffer, with whatever they last held. It never shrinks, so that
/// it is not zeroed again.
#[inline(always)]
pub(super) fn room<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        buffer.resize(len, T::default());
    }
    &mut buffer[..len]
}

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
    /// `strip`, and the vectors in each.
    #[inline(always)]
    pub fn reset(&mut self, rows: usize, words: usize, strip: usize) -> (&mut [Words], usize) {
        (self.groups, self.words) = (rows.div_ceil(8), words);
        (room(&mut self.vectors, self.groups * words.next_multiple_of(strip)), self.groups)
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

    /// Clears the bit of each of `rows` in each of `columns`, which are in order.
    #[inline(always)]
    pub fn clear(&mut self, rows: &[u32], columns: &[u32]) {
        for columns in columns.chunk_by(|one, other| one / 64 == other / 64) {
            let mask = columns.iter().fold(0, |mask, column| mask | 1 << (column % 64));
            let words = lanes_mut(self.column_mut(columns[0] as usize / 64));
            rows.iter().for_each(|&row| words[row as usize] &= !mask);
        }
    }
}

/// The (row, column) of each bit of a matrix that is set, one word of columns after another.
#[derive(Default)]
pub(super) struct Listed {
    /// With spare ones at the end.
    pairs: Vec<(u32, u32)>,
    /// Where each word's pairs end.
    pub ends: Vec<usize>,
}

impl Listed {
    #[inline(always)]
    pub fn fill<C: Cpu>(&mut self, cpu: C, matrix: &Matrix) {
        let (pairs, mut end) = (room(&mut self.pairs, matrix.count_ones(cpu) as usize + 8), 0);
        self.ends.clear();
        for word in 0..matrix.words {
            for (row, mut set) in (0..).zip(lanes(matrix.column(word)).iter().copied()) {
                let mut at = end;
                end += set.count_ones() as usize;
                // Writing past a row's last pair is cheaper than a branch for each.
                while at < end {
                    for pair in &mut pairs[at..at + 8] {
                        *pair = (row, 64 * word as u32 + set.trailing_zeros());
                        set &= set.wrapping_sub(1);
                    }
                    at += 8;
                }
            }
            self.ends.push(end);
        }
    }

    #[inline(always)]
    pub fn pairs(&self) -> &[(u32, u32)] {
        &self.pairs[..self.ends.last().copied().unwrap_or(0)]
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
    swap_round::<C, 4>(cpu, rows, 4 * apart);
    swap_round::<C, 2>(cpu, rows, 2 * apart);
    swap_round::<C, 1>(cpu, rows, apart);
}

#[inline(always)]
fn swap_round<C: Cpu, const GAP: usize>(cpu: C, rows: &mut [C::Vector; 8], by: u32) {
    let low_blocks = cpu.splat(u64::MAX / ((1 << by) + 1));
    for pair in 0..4 {
        let i = pair / GAP * 2 * GAP + pair % GAP;
        let differing = rows[i].shift_right(by).xor(rows[i + GAP]).and(low_blocks);
        rows[i + GAP] = rows[i + GAP].xor(differing);
        rows[i] = rows[i].xor(differing.shift_left(by));
    }
}
