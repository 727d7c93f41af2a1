//! Counts the ways to choose four quarters of which no two clash.
//!
//! The four form two *diagonals*, each a pair of opposite quarters. Opposite quarters seldom clash,
//! or nearly always do, so either the pairs that agree or those that clash are few. With
//!
//! - F(X, Y): the choices whose diagonals are in X and Y and whose neighbours all agree, and
//! - F(X, all): a sum over X of products of two counts, which is cheap,
//!
//! inclusion–exclusion gives F(X, agree) = F(X, all) - F(X, clash), on each diagonal. So the only
//! expensive term pairs the two short lists. Long lists of clashes are first *peeled*: most of their
//! pairs lie in a few [`bicliques`], which cost a bit for each quarter rather than for each pair.
//!
//! Every choice between ways below affects only the time. `docs/methods/burnside.md` has an example.

use super::dense::{Packed, with_any};
use super::diagonal::Diagonal;
use super::matrix::Listed;
use super::rows::{self, Rows};
use super::{bicliques, panels};
use crate::vector::{Cpu, Vector, lanes};

/// Only a list of clashes can be peeled, so it is preferred until it is this many times as long as
/// the list of agreeing pairs. Higher finds more bicliques, in a longer list.
const PEELING_GAIN: u64 = 2;
/// The CPU cycles, roughly, that [`pair_by_matrix`] spends on fetching a listed pair.
const FETCH_CYCLES: u64 = 6;
/// Those that [`pair_by_rows`] spends on listing a pair, and on transposing 64 quarters by 512 bits.
const LISTING_CYCLES: u64 = 3;
const TRANSPOSING_CYCLES: u64 = 700;
/// Peeling changes sides, which means listing again, once the other's next panel is this many times fuller.
const WORTH_CHANGING_SIDES: usize = 2;

/// Buffers that outlive one count.
#[derive(Default)]
pub(super) struct Scratch {
    lists: [Listed; 2],
    rows: Rows,
    packed: Packed,
    /// How many panels have been peeled off.
    pub peeled: u64,
}

/// F(near agrees, far agrees).
#[inline(always)]
pub(super) fn count<C: Cpu>(
    cpu: C,
    mut near: Diagonal,
    mut far: Diagonal,
    worth_peeling: u64,
    scratch: &mut Scratch,
) -> u128 {
    let ((near_agreeing, near_clashing), (far_agreeing, far_clashing)) = (near.sizes(cpu), far.sizes(cpu));
    if near_agreeing == 0 || far_agreeing == 0 {
        return 0;
    }
    let peels = near_agreeing.min(near_clashing) * far_agreeing.min(far_clashing) >= worth_peeling;
    let flips = |agreeing: u64, clashing: u64| clashing < agreeing * if peels { PEELING_GAIN } else { 1 };
    let (flips_near, flips_far) = (flips(near_agreeing, near_clashing), flips(far_agreeing, far_clashing));
    // F(near, far agrees) = F(near, all) - F(near, far clashes).
    let mut with_any_far = 0;
    if flips_far {
        with_any_far = with_any(cpu, &near, &mut scratch.packed);
        far.complement(cpu);
    }
    // Rough cycles of each way to pair `near` with the listed side.
    let (listed, words) = (far_agreeing.min(far_clashing), near.pairs.words as u64);
    let by_matrix = listed * (words * near.pairs.groups as u64 + FETCH_CYCLES);
    let by_rows = (listed.div_ceil(512) + LISTING_CYCLES) * near_agreeing.min(near_clashing)
        + listed.div_ceil(512) * TRANSPOSING_CYCLES * (words + near.eligible[0].len() as u64);
    let with_listed = if by_matrix <= by_rows && !peels {
        scratch.lists[1].fill(cpu, far.pairs);
        pair_by_matrix(cpu, &near, &far, scratch.lists[1].pairs())
    } else {
        // The same step for `near`, against whichever list `far` now is.
        let mut with_any_near = 0;
        if flips_near {
            with_any_near = with_any(cpu, &far, &mut scratch.packed);
            near.complement(cpu);
        }
        let with_listed = pair_by_rows(cpu, [near, far], [peels && flips_near, peels && flips_far], scratch);
        if flips_near { with_any_near - with_listed } else { with_listed }
    };
    if flips_far { with_any_far - with_listed } else { with_listed }
}

/// F(near, far) for small sets: for each listed pair, count in the whole matrix of `near`.
#[inline(always)]
fn pair_by_matrix<C: Cpu>(cpu: C, near: &Diagonal, far: &Diagonal, listed: &[(u32, u32)]) -> u128 {
    let ([first, second], mut sum) = (far.neighbours, cpu.splat(0));
    for word in 0..near.pairs.words {
        let columns = [lanes(first[1].column(word)), lanes(second[1].column(word))];
        for (row_word, pairs) in near.pairs.column(word).chunks(8).enumerate() {
            let rows = [lanes(first[0].column(row_word)), lanes(second[0].column(row_word))];
            for &(i, j) in listed {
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

/// F(near, far) for large sets. From each diagonal that `peels`, panels are counted against what is
/// left of the other and then taken away, the fullest first. So both lists shrink. F is a
/// sum over (pair, pair), and each of those is counted once: when the first of the two is taken away.
#[inline(always)]
fn pair_by_rows<C: Cpu>(cpu: C, diagonals: [Diagonal; 2], peels: [bool; 2], scratch: &mut Scratch) -> u128 {
    let (Scratch { lists, rows, peeled, .. }, mut total) = (scratch, 0);
    let mut found = [Vec::new(), Vec::new()];
    for side in (0..2).filter(|&side| peels[side]) {
        found[side] = bicliques::find(diagonals[side].sets, diagonals[side].eligible);
    }
    let mut panels = [panels::pack(&found[0]), panels::pack(&found[1])];
    let mut is_listed = [false; 2];
    while panels.iter().any(|panels| !panels.is_empty()) {
        let fullest = panels.each_ref().map(|panels| panels.last().map_or(0, |panel| panel.pairs));
        let (side, other) = if fullest[0] > fullest[1] { (0, 1) } else { (1, 0) };
        if !std::mem::replace(&mut is_listed[other], true) {
            lists[other].fill(cpu, diagonals[other].pairs);
        }
        while let Some(panel) = panels[side].pop_if(|panel| WORTH_CHANGING_SIDES * panel.pairs >= fullest[other]) {
            total += rows::with_panel(cpu, &lists[other], &diagonals[side], &panel, rows);
            panel.tiles.iter().for_each(|[first, second]| diagonals[side].pairs.clear(first, second));
            *peeled += 1;
        }
        is_listed[side] = false;
    }
    for side in (0..2).filter(|&side| !is_listed[side]) {
        lists[side].fill(cpu, diagonals[side].pairs);
    }
    // Each quarter of one diagonal needs a row over the other's pairs: keep those few.
    let slicing = |side: usize| {
        lists[1 - side].pairs().len() * diagonals[side].eligible.iter().map(|set| set.len()).sum::<usize>()
    };
    let near = usize::from(slicing(1) < slicing(0));
    total + rows::with_pairs(cpu, &lists[near], &diagonals[1 - near], lists[1 - near].pairs(), rows)
}
