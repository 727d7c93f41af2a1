//! The longest uncrossed paths.

use crate::table;
use knightloop_search::{Longest, LongestError};
use knightloop_shared::{Board, Cycle, Leaper, Path};

const MEMORY: u64 = 3 << 30;

fn board(text: &str) -> Board {
    text.parse().unwrap()
}

fn cells(search: &Longest) -> usize {
    search.find(|_| ()).unwrap().map_or(0, |path| path.cells().len())
}

fn check_published(is_wanted: impl Fn(bool, u32, u32) -> bool) {
    let mut checked = 0;
    for row in table("published-boards.tsv").iter().filter(|row| row[1].starts_with("longest-uncrossed")) {
        let (open, size) = (row[1].ends_with("open"), board(&row[2]).size());
        if is_wanted(open, size.short(), size.long()) {
            let cells = cells(&Longest::sweeping(board(&row[2]), Leaper::KNIGHT, open, MEMORY).unwrap());
            assert_eq!(cells.saturating_sub(open.into()).to_string(), row[3], "{row:?}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn narrow_boards_have_the_published_lengths() {
    check_published(|open, short, long| short <= 5 || (short, long) <= if open { (6, 7) } else { (7, 8) });
}

#[test]
#[ignore = "takes minutes"]
fn wide_boards_have_the_published_lengths() {
    check_published(|open, short, long| (short, long) <= if open { (9, 10) } else { (10, 11) });
}

#[test]
fn the_sweep_agrees_with_backtracking_for_every_kind_of_leaper() {
    let boards = [
        ("0,1", "1x1 1x6 2x2 3x3 3x5 4x4"),
        ("1,1", "2x5 3x3 5x5 4x7 5x7 6x6"),
        ("1,2", "2x2 2x9 3x3 4x3 5x5 3x11 6x5"),
        ("1,3", "3x13 5x7 7x7 6x9"),
        ("2,3", "4x11 6x7 5x12"),
        ("1,4", "3x21 5x13 7x7"),
        ("3,5", "7x9 6x15"),
        ("1,8", "5x25 9x9"),
        ("7,8", "10x10"),
    ];
    for (leaper, boards) in boards {
        let leaper = leaper.parse().unwrap();
        for (board, open) in boards.split(' ').flat_map(|text| [(board(text), false), (board(text), true)]) {
            let sweep = Longest::sweeping(board, leaper, open, MEMORY).unwrap();
            let plain = Longest::backtracking_within(board, leaper, open, 10.0).unwrap();
            assert_eq!(cells(&sweep), cells(&plain), "{leaper} {board} {open}");
        }
    }
}

#[test]
fn the_paths_in_the_results_are_uncrossed_and_as_long_as_published() {
    let published = table("published-boards.tsv");
    let results = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../results/longest.tsv")).unwrap();
    for row in results.lines().skip(1) {
        let [size, kind, moves, cells] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let path: Path = cells.parse().unwrap();
        let crossings =
            if kind == "open" { path.crossings() } else { Cycle::try_from(path.clone()).unwrap().crossings() };
        assert!(crossings == 0 && path.bounding_box().fits(board(size).size()), "{row}");
        assert_eq!((path.cells().len() - usize::from(kind == "open")).to_string(), moves);
        assert!(
            published.iter().any(|known| known[1..] == [&format!("longest-uncrossed-{kind}"), size, moves]),
            "{row}"
        );
    }
    assert!(results.lines().count() > 10);
}

/// Kisman's table grows by 26 moves in every 10 columns. Several cycles would fill this board better than one.
#[test]
fn a_long_board_continues_the_published_period() {
    assert_eq!(cells(&Longest::new(board("5x250"), Leaper::KNIGHT, false, MEMORY).unwrap()), 74 + 22 * 26);
}

#[test]
fn a_long_leaper_backtracks_where_its_sweep_would_not_fit() {
    let search = Longest::new(board("8x8"), "3,4".parse().unwrap(), true, 1).unwrap();
    assert_eq!(cells(&search), 10);
}

#[test]
fn a_board_that_cannot_fit_is_refused_with_its_cost() {
    for text in ["12x12", "256x256"] {
        let refusal = Longest::new(board(text), Leaper::KNIGHT, false, MEMORY).unwrap_err();
        assert!(matches!(refusal, LongestError::TooLarge(cost) if cost.bytes > 1e10), "{refusal:?}");
    }
}

#[test]
fn progress_rises_to_about_the_whole() {
    let mut shares = Vec::new();
    Longest::sweeping(board("7x7"), Leaper::KNIGHT, false, MEMORY).unwrap().find(|share| shares.push(share)).unwrap();
    assert!(shares.is_sorted() && (0.5..2.0).contains(&shares[shares.len() - 1]), "{:?}", shares.last());
}
