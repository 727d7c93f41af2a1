//! Puzzles with room to write in, and then their answers on pages of their own.

use super::{GAP, Paragraph, Plan, TITLE, numbered};
use crate::caption::{self, shared};
use crate::diagram::Look;
use crate::figure::{Figure, Puzzle};
use crate::scene::{BLACK, Group, Mark, Page, Point, Scene};
use crate::style::Labels;
use std::ops::RangeInclusive;

/// From 8 mm, which a pencil needs for two digits.
const TO_WRITE_IN: RangeInclusive<f32> = 22.7..=48.0;
const TO_READ: RangeInclusive<f32> = 15.0..=24.0;
const TEXT: f32 = 10.0;
const NAME_AND_DATE: &str = "Name ______________________________      Date ______________";

/// A figure with its number.
type Item<'a> = (usize, &'a Figure);

pub(super) fn arrange(figures: &[Figure], plan: Plan) -> Scene {
    let items: Vec<Item> = (1..).zip(figures).collect();
    let has_answer = |(_, figure): &Item| figure.puzzle().is_some_and(|puzzle| !puzzle.answer.is_empty());
    let answered: Vec<Item> = items.iter().copied().filter(has_answer).collect();
    let puzzles: Option<Vec<&Puzzle>> = figures.iter().map(Figure::puzzle).collect();
    let puzzles = puzzles.unwrap_or_default();
    let title = plan.title.map_or_else(|| title(figures.len(), &puzzles), String::from);

    let mut notes = Vec::new();
    if plan.style.captions {
        notes.extend((!answered.is_empty()).then(|| NAME_AND_DATE.into()));
        notes.extend(rules(figures, &puzzles));
    }
    let heading = Some(title.as_str()).filter(|_| plan.style.captions || plan.title.is_some());
    let (mut pages, cell) = Part { items: &items, heading, notes, answers: false, plan }.pages();
    if !answered.is_empty() {
        let notes = vec!["The given numbers are ringed.".into()];
        pages.extend(
            Part { items: &answered, heading: Some(&format!("{title}: answers")), notes, answers: true, plan }
                .pages()
                .0,
        );
    }
    Scene { title, cell, pages }
}

fn title(figures: usize, puzzles: &[&Puzzle]) -> String {
    let piece = caption::piece(shared(puzzles, |puzzle| puzzle.leaper));
    match puzzles.len() {
        0 => format!("{figures} boards"),
        1 => format!("A {piece}tour puzzle"),
        count => format!("{count} {piece}tour puzzles"),
    }
}

/// What the solver must do, if that is the same for all.
fn rules(figures: &[Figure], puzzles: &[&Puzzle]) -> Option<String> {
    let (leaper, is_closed) = shared(puzzles, |puzzle| (puzzle.leaper, puzzle.is_closed))?;
    let piece = caption::piece(Some(leaper));
    let range = shared(figures, |figure| figure.shape.area()).map(|last| format!(" from 1 to {last}"));
    let closing = if is_closed { ", and the last is a move from 1" } else { "" };
    let step = leaper.moves()[0];
    let [short, long] = [u32::min, u32::max].map(|pick| pick(step.row.unsigned_abs(), step.column.unsigned_abs()));
    let turn = if short > 0 { format!(", then {short} to the side") } else { String::new() };
    let has_holes = figures.iter().any(|figure| !figure.shape.holes().is_empty());
    Some(format!(
        "Fill in the numbers{}, so that each is a {piece}move from the one before it{closing}. \
         A move goes {} along a row or a column{turn}.{}",
        range.unwrap_or_default(),
        caption::cells(long),
        if has_holes && long > 1 { " It may leap over a hole, but not land on one." } else { "" }
    ))
}

/// The puzzles, or their answers.
struct Part<'a> {
    items: &'a [Item<'a>],
    heading: Option<&'a str>,
    notes: Vec<String>,
    answers: bool,
    plan: Plan<'a>,
}

impl Part<'_> {
    /// The rows and the columns that hold any of its boards.
    fn largest(&self) -> Point {
        let most = |of: fn(&Figure) -> u32| self.items.iter().map(|item| of(item.1)).max().unwrap_or(1) as f32;
        (most(Figure::columns), most(Figure::rows))
    }

    /// The height of the line above each board that gives its number.
    fn label(&self) -> f32 {
        if self.plan.style.captions && self.items[self.items.len() - 1].0 > 1 { 1.7 * TEXT } else { 0.0 }
    }

    fn cells(&self) -> RangeInclusive<f32> {
        if self.answers { TO_READ } else { TO_WRITE_IN }
    }

    /// The boards across and down a page, and the size of a cell: the fewest pages, then the largest cells,
    /// and then the most compact block.
    fn grid(&self, room: Point) -> (usize, usize, f32) {
        let (columns, rows) = self.largest();
        let with_cell = |(across, down): (usize, usize)| {
            let width = (room.0 + 2.0 * GAP) / across as f32 - 2.0 * GAP;
            let height = (room.1 + GAP) / down as f32 - GAP - self.label();
            (across, down, (width / columns).min(height / rows).min(*self.cells().end()))
        };
        let pages = |&(across, down, _): &(usize, usize, f32)| self.items.len().div_ceil(across * down);
        let oddness = |&(across, down, _): &(usize, usize, f32)| across * down + across.abs_diff(down);
        let grids = (1..=6).flat_map(|across| (1..=8).map(move |down| (across, down))).map(with_cell);
        let roomy = grids.filter(|grid| self.cells().contains(&grid.2));
        let best =
            roomy.min_by(|a, b| pages(a).cmp(&pages(b)).then(b.2.total_cmp(&a.2)).then(oddness(a).cmp(&oddness(b))));
        best.unwrap_or(with_cell((1, 1)))
    }

    /// The heading and the notes of page `number` of `count`, in lines of `width`.
    fn words(&self, number: usize, count: usize, width: f32) -> Vec<Paragraph> {
        let heading = self.heading.map(|heading| numbered(heading, number, count));
        let notes = self.notes.iter().map(|note| Paragraph::new(Some(note), TEXT, width));
        std::iter::once(Paragraph::new(heading.as_deref(), 1.25 * TITLE, width)).chain(notes).collect()
    }

    /// Its pages, and the size of a cell on them.
    fn pages(&self) -> (Vec<Page>, f32) {
        let Plan { page, margin, rings, style, .. } = self.plan;
        let (columns, rows) = self.largest();
        let square = (self.items.len() as f32).sqrt().ceil() as usize;
        let free_cell = (750.0 / columns.max(rows)).clamp(*self.cells().start(), self.cells().end().min(36.0));
        let text_width = self.plan.text_width(page, square as f32 * (columns * free_cell + GAP) - GAP);
        let longest = self.words(99, if page.is_some() { 99 } else { 1 }, text_width);
        let top = margin + longest.iter().map(Paragraph::height).sum::<f32>();
        let room = page.map(|page| (page.0 - 2.0 * margin, page.1 - top - margin));
        let (across, down, cell) =
            room.map_or((square, self.items.len().div_ceil(square), free_cell), |room| self.grid(room));

        let board = (columns * cell, rows * cell + self.label());
        // Spare room on a page widens the gaps, up to a point.
        let gap =
            |room: f32, count: usize, size: f32| ((room - count as f32 * size) / count as f32).clamp(GAP, 4.0 * GAP);
        let gaps = room.map_or((GAP, GAP), |room| (gap(room.0, across, board.0), gap(room.1, down, board.1)));
        let used = (across as f32 * (board.0 + gaps.0) - gaps.0, down as f32 * (board.1 + gaps.1) - gaps.1);
        let width = longest.iter().map(Paragraph::width).fold(used.0, f32::max);
        let size = page.unwrap_or((width + 2.0 * margin, top + used.1 + margin));

        let look =
            Look { cell, labels: style.labels.unwrap_or(Labels::Moves), rings, names: None, answers: self.answers };
        let place = |(i, &(number, figure)): (usize, &Item)| {
            let mut marks = look.draw(figure, ((board.0 - figure.columns() as f32 * cell) / 2.0, self.label()));
            if self.label() > 0.0 {
                let kind = if figure.puzzle().is_some() { "Puzzle" } else { "Board" };
                marks.push(Mark::text((board.0 / 2.0, 0.7 * TEXT), TEXT, BLACK, format!("{kind} {number}")));
            }
            let x = (size.0 - used.0) / 2.0 + (i % across) as f32 * (board.0 + gaps.0);
            Group { corner: (x, top + (i / across) as f32 * (board.1 + gaps.1)), marks, is_figure: true }
        };
        let count = self.items.len().div_ceil(across * down);
        let page = |(number, items): (usize, &[Item])| {
            let mut groups = Vec::new();
            let mut y = margin;
            for paragraph in self.words(number, count, text_width) {
                groups.extend(paragraph.at(size.0, y));
                y += paragraph.height();
            }
            groups.extend(items.iter().enumerate().map(place));
            Page { size, groups }
        };
        ((1..).zip(self.items.chunks(across * down)).map(page).collect(), cell)
    }
}
