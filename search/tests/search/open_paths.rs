//! Open paths and magic tours, against published values and against a search with no ideas.

use super::{Summed, counts, table, tally};
use knightloop_shared::{
    Board, Breakdown, Cell, Class, Column, Counts, Equivalence, Leaper, Length, Magic, Method, Path, Problem, Tally,
};
use std::collections::BTreeSet;

pub(super) fn open(length: u32, leaper: &str, board: Option<&str>, equivalence: Equivalence) -> Problem {
    let mut problem = Problem::new(Length::of_cells(length).unwrap());
    (problem.open, problem.leaper, problem.equivalence) = (true, leaper.parse().unwrap(), equivalence);
    problem.board = board.map(|board| board.parse().unwrap());
    problem
}

fn tours(board: &str, leaper: &str, magic: Option<Magic>, equivalence: Equivalence) -> Problem {
    let mut problem = open(board.parse::<Board>().unwrap().area(), leaper, Some(board), equivalence);
    problem.magic = magic;
    problem
}

fn searched(problem: Problem) -> Tally {
    tally(problem, Some(Method::Algorithm1))
}

fn grow(path: &mut Vec<Cell>, length: usize, board: Board, leaper: Leaper, found: &mut Vec<Path>) {
    if path.len() == length {
        return found.extend((path.first() < path.last()).then(|| Path::new(path.clone(), leaper).unwrap()));
    }
    for next in leaper.moves().into_iter().map(|step| path[path.len() - 1] + step).collect::<Vec<_>>() {
        if board.contains(next) && !path.contains(&next) {
            path.push(next);
            grow(path, length, board, leaper, found);
            path.pop();
        }
    }
}

fn placements(problem: &Problem) -> Vec<Path> {
    let (board, mut found) = (problem.board.unwrap(), Vec::new());
    for start in (1..=board.area()).map(|number| Cell::from_number(number, board.columns())) {
        grow(&mut vec![start], problem.length.get(), board, problem.leaper, &mut found);
    }
    found
}

/// The answer, by the definitions, from every placement.
fn expected(problem: &Problem, placements: &[Path]) -> Tally {
    let (mut seen, mut tally) = (BTreeSet::new(), Tally::default());
    for path in placements {
        let (rows, columns) = (path.sums().has_magic_rows(), path.sums().has_magic_columns());
        let is_kept = match problem.magic {
            None => true,
            Some(Magic::Rows) => rows,
            Some(Magic::Columns) => columns,
            Some(_) => rows && columns,
        };
        let key = || match problem.equivalence {
            Equivalence::Symmetry => path.minimal().cells().to_vec(),
            Equivalence::Translation => path.cells().iter().map(|&cell| cell - path.corner()).collect(),
            _ => path.cells().to_vec(),
        };
        if is_kept && (problem.open || path.closes()) && seen.insert(key()) {
            let class = Class::of(problem.by, path.group(), path.bounding_box(), || path.crossings());
            tally.include(class, &Counts::new(1, (path.crossings() == 0).into()).into());
        }
    }
    tally
}

const EQUIVALENCES: [Equivalence; 3] = [Equivalence::Symmetry, Equivalence::Translation, Equivalence::None];

#[test]
fn the_unbounded_board_has_the_reference_counts() {
    for row in table("open.tsv").iter().filter(|row| row[2] != "9") {
        let problem = open(row[2].parse().unwrap(), &row[0], None, row[1].parse().unwrap());
        assert_eq!(searched(problem).counts(), Ok(counts(&row[3], &row[4])), "{problem}");
    }
}

#[test]
fn boards_have_the_counts_that_the_definitions_give() {
    for (leaper, board, lengths) in [
        ("1,2", "3x5", [2, 7, 12]),
        ("1,2", "4x4", [3, 6, 13]),
        ("1,2", "4x3", [4, 10, 12]),
        ("0,1", "3x4", [2, 10, 12]),
        ("0,1", "3x3", [3, 7, 9]),
        ("0,1", "1x5", [2, 4, 5]),
        ("1,1", "4x5", [2, 4, 8]),
        ("2,3", "6x7", [2, 5, 6]),
    ] {
        for length in lengths {
            let all = placements(&open(length, leaper, Some(board), Equivalence::None));
            for (equivalence, by) in EQUIVALENCES.into_iter().zip(
                [Breakdown::Symmetry, Breakdown::Box, Breakdown::Crossings].into_iter().cycle().skip(length as usize),
            ) {
                let mut problem = open(length, leaper, Some(board), equivalence);
                problem.by = Some(by);
                let expected = expected(&problem, &all);
                assert_eq!(searched(problem), expected, "{problem}");
                for column in Column::ALL {
                    let alone = searched(problem.column(column));
                    assert!(alone.entries().eq(expected.keeping(Some(column)).entries()), "{problem}, {column}");
                }
            }
        }
    }
}

/// OEIS A169696, A169777, A079137 and A308131.
#[test]
fn open_tours_have_the_published_counts() {
    for (board, equivalence, expected) in [
        ("3x10", Equivalence::None, 3048),
        ("3x10", Equivalence::Symmetry, 773),
        ("4x7", Equivalence::None, 6378),
        ("5x5", Equivalence::None, 864),
    ] {
        assert_eq!(searched(tours(board, "1,2", None, equivalence)).counts().unwrap().cycles, expected, "{board}");
    }
}

#[test]
fn magic_tours_have_the_counts_that_the_definitions_give() {
    let mut found = 0;
    for (leaper, board) in [("0,1", "4x4"), ("0,1", "2x2"), ("0,1", "2x8"), ("0,1", "5x4"), ("0,1", "1x3")] {
        let all = placements(&tours(board, leaper, None, Equivalence::None));
        for (magic, equivalence) in [Magic::Rows, Magic::Columns, Magic::Both]
            .into_iter()
            .flat_map(|magic| EQUIVALENCES.map(|each| (magic, each)))
        {
            for open in [true, false] {
                let mut problem = tours(board, leaper, Some(magic), equivalence);
                (problem.open, problem.by) = (open, Some(Breakdown::Symmetry));
                if open || problem.length.get().is_multiple_of(2) {
                    let expected = expected(&problem, &all);
                    assert_eq!(searched(problem), expected, "{problem}");
                    found += expected.counts().unwrap().cycles;
                }
            }
        }
    }
    assert!(found > 100, "{found}");
}

/// Awani Kumar's counts (OEIS A309273, A329370, A328872) are half of the placements.
#[test]
fn magic_tours_have_the_published_counts() {
    for (board, magic, kumar) in
        [("4x7", Magic::Columns, 9), ("9x4", Magic::Rows, 38), ("4x8", Magic::Rows, 136), ("6x6", Magic::Rows, 88)]
    {
        let problem = tours(board, "1,2", Some(magic), Equivalence::None);
        assert_eq!(searched(problem).counts().unwrap().cycles, 2 * kumar, "{problem}");
    }
}
