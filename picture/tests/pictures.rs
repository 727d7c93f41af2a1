//! What the three formats hold. `scripts/test-figures.sh` puts them through other programs.

use knightloop_paths::{Cell, Leaper, Path, Shape};
use knightloop_picture::{DrawError, Drawing, Figure, Format, Paper};

const FORMATS: [Format; 3] = [Format::Svg, Format::Png, Format::Pdf];

fn ring() -> Shape {
    Shape::without("3x3".parse().unwrap(), "b2").unwrap()
}

fn round_the_ring() -> Path {
    "(0,0) (1,2) (2,0) (0,1) (2,2) (1,0) (0,2) (2,1)".parse().unwrap()
}

fn tour() -> Drawing {
    Drawing::new(vec![Figure::of_path_on(ring(), round_the_ring(), true).unwrap()])
}

fn titled(title: &str) -> Drawing {
    let mut drawing = tour();
    drawing.title = Some(title.into());
    drawing
}

fn puzzle() -> Figure {
    Figure::of_puzzle(ring(), [(Cell::new(0, 0), 1), (Cell::new(2, 0), 3)], Leaper::KNIGHT, true).unwrap()
}

/// The wazir's walk up and down the columns of a board.
fn snake(rows: i32, columns: i32) -> Drawing {
    let cell = |i: i32| Cell::new(if i / rows % 2 == 0 { i % rows } else { rows - 1 - i % rows }, i / rows);
    let path = Path::new((0..rows * columns).map(cell).collect(), Leaper::WAZIR).unwrap();
    Drawing::new(vec![Figure::of_path(path, None).unwrap()])
}

fn text_of(drawing: &Drawing, format: Format) -> String {
    String::from_utf8_lossy(&drawing.write(format).unwrap()).into()
}

fn words(drawing: &Drawing) -> Vec<String> {
    let svg = text_of(drawing, Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    document.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().into()).collect()
}

fn page_sizes(drawing: &Drawing) -> Vec<Vec<f32>> {
    let sides = |rest: &str| rest.split(']').next().unwrap().split(' ').map(|side| side.parse().unwrap()).collect();
    text_of(drawing, Format::Pdf).split("/MediaBox [0 0 ").skip(1).map(sides).collect()
}

fn image(drawing: &Drawing) -> (png::Info<'static>, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(drawing.write(Format::Png).unwrap())).read_info().unwrap();
    let mut greys = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut greys).unwrap();
    (reader.info().clone(), greys)
}

#[test]
fn a_pdf_is_of_version_1_4_and_embeds_a_small_subset_of_a_truetype_font() {
    let pdf = text_of(&tour(), Format::Pdf);
    assert!(pdf.starts_with("%PDF-1.4") && !pdf.contains("/Type3"));
    assert!(["+DejaVuSans", "/FontFile2", "/ToUnicode"].iter().all(|part| pdf.contains(part)));
    assert!(tour().write(Format::Pdf).unwrap().len() < 20_000);
}

#[test]
fn a_png_prints_at_the_size_of_the_pdf_that_fits_it() {
    let mut drawing = tour();
    drawing.style.paper = Paper::Fit;
    drawing.style.captions = false;
    let (info, _) = image(&drawing);
    let points = |pixels: u32| pixels as f32 / info.pixel_dims.unwrap().xppu as f32 / 0.0254 * 72.0;
    let [page] = &page_sizes(&drawing)[..] else { panic!("one page") };
    assert!((points(info.width) - page[0]).abs() < 0.5 && (points(info.height) - page[1]).abs() < 0.5);
    assert!(page[0] < 150.0 && page[1] < 150.0, "{page:?}");
}

#[test]
fn a_title_stays_text() {
    let title = r#"</text><script>"Ä" & ♞) Tj \ ]]>"#;
    assert_eq!(words(&titled(title))[0], title);
    assert_eq!(image(&titled(title)).0.utf8_text[0].get_text().unwrap(), title);
    assert_eq!(page_sizes(&titled(title)).len(), 1);
}

#[test]
fn a_long_title_is_broken_into_lines_and_loses_nothing() {
    for title in ["a knight goes round ".repeat(14).trim(), &"W".repeat(300)] {
        let mut drawing = titled(title);
        drawing.style.captions = false;
        let lines: Vec<String> = words(&drawing).into_iter().take_while(|line| line != "a").collect();
        assert!(lines.len() > 2);
        assert_eq!(lines.join(if title.contains(' ') { " " } else { "" }), title);
    }
}

#[test]
fn a_title_that_would_come_out_wrong_is_refused() {
    for format in FORMATS {
        assert_eq!(titled("a\u{1b}b").write(format), Err(DrawError::ControlCharacter('\u{1b}')));
        assert_eq!(titled(&"a".repeat(301)).write(format), Err(DrawError::LongTitle));
    }
    for letter in ['骑', 'ש'] {
        let drawing = titled(&letter.to_string());
        assert_eq!(words(&drawing)[0], letter.to_string());
        assert_eq!(drawing.write(Format::Pdf), Err(DrawError::MissingCharacter(letter)));
        assert_eq!(drawing.write(Format::Png), Err(DrawError::MissingCharacter(letter)));
    }
}

#[test]
fn without_captions_only_the_title_and_the_board_have_text() {
    let mut drawing = titled("Mine");
    assert!(words(&drawing).contains(&"A closed knight's tour of the 3x3 board with 1 hole".into()));
    drawing.style.captions = false;
    assert_eq!(words(&drawing).join(" "), "Mine a b c 1 2 3 1 2 3 4 5 6 7 8");
    drawing.figures.push(drawing.figures[0].clone());
    assert_eq!(words(&drawing).join(" "), "Mine a b c 1 2 3 a b c 1 2 3");
}

#[test]
fn a_hole_among_the_cells_is_shaded_and_one_at_the_rim_is_left_out() {
    let shade_of_holes = |holes: &str| {
        let shape = Shape::without("5x5".parse().unwrap(), holes).unwrap();
        image(&Drawing::new(vec![Figure::of_shape(shape)])).1.iter().filter(|&&grey| grey == 130).count() / 10_000
    };
    // A cell has a little over 10,000 pixels.
    assert_eq!(["c3", "b2 d4", "c3 c2 c1", "a1"].map(shade_of_holes), [1, 2, 0, 0]);
}

#[test]
fn what_lies_on_a_hole_or_is_no_answer_is_refused() {
    let centre = Cell::new(1, 1);
    assert_eq!(Figure::of_puzzle(ring(), [(centre, 1)], Leaper::KNIGHT, true), Err(DrawError::OnHole(centre)));
    let backwards = Path::new(round_the_ring().cells().iter().rev().copied().collect(), Leaper::KNIGHT).unwrap();
    assert_eq!(puzzle().with_answer(&backwards), Err(DrawError::WrongAnswer));
    let huge = Figure::of_shape(knightloop_paths::Board::large(3000, 3000).unwrap().into());
    assert_eq!(Drawing::new(vec![huge]).write(Format::Svg), Err(DrawError::TooManyCells));
}

#[test]
fn answers_have_a_page_of_their_own_and_never_show_beside_their_puzzles() {
    let mut worksheet = Drawing::new(vec![puzzle(); 6]);
    assert_eq!(page_sizes(&worksheet).len(), 1);
    worksheet.figures = vec![puzzle().with_answer(&round_the_ring()).unwrap(); 6];
    assert_eq!(page_sizes(&worksheet).len(), 2);
    let numbers: Vec<u32> = words(&worksheet).iter().filter_map(|word| word.parse().ok()).collect();
    assert_eq!(numbers, [1, 3].repeat(6));
}

#[test]
fn a_long_line_is_written_in_short_attributes_that_hold_every_move() {
    let svg = text_of(&snake(100, 100), Format::Svg);
    let pieces = || svg.split("points=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    assert!(pieces().all(|piece| piece.len() < 50_000));
    let moves = pieces().flat_map(|piece| piece.split(' ').zip(piece.split(' ').skip(1)));
    assert_eq!(moves.collect::<std::collections::HashSet<_>>().len(), 9999);
}

#[test]
fn a_board_that_is_too_long_for_any_page_is_cut_into_strips() {
    for mut drawing in [snake(3, 6000), snake(6000, 3)] {
        assert!(words(&drawing).last().unwrap().ends_with(" strips"));
        drawing.style.paper = Paper::Fit;
        assert!(page_sizes(&drawing)[0].iter().all(|side| (300.0..3000.0).contains(side)));
    }
}
