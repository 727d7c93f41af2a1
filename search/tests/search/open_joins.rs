//! Algorithm 2 for open paths and magic tours, against Algorithm 1 and published values.

use super::Summed;
use super::open_paths::open;
use super::tally;
use knightloop_search::{Kernel, compute, count};
use knightloop_shared::{
    Breakdown, Column, Counts, Equivalence, Group, Job, Magic, Method, Problem, Run, Slice, Tally,
};

fn joined(problem: Problem) -> Tally {
    tally(problem, Some(Method::Algorithm2))
}

fn assert_both_algorithms_agree(problem: Problem) {
    assert_eq!(joined(problem), tally(problem, Some(Method::Algorithm1)), "{problem}");
}

#[test]
fn the_join_agrees_with_the_search_for_every_kind_of_piece() {
    for (leaper, longest) in [("1,2", 8), ("0,1", 13), ("1,1", 12), ("1,3", 7), ("7,8", 6)] {
        for length in 2..=longest {
            let mut problem = open(length, leaper, None, Equivalence::Translation);
            assert_both_algorithms_agree(problem);
            (problem.equivalence, problem.by) = (Equivalence::Symmetry, Some(Breakdown::Symmetry));
            assert_both_algorithms_agree(problem);
        }
    }
}

#[test]
fn one_column_or_one_group_is_joined_alone() {
    for (only, symmetry) in
        [(Some(Column::Uncrossed), None), (Some(Column::Cycles), Some(Group::C1)), (None, Some(Group::C2))]
    {
        let mut problem = open(7, "1,2", None, Equivalence::Symmetry);
        (problem.only, problem.symmetry) = (only, symmetry);
        assert_both_algorithms_agree(problem);
    }
}

/// OEIS A323559 and A323131 fix the first move, and so are a quarter of these.
#[test]
fn every_kernel_gives_the_published_counts() {
    let run = Run::new(open(12, "1,2", None, Equivalence::Translation), Some(Method::Algorithm2)).unwrap();
    for kernel in Kernel::available().into_iter().filter(|&kernel| kernel != Kernel::REFERENCE) {
        assert_eq!(count(&run, kernel).unwrap().counts(), Ok(Counts::new(4 * 222323989, 4 * 102384151)), "{kernel}");
    }
}

#[test]
fn the_tuned_join_gives_each_job_the_tally_of_the_plain_one() {
    for (leaper, length, step) in [("1,2", 12, 28), ("0,1", 14, 2)] {
        let run = Run::new(open(length, leaper, None, Equivalence::Symmetry), Some(Method::Algorithm2)).unwrap();
        for planned in run.plan().iter().step_by(step) {
            let [tuned, plain] = [Kernel::auto(), Kernel::REFERENCE].map(|kernel| compute(&run, &planned.job, kernel));
            assert_eq!(tuned.unwrap(), plain.unwrap(), "{run}, {}", planned.job);
        }
    }
}

fn magic(rows: u32, columns: u32, lines: Magic, equivalence: Equivalence) -> Problem {
    let mut problem = open(rows * columns, "1,2", Some(&format!("{rows}x{columns}")), equivalence);
    problem.magic = Some(lines);
    problem
}

#[test]
fn magic_halves_agree_with_the_search() {
    for (rows, columns) in [(4, 6), (4, 7), (8, 4)] {
        for lines in [Magic::Rows, Magic::Columns] {
            for equivalence in [Equivalence::Symmetry, Equivalence::None] {
                let mut problem = magic(rows, columns, lines, equivalence);
                problem.by = Some(Breakdown::Symmetry);
                assert_both_algorithms_agree(problem);
            }
        }
    }
}

/// Awani Kumar's counts (OEIS A309273, A329370, A309271) are half of the placements.
fn assert_kumars_counts(rows: &[(u32, Magic, u128)]) {
    for &(columns, lines, kumar) in rows {
        let problem = magic(4, columns, lines, Equivalence::None);
        assert_eq!(joined(problem).counts().unwrap().cycles, 2 * kumar, "{problem}");
    }
}

#[test]
fn magic_halves_give_the_published_counts() {
    assert_kumars_counts(&[
        (14, Magic::Columns, 3480),
        (15, Magic::Columns, 8221),
        (10, Magic::Rows, 3102),
        (12, Magic::Both, 0),
    ]);
}

/// Two published terms are wrong: A309273 has 213280 at 4x18, and A329370 has 1092618 at 4x14.
#[test]
fn magic_halves_give_the_counts_up_to_4x18() {
    assert_kumars_counts(&[
        (17, Magic::Columns, 45262),
        (18, Magic::Columns, 106640),
        (18, Magic::Both, 16),
        (12, Magic::Rows, 58356),
        (14, Magic::Rows, 1123272),
    ]);
}

#[test]
fn the_slices_of_a_job_add_up_to_it() {
    let on_board = |length| open(length, "1,2", Some("4x5"), Equivalence::None);
    let halves = magic(4, 9, Magic::Columns, Equivalence::None);
    let runs = [on_board(5), on_board(10), on_board(18), halves].map(|problem| (problem, Method::Algorithm1));
    for (problem, method) in runs.into_iter().chain([(halves, Method::Algorithm2)]) {
        let (run, mut sum) = (Run::new(problem, Some(method)).unwrap(), Tally::default());
        for planned in run.plan().iter().filter(|planned| planned.job.slice.index() == 0) {
            Slice::all(3)
                .for_each(|slice| sum.absorb(&compute(&run, &Job { slice, ..planned.job }, Kernel::auto()).unwrap()));
        }
        assert!(sum.counts().unwrap().cycles > 0 && sum == tally(problem, Some(method)), "{run}");
    }
}
