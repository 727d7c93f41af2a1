//! One column or one group alone, the threaded solver, and stopping.

use crate::{Summed, problem, tally};
use knightloop_search::{Kernel, Listing, Longest, LongestError, SearchError, Solver, Stop, compute_until, count};
use knightloop_shared::{Board, Column, Counts, Group, Leaper, Method, Run};
use std::time::Duration;

#[test]
fn one_column_alone_is_that_column_of_both() {
    for (method, length, options) in [
        (Method::Algorithm2, 12, ""),
        (Method::Algorithm2, 10, "--by crossings"),
        (Method::Algorithm2, 10, "--by box --board 6x7 --equivalence none"),
        (Method::Algorithm2, 10, "--equivalence congruence --leaper 2,3"),
        (Method::Algorithm1, 8, "--by symmetry"),
        (Method::Algorithm1, 12, "--board 5x6 --equivalence translation"),
        (Method::Burnside, 16, ""),
        (Method::Burnside, 10, "--equivalence congruence"),
    ] {
        let both = problem(length, options);
        let expected = tally(both, Some(method));
        for one in Column::ALL.map(|column| both.column(column)) {
            let run = Run::new(one, Some(method)).unwrap();
            for kernel in [Kernel::auto()].into_iter().chain((length <= 10).then_some(Kernel::REFERENCE)) {
                assert_eq!(count(&run, kernel).ok(), both.narrow(&expected, &one), "{run} {kernel}");
            }
        }
    }
}

#[test]
fn one_group_alone_is_its_line_of_the_breakdown() {
    let split = problem(8, "--by symmetry");
    let expected = tally(split, None);
    for name in Group::NAMES {
        let mut one = problem(8, "");
        one.symmetry = name.parse().ok();
        assert_eq!(Some(tally(one, Some(Method::Algorithm2))), split.narrow(&expected, &one), "{name}");
    }
}

#[test]
fn the_solver_counts_on_several_threads_and_reports_each_job() {
    let (mut solver, mut reports) = (Solver::cheapest(problem(12, "")).unwrap(), Vec::new());
    solver.threads = 3.try_into().unwrap();
    assert_eq!(solver.solve(|progress| reports.push(progress)).unwrap().counts(), Ok(Counts::new(350286, 64877)));
    assert!(reports.iter().map(|progress| progress.done).eq(1..=reports[0].jobs));
    assert!(reports.is_sorted_by(|a, b| a.share < b.share) && reports[reports.len() - 1].share == 1.0);
}

#[test]
fn a_solver_that_is_stopped_has_no_result() {
    let solver = Solver::cheapest(problem(14, "")).unwrap();
    assert_eq!(solver.solve(|_| solver.stop.stop()), Err(SearchError::Stopped));
}

#[test]
fn a_solver_refuses_a_job_that_is_too_large_for_its_memory() {
    let mut solver = Solver::cheapest(problem(16, "")).unwrap();
    solver.memory = Some(1000);
    assert!(matches!(solver.solve(|_| ()), Err(SearchError::Memory { needed: 1001.., allowed: 1000 })));
}

#[test]
fn a_list_that_is_stopped_has_given_the_start_of_the_whole() {
    let mut listing = Listing::new(problem(20, "")).unwrap();
    listing.threads = 2.try_into().unwrap();
    let stop = listing.stop.clone();
    let given: Vec<_> = listing.paths().inspect(|_| stop.stop()).collect();
    assert!(!given.is_empty() && Listing::new(problem(20, "")).unwrap().paths().take(given.len()).eq(given));
}

/// Left alone, it would count for days before it gave a path.
#[test]
fn a_sample_that_is_stopped_gives_nothing() {
    let mut listing = Listing::new(problem(22, "")).unwrap();
    listing.sample = Some((5, 1));
    let stop = listing.stop.clone();
    let paths = listing.paths();
    std::thread::sleep(Duration::from_millis(100));
    stop.stop();
    assert_eq!(paths.count(), 0);
}

#[test]
fn a_search_for_a_longest_path_stops() {
    let board = Board::new(8, 8).unwrap();
    let sweep = Longest::sweeping(board, Leaper::KNIGHT, true, u64::MAX).unwrap();
    for search in [sweep, Longest::backtracking_within(board, Leaper::KNIGHT, true, 1e9).unwrap()] {
        let stop = Stop::default();
        assert_eq!(search.find_until(&stop, |_| stop.stop()), Err(LongestError::Stopped));
    }
}

/// Left alone, each of these jobs would take hours, so only stopping lets the test end.
#[test]
fn a_running_job_stops() {
    for (method, length, options) in [
        (Method::Algorithm2, 32, ""),
        (Method::Algorithm1, 32, ""),
        (Method::Algorithm1, 64, "--board 8x8"),
        (Method::Burnside, 28, ""),
    ] {
        let run = Run::new(problem(length, options), Some(method)).unwrap();
        let (mut job, stop) = (run.plan()[0].job, Stop::default());
        job.slice = knightloop_shared::Slice::WHOLE;
        std::thread::scope(|scope| {
            let search = scope.spawn(|| compute_until(&run, &job, Kernel::auto(), &stop));
            std::thread::sleep(Duration::from_millis(100));
            stop.stop();
            assert_eq!(search.join().unwrap(), Err(SearchError::Stopped), "{run}");
        });
    }
}
