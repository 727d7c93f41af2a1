//! `list`, `classify` and `draw`.

use crate::sandbox::{Sandbox, json_lines, reference};
use serde_json::json;

fn piped(script: &str) -> String {
    Sandbox::new().shell(script).wait().output()
}

#[test]
fn list_prints_the_papers_cell_numbers_up_to_its_limit() {
    let sorted = |text: &str| text.lines().map(String::from).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(sorted(&piped("$K list 8")), sorted(&reference("list-8.txt")));
    let all = piped("$K list 10 --threads 3");
    for limit in [0, 1, 5000, 99_999] {
        assert!(
            piped(&format!("$K list 10 --threads 1 --limit {limit}")).lines().eq(all.lines().take(limit)),
            "{limit}"
        );
    }
}

#[test]
fn a_tour_of_the_chessboard_is_listed_and_classified() {
    let row = json_lines(&piped("$K list 64 --board 8x8 --limit 1 | $K classify --format json")).remove(0);
    assert_eq!((&row["length"], &row["box"]), (&json!(64), &json!("8x8")));
}

#[test]
fn classify_knows_a_tour_of_a_board_with_holes_and_refuses_a_path_over_one() {
    let ring = "a1 b3 c1 a2 c3 b1 a3 c2";
    let text = piped(&format!("$K classify --board 3x3 --without b2 {ring}"));
    assert!(text.contains("a tour of 3x3") && text.contains("\n  4 x 8\n"), "{text}");
    assert!(piped(&format!("$K classify --board 3x3 {ring}")).contains("not a tour"));
    Sandbox::new().run(&format!("classify --board 3x3 --without b1 {ring}")).fails(2, "hole");
}

#[test]
fn classify_reads_every_format_that_list_writes() {
    for (leaper, options) in [("1,2", "8"), ("7,8", "8"), ("0,1", "12"), ("1,2", "4 --equivalence none --board 5x9")] {
        let width = if options.contains("5x9") { "--width 9" } else { "" };
        let classes = |format| {
            piped(&format!(
                "$K list {options} --leaper {leaper} --format {format} | $K classify --leaper {leaper} {width} --format csv"
            ))
        };
        let expected = classes("coordinates");
        if !options.contains("none") {
            let canonical = expected.lines().skip(1).map(|row| row.split(',').nth(1).unwrap());
            assert!(canonical.eq(piped(&format!("$K list {options} --leaper {leaper}")).lines()));
        }
        for format in ["cells", "algebraic", "json"] {
            assert!(classes(format) == expected, "{leaper} {options} {format}");
        }
    }
}

#[test]
fn classify_goes_on_past_an_invalid_path_and_numbers_the_classes() {
    let sandbox = Sandbox::new();
    sandbox
        .write("paths", format!("{}a1 b3 d4 c3\n{}", reference("samples/table3.txt"), reference("samples/table2.txt")));
    let ended = sandbox.run("classify --file paths --format json");
    assert_eq!(
        (ended.status, ended.stderr.as_str()),
        (Some(2), "knightloop: line 4: move 3, d4 to c3, is not a knight's move\n")
    );
    let rows = json_lines(&ended.stdout);
    assert_eq!(
        rows.iter().map(|row| row["class"].as_u64().unwrap()).collect::<Vec<_>>(),
        [1, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4]
    );
    let expected = json!({"length": 8, "canonical": [2, 13, 30, 23, 40, 29, 10, 21], "symmetry": "C1", "crossings": 0, "box": "5x5", "line": 5, "class": 4, "tour": false, "magic": null});
    assert_eq!(rows[3], expected);
}

#[test]
fn the_board_that_classify_shows_is_the_path_as_a_grid() {
    let text = piped("$K classify e4 f2 d1 e3 c4 b6 c8 a7 b5 c3");
    assert!(text.contains("minimal sequence: 2 15 28 49 62 41 50 27 14 23"), "{text}");
    let sandbox = Sandbox::new();
    sandbox.write("grid", text.lines().skip(3).collect::<Vec<_>>().join("\n"));
    assert_eq!(sandbox.output("classify --file grid"), text);
}

#[test]
fn files_from_other_systems_read_the_same() {
    let (sandbox, text) = (Sandbox::new(), reference("samples/one-path-many-ways.txt"));
    sandbox.write("paths", &text);
    let (expected, windows) =
        (sandbox.output("classify --file paths"), format!("\u{feff}{}", text.replace('\n', "\r\n")));
    assert!(expected.ends_with("13 paths in 1 class: all are equivalent\n"));
    for bytes in [
        windows.clone().into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&text.replace('→', ">")).0.into_owned(),
    ] {
        sandbox.write("paths", bytes);
        assert_eq!(sandbox.output("classify --file paths"), expected);
    }
}

#[test]
fn a_sheet_has_a_captioned_figure_for_each_path_and_a_ring_for_each_crossing() {
    let svg = piped("$K list 6 | $K draw");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let count = |has: &dyn Fn(roxmltree::Node) -> bool| document.descendants().filter(|&node| has(node)).count();
    let rows = json_lines(&piped("$K list 6 | $K classify --format json"));
    assert_eq!(count(&|node| node.has_tag_name("polygon")), 25);
    assert_eq!(count(&|node| node.is_text() && node.text().unwrap().ends_with("uncrossed")), 13);
    let crossings: u64 = rows.iter().map(|row| row["crossings"].as_u64().unwrap()).sum();
    assert_eq!(count(&|node| node.attribute("class") == Some("crossing")) as u64, crossings);
}

#[test]
fn a_drawing_holds_none_of_the_inputs_text() {
    let sandbox = Sandbox::new();
    sandbox.write("path", "<script>title</script>\n<b>label</b>: a1 b3 d4 c2 # <i>\n");
    assert_eq!(sandbox.output("draw --file path --output a.svg"), "");
    assert_eq!(sandbox.read("a.svg"), sandbox.output("draw a1,b3,d4,c2"));
}
