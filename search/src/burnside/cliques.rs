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

use super::dense::{Packed, with_any};
use super::matrix::{Listed, Matrix};
use super::quarters::Quarters;
use super::rows::{self, Rows};
use super::{bicliques, panels};
use crate::vector::{Cpu, Vector, lanes};

/// Two opposite sets of quarters, and their agreement with the two of the other diagonal.
pub(super) struct Diagonal<'a> {
    /// The smaller set, as a rule, and the larger.
    pub sets: [&'a Quarters; 2],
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
    lists: [Listed; 2],
    rows: Rows,
    packed: Packed,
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
}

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
    // Only a list of clashes can be peeled, so it may start out longer.
    let flips = |agreeing: u64, clashing: u64| clashing < agreeing * if peels { 2 } else { 1 };
    let (flips_near, flips_far) = (flips(near_agreeing, near_clashing), flips(far_agreeing, far_clashing));
    let mut with_any_far = 0;
    if flips_far {
        with_any_far = with_any(cpu, &near, &mut scratch.packed);
        far.complement(cpu);
    }
    // Rough cycles of each way to pair `near` with the listed side.
    let (listed, words) = (far_agreeing.min(far_clashing), near.pairs.words as u64);
    let by_matrix = listed * (words * near.pairs.groups as u64 + 6);
    let by_rows = (listed.div_ceil(512) + 3) * near_agreeing.min(near_clashing)
        + listed.div_ceil(512) * 700 * (words + near.eligible[0].len() as u64);
    let with_listed = if by_matrix <= by_rows && !peels {
        scratch.lists[1].fill(cpu, far.pairs);
        pair_by_matrix(cpu, &near, &far, scratch.lists[1].pairs())
    } else {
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
/// left of the other and then taken away, the fullest first. So both lists shrink.
#[inline(always)]
fn pair_by_rows<C: Cpu>(cpu: C, diagonals: [Diagonal; 2], peels: [bool; 2], scratch: &mut Scratch) -> u128 {
    let (Scratch { lists, rows, .. }, mut total) = (scratch, 0);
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
        // Changing sides means listing again, so it waits for a clear gain.
        while let Some(panel) = panels[side].pop_if(|panel| 2 * panel.pairs >= fullest[other]) {
            total += rows::with_panel(cpu, &lists[other], &diagonals[side], &panel, rows);
            panel.tiles.iter().for_each(|[first, second]| diagonals[side].pairs.clear(first, second));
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
