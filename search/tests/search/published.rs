//! Totals and breakdowns against the tables in `reference/`.

use crate::{Summed, counts, problem, table, tally};
use knightloop_search::{Kernel, compute};
use knightloop_shared::{Action, Counts, Method, Run, Symmetry, Term};
use std::collections::{BTreeMap, BTreeSet};

/// The methods that serve the problem quickly.
fn methods(length: &str, options: &str) -> Vec<Method> {
    let quick =
        [Method::Algorithm2, Method::Burnside].into_iter().chain((length.len() == 1).then_some(Method::Algorithm1));
    quick.filter(|&method| Run::new(problem(length, options), Some(method)).is_ok()).collect()
}

/// Checks a table whose rows are a value of `option`, a length and the two counts.
fn assert_every_method_matches(name: &str, option: &str) {
    for row in table(name) {
        let options = format!("{option} {}", row[0]);
        for method in methods(&row[1], &options) {
            assert_eq!(
                tally(problem(&row[1], &options), Some(method)).counts(),
                Ok(counts(&row[2], &row[3])),
                "{row:?} {method}"
            );
        }
    }
}

#[test]
fn every_method_gives_the_totals_of_every_equivalence() {
    assert_every_method_matches("totals.tsv", "--equivalence");
}

#[test]
fn every_method_counts_other_leapers() {
    assert_every_method_matches("leapers.tsv", "--leaper");
}

#[test]
fn the_counts_that_the_oeis_publishes_are_reproduced() {
    for row in table("published.tsv").iter().filter(|row| row[0] != "A266549" || row[2].parse::<u32>().unwrap() <= 26) {
        let (from, to) = row[2].split_once("..").unwrap_or((&row[2], &row[2]));
        let lengths = (from.parse::<u32>().unwrap()..=to.parse().unwrap()).step_by(2);
        for method in [None].into_iter().chain(row[1].contains("leaper").then_some(Some(Method::Burnside))) {
            let sum: u128 = lengths.clone().map(|k| tally(problem(k, &row[1]), method).counts().unwrap().cycles).sum();
            assert_eq!(sum.to_string(), row[3], "{row:?} {method:?}");
        }
    }
}

#[test]
fn a_4x4_board_has_no_tour() {
    assert_eq!(tally(problem(16, "--board 4x4 --equivalence none"), None).counts(), Ok(Counts::default()));
}

#[test]
fn each_breakdown_matches_its_table() {
    for by in ["symmetry", "box", "crossings"] {
        let rows = table(&format!("{by}.tsv"));
        for length in rows.iter().map(|row| &row[0]).collect::<BTreeSet<_>>() {
            let expected: BTreeSet<_> =
                rows.iter().filter(|row| row[0] == *length).map(|row| row[1..].to_vec()).collect();
            let found = tally(problem(length, &format!("--by {by}")), None);
            assert_eq!(
                found.rows().map(|row| row[..rows[0].len() - 1].to_vec()).collect::<BTreeSet<_>>(),
                expected,
                "{by} {length}"
            );
        }
    }
}

#[test]
fn each_symmetry_fixes_the_expected_number_of_cycles() {
    let rows = table("fixed.tsv");
    for length in rows.iter().map(|row| &row[0]).collect::<BTreeSet<_>>() {
        let run = Run::new(problem(length, ""), Some(Method::Burnside)).unwrap();
        // In quarters, because a cycle is counted once for each of its 1, 2 or 4 roots.
        let mut quarters: BTreeMap<&str, [u128; 2]> = BTreeMap::new();
        for job in run.plan().iter().map(|planned| planned.job) {
            let (name, weight) = match job.term {
                Term::Fixed { symmetry, .. } if symmetry.is_quarter_turn() => ("quarter-turns", 4),
                Term::Fixed { symmetry, action, .. } => {
                    let mirrors = if symmetry.index() < 4 { "axis-mirrors" } else { "diagonal-mirrors" };
                    (
                        if symmetry == Symmetry::HALF_TURN { "half-turn" } else { mirrors },
                        if action == Action::Shift { 2 } else { 1 },
                    )
                }
                _ => ("identity", 4),
            };
            let (found, sum) =
                (compute(&run, &job, Kernel::auto()).unwrap().counts().unwrap(), quarters.entry(name).or_default());
            *sum = [sum[0] + weight * found.cycles, sum[1] + weight * found.uncrossed];
        }
        for row in rows.iter().filter(|row| row[0] == *length) {
            let expected = counts(&row[2], &row[3]);
            assert_eq!(quarters[row[1].as_str()], [4 * expected.cycles, 4 * expected.uncrossed], "{row:?}");
        }
    }
}
