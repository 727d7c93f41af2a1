//! What every format draws: a few kinds of mark, in points from the top left.

pub type Point = (f32, f32);

/// The longest side that PDF allows a page. SVG viewers refuse little more.
pub const LONGEST_SIDE: f32 = 14_400.0;

/// From 0, black, to 255, white.
pub type Grey = u8;
pub const BLACK: Grey = 0;
pub const WHITE: Grey = 255;

#[derive(Debug, Clone, Copy)]
pub struct Rectangle {
    pub corner: Point,
    pub size: Point,
}

#[derive(Clone)]
pub enum Mark {
    /// Shades what an odd number of the rectangles cover, so that stripes both ways make a chequer.
    Shade {
        stripes: Vec<Rectangle>,
        grey: Grey,
    },
    Edge {
        around: Rectangle,
        width: f32,
    },
    /// Separate straight lines.
    Segments {
        ends: Vec<(Point, Point)>,
        width: f32,
    },
    Line {
        points: Vec<Point>,
        is_closed: bool,
        width: f32,
    },
    /// A disc with a black outline of `width`, which may be 0.
    Disc {
        centre: Point,
        radius: f32,
        fill: Grey,
        width: f32,
    },
    /// A ring round a crossing.
    Ring {
        centre: Point,
        radius: f32,
        width: f32,
    },
    /// Centred on a point of its baseline.
    Text {
        at: Point,
        size: f32,
        grey: Grey,
        text: String,
    },
}

impl Mark {
    /// Text whose digits are centred on `at` both ways.
    pub fn text((x, y): Point, size: f32, grey: Grey, text: impl ToString) -> Self {
        const HALF_A_DIGIT: f32 = 0.365;
        Self::Text { at: (x, y + HALF_A_DIGIT * size), size, grey, text: text.to_string() }
    }
}

/// Marks that are placed together.
pub struct Group {
    pub corner: Point,
    pub marks: Vec<Mark>,
    /// Whether it is a board with its caption, rather than a heading.
    pub is_figure: bool,
}

pub struct Page {
    pub size: Point,
    pub groups: Vec<Group>,
}

pub struct Scene {
    pub title: String,
    /// The side of a cell.
    pub cell: f32,
    /// SVG and PNG show only the first.
    pub pages: Vec<Page>,
}
