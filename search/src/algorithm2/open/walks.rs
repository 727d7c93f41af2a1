//! The join for all paths, where only shared cells matter.
//!
//! A first arm is a *stem* and an *ending* of three moves. For 512 second arms at once, this counts the walks
//! from a stem's end that never turn straight back, and takes away those that run into the stem.

use super::arms::{Arms, reversed};
use super::digits::{LANES, Number, add, add_number, increase, total, words};
use super::edges::Edges;
use super::stems::{Stems, Twig};
use crate::stop::unwind_if_stopped;
use crate::vector::{Backend, Cpu, Task, Vector, Words};
use knightloop_shared::Cell;

/// Stems are counted in chunks, with this many digits.
const CHUNK_DIGITS: usize = 6;

/// The pairs of arms around `core` that share no cell.
pub(super) fn count(arms: &Arms, core: &[Cell], backend: Backend) -> u128 {
    let edges = Edges::new(arms, core);
    let stems = Stems::new(arms, &edges, core);
    let (mut free, mut held, mut lanes) = (vec![Words::ZERO; edges.places()], Words::ZERO, 0);
    let (mut ones, mut twos) = (vec![[Words::ZERO; 3]; edges.places()], vec![[Words::ZERO; 6]; stems.middles.len()]);
    let (core_places, mut pairs) = (Vec::from_iter(core.iter().map(|&cell| edges.place(cell))), 0);
    // Until the block is joined, `free` marks the arms that do visit each cell.
    let mut join = |free: &mut [Words], held: Words| {
        unwind_if_stopped();
        core_places.iter().for_each(|&place| free[place] = held);
        pairs += u128::from(backend.run(Join { stems: &stems, held, free, ones: &mut ones, twos: &mut twos }));
        free.fill(Words::ZERO);
    };
    arms.grow(&mut reversed(core), arms.length, &mut |path| {
        let (word, bit) = (lanes / 64, 1 << (lanes % 64));
        path[core.len()..].iter().for_each(|&cell| free[edges.place(cell)].0[word] |= bit);
        held.0[word] |= bit;
        lanes = (lanes + 1) % LANES;
        if lanes == 0 {
            join(&mut free, std::mem::replace(&mut held, Words::ZERO));
        }
    });
    join(&mut free, held);
    pairs
}

struct Join<'a> {
    stems: &'a Stems,
    /// The lanes that hold a second arm.
    held: Words,
    /// For each cell, the lanes in which a first arm may visit it.
    free: &'a mut [Words],
    /// For each tip, the moves on from it, when one comes from a free cell: its free neighbours less one.
    ones: &'a mut [Number<3>],
    /// For each middle that is free, the walks of two moves from it.
    twos: &'a mut [Number<6>],
}

impl Task for Join<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> u64 {
        let Self { stems, held, free, ones, twos } = self;
        for lanes in free.iter_mut() {
            *lanes = cpu.load(&held).without(cpu.load(lanes)).words();
        }
        let (zero, all) = (cpu.splat(0), cpu.splat(u64::MAX));
        for tip in &stems.tips {
            let mut moves = [all; 3];
            for &last in &tip.around {
                add_number(cpu, &mut moves, &[free[last]], all, zero);
            }
            ones[tip.centre] = words(moves);
        }
        for (middle, two) in stems.middles.iter().zip(&mut *twos) {
            let mut walks = [zero; 6];
            for &tip in &middle.around {
                add_number(cpu, &mut walks, &ones[tip], cpu.load(&free[tip]), zero);
            }
            *two = words(walks);
        }
        // For the current end, the walks that start with each move and with each two, and the lanes that allow two.
        let (mut after_one, mut after_two) = ([[Words::ZERO; 6]; 8], [[Words::ZERO; 3]; 64]);
        let (mut allowed, mut found, mut lost) = ([Words::ZERO; 64], zero, zero);
        // The lanes that each of its stems fits, and the positions of them all.
        let (mut fitting, mut every) = (Vec::new(), Vec::new());
        for (end, bundle) in &stems.by_end {
            let mut walks = [zero; 9];
            for (first, &middle) in end.around.iter().enumerate() {
                let (position, is_free) = (stems.middle_at[middle], cpu.load(&free[middle]));
                // The middle's own walks, less those that come straight back.
                let mut onward = [zero; 6];
                add_number(cpu, &mut onward, &twos[position], is_free, zero);
                add_number(cpu, &mut onward, &ones[end.centre], is_free, all);
                after_one[first] = words(onward);
                add_number(cpu, &mut walks, &after_one[first], all, zero);
                for (second, &tip) in stems.middles[position].around.iter().enumerate() {
                    let mut moves = [zero; 3];
                    let are_free = is_free.and(cpu.load(&free[tip]));
                    add_number(cpu, &mut moves, &ones[tip], are_free, zero);
                    (allowed[8 * first + second], after_two[8 * first + second]) = (are_free.words(), words(moves));
                }
            }
            fitting.clear();
            for cells in bundle.cells.chunks(stems.length) {
                let mut lanes = all;
                for &cell in cells {
                    lanes = lanes.and(cpu.load(&free[cell as usize]));
                }
                fitting.push(lanes.words());
            }
            every.clear();
            every.extend(0..fitting.len() as u32);
            found = found.add(over_stems(cpu, &every, &fitting, &words(walks)));
            for (hit, walks) in bundle.first_hits.iter().zip(&after_one) {
                lost = lost.add(over_stems(cpu, hit, &fitting, walks));
            }
            for &(stem, twig) in &bundle.second_hits {
                lost = lost.add(total(cpu, &after_two[usize::from(twig) % 64], cpu.load(&fitting[stem as usize])));
            }
            lost = lost.add(over_hits(cpu, &bundle.third_hits, &fitting, &allowed));
        }
        found.sum() - lost.sum()
    }
}

/// The sum of `walks` over the lanes that each of some stems fits. The stems are added up first.
#[inline(always)]
fn over_stems<C: Cpu, const DIGITS: usize>(
    cpu: C,
    stems: &[u32],
    fitting: &[Words],
    walks: &Number<DIGITS>,
) -> C::Vector {
    let mut sum = cpu.splat(0);
    for chunk in stems.chunks((1 << CHUNK_DIGITS) - 1) {
        let mut fit = [cpu.splat(0); CHUNK_DIGITS];
        for &stem in chunk {
            increase(&mut fit, cpu.load(&fitting[stem as usize]));
        }
        for (digit, lanes) in (0..=chunk.len().ilog2()).zip(words(fit)) {
            sum = sum.add(total(cpu, walks, cpu.load(&lanes)).shift_left(digit));
        }
    }
    sum
}

/// The lanes that allow both the stem and the twig of a hit, summed over `hits`.
#[inline(always)]
fn over_hits<C: Cpu>(cpu: C, hits: &[(u32, Twig)], fitting: &[Words], allowed: &[Words; 64]) -> C::Vector {
    let ([mut ones, mut twos, mut fours, mut others], (batches, rest)) = ([cpu.splat(0); 4], hits.as_chunks::<4>());
    // Four hits at a time go through three adders, and only their carry has to be counted.
    for batch in batches {
        let low = add(&mut ones, both(cpu, batch[0], fitting, allowed), both(cpu, batch[1], fitting, allowed));
        let high = add(&mut ones, both(cpu, batch[2], fitting, allowed), both(cpu, batch[3], fitting, allowed));
        fours = fours.add(add(&mut twos, low, high).count_ones());
    }
    for &hit in rest {
        others = others.add(both(cpu, hit, fitting, allowed).count_ones());
    }
    fours.shift_left(2).add(twos.count_ones().shift_left(1)).add(ones.count_ones()).add(others)
}

#[inline(always)]
fn both<C: Cpu>(cpu: C, (stem, twig): (u32, Twig), fitting: &[Words], allowed: &[Words; 64]) -> C::Vector {
    cpu.load(&fitting[stem as usize]).and(cpu.load(&allowed[usize::from(twig) % 64]))
}
