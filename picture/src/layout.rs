//! Chooses the size of a cell, and puts figures and captions on pages. Lengths are in points.

use crate::caption::{self, Captions};
use crate::diagram::Look;
use crate::figure::Figure;
use crate::font;
use crate::scene::{BLACK, Group, Mark, Point, Scene};
use crate::style::{Labels, Paper, Style};

/// Half an inch, which every printer reaches.
const PAGE_MARGIN: f32 = 36.0;
const SCREEN_MARGIN: f32 = 12.0;
/// Between the figures of a sheet.
const GAP: f32 = 13.0;
const TITLE: f32 = 12.0;
/// The distance between lines of text, as a share of its size.
const LEADING: f32 = 1.4;
/// More rings than this hide a path instead of explaining it.
const MOST_RINGS: u32 = 12;
/// On a board with a longer side, move numbers that fit a page are too small to read.
const LONGEST_NUMBERED: u32 = 24;

pub fn arrange(figures: &[Figure], style: Style, paper: Option<Paper>) -> Scene {
    let is_helped = |figure: &Figure| figure.crossings <= MOST_RINGS && !figure.is_tour();
    let rings = style.crossings.unwrap_or_else(|| figures.iter().all(is_helped));
    match figures {
        [only] => alone(only, style.labels, rings, paper),
        _ => sheet(figures, style.labels.unwrap_or(Labels::None), rings, paper),
    }
}

/// The room within a page's margins.
fn room((width, height): Point) -> Point {
    (width - 2.0 * PAGE_MARGIN, height - 2.0 * PAGE_MARGIN)
}

fn alone(figure: &Figure, labels: Option<Labels>, rings: bool, paper: Option<Paper>) -> Scene {
    let (rows, columns, long) = (figure.board.rows() as f32, figure.board.columns() as f32, figure.board.size().long());
    let labels = labels.unwrap_or(if long <= LONGEST_NUMBERED { Labels::Moves } else { Labels::None });
    let (title, subtitle) = (caption::title(std::slice::from_ref(figure)), caption::subtitle(figure));
    let smallest = if labels == Labels::None { 3.0 } else { 30.0 };
    let mut look = Look { cell: (750.0 / long as f32).clamp(smallest, 36.0), labels, rings, names: Some(10.0) };
    let ((side, below), above) = (look.margins(figure), look.headroom(figure));
    let frame = (2.0 * side, above + below + 3.0 * TITLE);
    let page =
        paper.map(Paper::size).map(|(short, long)| if columns > 1.3 * rows { (long, short) } else { (short, long) });
    if let Some((width, height)) = page.map(room) {
        look.cell = ((width - frame.0) / columns).min((height - frame.1) / rows).min(60.0);
    }
    let board = (columns * look.cell, rows * look.cell);
    let width = (board.0 + frame.0).max(font::width(&title, TITLE)).max(font::width(&subtitle, 0.8 * TITLE));
    let size = page.unwrap_or((width + 2.0 * SCREEN_MARGIN, board.1 + frame.1 + 2.0 * SCREEN_MARGIN));

    let mut marks = look.draw(figure, ((width - board.0) / 2.0, above));
    let top = above + board.1 + below;
    marks.push(Mark::text((width / 2.0, top + TITLE), TITLE, BLACK, &title));
    marks.push(Mark::text((width / 2.0, top + (1.0 + LEADING) * TITLE), 0.8 * TITLE, BLACK, subtitle));
    let corner = ((size.0 - width) / 2.0, (size.1 - board.1 - frame.1) / 2.0);
    Scene { title, size, cell: look.cell, pages: vec![vec![Group { corner, marks, is_figure: true }]] }
}

/// The room of each figure of a sheet.
struct Slot {
    look: Look,
    width: f32,
    /// The size of a caption's first line.
    text: f32,
    as_squares: bool,
}

impl Slot {
    fn new(figures: &[Figure], labels: Labels, rings: bool, as_squares: bool, room: Option<Point>) -> Self {
        let most = |of: &dyn Fn(&Figure) -> f32| figures.iter().map(of).fold(0.0, f32::max);
        let (rows, columns) =
            (most(&|figure| figure.board.rows() as f32), most(&|figure| figure.board.columns() as f32));
        // These widths put two, three and five figures across a page.
        let (aim, text): (f32, f32) = match figures.len() {
            ..=4 => (250.0, 10.0),
            5..=12 => (163.0, 9.0),
            _ => (93.0, 7.0),
        };
        let is_one_board = figures.iter().all(|figure| figure.board == figures[0].board);
        let names = (as_squares || is_one_board || labels != Labels::None).then_some(0.85 * text);
        let mut look = Look { cell: 0.0, labels, rings, names };
        let sides = 2.0 * most(&|figure| look.margins(figure).0);
        let side = columns.max(0.8 * rows);
        // Larger boards go four across instead, and the largest two.
        let unlabelled = (120.0 / side).clamp(5.0, 9.0).min(240.0 / side);
        let smallest = if labels == Labels::None { unlabelled } else { 18.0 };
        look.cell = ((aim - sides) / side).clamp(smallest, 30.0);
        if let Some((width, height)) = room {
            look.cell = look.cell.min((width - sides) / columns).min((height - 16.0 * TITLE) / rows);
        }
        Self { look, width: aim.max(columns * look.cell + sides), text, as_squares }
    }

    /// A row of figures that stand on one line, and its height.
    fn row(&self, figures: &[Figure], first: usize, captions: &Captions) -> (Vec<Vec<Mark>>, f32) {
        let height = |figure: &Figure| figure.board.rows() as f32 * self.look.cell;
        let base = figures.iter().map(|figure| height(figure) + self.look.headroom(figure)).fold(0.0, f32::max);
        let (middle, small, mut bottom) = (self.width / 2.0, 0.9 * self.text, 0.0f32);
        let draw = |(i, figure): (usize, &Figure)| {
            let left = middle - figure.board.columns() as f32 * self.look.cell / 2.0;
            let mut marks = self.look.draw(figure, (left, base - height(figure)));
            let (heading, mut y) = (captions.heading(i), base + self.look.margins(figure).1 + 1.1 * self.text);
            marks.push(Mark::text(
                (middle, y),
                self.text.min((self.width + GAP / 2.0) / font::width(&heading, 1.0)),
                BLACK,
                heading,
            ));
            for line in captions.details(i, self.as_squares, small, self.width) {
                y += LEADING * small;
                marks.push(Mark::text((middle, y), small, BLACK, line));
            }
            bottom = bottom.max(y + small / 2.0);
            marks
        };
        ((first..).zip(figures).map(draw).collect(), bottom)
    }
}

fn sheet(figures: &[Figure], labels: Labels, rings: bool, paper: Option<Paper>) -> Scene {
    /// A drawing for the screen is no more figures wide.
    const WIDEST: usize = 20;
    let (title, captions, page) = (caption::title(figures), Captions::of(figures), paper.map(Paper::size));
    let slot = Slot::new(figures, labels, rings, captions.name_squares(), page.map(room));
    let pitch = slot.width + GAP;
    let across = match page.map(room) {
        Some((width, _)) => (((width + GAP) / pitch) as usize).clamp(1, figures.len()),
        None => ((figures.len() as f32).sqrt().ceil() as usize).min(WIDEST),
    };
    let (used, margin) = (across as f32 * pitch - GAP, page.map_or(SCREEN_MARGIN, |_| PAGE_MARGIN));
    let width = page.map_or(used.max(font::width(&title, TITLE)) + 2.0 * margin, |page| page.0);

    let (mut pages, top) = (vec![Vec::new()], margin + 2.2 * TITLE);
    let mut y = top;
    for (first, figures) in (0..).step_by(across).zip(figures.chunks(across)) {
        let (row, height) = slot.row(figures, first, &captions);
        if y > top && page.is_some_and(|page| y + height > page.1 - margin) {
            pages.push(Vec::new());
            y = top;
        }
        let place = |(i, marks)| Group { corner: ((width - used) / 2.0 + i as f32 * pitch, y), marks, is_figure: true };
        let last = pages.len() - 1;
        pages[last].extend(row.into_iter().enumerate().map(place));
        y += height + GAP;
    }
    let count = pages.len();
    for (number, groups) in (1..).zip(&mut pages) {
        let heading = if count > 1 { format!("{title}, page {number} of {count}") } else { title.clone() };
        let marks = vec![Mark::text((width / 2.0, TITLE / 2.0), TITLE, BLACK, heading)];
        groups.insert(0, Group { corner: (0.0, margin), marks, is_figure: false });
    }
    Scene { title, size: page.unwrap_or((width, y - GAP + margin)), cell: slot.look.cell, pages }
}
