//! One path or one empty board, as large as is useful, above its caption.

use super::fold::Fold;
use super::{GAP, LEADING, Paragraph, Plan, TITLE};
use crate::caption;
use crate::diagram::{Look, SMALLEST_CHEQUER};
use crate::figure::Figure;
use crate::font;
use crate::scene::{BLACK, Group, LONGEST_SIDE, Mark, Page, Scene};
use crate::style::Labels;

/// On a board with a longer side, move numbers that fit a page are too small to read.
const LONGEST_NUMBERED: u32 = 24;
const LARGEST_CELL: f32 = 60.0;

pub(super) fn arrange(figure: &Figure, plan: Plan) -> Scene {
    let board = figure.shape.board();
    let long = board.size().long();
    let labels = plan.style.labels.unwrap_or(if long <= LONGEST_NUMBERED { Labels::Moves } else { Labels::None });
    let (smallest, legible) = match figure.route() {
        Some(_) if labels == Labels::None => (3.0, SMALLEST_CHEQUER),
        Some(_) => (30.0, 2.0 * SMALLEST_CHEQUER),
        None => (SMALLEST_CHEQUER, SMALLEST_CHEQUER),
    };
    let cell = (750.0 / long as f32).clamp(smallest, 36.0);
    let mut look = Look { cell, labels, rings: plan.rings, names: Some(10.0), answers: false };
    let (side, below) = look.margins(figure);
    let above = look.headroom(figure);
    let is_wide = board.columns() as f32 > 1.3 * board.rows() as f32;
    let page = plan.page.map(|(short, long)| if is_wide { (long, short) } else { (short, long) });
    let heading = Paragraph::new(plan.title, TITLE, plan.text_width(page, (board.columns() as f32 * cell).min(750.0)));
    let caption_height = if plan.style.captions { 3.0 * TITLE } else { 0.0 };

    let frame = (2.0 * side, heading.height() + above + below + caption_height);
    let (across, down) = plan.room(page.unwrap_or((LONGEST_SIDE, LONGEST_SIDE)));
    let room = (across - frame.0, down - frame.1);
    let fold = Fold::new(board, room, (side + GAP, above + below + GAP / 2.0), page.map_or(cell, |_| legible));
    if page.is_some() {
        look.cell = fold.largest_cell(room).min(LARGEST_CELL);
    }
    let (title, mut subtitle) = match figure.route() {
        Some(route) => (caption::title(&[(figure, route)]), caption::subtitle(route)),
        None => (format!("The {}", figure.shape), caption::cells(figure.shape.area())),
    };
    if fold.strips > 1 {
        subtitle += &format!("; the board is cut into {} strips", fold.strips);
    }
    let caption = [(title.as_str(), TITLE, TITLE), (subtitle.as_str(), 0.8 * TITLE, (1.0 + LEADING) * TITLE)];
    let caption = if plan.style.captions { &caption[..] } else { &[] };

    let used = fold.size(look.cell);
    let widths = caption.iter().map(|&(text, size, _)| font::width(text, size));
    let width = widths.fold((used.0 + frame.0).max(heading.width()), f32::max);
    let size = page.unwrap_or((width + 2.0 * plan.margin, used.1 + frame.1 + 2.0 * plan.margin));
    let top = (size.1 - used.1 - frame.1) / 2.0;
    let corner = ((width - used.0) / 2.0, above);
    let mut marks = fold.cut(look.draw(figure, corner), corner, look.cell);
    let bottom = above + used.1 + below;
    marks.extend(caption.iter().map(|&(text, size, y)| Mark::text((width / 2.0, bottom + y), size, BLACK, text)));
    let group = Group { corner: ((size.0 - width) / 2.0, top + heading.height()), marks, is_figure: true };
    let groups = heading.at(size.0, top).into_iter().chain([group]).collect();
    Scene { title: plan.title.map_or(title, String::from), cell: look.cell, pages: vec![Page { size, groups }] }
}
