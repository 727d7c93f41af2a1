//! The sets that are tried against a block, arranged for its loop.

use super::set::{Set, Weighted};
use crate::vector::Bytes;
use std::ops::Range;

/// Queries that are added up at once.
pub const GROUP: usize = 8;
/// The binary digits of a weight.
pub const DIGITS: usize = u32::BITS as usize;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Query<S> {
    pub set: S,
    pub key: u16,
    /// The block that holds the set.
    pub block: u16,
}

/// A set is listed once for each binary digit of its weight that is 1. Each digit's list has the
/// largest sets first, and is filled up to whole groups with empty sets.
pub struct Queries<S> {
    list: Vec<Query<S>>,
    digits: Vec<Range<usize>>,
    /// While filling: a set's place, and the digits of its weight that are yet to be listed.
    pending: Vec<(u32, u32)>,
}

impl<S: Set> Queries<S> {
    const PADDING: Query<S> = Query { set: S::EMPTY, key: 0, block: 0 };
    /// A bin for each size.
    const BINS: usize = S::CAPACITY + 1;

    pub fn new() -> Self {
        Self { list: Vec::new(), digits: Vec::new(), pending: Vec::new() }
    }

    /// The sum of the weights.
    pub fn weight(&self) -> u128 {
        self.digits.iter().enumerate().map(|(digit, range)| (range.len() as u128) << digit).sum()
    }

    /// The list of one digit.
    #[inline(always)]
    pub fn groups(&self, digit: usize) -> &[[Query<S>; GROUP]] {
        self.digits
            .get(digit)
            .map_or(&[], |range| self.list[range.start..range.end.next_multiple_of(GROUP)].as_chunks().0)
    }

    /// Lists `items`, which lie in blocks of `block` sets.
    #[inline(always)]
    pub fn fill(&mut self, items: &[Weighted<S>], keys: &[u16], block: usize, bytes: impl Bytes) {
        let entries = items.iter().map(|item| item.weight.count_ones() as usize).sum();
        self.pending.clear();
        self.pending.extend((0..).zip(items).map(|(place, item)| (place, item.weight)));
        self.pending.resize(entries + 1, (0, 0));
        let (pending, mut listed) = (&mut self.pending[..], items.len());
        let mut starts = vec![0u32; DIGITS * Self::BINS];
        // An entry's other digits join the end of the list, which needs no branch. It then keeps its bin.
        for i in 0..entries {
            let (place, weight) = pending[i];
            let bin =
                weight.trailing_zeros() as usize * Self::BINS + S::CAPACITY - items[place as usize].set.size(bytes);
            starts[bin] += 1;
            let rest = weight & (weight - 1);
            (pending[i].1, pending[listed]) = (bin as u32, (place, rest));
            listed += usize::from(rest != 0);
        }
        self.digits.clear();
        let mut end = 0usize;
        for counts in starts.chunks_mut(Self::BINS) {
            let start = end.next_multiple_of(GROUP);
            end = counts.iter_mut().fold(start as u32, |start, count| start + std::mem::replace(count, start)) as usize;
            self.digits.push(start..end);
        }
        self.make_room(end);
        let list = &mut self.list[..];
        for &(place, bin) in &self.pending[..entries] {
            let (place, start) = (place as usize, &mut starts[bin as usize]);
            list[*start as usize] = Query { set: items[place].set, key: keys[place], block: (place / block) as u16 };
            *start += 1;
        }
        self.finish();
    }

    /// Lists those of `others` that are `wanted`.
    #[inline(always)]
    pub fn select(&mut self, others: &Self, wanted: impl Fn(&Query<S>) -> bool) {
        self.make_room(others.digits.last().map_or(0, |last| last.end));
        self.digits.clear();
        let (list, mut end) = (&mut self.list[..], 0usize);
        for range in &others.digits {
            let start = end.next_multiple_of(GROUP);
            end = start;
            for query in &others.list[range.clone()] {
                list[end] = *query;
                end += usize::from(wanted(query));
            }
            self.digits.push(start..end);
        }
        self.finish();
    }

    fn make_room(&mut self, queries: usize) {
        if self.list.len() < queries + GROUP {
            self.list.resize(queries + GROUP, Self::PADDING);
        }
    }

    fn finish(&mut self) {
        while self.digits.pop_if(|range| range.start == range.end).is_some() {}
        for range in &self.digits {
            self.list[range.end..range.end.next_multiple_of(GROUP)].fill(Self::PADDING);
        }
    }
}
