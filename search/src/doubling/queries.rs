//! The sets that are tried against a block, arranged for its loop.

use super::bins::Bins;
use super::set::{Set, Weighted};
use crate::vector::{Bytes, bits, scatter};
use std::ops::Range;

/// Queries that are added up at once.
pub const GROUP: usize = 8;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Query<S> {
    pub set: S,
    label: Label,
}

/// A set's key, and below it the complement of the number of its block. So one comparison tests both.
#[derive(Clone, Copy)]
pub struct Label(u32);

impl Label {
    #[inline(always)]
    fn new(key: u16, block: u16) -> Self {
        Self(u32::from(key) << 16 | u32::from(!block))
    }

    #[inline(always)]
    pub fn block(self) -> u16 {
        !self.0 as u16
    }

    /// Whether the set has none of the `cells` of a key, and lies in `block` or a later one.
    #[inline(always)]
    pub fn avoids(self, cells: u16, block: u16) -> bool {
        self.0 & Self::new(cells, 0).0 <= Self::new(0, block).0
    }
}

/// A set is listed once for each binary digit of its weight that is 1. Each digit's list has the
/// largest sets first, and is filled up to whole groups with empty sets.
pub struct Queries<S> {
    list: Vec<Query<S>>,
    digits: Vec<Range<usize>>,
    /// While filling: the bin of each set's lowest digit, and then those of the other digits.
    entries: Vec<u16>,
    /// The sets that have other digits.
    heavy: Vec<u32>,
    bins: Bins,
}

impl<S: Set> Queries<S> {
    const PADDING: Query<S> = Query { set: S::EMPTY, label: Label(0) };
    /// A bin for each size.
    const BINS: usize = S::CAPACITY + 1;

    pub fn new() -> Self {
        Self { list: Vec::new(), digits: Vec::new(), entries: Vec::new(), heavy: Vec::new(), bins: Bins::default() }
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

    /// Lists `items`, which lie in blocks of `block` sets. Returns the most cells that a set has.
    #[inline(always)]
    pub fn fill(&mut self, items: &[Weighted<S>], keys: &[u16], block: usize, bytes: impl Bytes) -> usize {
        let bin = |item: &Weighted<S>, weight: u32| {
            (weight.trailing_zeros() as usize * Self::BINS + S::CAPACITY - item.set.size(bytes)) as u16
        };
        self.entries.resize(items.len(), 0);
        self.heavy.resize(self.heavy.len().max(items.len()), 0);
        let (entries, heavy, mut heavies) = (&mut self.entries[..items.len()], &mut self.heavy[..], 0);
        scatter(
            items,
            #[inline(always)]
            |i, item| {
                (entries[i], heavy[heavies]) = (bin(&items[i], item.weight), i as u32);
                heavies += usize::from(item.weight & (item.weight - 1) != 0);
            },
        );
        let mut repeated = Vec::with_capacity(2 * heavies);
        for &i in &heavy[..heavies] {
            let item = &items[i as usize];
            for digit in bits(item.weight.into()).skip(1) {
                self.entries.push(bin(item, 1 << digit));
                repeated.push(i as usize);
            }
        }
        let bins = (usize::from(self.entries.iter().copied().fold(0, u16::max)) + 1).next_multiple_of(Self::BINS);
        self.bins.count(&self.entries, bins, usize::from);
        let sizes = (0..bins).filter(|&bin| self.bins.starts[bin] > 0).map(|bin| S::CAPACITY - bin % Self::BINS);
        let (size, mut end) = (sizes.fold(0, usize::max), 0usize);
        self.digits.clear();
        for counts in self.bins.starts.chunks_mut(Self::BINS) {
            let start = end.next_multiple_of(GROUP);
            end = Bins::lay_out(counts, start);
            self.digits.push(start..end);
        }
        self.make_room(end);
        let (list, keys) = (&mut self.list[..], &keys[..items.len()]);
        let (lowest, others) = self.bins.places(&self.entries, usize::from).split_at(items.len());
        let query = |i: usize| Query { set: items[i].set, label: Label::new(keys[i], (i / block) as u16) };
        scatter(lowest, |i, place| list[place as usize] = query(i));
        scatter(others, |i, place| list[place as usize] = query(repeated[i]));
        self.finish();
        size
    }

    /// Lists in each of `selections` the queries that are `wanted` there.
    #[inline(always)]
    pub fn select<const N: usize>(&self, mut selections: [&mut Self; N], wanted: impl Fn(Label) -> [bool; N]) {
        for selection in &mut selections {
            selection.make_room(self.digits.last().map_or(0, |last| last.end));
            selection.digits.clear();
        }
        let mut ends = [0usize; N];
        for range in &self.digits {
            let starts = ends.map(|end| end.next_multiple_of(GROUP));
            let mut lists = selections.each_mut().map(|selection| &mut selection.list[..]);
            ends = starts;
            let queries = &self.list[range.clone()];
            scatter(queries, |i, query| {
                for (n, is_wanted) in wanted(query.label).into_iter().enumerate() {
                    lists[n][ends[n]] = queries[i];
                    ends[n] += usize::from(is_wanted);
                }
            });
            (0..N).for_each(|n| selections[n].digits.push(starts[n]..ends[n]));
        }
        selections.into_iter().for_each(Self::finish);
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
