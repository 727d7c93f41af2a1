//! Cuts a board that is too long for its page into strips, which follow one another like lines of text.

use crate::scene::{Mark, Point, Rectangle};
use knightloop_paths::Board;

const MOST_STRIPS: u32 = 200;

#[derive(Clone, Copy)]
pub struct Fold {
    pub strips: u32,
    board: Board,
    /// The room between strips that lie side by side, and between strips that lie above one another.
    gaps: Point,
}

impl Fold {
    /// One strip if `room` has space for cells of the `wanted` size, and else as many as make the cells largest.
    pub fn new(board: Board, room: Point, gaps: Point, wanted: f32) -> Self {
        let whole = Self { strips: 1, board, gaps };
        if whole.largest_cell(room) >= wanted {
            return whole;
        }
        let better = |a: Self, b: Self| if b.largest_cell(room) > a.largest_cell(room) { b } else { a };
        (2..=MOST_STRIPS).map(|strips| Self { strips, ..whole }).fold(whole, better)
    }

    /// Turns (across, down) into (along the strips, across them), and back.
    fn turned(&self, (x, y): Point) -> Point {
        if self.board.columns() >= self.board.rows() { (x, y) } else { (y, x) }
    }

    /// The length and the breadth of a strip in cells, and the room between two in points.
    fn strip(&self) -> (f32, f32, f32) {
        let size = self.board.size();
        (size.long().div_ceil(self.strips) as f32, size.short() as f32, self.turned(self.gaps).1)
    }

    pub fn largest_cell(&self, room: Point) -> f32 {
        let (length, breadth, gap) = self.strip();
        let (along, across) = self.turned(room);
        (along / length).min(((across + gap) / self.strips as f32 - gap) / breadth)
    }

    /// The width and the height of all the strips together.
    pub fn size(&self, cell: f32) -> Point {
        let (length, breadth, gap) = self.strip();
        self.turned((length * cell, breadth * cell + (self.strips - 1) as f32 * (breadth * cell + gap)))
    }

    /// Moves the marks of a whole board, whose top left is at `corner`, to their strips.
    pub fn cut(&self, marks: Vec<Mark>, corner: Point, cell: f32) -> Vec<Mark> {
        if self.strips == 1 {
            return marks;
        }
        let (length, breadth, gap) = self.strip();
        let start = |strip: u32| self.turned(corner).0 + strip as f32 * length * cell;
        let window = |strip: u32| Window {
            fold: self,
            low: if strip == 0 { f32::MIN } else { start(strip) },
            high: if strip + 1 == self.strips { f32::MAX } else { start(strip + 1) },
            shift: (start(0) - start(strip), strip as f32 * (breadth * cell + gap)),
        };
        let windows: Vec<Window> = (0..self.strips).map(window).collect();
        marks.iter().flat_map(|mark| windows.iter().filter_map(|window| window.part_of(mark))).collect()
    }
}

/// The stretch of the whole board that one strip shows, and the way from there to the strip.
struct Window<'a> {
    fold: &'a Fold,
    low: f32,
    high: f32,
    shift: Point,
}

impl Window<'_> {
    fn moved(&self, (along, across): Point) -> Point {
        self.fold.turned((along + self.shift.0, across + self.shift.1))
    }

    fn point(&self, point: Point) -> Option<Point> {
        Some(self.fold.turned(point)).filter(|at| (self.low..self.high).contains(&at.0)).map(|at| self.moved(at))
    }

    fn segment(&self, (from, to): (Point, Point)) -> Option<(Point, Point)> {
        let [from, to] = [from, to].map(|end| self.fold.turned(end));
        let clipped = |end: Point| match end.0.clamp(self.low, self.high) {
            along if along == end.0 => end,
            along => (along, from.1 + (to.1 - from.1) * (along - from.0) / (to.0 - from.0)),
        };
        let is_seen = from.0.max(to.0) > self.low && from.0.min(to.0) <= self.high;
        is_seen.then(|| (self.moved(clipped(from)), self.moved(clipped(to))))
    }

    fn rectangle(&self, rectangle: &Rectangle) -> Option<Rectangle> {
        let (along, across) = self.fold.turned(rectangle.corner);
        let (length, breadth) = self.fold.turned(rectangle.size);
        let start = along.max(self.low);
        let length = (along + length).min(self.high) - start;
        (length > 0.0)
            .then(|| Rectangle { corner: self.moved((start, across)), size: self.fold.turned((length, breadth)) })
    }

    fn segments(&self, all: impl Iterator<Item = (Point, Point)>, width: f32) -> Option<Mark> {
        let ends: Vec<_> = all.filter_map(|segment| self.segment(segment)).collect();
        (!ends.is_empty()).then_some(Mark::Segments { ends, width })
    }

    fn part_of(&self, mark: &Mark) -> Option<Mark> {
        match *mark {
            Mark::Shade { ref stripes, grey } => {
                let stripes: Vec<_> = stripes.iter().filter_map(|stripe| self.rectangle(stripe)).collect();
                (!stripes.is_empty()).then_some(Mark::Shade { stripes, grey })
            }
            Mark::Edge { around: Rectangle { corner: (x, y), size }, width } => {
                let points = vec![(x, y), (x + size.0, y), (x + size.0, y + size.1), (x, y + size.1)];
                self.part_of(&Mark::Line { points, is_closed: true, width })
            }
            Mark::Line { ref points, is_closed, width } => {
                let next = points[1..].iter().chain(&points[..is_closed.into()]);
                self.segments(points.iter().copied().zip(next.copied()), width)
            }
            Mark::Segments { ref ends, width } => self.segments(ends.iter().copied(), width),
            Mark::Disc { centre, radius, fill, width } => {
                Some(Mark::Disc { centre: self.point(centre)?, radius, fill, width })
            }
            Mark::Ring { centre, radius, width } => Some(Mark::Ring { centre: self.point(centre)?, radius, width }),
            Mark::Text { at, size, grey, ref text } => {
                Some(Mark::Text { at: self.point(at)?, size, grey, text: text.clone() })
            }
        }
    }
}
