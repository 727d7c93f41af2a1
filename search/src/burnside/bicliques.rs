//! Finds *bicliques* among the pairs of opposite quarters that clash.
//!
//! Every quarter that uses a site clashes with every quarter that blocks it. Taking such a product
//! out of a product of sets leaves two smaller products, so the bicliques never overlap.

use super::quarters::{Quarters, STRIP, Subset, in_strips};
use crate::vector::bits;
use std::collections::BinaryHeap;

/// Fewer pairs than this are cheaper one by one.
const LEAST_PAIRS: u64 = 250;

/// Quarters of each of two sets.
pub(super) type Biclique = [Vec<u32>; 2];

/// Some quarters of one set.
type Members = Vec<[u64; STRIP]>;

/// A product of sets, and the candidates that may still take enough from it.
struct Product {
    members: [Members; 2],
    candidates: Vec<usize>,
}

/// Disjoint bicliques of clashing pairs of `eligible` quarters. They need not cover all such pairs.
#[inline(always)]
pub(super) fn find(sets: [&Quarters; 2], eligible: [&[u64]; 2]) -> Vec<Biclique> {
    let candidates = sets[0].clashing_subsets(sets[1]);
    let members = eligible.map(|set| in_strips(set).collect());
    let mut products = vec![Product { members, candidates: (0..candidates.len()).collect() }];
    let mut found = Vec::new();
    while let Some(Product { mut members, candidates: live }) = products.pop() {
        let mut heap = BinaryHeap::with_capacity(live.len());
        for candidate in live {
            let pairs = pairs_within(&members, &candidates[candidate]);
            heap.extend((pairs >= LEAST_PAIRS).then_some((pairs, candidate)));
        }
        // The product only shrinks, so an earlier number of pairs is an upper bound.
        while let Some((_, candidate)) = heap.pop() {
            let subsets = &candidates[candidate];
            let pairs = pairs_within(&members, subsets);
            if pairs < heap.peek().map_or(LEAST_PAIRS, |next| next.0) {
                heap.extend((pairs >= LEAST_PAIRS).then_some((pairs, candidate)));
                continue;
            }
            let taken = [0, 1].map(|set| masked(&members[set], subsets[set], 0));
            let biclique = [0, 1].map(|set| list(&taken[set]));
            // Splitting the set that loses the smaller share keeps the larger product whole.
            let split = usize::from(
                biclique[0].len() as u64 * size(&members[1]) > biclique[1].len() as u64 * size(&members[0]),
            );
            let mut beside = taken;
            beside[1 - split] = masked(&members[1 - split], subsets[1 - split], u64::MAX);
            members[split] = masked(&members[split], subsets[split], u64::MAX);
            if size(&beside[0]) * size(&beside[1]) >= 2 * LEAST_PAIRS {
                products.push(Product { members: beside, candidates: heap.iter().map(|entry| entry.1).collect() });
            }
            found.push(biclique);
        }
    }
    found
}

#[inline(always)]
fn pairs_within(members: &[Members; 2], subsets: &[Subset; 2]) -> u64 {
    let mut sizes = [0; 2];
    for set in 0..2 {
        for (members, subset) in members[set].iter().zip(subsets[set].strips()) {
            for word in 0..STRIP {
                sizes[set] += u64::from((members[word] & subset[word]).count_ones());
            }
        }
    }
    sizes[0] * sizes[1]
}

#[inline(always)]
fn size(members: &Members) -> u64 {
    members.as_flattened().iter().map(|word| u64::from(word.count_ones())).sum()
}

/// The members within `subset`, or with `flip` all ones, those outside it.
fn masked(members: &Members, subset: Subset, flip: u64) -> Members {
    let strips = members.iter().zip(subset.strips());
    strips.map(|(members, subset)| std::array::from_fn(|word| members[word] & (subset[word] ^ flip))).collect()
}

fn list(members: &Members) -> Vec<u32> {
    let mut listed = Vec::new();
    for (word, &set) in members.as_flattened().iter().enumerate() {
        listed.extend(bits(set).map(|bit| (64 * word + bit) as u32));
    }
    listed
}
