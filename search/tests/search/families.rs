//! Ranges of boards, totals over all lengths, and the groups of a board's paths.

use super::tally;
use knightloop_search::{Kernel, count};
use knightloop_shared::{Breakdown, Equivalence, Group, Method, Problem, Query, Run, Sizes, Tally};

const EQUIVALENCES: [Equivalence; 3] = [Equivalence::None, Equivalence::Translation, Equivalence::Symmetry];

fn query(leaper: &str, board: &str, lengths: Option<Sizes>, open: bool, equivalence: Equivalence) -> Query {
    let mut query = Query::default();
    query.leaper = leaper.parse().ok();
    query.board = board.parse().ok();
    query.lengths = lengths;
    query.open = open;
    query.equivalence = Some(equivalence);
    query
}

fn swept(problem: Problem) -> Tally {
    tally(problem, Some(if problem.why_none().is_some() { Method::Argument } else { Method::Sweep }))
}

#[test]
fn one_sweep_of_a_range_gives_what_a_sweep_of_each_board_does() {
    let mut nonzero = 0;
    for (leaper, boards) in [
        ("1,2", "3x1..12"),
        ("1,2", "2..7x4"),
        ("1,2", "5x3..6"),
        ("0,1", "1..6x5"),
        ("0,1", "1x1..4"),
        ("1,3", "4x2..7"),
        ("1,1", "4x1..4"),
    ] {
        for (lengths, open) in
            [None, Some(Sizes::All), Some(Sizes::One(8))].into_iter().flat_map(|k| [(k, false), (k, true)])
        {
            let problems = query(leaper, boards, lengths, open, Equivalence::None).problems().unwrap();
            let mut range = problems[problems.len() - 1];
            range.smallest = problems[0].board;
            let all = tally(range, Some(Method::Sweep));
            assert!(range.each().eq(problems.iter().copied()), "{range}");
            for one in problems {
                assert_eq!(range.narrow(&all, &one), Some(swept(one)), "{one}");
            }
            nonzero += all.entries().count();
            if leaper == "1,1" {
                assert_eq!(count(&Run::new(range, Some(Method::Sweep)).unwrap(), Kernel::REFERENCE), Ok(all));
            }
        }
    }
    assert!(nonzero > 100, "{nonzero}");
}

#[test]
fn a_total_is_the_sum_over_the_lengths() {
    for (leaper, board, cells) in
        [("1,2", "5x5", 25), ("1,2", "3x8", 24), ("0,1", "4x5", 20), ("1,1", "5x5", 25), ("2,3", "6x5", 30)]
    {
        for (open, equivalence) in [false, true].into_iter().flat_map(|open| EQUIVALENCES.map(|each| (open, each))) {
            let total = query(leaper, board, Some(Sizes::All), open, equivalence).problems().unwrap()[0];
            let each = query(leaper, board, Some(Sizes::Range(if open { 2 } else { 4 }, cells)), open, equivalence)
                .problems()
                .unwrap();
            let mut range = each[each.len() - 1];
            range.shortest = Some(each[0].length);
            assert_eq!(swept(total).sum(), swept(range).sum(), "{total}");
            assert_eq!(tally(range, Some(Method::Simpath)), swept(range), "{range}");
        }
    }
}

#[test]
fn folded_sweeps_and_simpath_give_the_groups_that_algorithm_1_finds() {
    let mut found = Tally::default();
    for (leaper, board, lengths, open) in [
        ("1,2", "5x5", Sizes::Range(4, 16), false),
        ("1,2", "4x6", Sizes::Range(4, 12), false),
        ("1,2", "5x4", Sizes::Range(2, 7), true),
        ("0,1", "6x6", Sizes::Range(4, 20), false),
        ("1,1", "7x6", Sizes::Range(4, 12), false),
        ("1,3", "6x5", Sizes::Range(4, 12), false),
    ] {
        for equivalence in EQUIVALENCES {
            for mut problem in query(leaper, board, Some(lengths), open, equivalence).problems().unwrap() {
                problem.by = Some(Breakdown::Symmetry);
                let expected = tally(problem, Some(Method::Algorithm1));
                assert_eq!(swept(problem), expected, "{problem}");
                assert_eq!(tally(problem, Some(Method::Simpath)), expected, "{problem}");
                let mut one = problem;
                (one.by, one.symmetry) = (None, Some(Group::C2));
                assert_eq!(problem.narrow(&expected, &one), Some(swept(one)), "{one}");
                found.absorb(&expected);
            }
        }
    }
    assert_eq!(found.entries().count(), 8);
}
