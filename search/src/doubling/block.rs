//! Tries a set against 512 others at once.
//!
//! A block has a row for each cell, with a bit for each of its sets that holds the cell. The OR of
//! a query's rows marks the sets that it meets. Carry-save adders add those marks up, column by
//! column, so the block's own weights are needed only once, at the end.

use super::queries::{GROUP, Queries, Query};
use super::set::{Rank, Set, Weighted};
use crate::vector::{Cpu, Vector, Words, lanes_mut, scatter};

/// Sets in a block: the bits of a vector.
pub const BLOCK: usize = 512;
/// A group's carry is worth this many digits more than its marks.
const CARRY: usize = GROUP.ilog2() as usize;

pub struct Block {
    /// By rank. Set i is bit i / 8 of lane i % 8, so that consecutive sets do not wait for each other.
    rows: Vec<Words>,
    /// A row for each binary digit of the weights.
    weights: Vec<Words>,
    weight: u128,
    /// By digit modulo its length, room for the carries that wait to be added.
    carries: [Vec<Words>; CARRY + 1],
}

impl Block {
    pub fn new<S: Set>() -> Self {
        Self { rows: vec![Words::ZERO; S::Rank::COUNT], weights: Vec::new(), weight: 0, carries: Default::default() }
    }

    /// The block must be clear, and no set may have more than `size` cells.
    #[inline(always)]
    pub fn fill<S: Set, C: Cpu>(&mut self, cpu: C, items: &[Weighted<S>], size: usize) {
        let rows = &mut self.rows[..S::Rank::COUNT];
        let (eights, rest) = items.as_chunks::<8>();
        let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(Weighted::NOTHING));
        for (bit, eight) in (0..64).zip(eights.iter().chain([&last])) {
            for place in 0..size.min(S::CAPACITY) {
                let ranks: [usize; 8] = std::array::from_fn(|lane| eight[lane].set.ranks()[place].into());
                scatter(&ranks, |lane, rank| rows[rank].0[lane] |= 1 << bit);
            }
        }
        rows[0] = Words::ZERO;
        let mut weights = [Words::ZERO; BLOCK / 8];
        lanes_mut(&mut weights).iter_mut().zip(items).for_each(|(lane, item)| *lane = item.weight.into());
        let weights = &weights[..items.len().div_ceil(8)];
        let (mut any, mut sum) = (cpu.splat(0), cpu.splat(0));
        for eight in weights {
            (any, sum) = (any.or(cpu.load(eight)), sum.add(cpu.load(eight)));
        }
        self.weight = sum.sum().into();
        self.weights.clear();
        for digit in 0..=any.words().0.iter().fold(1, |any, lane| any | lane).ilog2() {
            let mut row = cpu.splat(0);
            for eight in weights.iter().rev() {
                row = row.add(row).or(cpu.load(eight).shift_right(digit).and(cpu.splat(1)));
            }
            self.weights.push(row.words());
        }
    }

    /// Clears the rows of `items`, whose ranks are below `limit`.
    #[inline(always)]
    pub fn clear<S: Set>(&mut self, items: &[Weighted<S>], limit: usize) {
        if limit < items.len() * S::CAPACITY {
            self.rows[..limit].fill(Words::ZERO);
        } else {
            items.iter().flat_map(|item| item.set.indices()).for_each(|rank| self.rows[rank] = Words::ZERO);
        }
    }

    /// The disjoint pairs of a query and a set of the block, by weight.
    #[inline(always)]
    pub fn disjoint<S: Set, C: Cpu>(&mut self, cpu: C, queries: &Queries<S>) -> u128 {
        let rows = &self.rows[..S::Rank::COUNT];
        let most = queries.weight();
        let (mut counter, mut meeting) = (Counter([cpu.splat(0); CARRY]), 0);
        // How many of each list of carries are in use.
        let mut counts = [0usize; CARRY + 1];
        // No column's sum has more digits than the sum of all the queries.
        for digit in 0..(u128::BITS - most.leading_zeros()) as usize {
            let places = [digit, digit + CARRY].map(|digit| digit % (CARRY + 1));
            let [waiting, carries] = self.carries.get_disjoint_mut(places).expect("the places differ");
            let count = std::mem::take(&mut counts[places[0]]);
            let waiting = &mut waiting[..count.next_multiple_of(GROUP)];
            waiting[count..].fill(Words::ZERO);
            let (groups, carried) = (queries.groups(digit), waiting.as_chunks::<GROUP>().0);
            counts[places[1]] = groups.len() + carried.len();
            carries.resize(carries.len().max(counts[places[1]] + GROUP), Words::ZERO);
            let (of_groups, of_carried) = carries.split_at_mut(groups.len());
            for (group, carry) in groups.iter().zip(of_groups) {
                let (size, fours) = (group[0].set.size(cpu.bytes()).min(S::CAPACITY), group.as_chunks().0);
                let first = counter.add_four(marks(cpu, rows, &fours[0], size));
                let second = counter.add_four(marks(cpu, rows, &fours[1], size));
                *carry = counter.add_at(2, first, second).words();
            }
            for ([a, b, c, d, e, f, g, h], carry) in carried.iter().zip(of_carried) {
                let first = counter.add_four([cpu.load(a), cpu.load(b), cpu.load(c), cpu.load(d)]);
                let second = counter.add_four([cpu.load(e), cpu.load(f), cpu.load(g), cpu.load(h)]);
                *carry = counter.add_at(2, first, second).words();
            }
            let [finished, twos, fours] = counter.0;
            counter.0 = [twos, fours, cpu.splat(0)];
            let mut weight = cpu.splat(0);
            for row in self.weights.iter().rev() {
                weight = weight.add(weight).add(finished.and(cpu.load(row)).count_ones());
            }
            meeting += u128::from(weight.sum()) << digit;
        }
        most * self.weight - meeting
    }
}

/// For each of four queries of at most `size` cells, the sets that it meets.
#[inline(always)]
fn marks<S: Set, C: Cpu>(cpu: C, rows: &[Words], queries: &[Query<S>; 4], size: usize) -> [C::Vector; 4] {
    let mut marks = [cpu.splat(0); 4];
    for (mark, query) in marks.iter_mut().zip(queries) {
        *mark = cpu.load(&rows[query.set.ranks()[0].into()]);
    }
    for place in 1..size {
        for (mark, query) in marks.iter_mut().zip(queries) {
            *mark = mark.or(cpu.load(&rows[query.set.ranks()[place].into()]));
        }
    }
    marks
}

/// The three lowest digits of a sum in each column.
struct Counter<V>([V; CARRY]);

impl<V: Vector> Counter<V> {
    /// Adds two rows to a digit, and returns the carry.
    #[inline(always)]
    fn add_at(&mut self, digit: usize, a: V, b: V) -> V {
        let odd = a.xor(b);
        let carry = a.and(b).or(odd.and(self.0[digit]));
        self.0[digit] = self.0[digit].xor(odd);
        carry
    }

    /// Adds four rows, and returns the carry into the third digit.
    #[inline(always)]
    fn add_four(&mut self, [a, b, c, d]: [V; 4]) -> V {
        let (first, second) = (self.add_at(0, a, b), self.add_at(0, c, d));
        self.add_at(1, first, second)
    }
}
