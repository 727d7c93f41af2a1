//! Tours as programs, forums, papers and spreadsheets print them.

use knightloop_paths::notation::{Input, PathError, PathReader, Remedy, Settings, Style, write_cell};
use knightloop_paths::{Board, Cell, Leaper, Path};

/// A tour of 5x6.
const GRID: [[i64; 6]; 5] = [
    [17, 8, 11, 28, 23, 2],
    [10, 27, 16, 1, 12, 29],
    [7, 18, 9, 24, 3, 22],
    [26, 15, 20, 5, 30, 13],
    [19, 6, 25, 14, 21, 4],
];

fn settings(open: bool) -> Settings {
    let mut settings = Settings::new(Leaper::KNIGHT);
    settings.open = open;
    settings
}

fn read_with(settings: Settings, text: &str) -> Vec<Result<Path, PathError>> {
    let (mut reader, mut found) = (PathReader::new(settings), Vec::new());
    text.lines().for_each(|line| reader.read_line(line, &mut found));
    reader.finish(&mut found);
    found.into_iter().map(|found| found.placed.map(|placed| placed.path.minimal())).collect()
}

fn read(text: &str) -> Vec<Result<Path, PathError>> {
    read_with(settings(true), text)
}

fn cells() -> Vec<Cell> {
    let place = |number| GRID.as_flattened().iter().position(|&entry| entry == number).unwrap() as u32;
    (1..=30).map(|number| Cell::from_number(place(number) + 1, 6)).collect()
}

fn path_of(cells: &[Cell]) -> Result<Path, PathError> {
    Ok(Path::new(cells.to_vec(), Leaper::KNIGHT).unwrap().minimal())
}

/// The grid, with each entry and each row spelt as given.
fn grid(entry: impl Fn(i64) -> String, between: &str, row: impl Fn(usize, String) -> String) -> String {
    GRID.iter().enumerate().map(|(i, entries)| row(i, entries.map(&entry).join(between))).collect()
}

fn lines(_: usize, row: String) -> String {
    row + "\n"
}

fn padded(number: i64) -> String {
    format!("{number:>2}")
}

/// The cells, spelt as given with their move numbers, so many to a line.
fn list(cell: impl Fn(usize, Cell) -> String, between: &str, per_line: usize, ending: &str) -> String {
    let words: Vec<String> = (1..).zip(cells()).map(|(step, at)| cell(step, at)).collect();
    words.chunks(per_line).map(|words| words.join(between)).collect::<Vec<_>>().join(&format!("{ending}\n"))
}

fn square(_: usize, cell: Cell) -> String {
    write_cell(cell, Style::Algebraic(5))
}

fn pair(_: usize, cell: Cell) -> String {
    format!("({}, {})", cell.row, cell.column)
}

fn grids() -> Vec<String> {
    let (plain, from_0) = (|n: i64| n.to_string(), |n: i64| (n - 1).to_string());
    let sum = |i: usize| GRID[i].iter().sum::<i64>();
    let sums = [0, 1, 2, 3, 4, 5].map(|j| GRID.iter().map(|row| row[j]).sum::<i64>().to_string()).join(" ");
    vec![
        grid(padded, " ", |_, row| row + "\n\n"),
        grid(padded, " ", |i, row| row + if i == 2 { "\n\n" } else { "\n" }),
        grid(from_0, "\t", lines),
        grid(plain, ", ", |_, row| row + ",\n"),
        format!("5 6\n{}", grid(padded, " ", lines)),
        format!("{}\n 1  2  3  4  5  6\n", grid(padded, " ", lines)),
        format!("{}{sums}\n", grid(padded, " ", |i, row| format!("{row} | {}\n", sum(i)))),
        format!("{}# {sums}\n", grid(padded, " ", |i, row| format!("  {row}  # {}\n", sum(i)))),
        format!("  1 2 3 4 5 6\n{}", grid(padded, " ", |i, row| format!("{} {row}\n", char::from(b'A' + i as u8)))),
        format!("   a b c d e f\n{}   a b c d e f\n", grid(padded, " ", |i, row| format!("{0} {row} {0}\n", 5 - i))),
        format!(",0,1,2,3,4,5\n{}", grid(from_0, ",", |i, row| format!("{i},{row}\n"))),
        format!(
            "My tour;;;;;;;\n;;;;;;;\n;;a;b;c;d;e;f\n{};;;;;;;\n",
            grid(plain, ";", |i, row| format!(";{};{row}\n", 5 - i))
        ),
        format!(
            "| |a|b|c|d|e|f|\n|:-:|--|--|--|--|--|--|\n{}",
            grid(plain, " | ", |i, row| format!("| **{}** | {row} |\n", 5 - i))
        ),
        format!("┌──┬──┐\n{}└──┴──┘", grid(padded, "│", |_, row| format!("│{row}│\n│  │  │  │  │  │  │\n├──┼──┤\n"))),
        format!("[code]\n{}[/code]", grid(padded, " ", |_, row| format!("> {row}\n"))),
        format!(
            "$$\\begin{{pmatrix}}\n{}\\end{{pmatrix}}$$",
            grid(|n| format!("\\mathbf{{{n}}}"), " & ", |_, row| row + " \\\\ % a row\n")
        ),
        format!("<table>\n{}</table>", grid(|n| format!("<td>{n}</td>"), "", |_, row| format!("<tr>{row}</tr>\n"))),
        format!("int board[5][6] = {{\n{}}};", grid(plain, ", ", |_, row| format!("    {{{row}}},\n"))),
        format!("board = [\n{}]", grid(from_0, ", ", |_, row| format!("    [{row}],\n"))),
        format!("{{{}}}", grid(plain, ", ", |_, row| format!("{{{row}}}, ")).trim_end_matches(", ")),
        format!("A = [{}]", grid(plain, " ", |_, row| row + "; ").trim_end_matches("; ")),
        format!("array([{}], dtype=int32)", grid(padded, ", ", |_, row| format!("[{row}],\n")).trim_end_matches(",\n")),
        format!(
            "[{}]",
            grid(|n| format!("{n:>2}."), " ", |_, row| format!("[{}\n  {}]\n", &row[..15], &row[15..])).trim_end()
        ),
        format!(
            "     [,1] [,2] [,3] [,4] [,5] [,6]\n{}",
            grid(padded, "   ", |i, row| format!("[{},]   {row}\n", i + 1))
        ),
        format!(
            "{{\"size\": [5, 6], \"board\": [{}]}}",
            grid(from_0, ",", |_, row| format!("[{row}],")).trim_end_matches(',')
        ),
        grid(|n| format!("{:.3}e+01", n as f64 / 10.0), " ", lines),
        grid(|n| format!("[{n:02}]"), "", lines),
        grid(|n| format!("\x1b[1;32m{n:>2}\x1b[0m"), " ", lines),
        grid(padded, " ", |i, row| format!("2026-01-31 12:00:0{i},250 INFO Row {i}: {row}\n")),
        grid(padded, "  ", |_, row| format!("%e A000000   {row}\n%e A000000 .\n")),
        GRID.as_flattened().iter().map(i64::to_string).collect::<Vec<_>>().join(", "),
    ]
}

fn lists() -> Vec<String> {
    let number = |_, cell: Cell| cell.number(6).to_string();
    let all = cells();
    let moved = |between: &str| {
        let text = |ends: &[Cell]| format!("{}{between}{}", square(0, ends[0]), square(0, ends[1]));
        all.windows(2).map(text).collect::<Vec<_>>()
    };
    let by_cell = GRID.as_flattened().iter().enumerate().map(|(at, step)| format!("{},{},{step}\n", at / 6, at % 6));
    let hard_wrapped = format!("[{}]", list(pair, ", ", 30, "")).replace("(2, ", "(2,\n");
    vec![
        list(square, " ", 6, ""),
        list(square, " ", 15, ""),
        list(square, " ", 6, "\n"),
        list(square, " ", 1, ""),
        list(square, ", ", 7, ",") + ".",
        list(square, " -> ", 8, "").replace('\n', "\n -> "),
        list(number, " ", 6, ""),
        list(number, ", ", 11, ","),
        list(number, " ", 1, ""),
        list(|_, cell| format!("{}{}", cell.row + 1, cell.column + 1), " ", 30, ""),
        list(|step, cell| format!("{step} {}", cell.number(6)), " ", 1, ""),
        list(|step, cell| format!("{step}. N{}", square(0, cell)), " ", 4, "") + " *",
        list(|step, cell| format!("{step}\t{}", square(0, cell)), " ", 1, ""),
        list(|step, cell| format!("Step {step}: {}", pair(0, cell)), " ", 1, ""),
        list(|step, cell| format!("Step {step}: x={}, y={}", cell.column, cell.row), " ", 1, ""),
        list(|step, cell| format!("Move {step} goes to {}", square(0, cell)), " ", 1, ""),
        list(|_, cell| format!("* {}", square(0, cell)), " ", 1, ""),
        format!("30\n{}", list(|_, cell| format!("{} {}", cell.row, cell.column), " ", 1, "")),
        format!("30\n{}", list(pair, " ", 1, "")),
        list(|_, cell| format!("{},{}", cell.row, cell.column), " ", 1, ""),
        list(|_, cell| format!("{},{}", cell.row, cell.column), " -> ", 30, ""),
        list(|_, cell| format!("{} {}", cell.row, cell.column), ", ", 30, ""),
        list(|_, cell| format!("[{}, {}]", cell.row, cell.column), " ", 1, ""),
        list(|step, cell| format!("{step} {} {}", cell.row, cell.column), " ", 1, ""),
        list(|step, cell| format!(r#"{{"step": {step}, "x": {}, "y": {}}}"#, cell.column, cell.row), " ", 1, ""),
        format!("row,col,step\n{}", by_cell.collect::<String>()),
        format!("x;y;visited\n{}", list(|_, cell| format!("{};{};yes", cell.column, cell.row), " ", 1, "")),
        format!(
            "| move | square |\n|---|---|\n{}",
            list(|step, cell| format!("| {step} | {} |", square(0, cell)), " ", 1, "")
        ),
        format!("name,first,second,third{}\nMy tour,{}", ",next".repeat(27), list(square, ",", 30, "")),
        format!("Start: {}\nPath: {}\nTime: 3", square(0, all[0]), list(square, " ", 12, "")),
        format!("path = [\n  {},\n]\nprint(path)", list(|_, cell| format!("'{}'", square(0, cell)), ", ", 7, ",")),
        format!("[{}]", list(|_, cell| format!("Point(x={}, y={})", cell.column, cell.row), ", ", 4, ",")),
        format!("[{}]", list(|_, cell| format!("(np.int64({}), np.int64({}))", cell.row, cell.column), ", ", 30, "")),
        format!("${}$", list(square, " \\to ", 10, " \\to")),
        format!("[\n{}\n]", list(|_, cell| format!("  [\n    {},\n    {}\n  ]", cell.row, cell.column), "", 1, ",")),
        format!(
            "[Event \"?\"]\n\n{} {{the end}} 1-0",
            list(|step, cell| format!("{step}. N{} Kh8", square(0, cell)), " ", 5, "")
        ),
        hard_wrapped,
        format!("Solution: {}", list(pair, " ", 1, "")),
        format!("Start: {}", list(square, " ", 30, "").replacen(' ', "\nMoves: ", 1)),
        format!("step,row,col,\n{}", list(|step, cell| format!("{step},{},{},", cell.row, cell.column), " ", 1, "")),
        moved("-").join("\n"),
        moved("").join(" "),
    ]
}

#[test]
fn every_layout_of_one_tour_gives_that_tour() {
    for text in grids().into_iter().chain(lists()) {
        assert_eq!(read(&text), [path_of(&cells())], "{text}");
    }
}

#[test]
fn tours_under_titles_are_read_one_by_one() {
    for text in grids().into_iter().chain(lists()) {
        let found = read(&format!("First tour\n{text}\n\nSecond tour\n{text}\n\nThat is all"));
        assert!(found == [path_of(&cells()), path_of(&cells())], "{text}\n{found:?}");
    }
}

#[test]
fn a_tour_that_loses_a_line_from_its_middle_gives_no_other_path() {
    for text in grids().into_iter().chain(lists()).filter(|text| text.lines().count() > 4 && !text.starts_with("Start"))
    {
        let mut lines: Vec<&str> = text.lines().collect();
        let lost = (lines.len() / 2..).find(|&i| lines[i].contains(['2', '3', '4'])).unwrap();
        lines.remove(lost);
        let found = read(&lines.join("\n"));
        // Of moves from and to, the neighbours still name the lost one's cells.
        assert!(matches!(found[..], [Err(_)]) || found == [path_of(&cells())], "{}\n{found:?}", lines.join("\n"));
    }
}

#[test]
fn no_start_of_a_grid_or_of_a_bracketed_list_is_a_path() {
    let is_bracketed = |text: &String| text.starts_with('[') && text.ends_with(']') && text.matches('[').count() < 5;
    for text in grids().into_iter().chain(lists().into_iter().filter(is_bracketed)) {
        for start in (text.len() / 2..text.len()).filter_map(|end| text.get(..end)) {
            let found = read(start);
            assert!(found.iter().all(|found| found.is_err() || *found == path_of(&cells())), "{start}\n{found:?}");
        }
    }
}

#[test]
fn the_samples_give_their_paths_however_they_are_saved() {
    let file = |name: &str| {
        std::fs::read_to_string(format!("{}/../reference/samples/layouts/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    for row in file("expected.tsv").lines().skip(1) {
        let [name, _, lengths, shapes, _] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let text = file(name);
        let windows = format!("\u{feff}{}\r\n\u{1a}", text.replace('\n', " \r\n"));
        for text in [&text, &windows, &text.replace('\n', "\n\n"), text.trim_end()] {
            let describe = |found: &Result<Path, PathError>| match found {
                Ok(path) => (path.cells().len().to_string(), if path.closes() { "closed" } else { "open" }),
                Err(_) => (lengths.into(), "refused"),
            };
            let (found_lengths, found_shapes): (Vec<String>, Vec<&str>) = read(text).iter().map(describe).unzip();
            assert_eq!(
                (found_lengths.join(",").as_str(), found_shapes.join(",").as_str()),
                (lengths, shapes),
                "{text}"
            );
        }
        let refused = read_with(settings(false), &text).into_iter().filter_map(Result::err);
        assert_eq!(
            refused.filter(|error| error.remedy() == Some(Remedy::Open)).count(),
            shapes.matches("open").count(),
            "{name}"
        );
    }
    for (name, cause) in
        [("wrong-move", "40 to 41"), ("repeated-number", "23 twice (lines 2 and 4), and 28 is"), ("cut-off", "cut off")]
    {
        let error = read(&file(&format!("bad-{name}.txt"))).remove(0).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_slip_in_a_long_path_is_one_error_that_names_it() {
    let with = |step: usize, text: &'static str| {
        move |at: usize, cell: Cell| if at == step { text.into() } else { square(0, cell) }
    };
    let whole = grid(padded, " ", lines);
    for (text, cause) in [
        (list(with(13, "h8"), " ", 6, ""), "to h8, is not a knight's move (lines 2 and 3)"),
        (list(with(15, "h8"), " ", 6, ""), "to h8, is not a knight's move (line 3)"),
        (list(with(15, "e?"), " ", 1, ""), "'e?' is not a cell (line 15)"),
        (list(with(15, "..."), " ", 30, ""), "'...' is not a cell"),
        (list(square, " - ", 6, " -") + " -", "cut off"),
        (list(|step, cell| format!("{}. {}", step + 5, square(0, cell)), "", 1, ""), "starts at move 6"),
        ("step,row,col\n1,0,0\n2,1,\n3,3,3".into(), "'2,1,' is not a cell (line 3)"),
        (whole.replace("24", "2A"), "'2A' is not a move number (line 3)"),
        (whole.replace("24 ", ""), "row 3 of the grid has 5 cells"),
        (whole[..whole.len() - 7].into(), "cut off"),
        ("{\n \"path\": [[0, 0],\n  [1, 2], [3, 3],\n  [2, 1]".into(), "cut off"),
        ("{\n \"path\": [[0, 0],\n  [1, 2] [3, 3],\n  [2, 1]]\n}".into(), "(line 3)"),
    ] {
        let found = read(&text);
        assert!(matches!(&found[..], [Err(error)] if error.to_string().contains(cause)), "{text}\n{found:?}");
    }
}

#[test]
fn empty_cells_may_be_marked_in_many_ways() {
    let sparse =
        |mark: &'static str, from: i64| move |n: i64| if n <= 9 { format!("{:>2}", n - 1 + from) } else { mark.into() };
    for text in [
        grid(sparse("-1", 0), " ", lines),
        grid(sparse(" .", 0), " ", lines),
        grid(sparse("--", 1), " ", lines),
        grid(sparse(" x", 1), " ", lines),
        grid(sparse("  ", 1), " ", |_, row| format!("{}\n", row.trim_end())),
        grid(sparse("  ", 1), " | ", |i, row| format!("{} | {row} |\n", 5 - i)),
        grid(sparse("", 1), ",", |_, row| format!("{}\n", row.trim_end_matches(','))),
        grid(sparse("None", 0), ", ", |_, row| format!("[{row}]\n")),
        grid(sparse("", 1), " & ", |_, row| format!("{row} \\\\\n")),
    ] {
        assert_eq!(read(&text), [path_of(&cells()[..9])], "{text}");
    }
}

#[test]
fn lines_that_may_be_one_path_or_two_ask_which() {
    let (text, mut settings) = ("a1 b3 c5\ne4 g5 h7", settings(true));
    let error = read(text).remove(0).unwrap_err();
    assert_eq!(error.to_string(), "these lines can be read as one path of 6 cells or as 2 paths");
    assert_eq!(error.remedy(), Some(Remedy::Input(Input::List, Input::Lines)));
    for (input, lengths) in [(Input::List, vec![6]), (Input::Lines, vec![3, 3])] {
        settings.input = input;
        assert_eq!(
            read_with(settings, text).into_iter().map(|path| path.unwrap().cells().len()).collect::<Vec<_>>(),
            lengths
        );
    }
}

#[test]
fn short_paths_that_join_by_chance_in_a_long_listing_stay_apart() {
    let (all, mut state) = (cells(), 1usize);
    let pieces: Vec<&[Cell]> = (0..3000)
        .map(|_| {
            state = state * 48271 % 0x7fff_ffff;
            &all[state % 27..][..4]
        })
        .collect();
    for style in [Style::Algebraic(5), Style::Number(7)] {
        let line = |piece: &&[Cell]| piece.iter().map(|&cell| write_cell(cell, style) + " ").collect::<String>() + "\n";
        let found = read(&pieces.iter().map(line).collect::<String>());
        assert_eq!(found.iter().find(|found| found.is_err()), None);
        assert!(found.into_iter().eq(pieces.iter().map(|piece| path_of(piece))));
    }
}

#[test]
fn numbers_on_the_square_spiral_are_read() {
    let found = read("1, 10, 3, 6, 9, 4, 7, 2, 5, 8, 11, 14");
    assert!(
        matches!(&found[..], [Ok(path)] if path.cells().len() == 12 && path.bounding_box().to_string() == "4x4"),
        "{found:?}"
    );
}

#[test]
fn a_bracket_shows_that_a_line_is_whole_before_its_comma() {
    assert!(matches!(read_with(settings(false), "(a1, b3, d4, c2),\n(a1, b3, c1, d3, b4, c2),")[..], [Ok(_), Ok(_)]));
}

#[test]
fn a_path_lies_where_its_text_puts_it_on_the_board() {
    let placed = |text: &str, board: Option<&str>| {
        let mut settings = settings(true);
        settings.board = board.map(|board| board.parse().unwrap());
        let (board, path): (Board, Path) = PathReader::parse(text, settings)?.on_board();
        Ok::<_, PathError>(format!("{board}: {path}"))
    };
    assert_eq!(placed("b2 c4", Some("8x8")).unwrap(), "8x8: (6,1) (4,2)");
    assert_eq!(placed("b2 c4", None).unwrap(), "4x3: (2,1) (0,2)");
    assert_eq!(placed("(3,4) (2,2)", Some("3x4")).unwrap(), "3x4: (2,3) (1,1)");
    assert_eq!(placed("1 11", Some("8x8")).unwrap(), "8x8: (0,0) (1,2)");
    assert_eq!(placed(". . . .\n1 . . .\n. . 2 .", None).unwrap(), "3x4: (1,0) (2,2)");
    assert!(placed("g6 h8", Some("6x6")).unwrap_err().to_string().starts_with("g6 is not on the 6x6 board"));
}

#[test]
fn json_of_something_else_gives_few_errors() {
    let found = read(&format!("[{}{{}}]", r#"{"a":0},"#.repeat(50_000)));
    assert!((1..=21).contains(&found.len()) && found.iter().all(Result::is_err), "{}", found.len());
}
