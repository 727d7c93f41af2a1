//! Length doubling, against reference values, its plain version and the other methods.

use crate::brute_force::Case;
use crate::{problem, table, tally};
use knightloop_search::{Kernel, SearchError, compute, count};
use knightloop_shared::{
    Amounts, Column, CombineError, Job, Leaper, Length, Method, Problem, Query, Run, Sizes, Slice, Tally,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

fn run(problem: Problem) -> Run {
    Run::new(problem.column(Column::Cycles), Some(Method::Doubling)).unwrap()
}

fn doubled(problem: Problem) -> Tally {
    count(&run(problem), Kernel::auto()).unwrap()
}

fn total(problem: Problem) -> String {
    doubled(problem).sum().cycles.unwrap().to_string()
}

fn open(cells: u32, options: &str) -> Problem {
    let mut problem = problem(4, options);
    (problem.open, problem.length) = (true, Length::of_cells(cells).unwrap());
    problem
}

/// The open paths of so many cells from one cell of a board, and perhaps to another.
fn given(cells: u32, leaper: &str, board: &str, from: &str, to: Option<&str>) -> Problem {
    let mut query = Query::default();
    (query.lengths, query.leaper, query.board) = (Some(Sizes::One(cells)), leaper.parse().ok(), board.parse().ok());
    (query.open, query.from, query.to) = (true, Some(from.into()), to.map(String::from));
    query.problems().unwrap()[0]
}

fn leapers() -> Vec<Leaper> {
    (0..81).filter(|i| i / 9 <= i % 9).filter_map(|i| Leaper::new(i / 9, i % 9).ok()).collect()
}

fn tuned() -> impl Iterator<Item = Kernel> {
    Kernel::available().into_iter().filter(|&kernel| kernel != Kernel::REFERENCE)
}

#[test]
fn it_gives_the_totals_of_each_equivalence_and_of_other_leapers() {
    for (name, option) in [("totals.tsv", "--equivalence"), ("leapers.tsv", "--leaper")] {
        for row in table(name).iter().filter(|row| row[0] != "cells" && row[1].parse::<u32>().unwrap() <= 14) {
            assert_eq!(total(problem(&row[1], &format!("{option} {}", row[0]))), row[2], "{row:?}");
        }
    }
}

#[test]
fn it_gives_the_published_polygons_of_the_square_lattice() {
    let rows = table("published.tsv");
    let short = rows.iter().filter(|row| row[1].contains("--leaper 0,1") && row[2].parse::<u32>().unwrap() <= 24);
    assert!(short.map(|row| assert_eq!(total(problem(&row[2], &row[1])), row[3], "{row:?}")).count() > 10);
}

#[test]
fn it_gives_the_classes_of_each_symmetry_group() {
    let rows = table("symmetry.tsv");
    assert!(rows.iter().any(|row| row[0] == "12" && row[1] == "C1"));
    let found = doubled(problem(12, "--by symmetry"));
    for row in rows.iter().filter(|row| row[0] == "12") {
        assert!(found.rows().any(|found| found[..2] == row[1..3]), "{row:?}");
        let mut one_group = problem(12, "");
        one_group.symmetry = Some(row[1].parse().unwrap());
        assert_eq!(total(one_group), row[2], "{row:?}");
    }
}

#[test]
fn it_agrees_with_burnside_for_every_leaper() {
    for leaper in leapers() {
        let problem = problem(8, &format!("--leaper {leaper} --equivalence congruence")).column(Column::Cycles);
        assert_eq!(doubled(problem), tally(problem, Some(Method::Burnside)), "{problem}");
    }
}

#[test]
fn it_gives_the_open_paths_that_brute_force_finds() {
    for row in table("open.tsv") {
        let options = format!("--leaper {} --equivalence {}", row[0], row[1]);
        assert_eq!(total(open(row[2].parse().unwrap(), &options)), row[3], "{row:?}");
    }
}

#[test]
fn every_kernel_gives_the_published_open_paths_whose_families_are_peeled() {
    for kernel in tuned() {
        let found = count(&run(open(16, "--equivalence translation")), kernel).unwrap();
        // OEIS A323559, at 15 moves.
        assert_eq!(found.sum(), Amounts::of(Column::Cycles, 4 * 443_085_643_919u64), "{kernel}");
    }
}

#[test]
fn it_gives_the_open_paths_that_brute_force_finds_on_random_shapes() {
    let mut with_paths = 0;
    for mut case in (0..400).map(Case::shape) {
        let paths = case.paths();
        case.query.lengths = Some(Sizes::Range(4, 12));
        let problems = case.query.problems().unwrap().into_iter().map(|problem| problem.column(Column::Cycles));
        for run in problems.filter_map(|problem| Run::new(problem, Some(Method::Doubling)).ok()) {
            let expected = paths.iter().filter(|path| path.len() == run.problem().length.get()).count() as u64;
            for kernel in [Kernel::REFERENCE, Kernel::auto()] {
                assert_eq!(count(&run, kernel).unwrap().sum(), Amounts::of(Column::Cycles, expected), "{run}");
            }
            assert_eq!(run.plan_version(), 2, "a released worker could be given {run}");
            with_paths += usize::from(expected > 0);
        }
    }
    assert!(with_paths > 150, "{with_paths}");
}

#[test]
fn every_kernel_gives_the_published_paths_from_a_corner() {
    for kernel in tuned() {
        let found = count(&run(given(14, "1,2", "13x13", "0,0", None)), kernel).unwrap();
        // OEIS A272568, at 13 moves.
        assert_eq!(found.sum(), Amounts::of(Column::Cycles, 1_875_742_356u64), "{kernel}");
    }
}

#[test]
fn it_gives_the_paths_of_the_chessboard_that_other_methods_find() {
    // Half of OEIS A186441, from the sweep and Algorithm 1.
    assert_eq!(total(open(13, "--board 8x8 --equivalence none")), "2520188504");
    assert_eq!(total(open(14, "--board 8x8 --equivalence none")), "9990331232");
    // Half of OEIS A165134.
    assert_eq!(total(open(25, "--board 5x5 --equivalence none")), "864");
}

#[test]
fn whatever_it_accepts_on_a_whole_board_it_counts_as_algorithm_1_does() {
    let mut accepted = 0;
    for options in ["--board 3x4", "--board 5x5", "--board 6x4 --leaper 0,1", "--board 5x5 --leaper 1,1"] {
        for (cells, equivalence) in [(7, "none"), (8, "none"), (13, "none"), (8, "symmetry"), (8, "translation")] {
            let mut forms = ["", "", "--by symmetry", "--by box"]
                .map(|by| open(cells, &format!("{options} --equivalence {equivalence} {by}")).column(Column::Cycles));
            forms[0].symmetry = "C2".parse().ok();
            for problem in forms.into_iter().filter(|&problem| Run::new(problem, Some(Method::Doubling)).is_ok()) {
                assert_eq!(doubled(problem), tally(problem, Some(Method::Algorithm1)), "{problem}");
                accepted += 1;
            }
        }
    }
    assert!(accepted >= 11, "{accepted}");
}

#[test]
fn it_agrees_with_the_sweep_on_the_longest_paths_from_given_ends() {
    for (cells, leaper, board, from, to) in [
        (25, "1,2", "3x13", "1,6", None),
        (25, "1,2", "4x8", "0,0", Some("3,7")),
        (21, "2,3", "6x7", "0,3", None),
        (32, "0,1", "5x7", "2,3", None),
        (32, "0,1", "6x6", "0,0", Some("0,5")),
        // Some symmetries exchange these ends.
        (17, "0,1", "7x7", "3,0", Some("3,6")),
    ] {
        let problem = given(cells, leaper, board, from, to).column(Column::Cycles);
        assert_ne!(total(problem), "0", "{problem}");
        assert_eq!(doubled(problem), tally(problem, Some(Method::Sweep)), "{problem}");
    }
}

#[test]
fn the_slices_of_a_cut_match_the_reference_kernel_and_add_up_to_their_job() {
    for to in [None, Some("5,6")] {
        let run = run(given(10, "1,2", "8x8", "0,0", to));
        let whole = Job { term: "meeting".parse().unwrap(), ..run.plan()[0].job };
        let mut sum = Tally::default();
        for job in Slice::all(3).map(|slice| Job { slice, ..whole }) {
            let expected = compute(&run, &job, Kernel::REFERENCE).unwrap();
            assert_ne!(expected.sum(), Amounts::of(Column::Cycles, 0u64), "{job}");
            tuned().for_each(|kernel| assert_eq!(compute(&run, &job, kernel).unwrap(), expected, "{job} on {kernel}"));
            sum.absorb(&expected);
        }
        assert_eq!(sum, compute(&run, &whole, Kernel::auto()).unwrap());
    }
}

#[test]
fn a_wrong_tally_fails_a_check() {
    let run = run(problem(10, "--equivalence translation"));
    let results =
        Vec::from_iter(run.plan().iter().map(|each| (each.job, compute(&run, &each.job, Kernel::auto()).unwrap())));
    let meeting = results.iter().position(|(job, _)| job.term.to_string() == "meeting").unwrap();
    let spoilt = |error: u64| {
        let mut results = results.clone();
        results[meeting].1.absorb(&Tally::of_amounts(Amounts::of(Column::Cycles, error)));
        run.combine(results.iter().map(|(job, tally)| (*job, tally)))
    };
    assert!(spoilt(0).is_ok());
    assert!(matches!(spoilt(1), Err(CombineError::NotDivisible(_, 2))));
    assert!(matches!(spoilt(2), Err(CombineError::NotDivisible(_, 20))));
    assert_eq!(spoilt(1 << 40), Err(CombineError::Negative));
}

#[test]
fn what_it_cannot_count_is_refused_with_the_cause() {
    let cycles = |problem: Problem| problem.column(Column::Cycles);
    for (problem, cause) in [
        (problem(10, ""), "only cycles"),
        (open(9, ""), "only paths"),
        (cycles(problem(10, "--board 6x6")), "board"),
        (cycles(problem(10, "--by box")), "by box"),
        (cycles(problem(32, "")), "past length 30"),
        (cycles(open(26, "")), "past length 25"),
        (cycles(given(26, "1,2", "8x8", "a1", None)), "past length 25"),
        (cycles(open(9, "--board 6x6")), "equivalence none"),
        (cycles(open(9, "--board 33x32 --equivalence none")), "over 1024 cells"),
        (cycles(given(4, "1,2", "8x8", "a1", None)), "under 5 cells"),
        (given(9, "1,2", "8x8", "a1", None), "only paths"),
    ] {
        let error = Run::new(problem, Some(Method::Doubling)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_endpoint_outside_the_octant_is_refused() {
    let run = run(problem(8, "--equivalence translation"));
    for (start, end) in [(0, 0), (2, 4), (9, 1), (u32::MAX, 0)] {
        let job = Job { start, end, ..run.plan()[0].job };
        assert_eq!(compute(&run, &job, Kernel::auto()), Err(SearchError::ForeignJob(job, run)));
    }
}

#[test]
fn a_cut_at_an_end_or_off_the_board_is_refused() {
    let run = run(given(9, "1,2", "5x5", "0,0", None));
    for (start, end) in [(0, 0), (2, 5), (u32::MAX, 0)] {
        let job = Job { start, end, ..run.plan()[0].job };
        assert_eq!(compute(&run, &job, Kernel::auto()), Err(SearchError::ForeignJob(job, run)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 120, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn slices_match_the_reference_kernel_and_add_up_to_their_job(
        leaper in prop_oneof![Just(Leaper::KNIGHT), select(leapers())],
        (is_open, size, job, slices) in (any::<bool>(), 2..8u32, any::<Index>(), 1..4u32),
    ) {
        let options = format!("--leaper {leaper} --equivalence translation");
        let run = run(if is_open { open(size + size / 3, &options) } else { problem(2 * size, &options) });
        let plan = run.plan();
        let (job, mut sum) = (job.get(&plan[..plan.len().div_ceil(2)]).job, Tally::default());
        for job in Slice::all(slices).map(|slice| Job { slice, ..job }) {
            let job = if run.admits(&job) { job } else { Job { term: "meeting".parse().unwrap(), ..job } };
            let expected = compute(&run, &job, Kernel::REFERENCE).unwrap();
            for kernel in tuned() {
                prop_assert_eq!(&compute(&run, &job, kernel).unwrap(), &expected, "{} of {} on {}", job, run, kernel);
            }
            sum.absorb(&expected);
        }
        let whole = if slices > 1 { Job { term: "meeting".parse().unwrap(), ..job } } else { job };
        prop_assert_eq!(sum, compute(&run, &whole, Kernel::auto()).unwrap());
    }
}
