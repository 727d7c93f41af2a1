//! The tuned count: each orbit's family is joined from the quarters, and then peeled.

use super::join::{Census, Join};
use super::order::{Halves, Walks, orbits};
use super::peel::Peeler;
use super::quarters::{FIRST_RANK, Grower, Joint};
use super::set::{Narrow, Rank, Set, Weighted, Wide};
use crate::vector::Backend;
use knightloop_shared::{Leaper, Slice};
use std::ops::Range;

/// The least number that 1 to 8, the sizes of an orbit's subsets, all divide.
const COMMON_DENOMINATOR: i128 = 840;

/// The sizes at which the count changes its ways. No result depends on them.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// A family is peeled down to this many sets. Pairs cost more in a larger leaf, and sets in smaller ones.
    pub leaf_sets: usize,
    /// A family that would take more memory is joined in parts, each of which reads the quarters again.
    pub family_bytes: usize,
}

/// All pairs of halves.
pub fn pairs(leaper: Leaper, halves: Halves, backend: Backend) -> u128 {
    let walks = Walks::count(leaper, halves);
    let joints = Grower::new(leaper, halves, &walks, &orbits(halves, &walks)).joints();
    let counts = Vec::from_iter(joints.iter().map(|joints| backend.run(Census(joints))));
    counts[0] * counts[counts.len() - 1]
}

/// The pairs of halves whose first shared cell lies in an orbit of `slice`.
pub fn meeting(leaper: Leaper, halves: Halves, slice: Slice, backend: Backend, sizes: Sizes) -> u128 {
    let walks = Walks::count(leaper, halves);
    let orbits = orbits(halves, &walks);
    let joints = Grower::new(leaper, halves, &walks, &orbits).joints();
    let is_shared = |rank| joints.iter().all(|half| half.iter().flatten().any(|side| side.row(rank).is_some()));
    let mut ranks = Vec::new();
    orbits.iter().zip(0..).fold(FIRST_RANK, |first, (orbit, number)| {
        let end = first + orbit.len() as u16;
        ranks.extend((slice.holds(number) && is_shared(first)).then_some(first..end));
        end
    });
    let joints = Vec::from_iter(joints.into_iter().flatten());
    // A set lacks the shared cell and any end, and may have a tag.
    let tagged = !halves.are_alike();
    let cells = |half: usize| halves.moves()[half] - usize::from(halves.ends()[half].is_some());
    let size = cells(0).max(cells(1)) - 1 + usize::from(tagged);
    let (narrow, wide) = ranks
        .split_at(ranks.partition_point(|orbit| size <= Narrow::CAPACITY && usize::from(orbit.start) <= u8::COUNT));
    let ordered = sum::<Narrow>(&joints, narrow, backend, sizes) + sum::<Wide>(&joints, wide, backend, sizes);
    // With tags, a pair was found in both orders.
    if tagged { ordered / 2 } else { ordered }
}

fn sum<S: Set>(joints: &[Joint], orbits: &[Range<u16>], backend: Backend, sizes: Sizes) -> u128 {
    if orbits.is_empty() {
        return 0;
    }
    let most_sets = sizes.family_bytes / size_of::<Weighted<S>>();
    let mut counter = Counter { joints, backend, most_sets, peeler: Peeler::<S>::new(backend, sizes.leaf_sets) };
    let meeting =
        |orbit: &Range<u16>| counter.subsets(&[orbit.start], orbit) * orbit.len() as i128 / COMMON_DENOMINATOR;
    orbits.iter().map(meeting).sum::<i128>() as u128
}

struct Counter<'a, S> {
    joints: &'a [Joint],
    backend: Backend,
    most_sets: usize,
    peeler: Peeler<S>,
}

impl<S: Set> Counter<'_, S> {
    /// Inclusion and exclusion over the subsets of an orbit that start with `subset`. Its cells are
    /// all alike, so only subsets with the first are needed, and each stands for |orbit| / |subset|.
    /// This leaves out the factor |orbit|, and has the common denominator in its place.
    fn subsets(&mut self, subset: &[u16], orbit: &Range<u16>) -> i128 {
        let pairs = self.disjoint(subset, orbit.start) as i128;
        // The pairs that share a larger subset are among these.
        let next = if pairs == 0 { orbit.end } else { subset[subset.len() - 1] + 1 };
        let larger: i128 = (next..orbit.end).map(|rank| self.subsets(&[subset, &[rank]].concat(), orbit)).sum();
        pairs * (COMMON_DENOMINATOR / subset.len() as i128) - larger
    }

    /// The pairs of halves that both visit all of `through`, and share no rank below `limit`.
    fn disjoint(&mut self, through: &[u16], limit: u16) -> u128 {
        let most_sets = if limit > FIRST_RANK { self.most_sets } else { usize::MAX };
        let join = Join { joints: self.joints, through, limit, most_sets, spares: &mut self.peeler.spares };
        if let Some(family) = self.backend.run(join) {
            return self.peeler.disjoint(family, limit.into());
        }
        // Too many: take those that share no rank below a lower limit, less those that first meet in between.
        let lower = limit - (limit - FIRST_RANK).div_ceil(6);
        let between: u128 = (lower..limit).map(|rank| self.disjoint(&[through, &[rank]].concat(), rank)).sum();
        self.disjoint(through, lower) - between
    }
}
