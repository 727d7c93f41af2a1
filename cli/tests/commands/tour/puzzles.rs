//! `solve` and `puzzle`.

use crate::sandbox::Sandbox;

#[test]
fn a_puzzle_that_is_set_is_solved_with_its_numbers_and_its_holes_in_place() {
    let sandbox = Sandbox::new();
    let puzzle = sandbox.output("puzzle --board 5x5 --without a1 --seed 4 --clues 7");
    sandbox.write("puzzle.txt", &puzzle);
    let solved = sandbox.run("solve --file puzzle.txt");
    assert_eq!(solved.stderr, "the grid has holes at a1\nthis is the only completion\n");
    let answer = solved.output();
    let given = puzzle.split_whitespace().zip(answer.split_whitespace()).filter(|pair| pair.0 != ".");
    assert_eq!(given.map(|(given, answer)| assert_eq!(given, answer)).count(), 8);
    assert_eq!(sandbox.output("solve --file puzzle.txt --count"), "1\n");
}

#[test]
fn first_moves_are_finished_or_their_loss_is_named() {
    let sandbox = Sandbox::new();
    let solved = sandbox.run("solve a1 b3 --board 8x8 --format algebraic");
    assert!(solved.stderr.contains("other completions") && solved.output().starts_with("a1 b3 "));
    assert_eq!(sandbox.output("solve a1 --board 5x5 --open --count"), "304\n");
    sandbox.run("solve d4 b3 c5 e6 --board 8x8").fails(1, "the tour was lost with move 2, from b3 to c5");
    sandbox.run("solve b1 c3 --board 5x5 --open").fails(1, "no tour starts on b1");
    assert_eq!(sandbox.output("solve b1 c3 --board 5x5 --open --count"), "0\n");
}

#[test]
fn numbers_that_cannot_both_hold_are_named() {
    let sandbox = Sandbox::new();
    for (row, reason) in [("1 5 . . . .", "should have the same colour"), ("1 . . . . 2", "cannot be reached")] {
        sandbox.write("puzzle.txt", format!("{row}\n{}", ". . . . . .\n".repeat(5)));
        sandbox.run("solve --file puzzle.txt").fails(1, reason);
    }
}

#[test]
fn several_puzzles_are_set_apart_or_make_a_worksheet() {
    let sandbox = Sandbox::new();
    let puzzles = sandbox.output("puzzle --board 5x5 --open --number 3");
    assert_eq!(puzzles.split("\n\n").map(|grid| grid.lines().count()).collect::<Vec<_>>(), [5; 3]);
    assert_eq!(sandbox.output("puzzle --board 5x5 --open --number 6 --output sheet.pdf"), "");
    assert!(std::fs::read(sandbox.path("sheet.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn what_is_no_puzzle_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("puzzle.txt", "1 . .");
    sandbox.run("solve puzzle.txt").fails(2, "read it with --file");
    sandbox.run("solve a1 b3").fails(2, "give a --board or a --shape");
    sandbox.run("puzzle --board 5x5").fails(1, "try --open");
    sandbox.run("puzzle --board 6x6 --clues 37").fails(2, "only 36 cells");
    sandbox.run("puzzle --board 100x100").fails(2, "the limit is 900 cells");
}
