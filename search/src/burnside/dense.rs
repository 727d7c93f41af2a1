//! F(pairs, all): with no condition on the other diagonal, its two sets are chosen independently.

use super::diagonal::Diagonal;
use super::matrix::{Matrix, room};
use crate::vector::{Cpu, Vector, Words};

/// For each set of a diagonal and each eight of its quarters, their rows over both other sets.
#[derive(Default)]
pub(super) struct Packed([Vec<Words>; 2]);

/// Puts side by side what one step of the count reads.
#[inline(always)]
fn pack<'a>(matrices: [&Matrix; 2], packed: &'a mut Vec<Words>) -> std::slice::ChunksExact<'a, Words> {
    let (groups, words) = (matrices[0].groups, matrices[0].words + matrices[1].words);
    let packed = room(packed, groups * words);
    for (matrix, from) in matrices.into_iter().zip([0, matrices[0].words]) {
        for word in 0..matrix.words {
            for (slot, vector) in packed[from + word..].iter_mut().step_by(words).zip(matrix.column(word)) {
                *slot = *vector;
            }
        }
    }
    packed.chunks_exact(words)
}

#[inline(always)]
pub(super) fn with_any<C: Cpu>(cpu: C, diagonal: &Diagonal, Packed([first, second]): &mut Packed) -> u128 {
    let (first, mut second) = (pack(diagonal.neighbours[0], first), pack(diagonal.neighbours[1], second));
    let (split, mut total) = (diagonal.neighbours[0][0].words, 0);
    // One word of the second set stays in the L1 cache while the first set streams past.
    for word in 0..diagonal.pairs.words {
        let mut sum = cpu.splat(0);
        for (rows, chosen) in first.clone().zip(diagonal.pairs.column(word)) {
            let any = chosen.0.iter().fold(0, |any, row| any | row);
            let rows = rows.split_at(split);
            for (shift, columns) in (0..64).step_by(8).zip(second.clone()) {
                if (any >> shift) as u8 == 0 {
                    continue;
                }
                let columns = columns.split_at(split);
                let (left, right) = (common(cpu, rows.0, columns.0), common(cpu, rows.1, columns.1));
                for i in 0..8 {
                    sum = sum.add(left[i].times(right[i]).keep((chosen.0[i] >> shift) as u8));
                }
            }
        }
        total += u128::from(sum.sum());
        second.nth(7);
    }
    total
}

/// The sizes of the 64 intersections of eight rows with eight others.
#[inline(always)]
fn common<C: Cpu>(cpu: C, rows: &[Words], others: &[Words]) -> [C::Vector; 8] {
    let mut sizes = [cpu.splat(0); 8];
    for (each, all) in rows.iter().zip(others) {
        let all = cpu.load(all);
        for (size, &row) in sizes.iter_mut().zip(&each.0) {
            *size = size.add(cpu.splat(row).and(all).count_ones());
        }
    }
    sizes
}
