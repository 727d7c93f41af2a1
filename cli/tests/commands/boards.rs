//! Shapes, graphs and ranges of boards, through the command, the ledger and the fleet.

use crate::sandbox::{Sandbox, json_lines};

const KITE: &str = "a b\nb c\nc a\nc d\nd a\n";

#[test]
fn a_shape_is_the_same_problem_as_a_file_or_as_holes() {
    let sandbox = Sandbox::new();
    sandbox.write("shape.txt", "\u{feff}x . . .\r\n. . . .\r\n. . . .\r\n. . .\r\n");
    let counted = sandbox.output("count all --shape shape.txt --ledger l --double-check");
    assert!(counted.starts_with("all lengths, board 4x4, without a4 d1, equivalence none: "), "{counted}");
    assert!(counted.ends_with(" (sweep and simpath agree)\n"), "{counted}");
    let ledger = sandbox.read("l");
    assert_eq!(sandbox.output("count all --board 4x4 --without d1,a4 --ledger l --double-check"), counted);
    assert_eq!(sandbox.read("l"), ledger);
    assert_eq!(sandbox.output("ledger verify l --recompute 1"), counted);
    assert!(json_lines(&sandbox.output("count all --shape shape.txt --format json"))[0].get("length").is_none());
}

#[test]
fn a_fleet_counts_shapes_and_graphs() {
    let sandbox = Sandbox::new();
    sandbox.write("kite", KITE);
    for (state, problem, total) in
        [("s", "--board 5x5 --open --from a1", ": 304 paths"), ("t", "all --graph kite", ": 3 cycles")]
    {
        let (coordinator, url) = sandbox.coordinator(&format!("{problem} --state {state}"));
        sandbox.output(&format!("worker {url}"));
        assert!(coordinator.wait().output().contains(total));
    }
}

#[test]
fn a_range_of_boards_is_a_b_file_by_its_growing_side_and_resumes() {
    let sandbox = Sandbox::new();
    let count = |boards: &str| {
        sandbox.output(&format!("count --board {boards} --equivalence none --only cycles --format bfile --state s"))
    };
    // A175881.
    assert_eq!(count("6x1..7"), "1 0\n2 0\n3 0\n4 0\n5 8\n6 9862\n7 1067638\n");
    assert_eq!(count("6x5..6"), "5 8\n6 9862\n");
    assert_eq!(count("5..6x6"), "5 8\n6 9862\n");
    // A070030. So many boards are one run.
    assert!(count("3x9..60").contains("\n20 1448416\n"));
    assert!(sandbox.output("status --state s").contains("  3x20: complete: 1448416 cycles"));
}

#[test]
fn the_paths_of_a_graph_are_listed_by_names_that_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("g.csv", "source,target\n<b>,New York\nNew York,\u{1b}c\n\u{1b}c,<b>\n");
    let listed = sandbox.output("list --graph g.csv");
    assert!(listed.contains("\"New York\"") && !listed.contains('\u{1b}') && listed.lines().count() == 1, "{listed}");
    let path = json_lines(&sandbox.output("list --graph g.csv --from <b> --format json")).remove(0);
    assert_eq!(path["nodes"], serde_json::json!(["<b>", "New York", "\u{1b}c"]));
}

#[test]
fn the_listed_tours_of_a_shape_read_back_on_it() {
    let sandbox = Sandbox::new();
    for format in ["grid", "algebraic", "coordinates", "json"] {
        let shape = "--board 5x5 --without a5 --open";
        let script = format!("$K list {shape} --from b5 --sample 3 --seed 1 --format {format} | $K draw {shape}");
        assert!(sandbox.shell(&script).wait().output().contains("tours of the 5x5 board"), "{format}");
    }
}

#[test]
fn a_path_between_two_cells_is_written_from_the_first() {
    for (from, to) in [("a1", "e5"), ("e5", "a1")] {
        let listed = Sandbox::new().output(&format!("list 5 --board 5x5 --from {from} --to {to} --format algebraic"));
        assert!(listed.lines().count() > 1 && listed.lines().all(|path| path.starts_with(from) && path.ends_with(to)));
    }
}

#[test]
fn long_leapers_and_shapes_of_unequal_colours_are_counted_at_once() {
    let sandbox = Sandbox::new();
    for (problem, total) in [
        ("all --board 8x8 --leaper 1,4", ": 1158548086524 cycles (sweep and simpath agree)"),
        ("all --board 6x7 --leaper 2,3", ": 123255 cycles (sweep and simpath agree)"),
    ] {
        let counted = sandbox.output(&format!("count {problem} --equivalence none --only cycles --double-check"));
        assert!(counted.contains(total), "{counted}");
    }
    assert!(sandbox.output("count --board 20x20 --without a1,t20").contains(": 0 cycles"));
}

#[test]
fn what_a_shape_or_a_graph_does_not_go_with_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("kite", KITE);
    sandbox.write("loop", "a b\nb b\n");
    for (arguments, cause) in [
        ("count all", "all lengths are counted on a --board"),
        ("count --graph kite --board 4x4", "give only one of"),
        ("count --graph kite --only uncrossed", "no uncrossed count"),
        ("count --graph kite --from z", "no node"),
        ("count --graph loop", "to itself"),
        ("count --board 6x6 --without a1,b1 --magic rows", "--magic needs a whole"),
        ("count --board 6x6 --from a1 --equivalence translation", "choose none or symmetry"),
        ("count --board 6x6 --from a1 --method algorithm1", "algorithm1"),
        ("count 4..8 --board 3x1..9", "not both"),
        ("list --graph kite --format grid", "not drawn"),
        ("list --board 3x1..9", "one board"),
    ] {
        sandbox.run(arguments).fails(2, cause);
    }
}
