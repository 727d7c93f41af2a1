//! Stored results name their jobs, and shards are cut by weight, so a released plan never changes.
//! If a row of `plans.tsv` fails, keep the old plan and give the new one a version.

use knightloop_shared::method::term_names;
use knightloop_shared::{Description, Run};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

/// Each run of the table, with what the table says of its plan.
fn pinned() -> impl Iterator<Item = (Run, String)> {
    include_str!("plans.tsv").lines().skip(1).map(|row| {
        let fields: Vec<String> = row.split('\t').map(String::from).collect();
        let [method, plan, length, leaper, board, equivalence, by, options, fingerprint, jobs, hash] =
            fields.try_into().unwrap();
        let (length, plan) = (length.parse().unwrap(), plan.parse().unwrap());
        let run = Run::parse(&Description { length, leaper, board, equivalence, by, method, plan }, &options);
        (run.unwrap(), format!("{fingerprint} {jobs} {hash}"))
    })
}

#[test]
fn the_plan_of_every_term_is_as_released() {
    let mut terms = BTreeSet::new();
    for (run, released) in pinned() {
        let plan = run.plan();
        let mut hash = Sha256::new();
        for planned in &plan {
            hash.update(format!("{} {};", planned.job, planned.weight));
            terms.insert(planned.job.term);
            assert!(planned.job.slice.index() > 0 || run.admits(&planned.job), "{run}: {}", planned.job);
        }
        assert_eq!(format!("{} {} {:.16x}", run.fingerprint(), plan.len(), hash.finalize()), released, "{run}");
    }
    let unpinned: Vec<String> = term_names().filter(|name| !terms.contains(&name.parse().unwrap())).collect();
    assert_eq!(unpinned, [""; 0]);
}

#[test]
fn the_records_jobs_fit_in_the_memory_that_the_manual_states() {
    for (name, most_bytes) in [
        ("k=28, only cycles (doubling)", 1 << 30),
        ("k=26, only uncrossed (sweep)", 2 << 30),
        ("k=19, open, only uncrossed (sweep)", 2 << 30),
    ] {
        let (run, _) = pinned().find(|(run, _)| run.to_string() == name).unwrap();
        assert!(run.plan().iter().all(|planned| run.bytes(planned) < most_bytes), "{run}");
    }
}

#[test]
fn cut_sweeps_of_the_chessboard_ask_for_the_memory_that_they_were_seen_to_take() {
    for (length, plan, options, megabytes) in
        [(64, 2, "all,only=cycles", 2100), (16, 1, "open,shortest=15,only=cycles", 2600), (20, 1, "only=cycles", 1400)]
    {
        let [leaper, board, equivalence, by, method] = ["1,2", "8x8", "none", "", "sweep"].map(String::from);
        let run = Run::parse(&Description { length, leaper, board, equivalence, by, method, plan }, options).unwrap();
        assert!(run.plan().iter().any(|planned| run.bytes(planned) > megabytes * 1_000_000), "{run}");
    }
}
