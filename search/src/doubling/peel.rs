//! Counts the disjoint pairs of a family by peeling off its rarest cells.
//!
//! Forget a cell y. The only pairs that become disjoint are those that shared y alone, so
//!
//! ```text
//! disjoint(F) = disjoint(F without y) − disjoint(the sets that held y, without y).
//! ```
//!
//! Both families on the right are smaller, as sets that have become equal merge.

use super::family::{CHUNK, Family, Spares};
use super::leaf::Leaf;
use super::merge::Merger;
use super::set::{Rank, Set, Weighted};
use crate::vector::{Backend, Cpu, Task, scatter};
use std::cmp::Reverse;

/// Sets that judge how frequent each cell is. More give a better order, slowly.
const SAMPLE: usize = 4096;

/// Dealing a family into piles pays only if it is so many times larger than a leaf.
const WORTH_PEELING: usize = 2;

pub struct Peeler<S> {
    backend: Backend,
    /// A family is peeled down to this many sets.
    leaf_sets: usize,
    pub spares: Spares<S>,
    merger: Merger<S>,
    leaf: Leaf<S>,
}

impl<S: Set> Peeler<S> {
    pub fn new(backend: Backend, leaf_sets: usize) -> Self {
        Self { backend, leaf_sets, spares: Spares::new(), merger: Merger::new(), leaf: Leaf::new() }
    }

    /// The ordered pairs of disjoint sets, by weight. Every rank must be below `limit`.
    pub fn disjoint(&mut self, family: Family<S>, limit: usize) -> u128 {
        if family.len() <= self.leaf_sets * WORTH_PEELING {
            return self.finish(vec![family], limit);
        }
        let ranks = ranks_by_frequency(limit, family.len(), |i| family.get(i).set);
        let mut piles = Vec::from_iter((0..limit).map(|_| Family::default()));
        for mut chunk in family.into_chunks() {
            self.backend.run(Deal::new(&mut chunk, Change::Renumber(&ranks), &mut piles, &mut self.spares));
            self.spares.keep(chunk);
        }
        self.peel(piles)
    }

    /// Each of the `piles` holds the sets whose last rank is its place, and the last is the rarest.
    fn peel(&mut self, mut piles: Vec<Family<S>>) -> u128 {
        let (mut meeting, mut sets) = (0, piles.iter().map(Family::len).sum::<usize>());
        while sets > self.leaf_sets && piles.len() > 1 {
            let (pile, rank) = (piles.pop().expect("a pile is left"), piles.len());
            if pile.len() == 0 {
                continue;
            }
            crate::stop::unwind_if_stopped();
            sets -= pile.len();
            let held = self.merger.merge(vec![pile], &mut self.spares);
            sets += held.len();
            self.backend.run(Deal::new(held, Change::Forget(S::Rank::new(rank as u16)), &mut piles, &mut self.spares));
            meeting += if held.len() <= self.leaf_sets * WORTH_PEELING {
                self.backend.run(self.leaf.task(held, rank))
            } else {
                let ranks = ranks_by_frequency(rank, held.len(), |i| held[i].set);
                let mut inner = Vec::from_iter((0..rank).map(|_| Family::default()));
                self.backend.run(Deal::new(held, Change::Renumber(&ranks), &mut inner, &mut self.spares));
                self.peel(inner)
            };
        }
        let limit = piles.len();
        self.finish(piles, limit) - meeting
    }

    fn finish(&mut self, piles: Vec<Family<S>>, limit: usize) -> u128 {
        self.backend.run(self.leaf.task(self.merger.merge(piles, &mut self.spares), limit))
    }
}

/// For each rank below `limit` a new one, so that the most frequent in so many `sets` come first.
fn ranks_by_frequency<S: Set>(limit: usize, sets: usize, set: impl Fn(usize) -> S) -> Vec<S::Rank> {
    let mut visits = vec![0u32; limit];
    for i in (0..sets).step_by(sets.div_ceil(SAMPLE)) {
        set(i).indices().for_each(|rank| visits[rank] += 1);
    }
    let mut old = Vec::from_iter(1..limit);
    old.sort_by_key(|&rank| Reverse(visits[rank]));
    let mut new = vec![S::Rank::default(); limit.next_multiple_of(16)];
    old.into_iter().zip(1..).for_each(|(old, rank)| new[old] = S::Rank::new(rank));
    new
}

enum Change<'a, R> {
    Forget(R),
    Renumber(&'a [R]),
}

/// The task that changes sets in place, and copies each to the pile of its last rank.
struct Deal<'a, S: Set> {
    items: &'a mut [Weighted<S>],
    change: Change<'a, S::Rank>,
    piles: &'a mut [Family<S>],
    spares: &'a mut Spares<S>,
}

impl<'a, S: Set> Deal<'a, S> {
    fn new(
        items: &'a mut [Weighted<S>],
        change: Change<'a, S::Rank>,
        piles: &'a mut [Family<S>],
        spares: &'a mut Spares<S>,
    ) -> Self {
        Self { items, change, piles, spares }
    }
}

impl<S: Set> Task for Deal<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<C: Cpu>(self, cpu: C) {
        let Self { items, change, piles, spares } = self;
        let mut lasts = [0; CHUNK];
        for items in items.chunks_mut(CHUNK) {
            match change {
                Change::Forget(rank) => {
                    for item in &mut *items {
                        item.set = item.set.without(rank, cpu.bytes());
                    }
                }
                Change::Renumber(new) => {
                    for item in &mut *items {
                        item.set = item.set.renumbered(new.as_chunks().0, cpu.bytes());
                    }
                }
            }
            for (last, item) in lasts.iter_mut().zip(&*items) {
                *last = item.set.last(cpu.bytes()) as u16;
            }
            scatter(
                &lasts[..items.len()],
                #[inline(always)]
                |i, last| piles[usize::from(last)].push(items[i], spares),
            );
        }
    }
}
