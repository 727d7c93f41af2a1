//! The join for uncrossed paths, of every first arm with 512 second arms at once.
//!
//! For one second arm, the first arms of a fork that fit it number (the branches that fit) × (the last moves
//! that fit). Both factors are counted in every lane at once, in binary, a vector for each digit.

use super::arms::{Arms, reversed};
use super::block::Block;
use super::digits::{add, increase};
use super::edges::Edges;
use super::firsts::{Firsts, Fork, TWIGS};
use crate::stop::unwind_if_stopped;
use crate::vector::{Backend, Cpu, Task, Vector, Words};
use knightloop_shared::Cell;

/// Up to this many branches, weighing each is quicker than adding them up first.
const FEW_BRANCHES: usize = 3;

/// The pairs of arms that fit around `core`.
pub(super) fn count(arms: &Arms, core: &[Cell], backend: Backend) -> u128 {
    let edges = Edges::new(arms, core);
    let (firsts, mut block) = (Firsts::new(arms, &edges, core), Block::new(&edges));
    let (mut rows, mut stems) =
        (vec![Words::ZERO; firsts.row_count], vec![Words::ZERO; firsts.stems.len() / firsts.stem_moves]);
    let mut pairs = 0;
    let mut join = |block: &mut Block| {
        unwind_if_stopped();
        pairs += u128::from(backend.run(Join { firsts: &firsts, block, rows: &mut rows, stems: &mut stems }));
        block.clear();
    };
    arms.grow(&mut reversed(core), arms.length, &mut |path| {
        block.push(&path[core.len() - 1..], &edges, &firsts);
        if block.is_full() {
            join(&mut block);
        }
    });
    join(&mut block);
    pairs
}

struct Join<'a> {
    firsts: &'a Firsts,
    block: &'a Block,
    /// For each edge of the first arms, the lanes that allow it.
    rows: &'a mut [Words],
    /// For each stem, the lanes that allow all its edges.
    stems: &'a mut [Words],
}

impl Task for Join<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> u64 {
        let Self { firsts, block, rows, stems } = self;
        rows.fill(block.held);
        for each in &block.uses {
            let lanes = cpu.load(&each.lanes);
            if !lanes.is_zero() {
                for &row in &each.rules_out {
                    rows[row as usize] = cpu.load(&rows[row as usize]).without(lanes).words();
                }
            }
        }
        for (stem, its_rows) in stems.iter_mut().zip(firsts.stems.chunks(firsts.stem_moves)) {
            let mut lanes = cpu.load(&block.held);
            for &row in its_rows {
                lanes = lanes.and(cpu.load(&rows[row as usize]));
            }
            *stem = lanes.words();
        }
        let (mut twigs, mut pairs) = ([Words::ZERO; TWIGS], cpu.splat(0));
        for tip in &firsts.tips {
            for &(twig, [one, other]) in &tip.twigs {
                twigs[twig] = cpu.load(&rows[one as usize]).and(cpu.load(&rows[other as usize])).words();
            }
            for fork in &tip.forks {
                pairs = pairs.add(pairs_at(cpu, fork, rows, stems, &twigs));
            }
        }
        pairs.sum()
    }
}

#[inline(always)]
fn pairs_at<C: Cpu>(cpu: C, fork: &Fork, rows: &[Words], stems: &[Words], twigs: &[Words; TWIGS]) -> C::Vector {
    let zero = cpu.splat(0);
    let mut last_moves = [zero; 3];
    for &row in &fork.last_moves {
        increase(&mut last_moves, cpu.load(&rows[row as usize]));
    }
    let mut pairs = zero;
    if fork.branches.len() <= FEW_BRANCHES {
        for &branch in &fork.branches {
            pairs = pairs.add(weigh(fitting(cpu, branch, stems, twigs), &last_moves));
        }
        return pairs;
    }
    // Eight branches at a time go through a tree of adders, and only its carry has to be weighed.
    let ([mut ones, mut twos, mut fours], (batches, rest)) = ([zero; 3], fork.branches.as_chunks::<8>());
    for batch in batches {
        let mut fours_in = [zero; 2];
        for (carry, four) in fours_in.iter_mut().zip(batch.as_chunks::<4>().0) {
            let low = add(&mut ones, fitting(cpu, four[0], stems, twigs), fitting(cpu, four[1], stems, twigs));
            let high = add(&mut ones, fitting(cpu, four[2], stems, twigs), fitting(cpu, four[3], stems, twigs));
            *carry = add(&mut twos, low, high);
        }
        pairs = pairs.add(weigh(add(&mut fours, fours_in[0], fours_in[1]), &last_moves));
    }
    let mut digits = [ones, twos, fours, zero];
    for &branch in rest {
        increase(&mut digits, fitting(cpu, branch, stems, twigs));
    }
    pairs = pairs.add(weigh(digits[3], &last_moves));
    for &digit in digits[..3].iter().rev() {
        pairs = pairs.add(pairs).add(weigh(digit, &last_moves));
    }
    pairs
}

/// The lanes that allow a branch.
#[inline(always)]
fn fitting<C: Cpu>(cpu: C, branch: u32, stems: &[Words], twigs: &[Words; TWIGS]) -> C::Vector {
    cpu.load(&stems[branch as usize / TWIGS]).and(cpu.load(&twigs[branch as usize % TWIGS]))
}

/// The sum of the three-digit numbers in `lanes`, in eight parts.
#[inline(always)]
fn weigh<V: Vector>(lanes: V, [ones, twos, fours]: &[V; 3]) -> V {
    let high = lanes.and(*fours).count_ones();
    let middle = high.add(high).add(lanes.and(*twos).count_ones());
    middle.add(middle).add(lanes.and(*ones).count_ones())
}
