//! Paths as people write them.

use knightloop_paths::notation::{Input, Reader, Style, parse, write_cell};
use knightloop_paths::{Cell, Cycle, Leaper, Symmetry};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CLASS: [u64; 10] = [2, 15, 28, 49, 62, 41, 50, 27, 14, 23];
const SQUARES: &str = "e4 f2 d1 e3 c4 b6 c8 a7 b5 c3";

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../reference/samples/{name}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read_as(input: Input, text: &str) -> Vec<Result<Vec<u64>, String>> {
    let (mut reader, mut found) = (Reader::new(input, Leaper::KNIGHT, None), Vec::new());
    text.lines().for_each(|line| reader.read_line(line, &mut found));
    reader.finish(&mut found);
    let outcome = |line, cycle: Result<Cycle, _>| {
        cycle.map(|cycle| cycle.minimal().numbers()).map_err(|error| format!("{line}: {error}"))
    };
    found.into_iter().map(|parsed| outcome(parsed.line, parsed.cycle)).collect()
}

fn read(text: &str) -> Vec<Result<Vec<u64>, String>> {
    read_as(Input::Auto, text)
}

#[test]
fn every_spelling_of_one_path_is_one_class() {
    assert_eq!(read(&sample("one-path-many-ways")), vec![Ok(CLASS.to_vec()); 13]);
}

#[test]
fn the_figures_of_table_2_are_one_class_and_those_of_table_3_are_three() {
    assert_eq!(read(&sample("table2")), vec![Ok(vec![2, 13, 30, 23, 40, 29, 10, 21]); 8]);
    let three = [[2, 13, 30, 49, 32, 21, 38, 19], [2, 13, 32, 49, 30, 19, 38, 21], [2, 13, 30, 19, 38, 49, 32, 21]];
    assert_eq!(read(&sample("table3")), three.map(|class| Ok(class.to_vec())));
}

#[test]
fn a_grid_may_mark_empty_cells_in_any_usual_way() {
    let grid = sample("grid");
    let joined = |mark: &str| -> String {
        grid.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(mark).replace('.', "") + "\n").collect()
    };
    let titled = format!("My tour\n\n{grid}\n# the end\n");
    for text in
        [grid.clone(), grid.replace('.', "0"), grid.replace('.', "-"), joined(","), joined(";"), joined("\t"), titled]
    {
        assert_eq!(read(&text), [Ok(CLASS.to_vec())], "{text}");
    }
}

#[test]
fn an_invalid_path_gets_its_line_and_cause() {
    let causes =
        ["does not close", "does not close", "d4 to c3, is not a knight's move", "a1 repeats", "too short", "cut off"];
    let found = read(&sample("invalid"));
    assert_eq!(found.len(), causes.len());
    for (line, (found, cause)) in (1..).zip(found.into_iter().zip(causes)) {
        let error = found.unwrap_err();
        assert!(error.starts_with(&format!("{line}: ")) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_line_that_is_cut_off_is_not_a_shorter_path() {
    // Each would close as it stands.
    for text in [
        "a1 b3 d4 c2,",
        "a1-b3-d4-c2-",
        "[[0,0],[1,2],[3,3],[2,1]",
        "(0,0) (1,2) (3,3) (2,1) (0,",
        "[\"a1\",\"b3\",\"d4\",\"c2\"",
    ] {
        assert!(matches!(read(text).as_slice(), [Err(error)] if error.contains("cut off")), "{text}");
    }
}

#[test]
fn titles_and_headers_are_skipped_but_a_wrong_first_path_is_not() {
    let table = format!("Tours of 2024\nname,path\nmine,{SQUARES}\n");
    assert_eq!(read(&table), [Ok(CLASS.to_vec())]);
    assert!(matches!(read(&format!("e4 f2 d1 e3 ?? b6\n{SQUARES}")).as_slice(), [Err(_), Ok(_)]));
}

#[test]
fn numbers_that_fit_several_widths_ask_for_one() {
    let read_at = |width| parse("3 12 25 16", Leaper::KNIGHT, width).map_err(|error| error.to_string());
    assert_eq!(read_at(None).unwrap_err(), "the numbers fit boards 7 and 11 wide");
    assert_ne!(read_at(Some(7)).unwrap(), read_at(Some(11)).unwrap());
    assert!(read_at(Some(6)).unwrap_err().contains("board 6 wide"));
}

/// A long, thin rectangle in the lattice of the moves (1,2) and (2,-1).
fn rectangle(length: i32) -> String {
    let side = (0..length / 2).map(|i| (i, 2 * i));
    let cells = side.clone().chain(side.rev().map(|(row, column)| (row + 2, column - 1)));
    cells.map(|(row, column)| format!("{row},{column} ")).collect()
}

#[test]
fn a_path_may_have_a_million_cells_and_no_more() {
    assert_eq!(parse(&rectangle(1_000_000), Leaper::KNIGHT, None).unwrap().cells().len(), 1_000_000);
    assert!(parse(&rectangle(1_000_002), Leaper::KNIGHT, None).unwrap_err().to_string().contains("1000000"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_image_in_any_notation_reads_as_its_class(
        (g, start, reversed, closed) in (0..8usize, 0..10usize, any::<bool>(), any::<bool>()),
        (down, across) in (8..30, 8..200),
        style in prop::sample::select(vec![Style::Algebraic(40), Style::Coordinates, Style::Number(256)]),
        separator in prop::sample::select(vec![" ", ", ", ",", ";", "-", " -> ", "\t", " → "]),
    ) {
        let cycle = parse(SQUARES, Leaper::KNIGHT, None).unwrap().minimal();
        let mut cells: Vec<Cell> = cycle.cells().iter().map(|&cell| Symmetry::ALL[g].apply(cell) + Cell::new(down, across)).collect();
        cells.rotate_left(start);
        if reversed {
            cells.reverse();
        }
        cells.extend(closed.then_some(cells[0]));
        let text = cells.iter().map(|&cell| write_cell(cell, style)).collect::<Vec<_>>().join(separator);
        prop_assert_eq!(read(&text), [Ok(CLASS.to_vec())], "{}", text);
    }

    #[test]
    fn any_text_gives_cycles_or_printable_errors(text in r#"([-a-hN0-9 ,;.:|#"(){}\[\]\n\t→é\x1b]|a1 b3 d4 c2|99999999999){0,40}"#) {
        for found in [Input::Auto, Input::Lines, Input::Grid].into_iter().flat_map(|input| read_as(input, &text)) {
            match found {
                Ok(class) => prop_assert!(class.len() >= 4 && class.len() % 2 == 0),
                Err(error) => prop_assert!(!error.contains(char::is_control), "{:?}", error),
            }
        }
    }
}

#[test]
fn what_spreadsheets_and_markdown_add_changes_nothing() {
    let (numbers, square) = ("38,17,4,27,36,57,80,67,46,25", "1,8,19,12");
    let expected = read(&format!("{numbers}\n{square}"));
    assert!(matches!(expected[..], [Ok(_), Ok(_)]));
    for text in [
        format!("Tours,,,,,,,,,\n,,,,,,,,,\n{numbers}\n{square},,,,,,\n,,,,,,,,,"),
        format!("```csv\n{numbers}\n{square}\n```"),
        format!("{numbers}\n{square}").replace(',', ".0,"),
    ] {
        assert_eq!(read(&text), expected, "{text}");
    }
}

#[test]
fn a_list_of_strings_in_a_field_needs_no_doubled_quotes() {
    for list in [r#"["a1","b3","d4","c2"]"#, r#"("a1", "b3", "d4", "c2")"#, r#"["1","8","19","12"]"#] {
        for table in [format!("id,path\n1,\"{list}\""), format!("name,path,note\n\"x, y\",\"{list}\",b3")] {
            assert_eq!(read(&table), [Ok(vec![1, 8, 19, 12])], "{table}");
        }
    }
}

#[test]
fn no_path_vanishes_as_a_comment_or_runs_into_the_next() {
    // Without their brackets, these eight cells would be one cycle.
    for text in ["#REF!,17,4,27,36,57,80,67,46,25", "[[3, 7, 15, 11], [24, 28, 20, 16],]"] {
        assert!(matches!(read(text)[..], [Err(_)]), "{text}");
    }
}
