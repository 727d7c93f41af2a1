//! Every kernel of this CPU gives every job the same tally.

use crate::{Summed, counts, problem, table, tally};
use knightloop_search::{Kernel, SearchError, compute};
use knightloop_shared::{Job, Leaper, Method, Run, Slice, Tally, Term};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::collections::{BTreeMap, BTreeSet};

fn leapers() -> Vec<Leaper> {
    (0..81).filter(|i| i / 9 <= i % 9).filter_map(|i| Leaper::new(i / 9, i % 9).ok()).collect()
}

fn tuned() -> impl Iterator<Item = Kernel> {
    Kernel::available().into_iter().filter(|&kernel| kernel != Kernel::REFERENCE)
}

#[test]
fn every_kernel_gives_each_job_its_reference_tally() {
    let mut expected: BTreeMap<u32, BTreeMap<(u32, u32), Tally>> = BTreeMap::new();
    for row in table("jobs.tsv") {
        let job = (row[1].parse().unwrap(), row[2].parse().unwrap());
        expected
            .entry(row[0].parse().unwrap())
            .or_default()
            .insert(job, Tally::of_amounts(counts(&row[3], &row[4]).into()));
    }
    for (length, expected) in expected {
        let run = Run::new(problem(length, ""), None).unwrap();
        for kernel in tuned().chain((length <= 12).then_some(Kernel::REFERENCE)) {
            let jobs = run.plan().into_iter().map(|planned| planned.job);
            let found = jobs.map(|job| ((job.start, job.end), compute(&run, &job, kernel).unwrap()));
            assert_eq!(
                found.filter(|found| found.1 != Tally::default()).collect::<BTreeMap<_, _>>(),
                expected,
                "k={length} {kernel}"
            );
        }
    }
}

#[test]
fn the_back_ends_agree_with_the_plain_code_on_jobs_that_fill_many_blocks() {
    // The plain code takes only a thin slice, which still pairs with all of the job's halves.
    for (method, halves, slices) in [(Method::Algorithm2, 40_000..50_000, 4001), (Method::Burnside, 9_000..10_000, 61)]
    {
        let run = Run::new(problem(20, ""), Some(method)).unwrap();
        let whole = run.plan().iter().find(|planned| halves.contains(&planned.halves)).unwrap().job;
        let tallies = |job: Job| tuned().map(move |kernel| compute(&run, &job, kernel).unwrap());
        let mut jobs = Slice::all(slices).map(|slice| Job { slice, ..whole });
        let job = jobs.find(|&job| tallies(job).next().unwrap().counts().unwrap().cycles > 5_000).unwrap();
        let expected = compute(&run, &job, Kernel::REFERENCE).unwrap();
        assert!(tallies(job).all(|tally| tally == expected), "{method}");
        assert_eq!(tallies(whole).collect::<BTreeSet<_>>().len(), 1, "{method}");
    }
}

#[test]
fn the_two_methods_agree_for_every_leaper() {
    for leaper in leapers() {
        for equivalence in ["symmetry", "translation", "congruence"] {
            let problem = problem(10, &format!("--leaper {leaper} --equivalence {equivalence}"));
            assert_eq!(tally(problem, Some(Method::Algorithm2)), tally(problem, Some(Method::Burnside)), "{problem}");
        }
    }
}

#[test]
fn the_two_algorithms_agree_on_boards() {
    for (length, board) in [(10, "5x7"), (12, "7x4"), (14, "5x5"), (8, "9x9"), (4, "1x9"), (6, "3x20")] {
        for options in ["--by box", "--equivalence none --by symmetry", "--equivalence translation --by crossings"] {
            let problem = problem(length, &format!("--board {board} {options}"));
            assert_eq!(tally(problem, Some(Method::Algorithm2)), tally(problem, Some(Method::Algorithm1)), "{problem}");
        }
    }
}

#[test]
fn a_job_that_its_run_cannot_have_is_refused() {
    let run = Run::new(problem(8, ""), None).unwrap();
    for (term, start, end) in [(Term::Minimal, 0, 5), (Term::Minimal, 1, u32::MAX), (Term::Placed, 1, 0)] {
        let job = Job { term, start, end, slice: Slice::WHOLE };
        assert_eq!(compute(&run, &job, Kernel::auto()), Err(SearchError::ForeignJob(job, run)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn slices_match_the_reference_kernel_and_add_up_to_their_job(
        (leaper, length) in (prop_oneof![Just(Leaper::KNIGHT), select(leapers())], select(vec![4, 6, 8, 10, 12])),
        (method, options) in select(vec![
            (Method::Burnside, "--equivalence congruence"),
            (Method::Algorithm2, "--by symmetry"),
            (Method::Algorithm2, "--by box --board 7x9"),
            (Method::Algorithm2, "--by crossings"),
            (Method::Algorithm2, "--equivalence none --board 30x6"),
        ]),
        (job, slices) in (any::<Index>(), 1..6u32),
    ) {
        let run = Run::new(problem(length, &format!("--leaper {leaper} {options}")), Some(method)).unwrap();
        let plan = run.plan();
        prop_assume!(!plan.is_empty());
        let (job, mut sum) = (job.get(&plan[..plan.len().div_ceil(3)]).job, Tally::default());
        for job in Slice::all(slices).map(|slice| Job { slice, ..job }) {
            let expected = compute(&run, &job, Kernel::REFERENCE).unwrap();
            for kernel in tuned() {
                prop_assert_eq!(&compute(&run, &job, kernel).unwrap(), &expected, "{} of {} on {}", job, run, kernel);
            }
            sum.absorb(&expected);
        }
        prop_assert_eq!(sum, compute(&run, &job, Kernel::auto()).unwrap());
    }
}
