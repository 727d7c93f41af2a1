//! Cycles as SVG, in black, white and grey. It holds only numbers and our own words, never input text.

use crate::commands::classify::Spaced;
use knightloop_shared::crossing::{self, Segment};
use knightloop_shared::{Board, Cell, Cycle};

const MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 15.0;
/// About the width of a digit in a caption.
const LETTER: f64 = 6.6;
/// A figure is wide enough for its caption.
const NARROWEST: f64 = 196.0;

/// One figure for each cycle, all at one scale.
pub fn sheet(cycles: &[Cycle]) -> String {
    let boards = || cycles.iter().map(|cycle| Board::around(cycle.cells()));
    let most = |side: fn(Board) -> u32| f64::from(boards().map(side).max().unwrap_or(1));
    let (rows, columns, is_alone) = (most(Board::rows), most(Board::columns), cycles.len() == 1);
    let unit = if is_alone { 56.0f64.min(1200.0 / rows.max(columns)) } else { 28.0f64.min(320.0 / rows.max(columns)) };
    let (inner_width, board_height) = (NARROWEST.max(unit * columns), unit * rows);
    let (pitch_across, pitch_down) = (inner_width + MARGIN, board_height + 2.0 * LINE_HEIGHT + 1.5 * MARGIN);
    let across = ((cycles.len() as f64).sqrt().ceil() as usize).min(20);
    let (width, height) =
        (MARGIN + pitch_across * across as f64, MARGIN + pitch_down * cycles.len().div_ceil(across) as f64);
    let title = if is_alone { "A closed path".into() } else { format!("{} closed paths", cycles.len()) };
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">
<title>{title}</title>
<defs><pattern id="squares" width="2" height="2" patternUnits="userSpaceOnUse"><path d="M1 0h1v1H0v1h1z" fill="#e6e6e6"/></pattern></defs>
<rect width="100%" height="100%" fill="#fff"/>
"##
    );
    for (i, (cycle, board)) in cycles.iter().zip(boards()).enumerate() {
        let (left, top) = (MARGIN + pitch_across * (i % across) as f64, MARGIN + pitch_down * (i / across) as f64);
        let (x, y) =
            ((inner_width - unit * f64::from(board.columns())) / 2.0, board_height - unit * f64::from(board.rows()));
        svg += &format!("<g class=\"figure\" transform=\"translate({left:.1} {top:.1})\">\n");
        svg += &format!("<g transform=\"translate({x:.1} {y:.1}) scale({unit:.5})\">\n");
        svg += &figure(cycle, board, is_alone && unit >= 30.0);
        svg += "</g>\n";
        for (line, text) in (1..).zip(caption(cycle, (!is_alone).then_some(i + 1), (inner_width / LETTER) as usize)) {
            let (x, y) = (inner_width / 2.0, board_height + 2.0 + LINE_HEIGHT * f64::from(line));
            svg += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"12\">{text}</text>\n");
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn caption(cycle: &Cycle, number: Option<usize>, letters: usize) -> [String; 2] {
    let crossings = match cycle.crossings() {
        0 => "uncrossed".into(),
        1 => "1 crossing".into(),
        count => format!("{count} crossings"),
    };
    let label = number.map_or_else(|| format!("k={},", cycle.cells().len()), |number| format!("{number}."));
    let mut sequence = Spaced(&cycle.minimal().numbers()).to_string();
    if sequence.len() > letters {
        sequence.truncate(sequence[..letters - 1].rfind(' ').unwrap_or(0));
        sequence += " …";
    }
    [format!("{label} {}, {crossings}", cycle.group()), sequence]
}

/// The board, the path, a ring round each crossing and a dot on each cell. A cell is 1 wide.
fn figure(cycle: &Cycle, board: Board, numbered: bool) -> String {
    let corner = cycle.corner();
    let cells: Vec<Cell> = cycle.cells().iter().map(|&cell| cell - corner).collect();
    let points: Vec<String> = cells.iter().map(|cell| format!("{}.5,{}.5", cell.column, cell.row)).collect();
    let mut svg = format!(
        r##"<rect width="{}" height="{}" fill="url(#squares)" stroke="#888" stroke-width=".03"/>
<polygon points="{}" fill="none" stroke="#000" stroke-width=".05" stroke-linejoin="round"/>
"##,
        board.columns(),
        board.rows(),
        points.join(" ")
    );
    for (x, y) in crossing::pairs(&cells).map(meeting_point) {
        svg += &format!(
            "<circle class=\"crossing\" cx=\"{x:.3}\" cy=\"{y:.3}\" r=\".14\" fill=\"none\" stroke=\"#000\" stroke-width=\".025\"/>\n"
        );
    }
    for (number, Cell { row, column }) in (1..).zip(cells) {
        svg += &format!("<circle cx=\"{column}.5\" cy=\"{row}.5\" r=\"{}\"/>", if numbered { ".22" } else { ".13" });
        if numbered {
            // Browsers round fonts that are a fraction of a unit high.
            let size = if number < 100 { 26 } else { 20 };
            svg += &format!(
                "<text transform=\"translate({column}.5 {row}.5) scale(.01)\" y=\"{}\" font-size=\"{size}\" fill=\"#fff\">{number}</text>",
                size * 9 / 25
            );
        }
    }
    svg + "\n"
}

fn meeting_point(((from, to), (other_from, other_to)): (Segment, Segment)) -> (f64, f64) {
    let (step, other_step) = (to - from, other_to - other_from);
    let cross = |a: Cell| f64::from(a.row * other_step.column - a.column * other_step.row);
    let along = cross(other_from - from) / cross(step);
    let at = |start: i32, step: i32| f64::from(start) + 0.5 + along * f64::from(step);
    (at(from.column, step.column), at(from.row, step.row))
}
