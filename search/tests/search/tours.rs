//! One tour of a board, and the reasons why there is none.

mod backtracking;
mod ends;
mod puzzles;

use super::{problem, table, tally};
use knightloop_search::{TourError, TourMethod, tour, why_none};
use knightloop_shared::{Board, Cell, Leaper, Length, Magic, Method, Path, Problem, Reason, Run, TourProblem};

fn wish(board: &str, open: bool, from: Option<(i32, i32)>) -> TourProblem {
    let mut wish = TourProblem::new(Board::parse_large(board).unwrap());
    (wish.open, wish.from) = (open, from.map(|(row, column)| Cell::new(row, column)));
    wish
}

/// Whether there is a tour. One that is given is checked again, by other code.
fn is_found(wish: &TourProblem, method: TourMethod) -> bool {
    match tour(wish, method, wish.board.area().into()) {
        Ok(found) => {
            let path = Path::new(found.cells().collect(), wish.leaper).unwrap();
            assert!(path.cells().iter().all(|&cell| wish.board.contains(cell)), "{wish:?}");
            assert_eq!(path.cells().len(), wish.board.area() as usize, "{wish:?}");
            assert!(wish.from.is_none_or(|from| from == path.cells()[0]) && (wish.open || path.closes()), "{wish:?}");
            true
        }
        Err(TourError::None(_)) => false,
        Err(error) => panic!("{wish:?}: {error}"),
    }
}

/// The theorems of Schwenk for closed tours, and of Chia and Ong for open ones.
fn has_tour(rows: u32, columns: u32, open: bool) -> bool {
    match (rows.min(columns), rows.max(columns)) {
        (1 | 2, _) => false,
        sides if open => !matches!(sides, (3, 3 | 5 | 6) | (4, 4)),
        (4, _) | (3, 4 | 6 | 8) => false,
        _ => (rows * columns).is_multiple_of(2),
    }
}

#[test]
fn exactly_the_boards_that_have_a_tour_get_one() {
    for (rows, columns) in (1..=26).flat_map(|rows| (1..=26).map(move |columns| (rows, columns))) {
        for open in [false, true] {
            let wish = wish(&format!("{rows}x{columns}"), open, None);
            assert_eq!(is_found(&wish, TourMethod::Divide), has_tour(rows, columns, open), "{wish:?}");
        }
    }
}

fn check_every_start(rows: u32, columns: u32) {
    for from in (1..=rows * columns).map(|number| Cell::from_number(number, columns)) {
        let is_barred = match (rows, columns, from.row, from.column) {
            (3, 7, 1, 3) | (3, 8, 1, 2 | 5) | (4, _, 1 | 2, _) => true,
            _ => rows * columns % 2 == 1 && (from.row + from.column) % 2 == 1,
        };
        let wish = wish(&format!("{rows}x{columns}"), true, Some((from.row, from.column)));
        assert_eq!(is_found(&wish, TourMethod::Divide), !is_barred, "{wish:?}");
    }
}

#[test]
fn every_start_that_has_a_tour_gets_one() {
    for (rows, longest) in [(3, 26), (4, 18), (5, 18), (6, 14), (7, 13)] {
        (7..=longest).for_each(|columns| check_every_start(rows, columns));
    }
}

#[test]
#[ignore = "takes a minute; run it after changing how boards are cut"]
fn every_start_of_every_shape_of_piece_gets_a_tour() {
    for rows in 3..=30 {
        (rows.max(7)..=if rows < 7 { 60 } else { 30 }).for_each(|columns| check_every_start(rows, columns));
    }
}

#[test]
fn large_and_thin_boards_get_tours_from_any_start() {
    for (board, open, from) in [
        ("300x301", false, (177, 5)),
        ("201x203", true, (100, 102)),
        ("3x10000", false, (1, 5000)),
        ("10001x3", true, (4321, 1)),
        ("4x10001", true, (3, 7000)),
        ("10000x4", true, (9999, 0)),
    ] {
        assert!(is_found(&wish(board, open, Some(from)), TourMethod::Auto), "{board}");
    }
}

#[test]
fn warnsdorffs_rule_closes_and_serves_other_pieces() {
    for (board, leaper) in [("8x8", "1,2"), ("5x6", "1,2"), ("100x100", "1,2"), ("10x10", "2,3"), ("7x12", "0,1")] {
        for open in [false, true] {
            let mut wish = wish(board, open, Some((2, 3)));
            wish.leaper = leaper.parse().unwrap();
            assert!(is_found(&wish, TourMethod::Warnsdorff), "{wish:?}");
        }
    }
    assert!(!is_found(&wish("3x5", true, None), TourMethod::Warnsdorff));
}

#[test]
fn a_seed_fixes_the_tour_and_other_seeds_give_others() {
    for method in [TourMethod::Divide, TourMethod::Warnsdorff] {
        let tours = [1, 1, 2].map(|seed| tour(&wish("20x20", false, None), method, seed).unwrap());
        assert!(tours[0] == tours[1] && tours[0] != tours[2]);
    }
}

#[test]
fn a_hundred_seeds_give_at_least_ninety_tours() {
    for (board, open) in [("6x6", false), ("6x6", true), ("8x8", false), ("3x30", false)] {
        for method in [TourMethod::Auto, TourMethod::Warnsdorff].into_iter().take(if board == "3x30" { 1 } else { 2 }) {
            let cells = |seed| tour(&wish(board, open, None), method, seed).unwrap().cells().collect::<Vec<_>>();
            let tours: std::collections::HashSet<_> = (0..100).map(cells).collect();
            assert!(tours.len() >= 90, "{board} {open} {method:?}: {}", tours.len());
        }
    }
}

#[test]
fn the_seed_0_gives_the_released_tours() {
    for row in table("released-tours.tsv") {
        let mut wish = wish(
            &row[0],
            row[2] == "open",
            row[3].split_once(',').map(|(a, b)| (a.parse().unwrap(), b.parse().unwrap())),
        );
        wish.leaper = row[1].parse().unwrap();
        let method = if row[4] == "auto" { TourMethod::Auto } else { TourMethod::Warnsdorff };
        let numbers =
            tour(&wish, method, 0).unwrap().cells().map(|cell| cell.number(wish.board.columns())).collect::<Vec<_>>();
        let digest = numbers.iter().fold(0, |digest, number| (digest * 31 + number) % 1_000_000_007);
        assert_eq!(digest.to_string(), row[5], "{row:?}");
    }
}

#[test]
fn each_kind_of_board_without_a_tour_gets_its_own_reason() {
    let reason = |wish: TourProblem| tour(&wish, TourMethod::Auto, 0).unwrap_err().to_string();
    let of_piece = |leaper: &str, board| {
        let mut wish = wish(board, true, None);
        wish.leaper = leaper.parse().unwrap();
        wish
    };
    for (wish, words) in [
        (wish("1x1", true, None), "at least 2 cells"),
        (wish("9999x9999", false, None), "49990001 of one colour and 49990000"),
        (wish("5x5", true, Some((4, 1))), "b1 (4,1) has the wrong colour"),
        (wish("4x1000000", false, None), "four rows"),
        (wish("9x4", true, Some((0, 1))), "four columns, and b9 (0,1) lies in an inner one"),
        (wish("3x3", true, None), "b2 (1,1) has no neighbour"),
        (wish("2x1000000", false, None), "only one neighbour"),
        (wish("2x1000000", true, None), "would all be ends"),
        (wish("3x8", false, None), "exhaustive search"),
        (of_piece("1,3", "8x8"), "keeps its colour"),
        (of_piece("2,3", "4x30"), "would all be ends"),
    ] {
        assert!(reason(wish).contains(words), "{wish:?}: {}", reason(wish));
    }
}

#[test]
fn a_search_finds_nothing_wherever_an_argument_says_so() {
    let mut argued = 0;
    for (rows, columns) in (1..=5).flat_map(|rows| (1..=20 / rows).map(move |columns| (rows, columns))) {
        let area = rows * columns;
        for (leaper, length) in
            ["1,2", "0,1", "1,1", "2,3"].into_iter().flat_map(|leaper| [(leaper, 4), (leaper, area)])
        {
            for (open, magic) in [None, Some(Magic::Rows), Some(Magic::Columns)]
                .into_iter()
                .flat_map(|magic| [(false, magic), (true, magic)])
            {
                let mut problem = Problem::new(Length::of_cells(length.max(2)).unwrap());
                (problem.board, problem.leaper) = (Board::new(rows, columns).ok(), leaper.parse::<Leaper>().unwrap());
                (problem.open, problem.magic) = (open, magic);
                if why_none(&problem).is_some() && Run::new(problem, Some(Method::Algorithm1)).is_ok() {
                    assert_eq!(tally(problem, Some(Method::Algorithm1)).entries().count(), 0, "{problem}");
                    argued += 1;
                }
            }
        }
    }
    assert!(argued > 500, "{argued}");
}

#[test]
fn a_count_has_the_reason_that_a_tour_has() {
    assert_eq!(why_none(&problem(200, "--board 4x50")), Some(Reason::FourLines("rows")));
    assert_eq!(why_none(&problem(24, "--board 3x8")), Some(Reason::Exhausted));
    assert_eq!(why_none(&problem(32, "--board 2x64")), Some(Reason::TooNarrow));
    assert_eq!(why_none(&problem(30, "--board 3x10")), None);
}
