//! Puzzles as people type and save them.

use knightloop_paths::{Board, Cell, Leaper, Puzzle, PuzzleError, Shape};

fn read(text: &str, board: Option<&str>) -> Result<Puzzle, PuzzleError> {
    Puzzle::parse(text, board.map(|board| board.parse::<Board>().unwrap().into()), Leaper::KNIGHT, true)
}

#[test]
fn every_way_to_save_a_grid_gives_the_same_puzzle() {
    let shape = Shape::without("3x4".parse().unwrap(), "d1").unwrap();
    let expected = Puzzle::new(shape, vec![(Cell::new(0, 1), 1), (Cell::new(1, 3), 10)], Leaper::KNIGHT, true).unwrap();
    for text in [
        &expected.to_string(),
        "\u{feff}. 1 . .\r\n. . . 10\r\n. . . -\r\n\r\n",
        "Puzzle 3\n\n.. 1 .. ..\r.. .. .. 10\r.. .. ..",
        ",1,,\n,,,10\n,,,x\n",
        "\t1\t\t\n\t\t\t10.0\n\t\t\tx",
        "\"\";\"1\";\"\";\"\"\n;;;10\n;;;X",
        "0 1 0 0\n0 0 0 10\n0 0 0 x  # a note",
        "| | 1 | | |\n|---|---|---|---|\n| | | | 10 |\n| _ | _ | _ | x |",
        "[[0, 1, 0, 0],\n [0, 0, 0, 10],\n [0, 0, 0, x]]",
    ] {
        assert_eq!(read(text, None).as_ref(), Ok(&expected), "{text:?}");
        assert_eq!(read(text, Some("3x4")).as_ref(), Ok(&expected), "{text:?}");
    }
}

#[test]
fn first_cells_in_any_notation_stay_where_they_are_written() {
    let clues = [(4, 0), (2, 1), (1, 3)].map(|(row, column)| Cell::new(row, column)).into_iter().zip(1..);
    for text in ["a1 b3 d4", "Na1-Nb3-Nd4", "(4,0) (2,1) (1,3)", "[[4,0],[2,1],[1,3]]", "21 12 9", "1. a1 2. b3 3. d4"]
    {
        assert_eq!(read(text, Some("5x5")).unwrap().clues(), Vec::from_iter(clues.clone()), "{text}");
    }
    assert_eq!(read("c3", Some("5x5")).unwrap().clues(), [(Cell::new(2, 2), 1)]);
}

#[test]
fn a_text_that_is_no_puzzle_names_its_cause() {
    for (text, board, cause) in [
        ("\n", Some("5x5"), "holds no puzzle"),
        ("a1 b3", None, "give a `board`"),
        ("a1 b3 b4", Some("5x5"), "move 2, b3 to b4, is not a move"),
        ("a1 b3 a1", Some("5x5"), "the cell a1 repeats"),
        ("a1 b3 c5", Some("3x8"), "'c5' is not on the 3x8 board"),
        ("1 . .\n. o .", None, "line 2 has 'o'"),
        ("1 . .\n. 1 .", None, "the number 1 stands twice, on a2 and on b1"),
        ("1 . .\n. 7 .", None, "from 1 to 6"),
        ("0 . .\n. . 1", None, "the number 0 on a2 is out of range"),
        ("1 . .\n. . .", Some("3x3"), "the grid is 2x3, and the board is 3x3"),
        ("1 .\n. .\n\n. 1\n. .", None, "line 4 starts a second grid"),
    ] {
        let error = read(text, board).unwrap_err().to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}
