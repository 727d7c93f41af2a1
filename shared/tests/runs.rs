//! Plans, fingerprints and how tallies combine.

use knightloop_shared::{Column, CombineError, Counts, Equivalence, Leaper, Length, Method, Problem, Run, Tally, Term};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

fn run(k: u32, method: Method, change: impl Fn(&mut Problem)) -> Option<Run> {
    let mut problem = Problem::new(Length::new(k).unwrap());
    change(&mut problem);
    Run::new(problem, Some(method)).ok()
}

/// Stored results name their jobs. If this fails, keep the old plan and give the new one a version.
#[test]
fn plan_1_never_changes() {
    let changes: [fn(&mut Problem); 7] = [
        |_| {},
        |problem| problem.leaper = Leaper::WAZIR,
        |problem| problem.leaper = "2,3".parse().unwrap(),
        |problem| problem.equivalence = Equivalence::Congruence,
        |problem| problem.equivalence = Equivalence::Cells,
        |problem| problem.by = Some("crossings".parse().unwrap()),
        |problem| problem.board = Some("6x7".parse().unwrap()),
    ];
    let mut hash = Sha256::new();
    for k in [4, 8, 14, 20, 22, 24, 26] {
        for method in [Method::Algorithm2, Method::Algorithm1, Method::Burnside] {
            for run in changes.iter().filter_map(|&change| run(k, method, change)) {
                hash.update(run.fingerprint().to_string());
                for planned in run.plan() {
                    let job = planned.job;
                    assert!(run.admits(&job), "{run}: {job}");
                    hash.update(format!("{job} {}", planned.weight));
                }
            }
        }
    }
    assert_eq!(format!("{:x}", hash.finalize()), "b8d46e713b6d2529da8cc6fcb36ad825521d9cb667d1c81e606620ae4cbf7bb8");
}

#[test]
fn the_largest_plans_are_bounded_and_start_with_their_largest_jobs() {
    for method in [Method::Algorithm2, Method::Algorithm1, Method::Burnside] {
        let plan = run(32, method, |_| {}).unwrap().plan();
        assert!((1000..250_000).contains(&plan.len()), "{method}: {}", plan.len());
        assert!(plan.is_sorted_by(|a, b| a.weight >= b.weight));
    }
}

#[test]
fn up_to_length_26_no_slice_is_planned_to_take_much_over_a_minute() {
    for method in [Method::Algorithm2, Method::Burnside] {
        assert!(run(26, method, |_| {}).unwrap().plan()[0].weight < 70_000_000, "{method}");
    }
}

#[test]
fn a_sum_past_128_bits_is_an_error() {
    let (run, huge) =
        (run(4, Method::Algorithm2, |_| {}).unwrap(), Tally::of_amounts(Counts::new(u128::MAX, 0).into()));
    let results: Vec<_> = run.plan().iter().map(|planned| (planned.job, &huge)).collect();
    assert!(matches!(run.combine(results), Err(CombineError::Overflow(_))));
}

#[test]
fn only_one_tally_for_each_job_makes_a_result() {
    let (run, one) = (run(8, Method::Algorithm2, |_| {}).unwrap(), Tally::of_amounts(Counts::new(1, 1).into()));
    let all: Vec<_> = run.plan().iter().map(|planned| (planned.job, &one)).collect();
    assert_eq!(run.combine(all.clone()).unwrap().sum(), Counts::new(all.len() as u128, all.len() as u128).into());
    for wrong in [vec![], all[1..].to_vec(), [&all[..], &all[..1]].concat(), [&all[1..], &all[1..2]].concat()] {
        assert_eq!(run.combine(wrong), Err(CombineError::Partial));
    }
}

#[test]
fn every_field_of_a_problem_is_in_its_fingerprint_and_survives_description() {
    let changes: [fn(&mut Problem); 7] = [
        |_| {},
        |problem| problem.open = true,
        |problem| problem.only = Some(Column::Cycles),
        |problem| problem.only = Some(Column::Uncrossed),
        |problem| problem.symmetry = "C4".parse().ok(),
        |problem| (problem.open, problem.magic) = (true, "rows".parse().ok()),
        |problem| problem.shortest = Length::new(4).ok(),
    ];
    let runs = changes.map(|change| {
        let mut problem = Problem::new(Length::new(36).unwrap());
        problem.board = "6x6".parse().ok();
        change(&mut problem);
        Run::new(problem, None).unwrap()
    });
    assert_eq!(runs.iter().map(Run::fingerprint).collect::<BTreeSet<_>>().len(), runs.len());
    for run in runs {
        assert_eq!(Run::parse(&run.describe(), &run.options()), Ok(run));
    }
    assert!(Run::parse(&runs[0].describe(), "toroidal").unwrap_err().to_string().contains("upgrade"));
}

#[test]
fn a_tally_refuses_counts_that_cannot_be() {
    for row in [["total", "-1", "0"], ["total", "1", "2"], ["x", "1", "1"]] {
        assert!(Tally::read([row]).is_err(), "{row:?}");
    }
}

#[test]
fn burnside_refuses_sums_that_do_not_divide() {
    let (run, one) = (run(8, Method::Burnside, |_| {}).unwrap(), Tally::of_amounts(Counts::new(1, 1).into()));
    for is_identity in [true, false] {
        let (jobs, none) = (run.plan().into_iter().map(|planned| planned.job), Tally::default());
        let odd = jobs.clone().find(|job| matches!(job.term, Term::Identity { .. }) == is_identity);
        let results = jobs.map(|job| (job, if Some(job) == odd { &one } else { &none }));
        assert!(matches!(run.combine(results), Err(CombineError::NotDivisible(..))));
    }
}
