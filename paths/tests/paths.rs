//! Open paths: their minimal form, crossings, sums and conversions.

use knightloop_paths::{Cell, Cycle, Group, Leaper, Path, Symmetry, crossing};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;

/// Takes each of `choices` as a move, and passes over those that lead to a visited cell.
fn walk(leaper: Leaper, choices: &[usize]) -> Path {
    let (moves, mut cells) = (leaper.moves(), vec![Cell::ORIGIN]);
    for choice in choices {
        let next = cells[cells.len() - 1] + moves[choice % moves.len()];
        if !cells.contains(&next) {
            cells.push(next);
        }
    }
    Path::new(cells, leaper).unwrap()
}

fn any_path() -> impl Strategy<Value = Path> {
    let leaper = prop::sample::select(vec!["1,2", "0,1", "1,1", "2,3", "7,8"]);
    (leaper, prop::collection::vec(0..8usize, 1..200)).prop_map(|(name, choices)| walk(name.parse().unwrap(), &choices))
}

#[test]
fn the_56_walks_of_two_knights_moves_are_six_classes() {
    let walks = (0..64).map(|choice| walk(Leaper::KNIGHT, &[choice / 8, choice % 8]));
    let classes: BTreeSet<Path> = walks.filter(|path| path.cells().len() == 3).map(|path| path.minimal()).collect();
    let with = |group| classes.iter().filter(|path| path.group() == group).count();
    // Straight on, a right angle, and a turn about each axis and each diagonal.
    assert_eq!([Group::C2, Group::C1, Group::D1Axis, Group::D1Diagonal].map(with), [1, 1, 2, 2]);
    assert_eq!(classes.len(), 6);
}

#[test]
fn the_move_between_the_ends_belongs_to_the_cycle_alone() {
    let cycle: Cycle = "c3 e4 f2 d1 e3 c4 b6 c8 a7 b5".parse().unwrap();
    let uncrossed = (0..10).filter(|&turn| {
        let mut cells = cycle.cells().to_vec();
        cells.rotate_left(turn);
        Path::new(cells, Leaper::KNIGHT).unwrap().crossings() == 0
    });
    assert_eq!((cycle.crossings(), uncrossed.count()), (1, 2));
}

#[test]
fn a_tour_knows_its_board_and_its_sums() {
    let snake =
        Path::new([(5, 5), (5, 6), (5, 7), (6, 7), (6, 6), (6, 5)].map(|(r, c)| Cell::new(r, c)).into(), Leaper::WAZIR);
    let (snake, sums) = snake.map(|path| (path.toured_board(), path.sums())).unwrap();
    assert_eq!(snake, "2x3".parse().ok());
    assert_eq!((&sums.rows[..], &sums.columns[..]), (&[6, 15][..], &[7, 7, 7][..]));
    assert!(sums.has_magic_columns() && !sums.has_magic_rows());
    assert_eq!("a1 b3".parse::<Path>().unwrap().toured_board(), None);
}

#[test]
fn serde_refuses_what_is_no_path() {
    let cycle: Cycle = "(0,0) (1,2) (3,3) (2,1)".parse().unwrap();
    let json = serde_json::to_string(&cycle).unwrap();
    assert_eq!(json, r#"{"leaper":"1,2","cells":[[0,0],[1,2],[3,3],[2,1]]}"#);
    let error = serde_json::from_str::<Cycle>(&json.replace("[3,3]", "[3,4]")).unwrap_err();
    assert!(error.to_string().contains("not a move"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_minimal_form_is_the_least_of_sixteen_sequences(path in any_path()) {
        let mut sequences = Vec::new();
        for g in Symmetry::ALL {
            let turned: Vec<Cell> = path.cells().iter().map(|&cell| g.apply(cell)).collect();
            for cells in [turned.iter().rev().copied().collect(), turned] {
                let image = Path::new(cells, path.leaper()).unwrap();
                prop_assert_eq!((image.minimal(), image.group()), (path.minimal(), path.group()));
                sequences.push(image.numbers());
            }
        }
        prop_assert_eq!(sequences.into_iter().min(), Some(path.minimal().numbers()));
    }

    #[test]
    fn sorting_the_moves_finds_the_crossings_that_trying_every_pair_does(path in any_path()) {
        let sorted = crossing::among(crossing::moves(path.cells()).collect());
        prop_assert_eq!(sorted.count(), crossing::open_pairs(path.cells()).count());
    }

    #[test]
    fn text_and_serde_give_the_path_back(path in any_path()) {
        prop_assert_eq!(path.to_string().parse(), Ok(path.clone()));
        prop_assert_eq!(serde_json::from_str::<Path>(&serde_json::to_string(&path).unwrap()).unwrap(), path);
    }
}
