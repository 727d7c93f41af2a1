//! Counts the disjoint pairs of a small family, block by block.
//!
//! Each set gets a *key*: a bit for each of the family's most frequent cells. Sorted by key, the
//! sets of a block mostly have some of those cells in common, and a set that holds one of them
//! need not be tried against the block. That spares most of the pairs.

use super::bins::Bins;
use super::block::{BLOCK, Block};
use super::queries::Queries;
use super::set::{Rank, Set, Weighted};
use crate::vector::{Bytes, Cpu, Task, scatter};
use std::cmp::Reverse;

/// Sets that judge which cells are the most frequent.
const SAMPLE: usize = 256;
const KEY_BITS: usize = u16::BITS as usize;

/// The memory that the count needs.
pub struct Leaf<S> {
    visits: Vec<u16>,
    keys: Vec<u16>,
    bins: Bins,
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
            bins: Bins::default(),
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

    /// The most frequent ranks below `limit`, the most frequent first.
    fn frequent(&mut self, items: &[Weighted<S>], limit: usize) -> Vec<usize> {
        let visits = &mut self.visits[..S::Rank::COUNT];
        visits[..limit].fill(0);
        for item in items.iter().step_by(items.len().div_ceil(SAMPLE)) {
            scatter(item.set.ranks(), |_, rank| visits[rank.into()] += 1);
        }
        let (mut ranks, rarity) = (Vec::from_iter(1..limit), |&rank: &usize| Reverse(visits[rank]));
        if ranks.len() > KEY_BITS {
            ranks.select_nth_unstable_by_key(KEY_BITS, rarity);
            ranks.truncate(KEY_BITS);
        }
        ranks.sort_unstable_by_key(rarity);
        ranks
    }

    /// Fills `sorted`, `sorted_keys` and `commons`.
    #[inline(always)]
    fn sort(&mut self, items: &[Weighted<S>], limit: usize, bytes: impl Bytes) {
        // One block has nothing to skip.
        let frequent = if items.len() > BLOCK { self.frequent(items, limit) } else { Vec::new() };
        let mut wanted = [S::Rank::default(); KEY_BITS];
        wanted.iter_mut().zip(frequent.iter().rev()).for_each(|(place, &rank)| *place = S::Rank::new(rank as u16));
        let unused = (KEY_BITS - frequent.len()) % KEY_BITS;
        self.keys.resize(items.len(), 0);
        for (key, item) in self.keys.iter_mut().zip(items) {
            *key = item.set.holds(&wanted, bytes) << unused;
        }

        let sorting_bits = (items.len().ilog2() as usize).saturating_sub(2).min(KEY_BITS);
        let bin = |key: u16| usize::from(key) >> (KEY_BITS - sorting_bits);
        self.bins.count(&self.keys, 1 << sorting_bits, bin);
        // In Gray's order neighbours differ in one cell, so a block that straddles two bins keeps the others in common.
        let in_order = (0..1usize << sorting_bits).rev().map(|place| place ^ place >> 1);
        in_order.fold(0, |start, bin| start + std::mem::replace(&mut self.bins.starts[bin], start));
        if self.sorted.len() < items.len() {
            self.sorted.resize(items.len(), Weighted::NOTHING);
            self.sorted_keys.resize(items.len(), 0);
        }
        let (keys, sorted, sorted_keys) = (&self.keys[..items.len()], &mut self.sorted[..], &mut self.sorted_keys[..]);
        scatter(self.bins.places(keys, bin), |i, place| {
            (sorted[place as usize], sorted_keys[place as usize]) = (items[i], keys[i]);
        });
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
        leaf.sort(items, limit, cpu.bytes());
        let Leaf { sorted, sorted_keys, commons, queries, block, .. } = leaf;
        let sorted = &sorted[..items.len()];
        let size = queries[0].fill(sorted, sorted_keys, BLOCK, cpu.bytes());
        // `queries[i]` holds none of the cells `avoided[i]`, and serves a run of blocks that have them all.
        // A block is tried only against the sets of later ones, and so each pair of blocks is met once.
        let mut avoided = vec![0];
        let mut pairs = 0;
        for ((number, items), &common) in (0..).zip(sorted.chunks(BLOCK)).zip(&*commons) {
            avoided.truncate(avoided.iter().take_while(|&&cells| cells & !common == 0).count());
            while let Some(&cells) = avoided.last().filter(|&&cells| cells != common) {
                // Avoid the most frequent cell that is left, and whatever else its run of blocks shares.
                let next = cells | 1 << (common & !cells).ilog2();
                let run = commons[usize::from(number)..].iter().take_while(|&&common| common & next == next);
                let shared = run.fold(common, |shared, common| shared & common);
                let (earlier, later) = queries.split_at_mut(avoided.len());
                earlier[avoided.len() - 1].select([&mut later[0]], |label| [label.avoids(shared, number)]);
                avoided.push(shared);
            }
            block.fill(cpu, items, size);
            // Sets with a common cell have no partner in their own block.
            let own = (common == 0).then_some(1);
            if let ([all, own, later, ..], 0) = (&mut queries[..], common) {
                all.select([own, later], |label| [label.block() == number, label.block() > number]);
                std::mem::swap(all, later);
            }
            for (depth, orders) in std::iter::once((avoided.len() - 1, 2)).chain(own.map(|own| (own, 1))) {
                pairs += orders * block.disjoint(cpu, &queries[depth]);
            }
            block.clear(items, limit);
        }
        pairs
    }
}
