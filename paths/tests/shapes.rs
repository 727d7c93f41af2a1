//! Shapes, cells and given moves, as people type and save them.

use knightloop_paths::{Board, Cell, Leaper, Shape, ShapeError, Waypoints};

fn board(text: &str) -> Board {
    Board::parse_large(text).unwrap()
}

fn picture(text: &str) -> Result<Shape, ShapeError> {
    Shape::from_picture(text, None, None)
}

#[test]
fn a_shape_is_its_board_without_its_holes() {
    let shape = Shape::new(board("2x2"), [(1, 0), (0, 0), (1, 0), (5, 5)].map(|(row, at)| Cell::new(row, at)));
    assert_eq!(shape.holes(), [Cell::new(0, 0), Cell::new(1, 0)]);
    assert_eq!(shape.cells().collect::<Vec<_>>(), [Cell::new(0, 1), Cell::new(1, 1)]);
    assert_eq!(shape.area(), 2);
    assert!(!shape.contains(Cell::new(1, 0)) && !shape.contains(Cell::new(0, 2)));
    assert_eq!(Shape::from(board("1000x1000000")).area(), 1_000_000_000);
}

#[test]
fn every_way_to_list_holes_gives_the_same_shape() {
    let expected = Shape::new(board("8x8"), [Cell::new(7, 0), Cell::new(0, 7)]);
    let squares = ["a1,h8", " A1  H8 ", "a1, h8,", "['a1', 'h8']", "a1;h8;a1", "a1 0,7"];
    let pairs = ["(7,0),(0,7)", "(7, 0) ( 0 , 7 )", "7,0 0,7", "7,0, 0,7", "[[7, 0], [0, 7]]", "(7,0)(0,7)"];
    for list in squares.into_iter().chain(pairs) {
        assert_eq!(Shape::without(board("8x8"), list).as_ref(), Ok(&expected), "{list}");
    }
}

#[test]
fn a_list_that_names_no_cells_of_the_board_is_refused() {
    for (list, cause) in [
        ("1,2,3,4", "'1,2,3,4' is not a cell"),
        ("1 2", "'1' is not a cell"),
        ("a1 é", "'é' is not a cell"),
        ("(-1,0)", "'-1,0' is not on the 2x2 board"),
        ("2,2", "counts from 0"),
        ("a1 a2 b1 b2", "leaves no cell"),
    ] {
        let error = Shape::without(board("2x2"), list).unwrap_err().to_string();
        assert!(error.contains(cause), "{list}: {error}");
    }
}

#[test]
fn every_way_to_save_a_picture_gives_the_same_shape() {
    let expected = Shape::without(board("3x3"), "b2 c1");
    for text in [
        "...\n.x.\n..-\n",
        "\u{feff}. . . \r\n. x .\r\n. .\r\n\r\n",
        "\n  ...\r  .x.\r  ..",
        ".,.,.\n.,x,.\n.,.,\n,,\n",
        "\".\";\".\";\".\"\n.; x ;.\n.;.;x",
        ".\t.\t.\n. x .\n..",
    ] {
        assert_eq!(picture(text), expected, "{text:?}");
    }
    assert_eq!(Shape::from_picture("###\n#.#\n##.", Some('#'), Some('.')), expected);
    assert_eq!(Shape::from_picture("xxx\nx x\nxx", Some('x'), Some(' ')), expected);
    assert_eq!(Shape::from_picture("1,1,1\n1,,1\n1,1,", Some('1'), Some(' ')), expected);
}

#[test]
fn nothing_in_a_picture_is_guessed() {
    for text in ["...\n. .\n...", "....\n  ..", ". . .\n.   .", "....\n.. .", ".,.,.\n.,,.", "...\n\n..."] {
        assert_eq!(picture(text), Err(ShapeError::Blank { line: 2 }), "{text:?}");
    }
    let unknown = |sign: &str| Err(ShapeError::UnknownSign { line: 1, sign: sign.into() });
    assert_eq!(picture(".#."), unknown("#"));
    assert_eq!(Shape::from_picture(".#.", Some('#'), None), unknown("."));
    assert_eq!(picture("xx\n"), Err(ShapeError::NoCells { option: "shape" }));
    assert_eq!(picture(""), Err(ShapeError::NoCells { option: "shape" }));
    assert_eq!(picture(&(".".repeat(3000) + &"\n.".repeat(3000))), Err(ShapeError::TooLarge));
}

#[test]
fn given_moves_have_no_order_and_no_direction() {
    let shape = Shape::from(board("8x8"));
    let through = |paths: &[&str]| Waypoints::parse(&shape, Leaper::KNIGHT, None, None, paths).unwrap();
    assert_eq!(through(&["a1-b3 -> d4"]), through(&["Nd4 Nb3", "(7,0) (5,1)", "b3,a1"]));
    assert_eq!(through(&["a1 b3"]).through, [[Cell::new(5, 1), Cell::new(7, 0)]]);
}

#[test]
fn waypoints_that_cannot_be_meant_name_their_option() {
    let shape = Shape::without(board("8x8"), "d4").unwrap();
    for (from, to, through, cause) in [
        (Some("d4"), None, "a1 b3", "`from`: 'd4' is a hole"),
        (Some("a1"), Some("i1"), "a1 b3", "`to`: 'i1' is not on the 8x8 board"),
        (Some("a1"), Some("7,0"), "a1 b3", "the same cell"),
        (None, Some("a1"), "a1 b3", "`to` needs `from`"),
        (None, None, "a1 b3 b4", "`through`: 'b3' to 'b4' is not a move"),
        (None, None, "a1", "holds no move"),
    ] {
        let error = Waypoints::parse(&shape, Leaper::KNIGHT, from, to, &[through]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
