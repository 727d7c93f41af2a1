//! Many paths in rows, each with a caption.

use super::{GAP, LEADING, Paragraph, Plan, TITLE, numbered};
use crate::caption::{self, Captions, Drawn};
use crate::diagram::Look;
use crate::figure::Figure;
use crate::font;
use crate::scene::{BLACK, Group, Mark, Page, Point, Scene};
use crate::style::Labels;

/// The room of each figure of a sheet.
struct Slot {
    look: Look,
    width: f32,
    /// The size of a caption's first line.
    text: f32,
}

impl Slot {
    fn new(figures: &[Drawn], labels: Labels, rings: bool, as_squares: bool, room: Option<Point>) -> Self {
        let most = |of: &dyn Fn(&Figure) -> f32| figures.iter().map(|drawn| of(drawn.0)).fold(0.0, f32::max);
        let (rows, columns) = (most(&|figure| figure.rows() as f32), most(&|figure| figure.columns() as f32));
        // These widths put two, three and five figures across a page.
        let (aim, text): (f32, f32) = match figures.len() {
            ..=4 => (250.0, 10.0),
            5..=12 => (163.0, 9.0),
            _ => (93.0, 7.0),
        };
        let is_one_board = caption::shared(figures, |(figure, _)| figure.shape.board()).is_some();
        let names = (as_squares || is_one_board || labels != Labels::None).then_some(0.85 * text);
        let mut look = Look { cell: 0.0, labels, rings, names, answers: false };
        let sides = 2.0 * most(&|figure| look.margins(figure).0);
        let side = columns.max(0.8 * rows);
        // Larger boards go four across instead, and the largest two.
        let unlabelled = (120.0 / side).clamp(5.0, 9.0).min(240.0 / side);
        let smallest = if labels == Labels::None { unlabelled } else { 18.0 };
        look.cell = ((aim - sides) / side).clamp(smallest, 30.0);
        if let Some((width, height)) = room {
            look.cell = look.cell.min((width - sides) / columns).min((height - 16.0 * TITLE) / rows);
        }
        Self { look, width: aim.max(columns * look.cell + sides), text }
    }

    /// A row of figures that stand on one line, and its height.
    fn row(&self, figures: &[Drawn], first: usize, captions: Option<&Captions>) -> (Vec<Vec<Mark>>, f32) {
        let height = |figure: &Figure| figure.rows() as f32 * self.look.cell;
        let base = figures.iter().map(|(figure, _)| height(figure) + self.look.headroom(figure)).fold(0.0, f32::max);
        let (middle, small, mut bottom) = (self.width / 2.0, 0.9 * self.text, 0.0f32);
        let draw = |(i, (figure, _)): (usize, &Drawn)| {
            let left = middle - figure.columns() as f32 * self.look.cell / 2.0;
            let mut marks = self.look.draw(figure, (left, base - height(figure)));
            bottom = bottom.max(base + self.look.margins(figure).1);
            let Some(captions) = captions else { return marks };
            let (heading, mut y) = (captions.heading(i), base + self.look.margins(figure).1 + 1.1 * self.text);
            marks.push(Mark::text(
                (middle, y),
                self.text.min((self.width + GAP / 2.0) / font::width(&heading, 1.0)),
                BLACK,
                heading,
            ));
            for line in captions.details(i, small, self.width) {
                y += LEADING * small;
                marks.push(Mark::text((middle, y), small, BLACK, line));
            }
            bottom = bottom.max(y + small / 2.0);
            marks
        };
        ((first..).zip(figures).map(draw).collect(), bottom)
    }
}

pub(super) fn arrange(figures: &[Drawn], plan: Plan) -> Scene {
    /// A drawing for the screen is no more figures wide.
    const WIDEST: usize = 20;
    let Plan { page, margin, .. } = plan;
    let title = plan.title.map_or_else(|| caption::title(figures), String::from);
    let has_heading = plan.style.captions || plan.title.is_some();
    let captions = plan.style.captions.then(|| Captions::of(figures));
    let as_squares = captions.as_ref().is_some_and(|captions| captions.as_squares);
    let room = page.map(|page| plan.room(page));
    let slot = Slot::new(figures, plan.style.labels.unwrap_or(Labels::None), plan.rings, as_squares, room);
    let pitch = slot.width + GAP;
    let across = match room {
        Some((width, _)) => (((width + GAP) / pitch) as usize).clamp(1, figures.len()),
        None => ((figures.len() as f32).sqrt().ceil() as usize).min(WIDEST),
    };
    let used = across as f32 * pitch - GAP;
    let heading = |text: &str| Paragraph::new(Some(text).filter(|_| has_heading), TITLE, plan.text_width(page, used));
    let width = page.map_or(used.max(heading(&title).width()) + 2.0 * margin, |page| page.0);
    let longest = if page.is_some() { heading(&numbered(&title, 999, 999)) } else { heading(&title) };
    let top = margin + longest.height();

    let mut pages = vec![Vec::new()];
    let mut y = top;
    for (first, figures) in (0..).step_by(across).zip(figures.chunks(across)) {
        let (row, height) = slot.row(figures, first, captions.as_ref());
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
    let size = page.unwrap_or((width, y - GAP + margin));
    let with_heading = |(number, groups)| {
        let heading = heading(&numbered(&title, number, count)).at(width, margin);
        Page { size, groups: heading.into_iter().chain(groups).collect() }
    };
    let pages = (1..).zip(pages).map(with_heading).collect();
    Scene { title, cell: slot.look.cell, pages }
}
