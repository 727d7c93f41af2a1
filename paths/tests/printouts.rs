//! Paths among other things: games with notes, transcripts of programs, puzzles and tables.

use knightloop_paths::notation::{PathError, PathReader, Placed, Remedy, Settings};
use knightloop_paths::{Leaper, Shape};

const TOUR: &str = " 1 22 27 12  7 16
28 11 30 15 26 13
21  2 23  8 17  6
10 29  4 19 14 25
 3 20  9 24  5 18
";
const PUZZLE: &str = " 1  .  .  .  .  .
 . 11 30 15  .  .
 .  .  .  .  .  6
 .  .  .  .  .  .
 . 20  .  .  .  .
";

fn read_with(open: bool, board: Option<&str>, text: &str) -> Vec<Result<Placed, PathError>> {
    let mut settings = Settings::new(Leaper::KNIGHT);
    settings.open = open;
    settings.board = board.map(|board| board.parse().unwrap());
    let mut reader = PathReader::new(settings);
    let mut found = Vec::new();
    text.lines().for_each(|line| reader.read_line(line, &mut found));
    reader.finish(&mut found);
    found.into_iter().map(|found| found.placed).collect()
}

/// The number of cells of each path, or its error.
fn lengths(open: bool, text: &str) -> String {
    let describe = |found: Result<Placed, PathError>| match found {
        Ok(placed) => placed.path.cells().len().to_string(),
        Err(error) => format!("error: {error}"),
    };
    read_with(open, None, text).into_iter().map(describe).collect::<Vec<_>>().join(",")
}

#[test]
fn the_printouts_give_their_paths_and_nothing_else() {
    let folder = format!("{}/../reference/samples/printouts", env!("CARGO_MANIFEST_DIR"));
    let file = |name: &str| std::fs::read_to_string(format!("{folder}/{name}")).unwrap();
    for row in file("expected.tsv").lines().skip(1) {
        let [name, options, cells, _] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        for text in [file(name), file(name).replace('\n', " \r\n")] {
            if cells.is_empty() {
                let found = read_with(false, None, &text);
                assert!(matches!(&found[..], [Err(error)] if error.remedy() == Some(Remedy::Open)), "{found:?}");
            } else {
                assert_eq!(lengths(options == "--open", &text), cells, "{name}");
            }
        }
    }
}

#[test]
fn only_the_main_line_of_a_game_is_read() {
    for moves in [
        "1. Na1 (1. Nb1 {a ) in a note} (1. Nc1) 2. Nc3\n1-0) 2. Nb3 ; {\n3. Nd4 *",
        "1. Na1 {a ( and a ;\nNh8 *} 2. Nb3(2. Nc2)3. Nd4 *",
        "1. Na1 2. Nb3\n% Nc5\n3. Nd4 *",
    ] {
        assert_eq!(lengths(true, &format!("[Event \"?\"]\n\n{moves}")), "3", "{moves}");
    }
    assert!(lengths(true, "[Event \"?\"]\n\n1. Na1 2. Nb3 (2. Nc2 *").contains("cut off"));
}

#[test]
fn a_call_that_names_two_ends_is_no_path_but_a_list_of_two_cells_is() {
    for call in
        [">>> route('a1', 'b3')", "knightMoves([0,0],[1,2]);", "> FindPath(8, (0,0), (7,7))", "f(a=(0,0), b=(1,2))"]
    {
        assert_eq!(lengths(true, &format!("{call}\n(0,0) (1,2) (2,4)")), "3", "{call}");
    }
    for list in ["array([[0,0],[1,2]])", "List(a1, b3)", "point(0,0), point(1,2)"] {
        assert_eq!(lengths(true, list), "2", "{list}");
    }
}

#[test]
fn a_quoted_field_is_read_whole_or_not_at_all() {
    assert_eq!(lengths(true, "id;note;path\n1;\"a\nb\";a1 b3 c5\n2;x;\"a1\nb3\n\nd4 c2\""), "3,4");
    assert_eq!(lengths(true, "path\n\"a1 b3 c5 e6\nd4 c2\""), "6");
    let cut_off = "error: the row is cut off: it ends inside quotes";
    assert_eq!(lengths(true, "id,path\n1,\"a1 b3 c5"), cut_off);
    assert_eq!(lengths(true, "id,path\n1,\"a1 b3 c5\n2,\"a1 b3\""), format!("{cut_off},2"));
}

#[test]
fn strings_in_a_list_are_separate_paths_even_where_they_join() {
    assert_eq!(lengths(true, "[\n'b1 c3 d5',\n'e7 g8 h6',\n]"), "3,3");
    assert!(lengths(true, "['b1 c3 d5', 'e7 g8 h6']").starts_with("error"));
}

#[test]
fn what_introduces_a_grid_is_skipped() {
    let numbers =
        ["Start (0-5, 0-5)? 0 0", "Cell [1-5 1-6]: 1 1", ">>> solve(5, 6, 0, 0)", "5\n0 0", "(3)", "3.\n", "7"];
    let puzzles = [format!("{PUZZLE}Answer"), PUZZLE.replace('.', "0"), PUZZLE.into(), "1 . .\n. . .\n".into()];
    for above in numbers.map(String::from).into_iter().chain(puzzles) {
        let text = format!("{above}\n{TOUR}");
        assert_eq!(lengths(false, &text), "30", "{text}");
        assert_eq!(lengths(true, &format!("{text}\n{text}")), "30,30", "{text}");
    }
    assert_eq!(lengths(false, &format!("1\n{TOUR}2\n{TOUR}")), "30,30");
}

#[test]
fn a_grid_with_gaps_is_an_error_unless_its_answer_follows() {
    let error = "error: the grid lacks 2 and other numbers, as a puzzle does";
    assert_eq!(lengths(false, PUZZLE), error);
    assert_eq!(lengths(true, "1 . .\n. . .\n. 5 ."), "error: the grid lacks 2");
    assert_eq!(lengths(false, &format!("{}\n{TOUR}", PUZZLE.replace("20", "22"))), format!("{error},30"));
}

#[test]
fn a_table_of_moves_is_one_path() {
    for table in [
        "step from to\n1 a1 c2\n2 c2 a3\n3 a3 b1",
        "| # | From | To |\n|---|---|---|\n| 1 | (0,0) | (1,2) |\n| 2 | (1,2) | (2,4) |\n| 3 | (2,4) | (0,3) |",
        "step,from,to\n1,1,11\n2,11,21\n3,21,31",
        "step,from_row,from_col,to_row,to_col\n1,0,0,1,2\n2,1,2,2,4\n3,2,4,0,3",
        "step,from,to,seconds\n1,a1,c2,0.5\n2,c2,a3,0.7\n3,a3,b1,0.2",
    ] {
        assert_eq!(lengths(true, table), "4", "{table}");
    }
    assert!(matches!(read_with(true, None, "step,from,to\n1,a1,c2\n2,d4,b3\n3,b3,c1")[..], [Err(_)]));
}

#[test]
fn a_hole_between_two_numbers_is_no_size() {
    let ring = "1 4 7\n6 x 2\n3 8 5";
    assert_eq!(lengths(false, ring), "8");
    assert_eq!(lengths(false, &format!("3 x 3\n{ring}")), "8");
    assert_eq!(lengths(true, "x x 2 x 4\n1 x x x x\nx x x 3 x"), "4");
    assert!(matches!(read_with(true, Some("3x3"), "1 x 3\nx x x\nx 2 x")[..], [Ok(_)]));
}

#[test]
fn a_path_may_leap_over_a_hole_but_not_land_on_one() {
    let on = |holes| {
        let shape = Shape::without("3x3".parse().unwrap(), holes).unwrap();
        read_with(true, Some("3x3"), "a1 b3 c1").remove(0).unwrap().clear_of_holes(&shape)
    };
    assert!(on("b2 a2").is_ok());
    assert_eq!(on("b3").unwrap_err().to_string(), "the cell b3, at position 2, is a hole");
}
