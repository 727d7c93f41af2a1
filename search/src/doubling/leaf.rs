//! Counts the disjoint pairs of a small family, block by block.
//!
//! Each set gets a *key*: a bit for each of the family's most frequent cells. Sorted by key, the
//! sets of a block mostly have some of those cells in common, and a set that holds one of them
//! need not be tried against the block. That spares most of the pairs.

use super::block::{BLOCK, Block};
use super::queries::Queries;
use super::set::{Rank, Set, Weighted};
use crate::vector::{Bytes, Cpu, Task};
use std::cmp::Reverse;

/// Sets that judge which cells are the most frequent.
const SAMPLE: usize = 256;
const KEY_BITS: usize = u16::BITS as usize;

/// The memory that the count needs.
pub struct Leaf<S> {
    visits: Vec<u16>,
    keys: Vec<u16>,
    starts: Vec<u32>,
    offsets: Vec<u32>,
    sorted: Vec<Weighted<S>>,
    sorted_keys: Vec<u16>,
    /// For each block, the bits that all its keys have.
    commons: Vec<u16>,
    /// All the queries, and then fewer and fewer of them.
    queries: Vec<Queries<S>>,
    block: Block,
}

/// The task that counts the ordered pairs of disjoint sets, by weight.
pub struct Disjoint<'a, S> {
    leaf: &'a mut Leaf<S>,
    items: &'a [Weighted<S>],
    limit: usize,
}

impl<S: Set> Leaf<S> {
    pub fn new() -> Self {
        Self {
            visits: vec![0; S::Rank::COUNT],
            keys: Vec::new(),
            starts: Vec::new(),
            offsets: Vec::new(),
            sorted: Vec::new(),
            sorted_keys: Vec::new(),
            commons: Vec::new(),
            queries: (0..=KEY_BITS + 1).map(|_| Queries::new()).collect(),
            block: Block::new::<S>(),
        }
    }

    /// Every rank must be below `limit`.
    pub fn task<'a>(&'a mut self, items: &'a [Weighted<S>], limit: usize) -> Disjoint<'a, S> {
        Disjoint { leaf: self, items, limit }
    }

    /// The most frequent ranks, the most frequent first.
    fn frequent(&mut self, items: &[Weighted<S>]) -> Vec<usize> {
        let visits = &mut self.visits[..S::Rank::COUNT];
        let mut seen = Vec::new();
        visits[0] = 1;
        for item in items.iter().step_by(items.len().div_ceil(SAMPLE)) {
            for rank in item.set.indices() {
                if visits[rank] == 0 {
                    seen.push(rank);
                }
                visits[rank] += 1;
            }
        }
        let mut counted: Vec<_> = seen.iter().map(|&rank| (Reverse(std::mem::take(&mut visits[rank])), rank)).collect();
        counted.sort_unstable();
        counted.iter().take(KEY_BITS).map(|&(_, rank)| rank).collect()
    }

    /// Fills `sorted`, `sorted_keys` and `commons`, with the keys falling.
    #[inline(always)]
    fn sort(&mut self, items: &[Weighted<S>], bytes: impl Bytes) {
        // One block has nothing to skip.
        let frequent = if items.len() > BLOCK { self.frequent(items) } else { Vec::new() };
        let mut wanted = [S::Rank::default(); KEY_BITS];
        wanted.iter_mut().zip(frequent.iter().rev()).for_each(|(place, &rank)| *place = S::Rank::new(rank as u16));
        let unused = (KEY_BITS - frequent.len()) % KEY_BITS;
        self.keys.resize(items.len(), 0);
        for (key, item) in self.keys.iter_mut().zip(items) {
            *key = item.set.holds(&wanted, bytes) << unused;
        }

        let sorting_bits = (items.len().ilog2() as usize).saturating_sub(2).min(KEY_BITS);
        let bin = |key: u16| usize::from(!key) >> (KEY_BITS - sorting_bits);
        self.starts.clear();
        self.starts.resize(1 << sorting_bits, 0);
        // Placing a set later then changes no counter, so the writes need not wait for each other.
        self.offsets.clear();
        let starts = &mut self.starts[..];
        self.offsets.extend(self.keys.iter().map(|&key| {
            starts[bin(key)] += 1;
            starts[bin(key)] - 1
        }));
        self.starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        if self.sorted.len() < items.len() {
            self.sorted.resize(items.len(), Weighted::NOTHING);
            self.sorted_keys.resize(items.len(), 0);
        }
        let (starts, sorted, sorted_keys) = (&mut self.starts[..], &mut self.sorted[..], &mut self.sorted_keys[..]);
        for ((item, &key), offset) in items.iter().zip(&self.keys).zip(&self.offsets) {
            let place = (starts[bin(key)] + offset) as usize;
            (sorted[place], sorted_keys[place]) = (*item, key);
        }
        self.commons.clear();
        let blocks = self.sorted_keys[..items.len()].chunks(BLOCK);
        self.commons.extend(blocks.map(|keys| keys.iter().fold(u16::MAX, |common, key| common & key)));
    }
}

impl<S: Set> Task for Disjoint<'_, S> {
    type Output = u128;

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) -> u128 {
        let Self { leaf, items, limit } = self;
        if items.is_empty() {
            return 0;
        }
        leaf.sort(items, cpu.bytes());
        let Leaf { sorted, sorted_keys, commons, queries, block, .. } = leaf;
        let sorted = &sorted[..items.len()];
        queries[0].fill(sorted, sorted_keys, BLOCK, cpu.bytes());
        // `queries[i]` holds none of the cells `avoided[i]`, and serves a run of blocks that have them
        // all. It holds no set of an earlier block, and so each pair of blocks is met once.
        let mut avoided = vec![0];
        let mut pairs = 0;
        for ((number, items), &common) in (0..).zip(sorted.chunks(BLOCK)).zip(&*commons) {
            avoided.truncate(avoided.iter().take_while(|&&cells| cells & !common == 0).count());
            if avoided.len() == 1 && number > 0 {
                let (all, spare) = queries.split_at_mut(1);
                spare[0].select(&all[0], |query| query.block >= number);
                queries.swap(0, 1);
            }
            while let Some(&cells) = avoided.last().filter(|&&cells| cells != common) {
                // Avoid the most frequent cell that is left, and whatever else its run of blocks shares.
                let next = cells | 1 << (common & !cells).ilog2();
                let run = commons[usize::from(number)..].iter().take_while(|&&common| common & next == next);
                let shared = run.fold(common, |shared, common| shared & common);
                let (earlier, later) = queries.split_at_mut(avoided.len());
                later[0].select(&earlier[avoided.len() - 1], |query| query.key & shared == 0);
                avoided.push(shared);
            }
            block.fill(cpu, items);
            // Sets with a common cell have no partner in their own block. Others have, and those
            // pairs are met in both orders already.
            for depth in std::iter::once(avoided.len() - 1).chain((common == 0).then_some(1)) {
                if depth == avoided.len() {
                    let (all, own) = queries.split_at_mut(1);
                    own[0].select(&all[0], |query| query.block == number);
                }
                let found = block.disjoint(cpu, &queries[depth]);
                pairs = if depth == avoided.len() { pairs - found } else { pairs + 2 * found };
            }
            block.clear(items, limit);
        }
        pairs
    }
}
