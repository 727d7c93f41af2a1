//! Lists and samples.

use crate::{Summed, problem, reference, tally};
use knightloop_search::{Kernel, Listing};
use knightloop_shared::{Cycle, Group};
use std::collections::{BTreeMap, BTreeSet};

fn listed(length: u32, options: &str, change: impl FnOnce(&mut Listing)) -> Vec<Cycle> {
    let mut listing = Listing::new(problem(length, options)).unwrap();
    change(&mut listing);
    listing.cycles().collect()
}

const OPTIONS: [&str; 8] = [
    "",
    "--leaper 2,3",
    "--board 5x6",
    "--equivalence congruence",
    "--equivalence translation",
    "--equivalence translation --board 7x4",
    "--equivalence none --board 5x6",
    "--equivalence cells",
];

#[test]
fn the_list_holds_every_minimal_sequence() {
    for length in [6, 8] {
        let mut found: Vec<Vec<u64>> = listed(length, "", |_| {}).iter().map(Cycle::numbers).collect();
        let numbers = |line: &str| line.split(' ').map(|number| number.parse().unwrap()).collect();
        let mut expected: Vec<Vec<u64>> = reference(&format!("list-{length}.txt")).lines().map(numbers).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn a_list_has_as_many_distinct_cycles_as_the_count() {
    for options in OPTIONS {
        let (cycles, total) = (listed(10, options, |_| {}), tally(problem(10, options), None).counts().unwrap());
        assert_eq!(
            [cycles.len(), cycles.iter().collect::<BTreeSet<_>>().len()],
            [total.cycles as usize; 2],
            "{options}"
        );
    }
}

#[test]
fn the_order_depends_on_neither_threads_nor_kernel() {
    let expected = listed(10, "", |_| {});
    for (kernel, threads) in Kernel::available().into_iter().zip(2..) {
        assert!(
            listed(10, "", |listing| (listing.kernel, listing.threads) = (kernel, threads.try_into().unwrap()))
                == expected
        );
    }
}

#[test]
fn filters_keep_what_the_definitions_keep() {
    let all = listed(10, "", |_| {});
    for group in [None].into_iter().chain(Group::NAMES.iter().map(|name| name.parse().ok())) {
        for uncrossed in [false, true] {
            let keeps = |cycle: &&Cycle| {
                group.is_none_or(|group| cycle.group() == group) && (!uncrossed || cycle.crossings() == 0)
            };
            let found = listed(10, "", |listing| (listing.symmetry, listing.uncrossed) = (group, uncrossed));
            assert!(found.iter().eq(all.iter().filter(keeps)), "{group:?} {uncrossed}");
        }
    }
}

#[test]
fn a_sample_is_distinct_members_of_the_list_and_depends_only_on_its_seed() {
    for (options, uncrossed, symmetry) in OPTIONS
        .map(|options| (options, false, None))
        .into_iter()
        .chain([("", true, Some(Group::C1)), ("", true, Some(Group::C2))])
    {
        let draw = |sample, threads: usize| {
            listed(10, options, |listing| {
                (listing.sample, listing.uncrossed, listing.symmetry) = (sample, uncrossed, symmetry);
                listing.threads = threads.try_into().unwrap();
            })
        };
        let (all, sample) = (draw(None, 1), draw(Some((40, 7)), 1));
        assert_eq!(all.iter().filter(|cycle| sample.contains(cycle)).count(), 40, "{options}");
        assert!(sample == draw(Some((40, 7)), 3) && sample != draw(Some((40, 8)), 1));
        assert!(draw(Some((usize::MAX, 1)), 2) == all, "{options}");
    }
}

#[test]
fn samples_are_uniform() {
    let mut drawn: BTreeMap<Cycle, f64> = BTreeMap::new();
    for cycle in (0..500).flat_map(|seed| listed(6, "", |listing| listing.sample = Some((5, seed)))) {
        *drawn.entry(cycle).or_default() += 1.0;
    }
    // The 99.9th percentile of chi-squared with 24 degrees of freedom is 51.2.
    assert_eq!(drawn.len(), 25);
    assert!(drawn.values().map(|count| (count - 100.0).powi(2) / 100.0).sum::<f64>() < 51.2, "{:?}", drawn.values());
}
