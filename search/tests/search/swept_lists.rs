//! Lists and samples from the sweep.

use super::brute_force::{Case, Moves, moves_of};
use knightloop_search::{Listed, Listing};
use knightloop_shared::{Cell, Equivalence, Path, Query, Sizes};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

#[derive(Default)]
struct Batch(Vec<Vec<Cell>>);

impl Listed for Batch {
    fn is_full(&self) -> bool {
        !self.0.is_empty()
    }
}

fn listing(query: &Query, by_sweep: bool) -> Listing {
    let mut listing = Listing::new(query.problems().unwrap()[0]).unwrap();
    listing.by_sweep = by_sweep;
    listing
}

fn first(listing: &Listing, limit: usize) -> Vec<Vec<Cell>> {
    let mut paths = Vec::new();
    let take = |batch: Batch| {
        paths.extend(batch.0);
        if paths.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    listing.check().unwrap();
    listing.try_stream(|batch: &mut Batch, cells| batch.0.push(cells.to_vec()), take, |_| {}).unwrap();
    paths.truncate(limit);
    paths
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn board(board: &str, lengths: Option<Sizes>, open: bool, equivalence: Equivalence) -> Query {
    let mut query = Query::default();
    query.board = board.parse().ok();
    query.lengths = lengths;
    query.open = open;
    query.equivalence = Some(equivalence);
    query
}

#[test]
fn lists_of_random_shapes_and_graphs_hold_each_path_or_class_of_a_brute_force_once() {
    let mut listed = 0;
    for seed in 0..90 {
        let mut case = if seed % 3 == 0 { Case::graph(seed) } else { Case::shape(seed) };
        let mut paths = case.paths();
        case.query.lengths = Some(Sizes::All);
        if let Some(longest) = paths.iter().map(Vec::len).max().filter(|_| seed % 2 == 0 || paths.len() > 3000) {
            case.query.lengths = Some(Sizes::One(longest as u32));
            paths.retain(|path| path.len() == longest);
        }
        let is_classes = seed % 3 == 1;
        case.query.equivalence = is_classes.then_some(Equivalence::Symmetry);
        let mut listing = listing(&case.query, false);
        listing.uncrossed = seed % 3 > 0 && seed % 5 == 0;
        paths.retain(|path| !listing.uncrossed || case.is_uncrossed(path));
        let class_of = case.classifier();
        let key = |path: &Vec<Cell>| if is_classes { class_of(path) } else { moves_of(path, case.query.open) };
        let placed = |path: Vec<Cell>| match case.query.graph {
            Some(_) => path.iter().map(|node| case.cells[node.column as usize]).collect(),
            None => path,
        };
        let expected: BTreeSet<Moves> = paths.iter().map(key).collect();
        for sample in [None, Some((expected.len() + 1, seed))] {
            listing.sample = sample;
            let found = sorted(first(&listing, usize::MAX).into_iter().map(placed).map(|path| key(&path)));
            assert!(found.iter().eq(&expected), "seed {seed}: {} of {}", found.len(), expected.len());
        }
        listed += expected.len();
    }
    assert!(listed > 3000, "{listed}");
}

#[test]
fn the_sweep_lists_what_the_papers_algorithms_do() {
    for (size, lengths, open) in [
        ("6x6", None, false),
        ("3x10", None, false),
        ("6x4", Some(Sizes::One(10)), false),
        ("4x5", None, true),
        ("5x5", Some(Sizes::One(5)), true),
    ] {
        for equivalence in [Equivalence::None, Equivalence::Translation, Equivalence::Symmetry] {
            let query = board(size, lengths, open, equivalence);
            let [usual, swept] = [false, true].map(|by_sweep| sorted(first(&listing(&query, by_sweep), usize::MAX)));
            assert!(!usual.is_empty() && usual == swept, "{size}, {equivalence}: {} and {}", usual.len(), swept.len());
        }
    }
}

#[test]
fn samples_are_fair_to_placements_and_to_classes_whatever_their_symmetry() {
    for (size, lengths, equivalence) in [
        ("3x12", None, Equivalence::None),
        ("5x5", Some(Sizes::One(6)), Equivalence::Symmetry),
        ("5x6", None, Equivalence::Symmetry),
    ] {
        let mut listing = listing(&board(size, lengths, false, equivalence), true);
        let mut drawn: BTreeMap<Vec<Cell>, f64> =
            first(&listing, usize::MAX).into_iter().map(|path| (path, 0.0)).collect();
        let (all, seeds) = (drawn.len() as f64, 120);
        let count = drawn.len().div_ceil(8);
        for seed in 0..seeds {
            listing.sample = Some((count, seed));
            let sample: BTreeSet<Vec<Cell>> = first(&listing, usize::MAX).into_iter().collect();
            assert_eq!(sample.len(), count);
            sample.iter().for_each(|path| *drawn.get_mut(path).unwrap() += 1.0);
        }
        let mean = (count as u64 * seeds) as f64 / all;
        let chi_squared: f64 = drawn.values().map(|times| (times - mean).powi(2) / mean).sum();
        assert!(chi_squared < all + 3.0 * (2.0 * all).sqrt(), "{size}: {chi_squared} over {all}");
    }
}

#[test]
fn a_long_board_is_sampled_and_a_large_one_begins_its_list_at_once() {
    for (size, open, sample) in
        [("3x200", false, Some((5, 1))), ("40x40", false, None), ("9x9", true, None), ("3x30", true, None)]
    {
        let query = board(size, None, open, Equivalence::None);
        let mut listing = listing(&query, false);
        listing.sample = sample;
        let tours: BTreeSet<Vec<Cell>> = first(&listing, 5).into_iter().collect();
        assert_eq!(tours.len(), 5);
        for tour in tours.into_iter().map(|cells| Path::new(cells, "1,2".parse().unwrap()).unwrap()) {
            assert!(tour.toured_board() == size.parse().ok() && (open || tour.closes()));
        }
    }
}
