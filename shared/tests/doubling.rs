//! The plans of length doubling.

use knightloop_shared::{Breakdown, Column, Equivalence, Length, Method, Problem, Run};
use sha2::{Digest, Sha256};

fn run(cells: u32, change: fn(&mut Problem)) -> Option<Run> {
    let mut problem = Problem::new(Length::of_cells(cells).unwrap()).column(Column::Cycles);
    change(&mut problem);
    Run::new(problem, Some(Method::Doubling)).ok()
}

#[test]
fn plan_1_never_changes() {
    let changes: [fn(&mut Problem); 7] = [
        |_| {},
        |problem| problem.by = Some(Breakdown::Symmetry),
        |problem| problem.equivalence = Equivalence::Translation,
        |problem| problem.equivalence = Equivalence::Congruence,
        |problem| problem.leaper = "0,1".parse().unwrap(),
        |problem| problem.leaper = "2,3".parse().unwrap(),
        |problem| problem.open = true,
    ];
    let mut hash = Sha256::new();
    for cells in [4, 9, 14, 21, 22, 23, 24, 26, 28, 32] {
        for run in changes.iter().filter_map(|&change| run(cells, change)) {
            hash.update(run.fingerprint().to_string());
            for planned in run.plan() {
                assert!(run.admits(&planned.job), "{run}: {}", planned.job);
                hash.update(format!("{} {}", planned.job, planned.weight));
            }
        }
    }
    assert_eq!(format!("{:x}", hash.finalize()), "eb03e23723adb287e0927930bd4fb688db6a785a26a976dc842c3ef5e530856b");
}

#[test]
fn up_to_length_28_the_jobs_are_few_short_and_small() {
    for cells in [26, 28] {
        let run = run(cells, |_| {}).unwrap();
        let plan = run.plan();
        assert!((100..5000).contains(&plan.len()), "{}", plan.len());
        assert!(plan.iter().all(|planned| planned.weight < 120_000_000 && run.bytes(planned) < 1 << 30));
    }
}
