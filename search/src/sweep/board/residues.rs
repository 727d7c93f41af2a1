//! The states of a sweep that counts modulo a number, for boards whose whole counts take too much memory.
//!
//! Three things make them small. A count is one word. A pattern that has most of its pairings does not list them.
//! And a layer is kept in blocks, each of which is freed as soon as the next layer has no more use for it.

use super::memory::{Budget, Outgrown, Table};
use super::pairings::{DEAD, EMPTY, Pairings, Splice};
use super::patterns::{Arrow, Layer};
use super::states::PATTERNS_PER_CHECK;
use crate::stop::unwind_if_stopped;
use num_traits::{PrimInt, WrappingSub};
use std::ops::Range;

const PATTERNS_PER_BLOCK: usize = PATTERNS_PER_CHECK;

/// A word that holds the sum of two residues.
pub trait Word: PrimInt + WrappingSub {}
impl<T: PrimInt + WrappingSub> Word for T {}

/// Where a pattern's states are in its block.
#[derive(Clone)]
struct List {
    /// Empty if it has a residue for every pairing, in the order of their numbers.
    pairings: Range<u32>,
    residues: Range<u32>,
    ends: u8,
}

/// The states of some patterns that follow each other.
struct Block<W> {
    lists: Table<List>,
    pairings: Table<u32>,
    residues: Table<W>,
}

impl<W: Word> Block<W> {
    fn new(budget: &Budget) -> Self {
        Self { lists: budget.table(), pairings: budget.table(), residues: budget.table() }
    }

    /// Moves its states to a block that has no room to spare.
    fn take(&mut self, budget: &Budget) -> Result<Self, Outgrown> {
        let mut taken = Self::new(budget);
        taken.lists.assign(self.lists.iter().cloned())?;
        taken.pairings.assign(self.pairings.iter().copied())?;
        taken.residues.assign(self.residues.iter().copied())?;
        self.lists.truncate(0);
        self.pairings.truncate(0);
        self.residues.truncate(0);
        Ok(taken)
    }
}

/// Adds up the states that lead to one pattern.
struct Sum<W> {
    modulus: W,
    pairings: Pairings,
    /// For each pairing, its residue so far. All zero between patterns.
    sums: Table<W>,
    /// Every pairing whose sum is not zero, and perhaps others.
    met: Table<u32>,
    /// The states of one arrow.
    numbers: Table<u32>,
    residues: Table<W>,
}

impl<W: Word> Sum<W> {
    /// Adds the states of a list, after `splices`. Returns their ends.
    #[inline]
    fn add(&mut self, block: &Block<W>, list: &List, splices: [Splice; 2]) -> Result<usize, Outgrown> {
        let places = |range: &Range<u32>| range.start as usize..range.end as usize;
        let mut residues = &block.residues[places(&list.residues)];
        let mut numbers = &block.pairings[places(&list.pairings)];
        if numbers.is_empty() {
            self.numbers.grow_to(residues.len(), DEAD)?;
            self.residues.grow_to(residues.len(), W::zero())?;
            let (present, kept, mut count) = (&mut self.numbers[..], &mut self.residues[..], 0);
            for (number, &residue) in (0..).zip(residues) {
                (present[count], kept[count]) = (number, residue);
                count += usize::from(!residue.is_zero());
            }
            (numbers, residues) = (&self.numbers[..count], &self.residues[..count]);
        }
        let (mut count, start) = (self.met.len(), self.met.len());
        let ends = self.pairings.splice_onto(splices, list.ends.into(), numbers, &mut self.met)?;

        self.sums.grow_to(self.pairings.codes(ends).len(), W::zero())?;
        let (sums, met) = (&mut self.sums[..], &mut self.met[..]);
        for (next, &residue) in (start..).zip(residues) {
            let number = met[next];
            let sum = &mut sums[number as usize];
            met[count] = number;
            count += usize::from(sum.is_zero());
            // Below the modulus, the difference wraps round and is the larger.
            *sum = (*sum + residue).min((*sum + residue).wrapping_sub(&self.modulus));
        }
        self.met.truncate(count);
        Ok(ends)
    }

    /// Appends the sum to `block`, in the form that takes less room, and starts a new one.
    #[inline]
    fn finish(&mut self, ends: usize, block: &mut Block<W>) -> Result<(), Outgrown> {
        let (first_pairing, first_residue) = (block.pairings.len(), block.residues.len());
        let all = self.pairings.codes(ends).len();
        self.sums[DEAD as usize] = W::zero();
        if self.met.len() * (size_of::<u32>() + size_of::<W>()) > all * size_of::<W>() {
            block.residues.grow_to(first_residue + all, W::zero())?;
            block.residues[first_residue..].swap_with_slice(&mut self.sums[..all]);
        } else {
            for &number in self.met.iter() {
                let residue = std::mem::replace(&mut self.sums[number as usize], W::zero());
                if !residue.is_zero() {
                    block.pairings.push(number)?;
                    block.residues.push(residue)?;
                }
            }
        }
        self.met.truncate(0);
        let pairings = first_pairing as u32..block.pairings.len() as u32;
        block.lists.push(List {
            pairings,
            residues: first_residue as u32..block.residues.len() as u32,
            ends: ends as u8,
        })
    }
}

/// The states of every pattern after some steps, with one residue each. They keep no lengths.
pub struct Residues<W> {
    blocks: Vec<Block<W>>,
    sum: Sum<W>,
    budget: Budget,
}

impl<W: Word> Residues<W> {
    /// The one way to do nothing. The top bit of `modulus` must be clear.
    pub fn new(modulus: W, budget: &Budget) -> Result<Self, Outgrown> {
        let start = Block {
            lists: budget.filled(List { pairings: 0..1, residues: 0..1, ends: 0 }, 1)?,
            pairings: budget.filled(EMPTY, 1)?,
            residues: budget.filled(W::one(), 1)?,
        };
        let (pairings, sums) = (Pairings::new(budget)?, budget.filled(W::zero(), 1)?);
        let sum =
            Sum { modulus, pairings, sums, met: budget.table(), numbers: budget.table(), residues: budget.table() };
        Ok(Self { blocks: vec![start], sum, budget: budget.clone() })
    }

    /// Follows the arrows of `layer`, and returns the residue of its finished cycles if they are read.
    pub fn follow(&mut self, layer: &Layer) -> Result<Option<W>, Outgrown> {
        let block_of = |arrow: &Arrow| arrow.source as usize / PATTERNS_PER_BLOCK;
        let mut uses = vec![0usize; self.blocks.len()];
        layer.targets().flatten().for_each(|arrow| uses[block_of(arrow)] += 1);

        let (mut next, mut filling) = (Vec::new(), Block::new(&self.budget));
        for arrows in layer.targets() {
            let mut ends = 0;
            for arrow in arrows {
                let block = &mut self.blocks[block_of(arrow)];
                let list = &block.lists[arrow.source as usize % PATTERNS_PER_BLOCK];
                if !list.residues.is_empty() {
                    ends = self.sum.add(block, list, arrow.splices())?;
                }
                uses[block_of(arrow)] -= 1;
                if uses[block_of(arrow)] == 0 {
                    *block = Block::new(&self.budget);
                }
            }
            self.sum.finish(ends, &mut filling)?;
            if filling.lists.len() == PATTERNS_PER_BLOCK {
                unwind_if_stopped();
                next.push(filling.take(&self.budget)?);
            }
        }
        next.push(filling);
        self.blocks = next;
        Ok(layer.finished.map(|pattern| self.without_ends(pattern as usize)))
    }

    /// The residue of a pattern that has no ends. Its one pairing is the last in either form.
    fn without_ends(&self, pattern: usize) -> W {
        let block = &self.blocks[pattern / PATTERNS_PER_BLOCK];
        let last = block.lists[pattern % PATTERNS_PER_BLOCK].residues.clone().next_back();
        last.map_or(W::zero(), |place| block.residues[place as usize])
    }
}
