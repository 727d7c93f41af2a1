//! The uncrossed paths of the unbounded board, by sweeping boxes.

use crate::{problem, table, tally};
use knightloop_search::{Kernel, compute};
use knightloop_shared::{Column, Group, Length, Method, Problem, Run};

const SWEEP: Option<Method> = Some(Method::Sweep);

fn uncrossed(cells: u32, open: bool, options: &str) -> Problem {
    let mut problem = problem(4, options).column(Column::Uncrossed);
    (problem.length, problem.open) = (Length::of_cells(cells).unwrap(), open);
    problem
}

fn total(problem: Problem) -> String {
    tally(problem, SWEEP).sum().uncrossed.unwrap().to_string()
}

#[test]
fn cycles_have_the_reference_counts_under_each_equivalence() {
    for row in table("totals.tsv").iter().filter(|row| row[0] != "cells" && row[1] != "16") {
        let problem = uncrossed(row[1].parse().unwrap(), false, &format!("--equivalence {}", row[0]));
        assert_eq!(total(problem), row[3], "{problem}");
    }
}

/// A323131 fixes the first move, which is one of eight, and a path has two directions.
#[test]
fn open_paths_have_the_published_counts() {
    for (cells, published) in (2..).zip([1, 7, 47, 303, 1921, 11963, 74130, 454484, 2779152]) {
        assert_eq!(total(uncrossed(cells, true, "--equivalence translation")), (4 * published).to_string());
    }
    assert_eq!(total(uncrossed(8, true, "")), "37216");
}

/// The ferz keeps to one colour, so like the wazir it never crosses itself. OEIS A002931.
#[test]
fn the_wazirs_cycles_and_the_ferzs_are_the_polygons_of_the_square_lattice() {
    for leaper in ["0,1", "1,1"] {
        assert_eq!(total(uncrossed(26, false, &format!("--leaper {leaper} --equivalence translation"))), "14385376");
    }
}

#[test]
fn the_groups_are_those_that_algorithm_2_finds() {
    let problem = uncrossed(10, false, "--by symmetry");
    let by_group = tally(problem, SWEEP);
    assert_eq!(by_group, tally(problem, Some(Method::Algorithm2)));
    let mut asymmetric = uncrossed(10, false, "");
    asymmetric.symmetry = Some(Group::C1);
    assert_eq!(&tally(asymmetric, SWEEP).sum(), by_group.entries().next().unwrap().1);
}

#[test]
fn each_job_has_the_tally_of_the_reference_version() {
    let cases = [("1,2", 8, false), ("1,2", 6, true), ("0,1", 12, false), ("0,1", 9, true), ("1,1", 8, true)];
    for (leaper, cells, open) in cases {
        let problem = uncrossed(cells, open, &format!("--leaper {leaper} --equivalence translation"));
        let run = Run::new(problem, SWEEP).unwrap();
        for job in run.plan().iter().map(|planned| planned.job) {
            let [tuned, plain] = [Kernel::auto(), Kernel::REFERENCE].map(|kernel| compute(&run, &job, kernel).unwrap());
            assert_eq!(tuned, plain, "{run}: {job}");
        }
    }
}

/// From 16 columns on, the blocked moves need more words. A box that wide leaves its paths no slack.
#[test]
fn the_widest_boxes_hold_the_paths_that_never_turn_back() {
    // Each move goes down and right, and half of them go two rows. Then there are the mirror images.
    for (moves, halves) in [(12, 924u32), (20, 184_756)] {
        let run = Run::new(uncrossed(moves + 1, true, "--equivalence translation"), SWEEP).unwrap();
        let widest = run.plan().iter().map(|planned| planned.job).max().unwrap();
        assert_eq!(compute(&run, &widest, Kernel::auto()).unwrap().sum().uncrossed, Some((2 * halves).into()));
    }
}

#[test]
fn the_longest_cycles_are_planned_within_three_gigabytes_and_swept_as_the_plain_sweep_does() {
    let run = Run::new(uncrossed(28, false, "--equivalence translation"), SWEEP).unwrap();
    assert_eq!(run.plan_version(), 2);
    assert!(run.plan().iter().all(|planned| run.bytes(planned) < 3_000_000_000));
    let narrow = run.plan().iter().map(|planned| planned.job).find(|job| job.start == 4).unwrap();
    let [tuned, plain] = [Kernel::auto(), Kernel::REFERENCE].map(|kernel| compute(&run, &narrow, kernel).unwrap());
    // That width has 1,808,260 at 26 cells.
    assert!(tuned == plain && tuned.sum().uncrossed > Some(1_808_260u32.into()), "{tuned} and {plain}");
}

#[test]
fn it_confirms_burnside_and_refuses_what_it_cannot_count() {
    let problem = uncrossed(24, false, "");
    let burnside = Run::new(problem, Some(Method::Burnside)).unwrap();
    assert!(Run::new(problem, SWEEP).unwrap().is_independent_of(&burnside));
    let refused = [
        (crate::problem(8, ""), "only uncrossed"),
        (uncrossed(30, false, ""), "past length 28"),
        (uncrossed(22, true, ""), "past length 21"),
        (uncrossed(8, false, "--leaper 1,3"), "leaper 1,3"),
        (uncrossed(8, false, "--by box"), "by box"),
    ];
    for (problem, cause) in refused {
        let refusal = Run::new(problem, SWEEP).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
