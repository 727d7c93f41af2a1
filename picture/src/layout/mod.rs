//! Chooses the size of a cell, and puts figures and their words on pages. Lengths are in points.

mod alone;
mod fold;
mod sheet;
mod worksheet;

use crate::caption::Drawn;
use crate::figure::Figure;
use crate::font;
use crate::route::Route;
use crate::scene::{BLACK, Group, Mark, Point, Scene};
use crate::style::{Format, Paper, Style};

/// Half an inch, which every printer reaches.
const PAGE_MARGIN: f32 = 36.0;
const SCREEN_MARGIN: f32 = 12.0;
/// Just enough for the lines and dots that overhang a board.
const FIT_MARGIN: f32 = 3.0;
/// Between the figures of a sheet.
const GAP: f32 = 13.0;
const TITLE: f32 = 12.0;
/// The distance between lines of text, as a share of its size.
const LEADING: f32 = 1.4;
/// More rings than this hide a path instead of explaining it.
const MOST_RINGS: u32 = 12;

/// What every layout is given.
#[derive(Clone, Copy)]
struct Plan<'a> {
    title: Option<&'a str>,
    style: Style,
    rings: bool,
    /// The size of a page, unless that follows from what is on it.
    page: Option<Point>,
    margin: f32,
}

impl Plan<'_> {
    /// The room within the margins of a page.
    fn room(&self, (width, height): Point) -> Point {
        (width - 2.0 * self.margin, height - 2.0 * self.margin)
    }

    /// Where lines of text break, above figures that are so wide.
    fn text_width(&self, page: Option<Point>, figures: f32) -> f32 {
        /// About the width of a book's lines.
        const LEAST: f32 = 380.0;
        page.map_or(figures.max(LEAST), |page| self.room(page).0)
    }
}

pub fn arrange(figures: &[Figure], title: Option<&str>, style: Style, format: Format) -> Scene {
    let is_helped = |route: &Route| route.crossings <= MOST_RINGS && !route.is_tour;
    let rings = style.crossings.unwrap_or_else(|| figures.iter().filter_map(Figure::route).all(is_helped));
    let page = style.paper.size().filter(|_| format == Format::Pdf);
    let margin = match (page, style.paper) {
        (Some(_), _) => PAGE_MARGIN,
        (None, Paper::Fit) => FIT_MARGIN,
        (None, _) => SCREEN_MARGIN,
    };
    let plan = Plan { title, style, rings, page, margin };
    let paths: Option<Vec<Drawn>> = figures.iter().map(|figure| Some((figure, figure.route()?))).collect();
    match (figures, paths) {
        ([only], _) if only.puzzle().is_none() => alone::arrange(only, plan),
        (_, Some(paths)) => sheet::arrange(&paths, plan),
        (_, None) => worksheet::arrange(figures, plan),
    }
}

/// A heading with the number of its page, if there are several.
fn numbered(heading: &str, page: usize, pages: usize) -> String {
    if pages > 1 { format!("{heading}, page {page} of {pages}") } else { heading.into() }
}

/// Centred lines of text, with a little room below. Without text it takes no room.
struct Paragraph {
    lines: Vec<String>,
    size: f32,
}

impl Paragraph {
    /// Breaks `text` between words, and inside a word that is longer than a line.
    fn new(text: Option<&str>, size: f32, width: f32) -> Self {
        let mut lines = Vec::new();
        let mut rest = text.unwrap_or_default();
        while !rest.is_empty() {
            let overflows = |&(at, last): &(usize, char)| font::width(&rest[..at + last.len_utf8()], size) > width;
            let end = match rest.char_indices().skip(1).find(overflows) {
                Some((at, ' ')) => at,
                Some((at, _)) => rest[..at].rfind(' ').unwrap_or(at),
                None => rest.len(),
            };
            lines.push(rest[..end].into());
            rest = rest[end..].trim_start();
        }
        Self { lines, size }
    }

    fn width(&self) -> f32 {
        self.lines.iter().map(|line| font::width(line, self.size)).fold(0.0, f32::max)
    }

    fn height(&self) -> f32 {
        if self.lines.is_empty() { 0.0 } else { (self.lines.len() as f32 * LEADING + 0.8) * self.size }
    }

    /// Its marks on a page that is `width` wide, from `top` down.
    fn at(&self, width: f32, top: f32) -> Option<Group> {
        let mark =
            |(i, line)| Mark::text((width / 2.0, (0.5 + i as f32 * LEADING) * self.size), self.size, BLACK, line);
        let marks: Vec<Mark> = self.lines.iter().enumerate().map(mark).collect();
        (!marks.is_empty()).then_some(Group { corner: (0.0, top), marks, is_figure: false })
    }
}
