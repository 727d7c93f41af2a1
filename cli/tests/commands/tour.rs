//! `tour`, and the reasons that `count` gives.

use crate::sandbox::{Sandbox, json_lines};

#[test]
fn a_tour_starts_where_it_is_told_in_either_notation() {
    let sandbox = Sandbox::new();
    let tour = |options: &str| sandbox.output(&format!("tour --board 6x30 {options}"));
    assert!(tour("--from AB2 --format coordinates").starts_with("(4,27) "));
    assert!(tour("--from 4,27 --open --format algebraic").starts_with("ab2 "));
    assert_eq!(tour("--from (0,1)").split_whitespace().nth(1), Some("1"));
    assert_eq!(json_lines(&tour("--format json"))[0]["length"], 180);
}

#[test]
fn every_format_of_a_tour_reads_back_as_the_same_class() {
    let sandbox = Sandbox::new();
    let class = |format: &str| {
        let script = format!("$K tour --board 5x8 --format {format} | $K classify --format json");
        json_lines(&sandbox.shell(&script).wait().output())[0]["canonical"].clone()
    };
    assert_eq!(class("grid").as_array().map(Vec::len), Some(40));
    for format in ["grid --sums", "cells", "algebraic", "coordinates", "json"] {
        assert_eq!(class(format), class("grid"), "{format}");
    }
}

#[test]
fn no_tour_is_a_failure_with_its_reason_and_a_count_of_none_is_not() {
    let sandbox = Sandbox::new();
    for (board, reason) in [("7x7", "colour"), ("4x50", "four rows"), ("3x8", "exhaustive search")] {
        sandbox.run(&format!("tour --board {board}")).fails(1, reason);
        let counted = sandbox.run(&format!("count --board {board}"));
        assert!(counted.stderr.contains(reason), "{counted:?}");
        assert!(counted.output().contains(": 0 cycles"));
    }
}

#[test]
fn bad_options_name_their_cause() {
    let sandbox = Sandbox::new();
    for (options, cause) in [
        ("--from i1", "not on the 8x8 board"),
        ("--from a9", "not on the 8x8 board"),
        ("--from a0", "is not a cell"),
        ("--from -1,0", "not on the 8x8 board"),
        ("--from 0,4294967296", "not on the 8x8 board"),
        ("--from 12", "is not a cell"),
        ("--leaper 2,3 --method divide", "only the knight"),
        ("--sums --format json", "--format grid"),
    ] {
        sandbox.run(&format!("tour --board 8x8 {options}")).fails(2, cause);
    }
}
