//! The ways that only long counts take, forced on short ones.

use super::family::{Family, Spares};
use super::join::Join;
use super::order::{Halves, Walks, orbits};
use super::peel::Peeler;
use super::quarters::{FIRST_RANK, Grower};
use super::set::{Narrow, Rank, Set, Weighted, Wide};
use super::tuned::Sizes;
use super::{reference, tuned};
use crate::vector::Backend;
use knightloop_shared::{Cell, Leaper, Slice};
use rand::{Rng, SeedableRng};

/// The sets of the largest family that a cell has.
fn largest_family(leaper: Leaper, halves: Halves) -> usize {
    let walks = Walks::count(leaper, halves);
    let joints =
        Vec::from_iter(Grower::new(leaper, halves, &walks, &orbits(halves, &walks)).joints().into_iter().flatten());
    let sets = |rank| {
        let spares = &mut Spares::<Wide>::new();
        let join = Join { joints: &joints, through: &[rank], limit: rank, most_sets: usize::MAX, spares };
        Backend::Portable.run(join).unwrap().len()
    };
    (FIRST_RANK..FIRST_RANK + 60).map(sets).max().unwrap()
}

#[test]
fn neither_peeling_nor_joining_in_parts_changes_a_count() {
    let closed = |moves, row, column| Halves::Closed { moves, end: Cell::new(row, column) };
    for (leaper, halves) in [
        (Leaper::KNIGHT, closed(6, 3, 1)),
        (Leaper::KNIGHT, closed(6, 2, 2)),
        (Leaper::KNIGHT, Halves::Open { moves: [3, 4] }),
        (Leaper::WAZIR, closed(15, 13, 0)),
    ] {
        let expected = reference::meeting(leaper, halves, Slice::WHOLE);
        // Both sizes are well below what the families need.
        let sets = largest_family(leaper, halves) / 3;
        assert!(sets > 10, "{halves:?}");
        let sizes = Sizes { leaf_sets: sets / 6, family_bytes: sets * size_of::<Weighted<Narrow>>() };
        for (name, backend) in Backend::detect() {
            assert_eq!(tuned::meeting(leaper, halves, Slice::WHOLE, backend, sizes), expected, "{halves:?} {name}");
        }
    }
}

/// Sets of any size and weight, some cells far more frequent than others.
fn assert_random_families_are_counted<S: Set>(limit: u16) {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for (sets, leaf_sets) in [(1, 1), (513, 1000), (3000, 2000), (3000, 100)] {
        let mut draw = || {
            let mut rank = || {
                let most = rng.random_range(1..limit) >> rng.random_range(0..6);
                rng.random_range(1..=most.max(1))
            };
            let mut ranks = Vec::from_iter((0..S::CAPACITY).map(|_| rank()));
            ranks.truncate(rng.random_range(0..=S::CAPACITY));
            ranks.sort();
            ranks.dedup();
            (ranks, u32::MAX >> rng.random_range(0..32))
        };
        let drawn = Vec::from_iter((0..sets).map(|_| draw()));
        let partners = |ranks: &[u16]| -> u128 {
            let disjoint = drawn.iter().filter(|other| !other.0.iter().any(|rank| ranks.contains(rank)));
            disjoint.map(|other| u128::from(other.1)).sum()
        };
        let expected: u128 = drawn.iter().map(|(ranks, weight)| partners(ranks) * u128::from(*weight)).sum();
        for (name, backend) in Backend::detect() {
            let (mut peeler, mut family) = (Peeler::<S>::new(backend, leaf_sets), Family::default());
            for (ranks, weight) in &drawn {
                let mut set = S::EMPTY;
                set.ranks_mut().iter_mut().zip(ranks).for_each(|(place, &rank)| *place = S::Rank::new(rank));
                family.push(Weighted { set, weight: *weight }, &mut peeler.spares);
            }
            assert_eq!(peeler.disjoint(family, limit.into()), expected, "{sets} sets on {name}");
        }
    }
}

#[test]
fn full_sets_and_weights_whose_sums_pass_32_bits_are_counted_exactly() {
    assert_random_families_are_counted::<Narrow>(256);
    assert_random_families_are_counted::<Wide>(700);
}
