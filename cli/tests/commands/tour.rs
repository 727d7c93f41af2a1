//! `tour`, and the reasons that `count` gives.

mod puzzles;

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
fn a_picture_in_any_marked_encoding_is_the_board_without_its_holes() {
    let sandbox = Sandbox::new();
    let picture = "\u{feff}# # #\r\n# . #\r\n# # #\r\n";
    sandbox.write("ring.txt", picture.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let ring = "1 6 3\n4 x 8\n7 2 5\n";
    assert_eq!(sandbox.output("tour --shape ring.txt --cell # --hole . --from a3 --to c2"), ring);
    assert_eq!(sandbox.output("tour --board 3x3 --without b2 --from a3 --to c2"), ring);
    sandbox.run("tour --shape ring.txt").fails(2, "--cell and --hole");
    assert!(sandbox.output("tour --board 3x3 --without b2 --output -").contains("<svg"));
}

#[test]
fn the_failure_names_the_ends_and_suggests_an_open_tour_only_where_one_may_exist() {
    let sandbox = Sandbox::new();
    sandbox.run("tour --board 8x8 --from b1 --to g8").fails(1, "no open tour from b1 to g8: each move changes");
    sandbox.run("tour --board 5x5").fails(1, "try --open");
    assert!(!sandbox.run("tour --board 3x6").fails(1, "no closed tour").contains("--open"));
}

#[test]
fn a_mended_path_is_not_passed_off_as_warnsdorffs() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("tour --board 7x7 --open --from c5 --method warnsdorff").stderr.contains("was mended"));
    assert_eq!(sandbox.run("tour --board 5x5 --open --from c3 --method warnsdorff").stderr, "");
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
        ("--from 8,8", "counts from 0"),
        ("--without d4 --from d4", "--from: 'd4' is a hole"),
        ("--to h8", "--to needs --from"),
        ("--without a1,b1 --method divide", "only a whole board"),
        ("--shape ring.txt", "only one of them"),
        ("--output tour.gif", "choose .svg, .png or .pdf"),
        ("--sums --format json", "--format grid"),
    ] {
        sandbox.run(&format!("tour --board 8x8 {options}")).fails(2, cause);
    }
}
