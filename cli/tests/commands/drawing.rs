//! `draw`, and `classify` on open paths, boards and large inputs.

use crate::sandbox::{Sandbox, json_lines, reference};
use serde_json::json;

fn piped(script: &str) -> String {
    Sandbox::new().shell(script).wait().output()
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().into()).collect()
}

#[test]
fn the_pictures_of_the_manual_are_current() {
    let root = format!("{}/..", env!("CARGO_MANIFEST_DIR"));
    for (name, command) in [
        ("tour-8x8", "draw"),
        ("uncrossed-8x8", "draw --open --board 8x8"),
        ("uncrossed-cycle-8x8", "draw --board 8x8"),
        ("magic-4x18", "draw --open"),
        ("holes", "draw --board 8x8 --without a1,a8,h1,h8,d4,d5,e4,e5"),
        ("groups", "draw --title 'The eight symmetry groups'"),
        ("length-6", "list 6 | $K draw"),
        ("d4-24", "list 24 --symmetry D4 | sort -V | $K draw"),
    ] {
        let file = if command.starts_with("draw") {
            format!("--file '{root}/reference/drawn/{name}.txt'")
        } else {
            String::new()
        };
        let (svg, path) = (piped(&format!("$K {command} {file}")), format!("{root}/docs/images/{name}.svg"));
        if std::env::var_os("RENEW").is_some() {
            std::fs::write(&path, &svg).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == svg, "{name} is out of date; run this test with RENEW=1");
    }
}

#[test]
fn a_path_is_drawn_on_its_board_with_the_labels_asked_for() {
    let drawn = |options: &str| piped(&format!("$K draw e4 f2 d1 e3 c4 b6 c8 a7 b5 c3 --board 8x9 {options}"));
    let names = "a b c d e f g h i 1 2 3 4 5 6 7 8";
    let caption = "A closed knight's path of 10 cells on the 8x9 board 10 moves, symmetry C1, 1 crossing";
    assert_eq!(texts(&drawn("")).join(" "), format!("{names} 1 2 3 4 5 6 7 8 9 10 {caption}"));
    assert_eq!(texts(&drawn("--labels squares")).join(" "), format!("{names} e4 f2 d1 e3 c4 b6 c8 a7 b5 c3 {caption}"));
    assert_eq!(texts(&drawn("--labels none")).join(" "), format!("{names} {caption}"));
    assert!(drawn("").contains("\"crossing\"") && !drawn("--no-crossings").contains("\"crossing\""));
}

#[test]
fn a_tours_crossings_are_ringed_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("tour", reference("samples/layouts/grid-chess-labels.txt"));
    let rings = |options| sandbox.output(&format!("draw --file tour {options}")).matches("\"crossing\"").count();
    assert_eq!((rings(""), rings("--crossings")), (0, 93));
}

#[test]
fn captions_tell_long_and_equivalent_paths_apart_without_their_numbers() {
    let last_lines = |script: &str| -> std::collections::BTreeSet<String> {
        let svg = piped(&format!("{script} | $K draw"));
        svg.split("class=\"figure\"")
            .skip(1)
            .map(|figure| figure.rsplit("<text").next().unwrap().split('>').nth(1).unwrap().into())
            .collect()
    };
    assert_eq!(last_lines("$K list 64 --board 8x8 --limit 14").len(), 14);
    assert_eq!(last_lines("$K list 4 --equivalence translation").len(), 6);
}

#[test]
fn the_extension_chooses_the_format() {
    let sandbox = Sandbox::new();
    for (name, start) in [("a.PNG", &b"\x89PNG"[..]), ("a.pdf", b"%PDF"), ("a.svg", b"<svg"), ("a", b"<svg")] {
        sandbox.output(&format!("draw a1,b3,d4,c2 --output {name}"));
        assert!(std::fs::read(sandbox.path(name)).unwrap().starts_with(start), "{name}");
    }
    sandbox.run("draw a1,b3,d4,c2 --output a.jpg").fails(2, ".jpg; choose .svg, .png or .pdf");
    assert!(!sandbox.path("a.jpg").exists());
}

#[test]
fn a_dash_is_stdout_and_a_disk_that_refuses_the_picture_is_no_bad_input() {
    let sandbox = Sandbox::new();
    assert!(sandbox.output("draw a1,b3,d4,c2 --output -").starts_with("<svg"));
    sandbox.shell("ulimit -f 1; $K draw a1,b3,d4,c2 --output a.pdf").wait().fails(1, "File too large");
    assert_eq!(sandbox.files(), Vec::<String>::new());
}

#[test]
fn a_board_is_drawn_empty_on_request_but_not_when_a_pipe_brings_nothing() {
    let board = "--board 3x3 --without b2 --title Ring";
    for script in [format!("$K draw {board} </dev/null"), format!("echo a1 b3 | $K draw --empty {board}")] {
        assert_eq!(texts(&piped(&script)).join(" "), "Ring a b c 1 2 3 The 3x3 board with 1 hole 8 cells");
    }
    Sandbox::new().shell(&format!("true | $K draw {board}")).wait().fails(2, "no path");
    Sandbox::new().run("draw --empty").fails(2, "--board");
}

#[test]
fn grids_with_gaps_are_drawn_as_puzzles_and_a_wrong_tour_is_not() {
    let sandbox = Sandbox::new();
    let numbers = |arguments: &str| {
        let svg = sandbox.output(&format!("draw --no-captions {arguments}"));
        texts(&svg).join(" ")
    };
    sandbox.write("puzzles", "Mine\r\n\r\n1 . .\r\n. x .\r\n3 . .\r\n\r\n1 . .\r\n6 x .\r\n. . .\r\n");
    assert_eq!(numbers("--file puzzles"), "1 3 1 6");
    sandbox.write("start", "1 . .\n. x 2\n. . .\n");
    assert_eq!(numbers("--file start --puzzle"), "1 2");
    assert_eq!(numbers("--file start --open"), "a b c 1 2 3 1 2");
    sandbox.write("wrong", "1 4 7\n6 x 2\n8 3 5\n");
    sandbox.run("draw --file wrong").fails(2, "not a knight's move");
    sandbox.run("draw --puzzle a1,b3").fails(2, "--board");
}

#[test]
fn a_tour_of_a_shape_is_read_back_as_it_is_printed() {
    for shape in ["--board 3x3 --without b2", "--board 8x8 --without a1,a8,h1,h8,d4,d5,e4,e5"] {
        let svg = piped(&format!("$K tour {shape} | $K draw {shape}"));
        assert!(svg.contains("A closed knight's tour of") && svg == piped(&format!("$K tour {shape} --output -")));
        assert!(piped(&format!("$K tour {shape} | $K draw")).contains("A closed knight's path of"));
    }
}

#[test]
fn a_path_that_lands_on_a_hole_is_refused() {
    Sandbox::new().run("draw a1,b3,d4,c2 --board 4x4 --without d4").fails(2, "d4, at position 3, is a hole");
}

#[test]
fn a_long_sheet_breaks_into_pages_of_the_paper() {
    let sandbox = Sandbox::new();
    for (list, paper, size, pages) in [("6", "a4", "595.28 841.89", 1), ("8 --limit 100", "letter", "612 792", 3)] {
        sandbox.shell(&format!("$K list {list} | $K draw --paper {paper} --output a.pdf")).wait().output();
        let pdf = std::fs::read(sandbox.path("a.pdf")).unwrap();
        assert_eq!(String::from_utf8_lossy(&pdf).matches(&format!("/MediaBox [0 0 {size}]")).count(), pages);
    }
}

#[test]
fn classify_names_tours_and_their_magic_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("magic", reference("drawn/magic-4x18.txt"));
    sandbox.write("snake", "1 2 3\n6 5 4\n");
    let facts = |arguments: &str| {
        let row = json_lines(&sandbox.output(&format!("classify --open --format json {arguments}"))).remove(0);
        json!([row["tour"], row["magic"], row["closed"]])
    };
    assert_eq!(facts("--file magic"), json!([true, "both", false]));
    assert_eq!(facts("--file magic --board 5x18"), json!([false, null, false]));
    assert_eq!(facts("--file snake --leaper 0,1 --input grid"), json!([true, "columns", true]));
    assert_eq!(facts("--file snake --leaper 0,1 --input grid --board 3x2"), json!([true, "rows", true]));
    sandbox.run("classify --file magic").fails(2, "--open");
}

#[test]
fn classify_reads_every_format_of_tours_and_of_open_paths() {
    for source in
        ["tour --board 3x800", "tour --board 41x3 --open", "list 5 --open", "list 3 --open --equivalence translation"]
    {
        let open = if source.contains("open") { "--open" } else { "" };
        let sequences =
            |format| piped(&format!("$K {source} --format {format} | $K classify {open} --format csv | cut -d, -f1-5"));
        let expected = sequences("coordinates");
        assert_eq!(expected.lines().count(), 1 + piped(&format!("$K {source} --format json")).lines().count());
        for format in ["cells", "algebraic", "json", "grid", "grid --sums"] {
            assert!(sequences(format) == expected, "{source} {format}");
        }
    }
}

#[test]
fn paths_after_a_line_that_is_too_long_are_read_and_errors_are_capped() {
    let sandbox = Sandbox::new();
    sandbox.write("paths", format!("{}\n{}a1 b3 d4 c2\n", "a1 ".repeat(6 << 20), "a1 b3 d4 c3\n".repeat(1200)));
    let ended = sandbox.run("classify --file paths --format json");
    assert_eq!((ended.status, &json_lines(&ended.stdout)[0]["line"]), (Some(2), &json!(1202)));
    assert!(ended.stderr.starts_with("knightloop: line 1: it is too long"), "{}", ended.stderr);
    assert!(ended.stderr.ends_with("201 more invalid paths are not shown\n") && ended.stderr.lines().count() == 1001);
}

#[test]
fn a_program_that_waits_for_each_answer_gets_it() {
    let script = "coproc $K classify --format json; echo a1 b3 d4 c2 >&${COPROC[1]}; read -r -t 60 row <&${COPROC[0]}; echo $row";
    assert_eq!(json_lines(&piped(script))[0]["length"], 4);
}
