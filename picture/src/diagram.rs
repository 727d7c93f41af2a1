//! One figure: a path or a puzzle on its board. Sizes are shares of a cell's side unless they say points.

use crate::board::{self, Squares};
use crate::figure::{Content, Figure, Puzzle};
use crate::font;
use crate::route::Route;
use crate::scene::{BLACK, Grey, Mark, Point, WHITE};
use crate::style::Labels;
use knightloop_paths::crossing::Segment;
use knightloop_paths::notation::{self, file_name, write_cell};
use knightloop_paths::{Cell, Sums};

const NAME: Grey = 60;
/// In smaller cells, in points, a chequer only greys the page and dots only thicken the lines.
pub const SMALLEST_CHEQUER: f32 = 6.0;
/// A knight's move passes 0.447 from the centres beside it, so discs this large leave every line in view.
const LARGEST_DISC: f32 = 0.33;

/// How all the figures of a picture are drawn.
#[derive(Clone, Copy)]
pub struct Look {
    /// The side of a cell in points.
    pub cell: f32,
    pub labels: Labels,
    pub rings: bool,
    /// The size in points of the names of files and ranks, if they are shown.
    pub names: Option<f32>,
    /// Whether puzzles are filled in.
    pub answers: bool,
}

impl Look {
    /// The room in points that a board needs on either side, for ranks and sums, and that below it.
    pub fn margins(&self, figure: &Figure) -> Point {
        let Some(size) = self.names else { return (0.0, 0.0) };
        let row_sum = self.sums(figure).filter(Sums::has_magic_rows).map(|sums| sums.rows[0]);
        let widest = row_sum.unwrap_or(figure.rows().into());
        (font::width(&widest.to_string(), size) + size, 1.8 * size)
    }

    /// The room in points above a board, for the sums of its columns.
    pub fn headroom(&self, figure: &Figure) -> f32 {
        self.names
            .filter(|_| self.sums(figure).is_some_and(|sums| sums.has_magic_columns()))
            .map_or(0.0, |size| 1.8 * size)
    }

    /// The sums of a tour whose move numbers are shown.
    fn sums(&self, figure: &Figure) -> Option<Sums> {
        figure.route().filter(|_| self.labels == Labels::Moves)?.sums()
    }

    /// The marks of `figure`, with its board's top left corner at `corner`.
    pub fn draw(&self, figure: &Figure, corner: Point) -> Vec<Mark> {
        let mut diagram = Diagram { look: *self, figure, corner, marks: Vec::new() };
        diagram.board();
        if let Some(size) = self.names {
            diagram.names(size);
        }
        match &figure.content {
            Content::Empty => {}
            Content::Route(route) => diagram.path(route),
            Content::Puzzle(puzzle) => diagram.numbers(puzzle),
        }
        diagram.marks
    }
}

struct Diagram<'a> {
    look: Look,
    figure: &'a Figure,
    corner: Point,
    marks: Vec<Mark>,
}

impl Diagram<'_> {
    /// The point so many cells across and down from the corner.
    fn at(&self, across: f32, down: f32) -> Point {
        (self.corner.0 + across * self.look.cell, self.corner.1 + down * self.look.cell)
    }

    fn centre(&self, cell: Cell) -> Point {
        self.at(cell.column as f32 + 0.5, cell.row as f32 + 0.5)
    }

    /// The width of the path, which grows more slowly than the cells do.
    fn pen(&self) -> f32 {
        (0.27 * self.look.cell.sqrt()).min(0.12 * self.look.cell)
    }

    fn board(&mut self) {
        let cell = self.look.cell;
        let squares = match self.figure.route() {
            None => Squares::Ruled,
            // A long tour is clearer as lines alone.
            Some(route) if cell < SMALLEST_CHEQUER || (self.is_long(route) && route.is_tour) => Squares::Plain,
            Some(_) => Squares::Chequered,
        };
        let edge = (0.7 * self.pen().max(0.7)).min(cell / 4.0);
        self.marks.extend(board::marks(self.figure, self.corner, cell, squares, edge));
    }

    /// Whether there are too many cells to follow one by one.
    fn is_long(&self, route: &Route) -> bool {
        self.look.labels == Labels::None && route.length() > 900
    }

    /// A puzzle's given numbers. Among those of its answer, they are ringed.
    fn numbers(&mut self, puzzle: &Puzzle) {
        let cell = self.look.cell;
        let size = cell * (0.62 / font::width(&self.figure.shape.area().to_string(), 1.0)).min(0.5);
        let mut shown = puzzle.givens.clone();
        if self.look.answers {
            for (given, _) in shown {
                let centre = self.centre(given);
                self.marks.push(Mark::Disc { centre, radius: 0.44 * cell, fill: WHITE, width: 0.5 * self.pen() });
            }
            shown = puzzle.answer.iter().copied().zip(1..).collect();
        }
        for (cell, number) in shown {
            self.marks.push(Mark::text(self.centre(cell), size, BLACK, number));
        }
    }

    /// Files below, ranks to the left, and the sums of magic lines opposite.
    fn names(&mut self, size: f32) {
        let (rows, columns) = (self.figure.rows(), self.figure.columns());
        let (right, bottom) = self.at(columns as f32, rows as f32);
        // Where names would touch, only those of every 5th, 10th, 50th … line are shown.
        let widest = "m".repeat(file_name(columns as i32 - 1).len());
        let needs = font::width(&widest, size).max(size) * 1.2 / self.look.cell;
        let strides = (0..10).flat_map(|power| [1, 5].map(|digit| digit * 10u64.pow(power)));
        let stride = strides.into_iter().find(|&stride| stride as f32 >= needs).unwrap_or(u64::MAX);
        let shown = |count: u32| {
            (1..=count).filter(move |&line| {
                line == 1 || u64::from(line) % stride == 0 && (stride == 1 || (line - 1) as f32 >= needs)
            })
        };
        for file in shown(columns) {
            let x = self.at(file as f32 - 0.5, 0.0).0;
            self.marks.push(Mark::text((x, bottom + 0.9 * size), size, NAME, file_name(file as i32 - 1)));
        }
        let beside = |text: &str| font::width(text, size) / 2.0 + 0.5 * size;
        for rank in shown(rows) {
            let (y, text) = (self.at(0.0, (rows - rank) as f32 + 0.5).1, rank.to_string());
            self.marks.push(Mark::text((self.corner.0 - beside(&text), y), size, NAME, text));
        }
        let Some(sums) = self.look.sums(self.figure) else { return };
        for (row, sum) in sums.rows.iter().map(u64::to_string).enumerate().filter(|_| sums.has_magic_rows()) {
            self.marks.push(Mark::text((right + beside(&sum), self.at(0.0, row as f32 + 0.5).1), size, BLACK, sum));
        }
        for (file, sum) in sums.columns.iter().map(u64::to_string).enumerate().filter(|_| sums.has_magic_columns()) {
            let fitted = size.min(0.9 * self.look.cell / font::width(&sum, 1.0));
            self.marks.push(Mark::text(
                (self.at(file as f32 + 0.5, 0.0).0, self.corner.1 - 0.9 * size),
                fitted,
                BLACK,
                sum,
            ));
        }
    }

    fn path(&mut self, route: &Route) {
        let (cells, pen, cell) = (route.cells(), self.pen(), self.look.cell);
        let points: Vec<Point> = cells.iter().map(|&cell| self.centre(cell)).collect();
        let (first, last) = (points[0], Some(points[points.len() - 1]).filter(|_| !route.is_closed()));
        // Among many labels, thinner lines leave the numbers in front.
        let is_dense = route.crossings as usize > cells.len() / 2 && cells.len() > 12;
        self.marks.push(Mark::Line {
            points,
            is_closed: route.is_closed(),
            width: if is_dense { 0.7 * pen } else { pen },
        });
        if self.look.rings {
            for (across, down) in route.crossing_moves().map(meeting_point) {
                let radius = (0.11 * cell).max(2.4 * pen).min(0.22 * cell);
                self.marks.push(Mark::Ring { centre: self.at(across, down), radius, width: 0.45 * pen });
            }
        }
        if self.look.labels != Labels::None {
            return self.labels(route, &cells);
        }
        let dot = if is_dense { 1.2 * pen } else { 1.6 * pen };
        if cell >= SMALLEST_CHEQUER && !self.is_long(route) {
            for &cell in &cells[1..] {
                self.marks.push(Mark::Disc { centre: self.centre(cell), radius: dot, fill: BLACK, width: 0.0 });
            }
        }
        let end = (1.8 * dot).max(if self.is_long(route) { 4.0 } else { 0.0 });
        self.marks.push(Mark::Disc { centre: first, radius: end, fill: BLACK, width: 0.0 });
        self.marks.extend(last.map(|centre| Mark::Disc { centre, radius: 0.85 * end, fill: WHITE, width: 0.3 * end }));
    }

    /// The first cell is black, and the last of an open path has a heavy outline.
    fn labels(&mut self, route: &Route, cells: &[Cell]) {
        let square = |&cell: &Cell| write_cell(cell, notation::Style::Algebraic(self.figure.rows()));
        let texts: Vec<String> = match self.look.labels {
            Labels::Squares => cells.iter().map(square).collect(),
            Labels::Moves | Labels::None => (1..=cells.len()).map(|number| number.to_string()).collect(),
        };
        let widest = texts.iter().map(|text| font::width(text, 1.0)).fold(1.27, f32::max);
        // The corners of the widest text touch a circle of this radius, for a size of 1.
        let reach = (widest / 2.0).hypot(0.37) + 0.09;
        let radius = (0.35 * reach).min(LARGEST_DISC) * self.look.cell;
        for (i, (&cell, text)) in cells.iter().zip(texts).enumerate() {
            let (fill, grey) = if i == 0 { (BLACK, WHITE) } else { (WHITE, BLACK) };
            let is_end = i + 1 == cells.len() && !route.is_closed();
            let width = if is_end { 1.7 } else { 0.5 } * self.pen();
            let centre = self.centre(cell);
            self.marks.push(Mark::Disc {
                centre,
                radius: radius + if is_end { width / 3.0 } else { 0.0 },
                fill,
                width,
            });
            self.marks.push(Mark::text(centre, radius / reach, grey, text));
        }
    }
}

/// Where two moves cross, in cells across and down.
fn meeting_point(((from, to), (other_from, other_to)): (Segment, Segment)) -> Point {
    let (step, other_step) = (to - from, other_to - other_from);
    let cross = |a: Cell| (a.row * other_step.column - a.column * other_step.row) as f32;
    let along = cross(other_from - from) / cross(step);
    let at = |start: i32, step: i32| start as f32 + 0.5 + along * step as f32;
    (at(from.column, step.column), at(from.row, step.row))
}
