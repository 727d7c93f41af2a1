//! `list`: its order, its filters, its formats, and what it says on stderr.

use crate::sandbox::Sandbox;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

fn distinct(lines: &str) -> BTreeSet<&str> {
    let distinct: BTreeSet<&str> = lines.lines().collect();
    assert_eq!(distinct.len(), lines.lines().count());
    distinct
}

/// The digests are those of knightloop 0.1.0's output.
#[test]
fn lists_and_samples_keep_their_order_from_one_version_to_the_next() {
    let sandbox = Sandbox::new();
    for row in include_str!("../fixtures/lists.tsv").lines().skip(1) {
        let (arguments, expected) = row.split_once('\t').unwrap();
        let digest = format!("{:x}", Sha256::digest(sandbox.output(&format!("list {arguments}"))));
        assert_eq!(&digest[..16], expected, "{arguments}");
    }
}

#[test]
fn any_order_lists_the_same_paths() {
    let sandbox = Sandbox::new();
    for arguments in ["12 --symmetry D1-diagonal", "12 --symmetry C2 --uncrossed", "12 --uncrossed --board 6x7"] {
        let [usual, any] = ["", "--any-order"].map(|order| sandbox.output(&format!("list {arguments} {order}")));
        assert!(usual != any && distinct(&usual) == distinct(&any), "{arguments}");
    }
}

#[test]
fn a_list_is_as_long_as_its_count() {
    let sandbox = Sandbox::new();
    let rare = ["C4", "D2-axis", "D2-diagonal", "D4"].map(|group| format!("24 --symmetry {group}"));
    let others = [
        "5 --open",
        "5 --open --equivalence translation",
        "6 --open --board 3x5 --equivalence none",
        "7 --open --symmetry D1-axis --equivalence translation",
        "4 --open --leaper 0,1 --symmetry D2-axis",
        "--open --board 4x5",
        "--open --board 5x5 --symmetry C2",
        "--board 3x22 --symmetry C2",
    ];
    for arguments in rare.iter().map(String::as_str).chain(others) {
        let counted = sandbox.output(&format!("count {arguments}"));
        for (filter, count) in ["", "--uncrossed"].into_iter().zip(counted.split_once(": ").unwrap().1.split(", ")) {
            let listed = distinct(&sandbox.output(&format!("list {arguments} {filter}"))).len().to_string();
            assert_eq!(listed, count.split(' ').next().unwrap(), "{arguments} {filter}");
        }
    }
}

#[test]
fn magic_tours_are_shown_on_the_board_as_typed() {
    let grids = Sandbox::new().output("list --board 5x6 --open --magic rows --equivalence none --format grid");
    assert_eq!(grids.split_terminator("\n\n").collect::<BTreeSet<_>>().len(), 8);
    for grid in grids.split_terminator("\n\n") {
        let sum = |row: &str| row.split_whitespace().map(|number| number.parse::<u32>().unwrap()).sum();
        assert_eq!(grid.lines().map(sum).collect::<Vec<u32>>(), [93; 5]);
    }
}

#[test]
fn a_limit_counts_grids_and_not_their_lines() {
    assert_eq!(Sandbox::new().output("list 6 --format grid --limit 3").matches("\n\n").count(), 3);
}

#[test]
fn an_empty_list_has_its_reason() {
    let sandbox = Sandbox::new();
    for (arguments, reason) in [("--board 5x5", "colour"), ("--board 4x9", "four"), ("6 --symmetry C4", "exhaustive")] {
        sandbox.run(&format!("list {arguments}")).fails(0, reason);
    }
    sandbox.run("list 4..8").fails(2, "one K");
    sandbox.run("list").fails(2, "--board");
    sandbox.run("list 6 --sums").fails(2, "--format grid");
}

#[test]
fn long_work_is_announced_with_any_quicker_way() {
    let sandbox = Sandbox::new();
    // The forecast is for the machine at hand, so its unit is not known.
    let forecast = sandbox.start("list 26 --sample 1 --threads 1").says("takes about ");
    assert!(["days of one core", "years of one core"].iter().any(|ending| forecast.ends_with(ending)), "{forecast}");
    assert!(sandbox.start("list 24 --symmetry C2 --threads 1").says("takes about ").contains("--any-order"));
}

/// No system grants a thread a stack of this size.
#[test]
fn a_list_needs_no_thread_of_its_own() {
    let sandbox = Sandbox::new();
    for arguments in ["8", "10 --limit 70", "12 --symmetry C4 --sample 3 --seed 1"] {
        let alone = sandbox.shell(&format!("RUST_MIN_STACK={} $K list {arguments} --threads 4", 1u64 << 60));
        assert_eq!(alone.wait().output(), sandbox.output(&format!("list {arguments}")));
    }
}
