//! A scene's first page as SVG.

use crate::scene::{BLACK, Grey, Mark, Page, Point, Rectangle, Scene};
use std::fmt::{self, Display, Formatter};

/// Pixels to a point: a little more than a browser's own 4/3, as screens are coarser than paper.
const PIXELS: f32 = 1.5;
/// A longer line is written in pieces, since libxml2 refuses an attribute of 10 MB.
const MOST_POINTS: usize = 2000;

pub fn write(scene: &Scene) -> String {
    Svg(scene).to_string()
}

struct Svg<'a>(&'a Scene);

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let title = Escaped(&self.0.title);
        let Page { size: (width, height), groups } = &self.0.pages[0];
        let (across, down) = ((width * PIXELS).ceil(), (height * PIXELS).ceil());
        write!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" viewBox="0 0 {} {}" "#,
            N(*width),
            N(*height)
        )?;
        writeln!(f, r#"role="img" font-family="DejaVu Sans, Verdana, Arial, sans-serif" text-anchor="middle">"#)?;
        writeln!(f, "<title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
        for group in groups {
            let class = if group.is_figure { "figure" } else { "heading" };
            writeln!(f, r#"<g class="{class}" transform="translate({} {})">"#, N(group.corner.0), N(group.corner.1))?;
            group.marks.iter().try_for_each(|mark| write_mark(mark, f))?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

fn write_mark(mark: &Mark, f: &mut Formatter<'_>) -> fmt::Result {
    match mark {
        Mark::Shade { stripes, grey } => {
            write!(f, r#"<path fill-rule="evenodd"{} d=""#, Fill(*grey))?;
            for &Rectangle { corner: (x, y), size: (width, height) } in stripes {
                write!(f, "M{} {}H{}V{}H{0}z", N(x), N(y), N(x + width), N(y + height))?;
            }
            write!(f, "\"")?;
        }
        &Mark::Edge { around: Rectangle { corner: (x, y), size }, width } => {
            write!(
                f,
                r#"<rect x="{}" y="{}" width="{}" height="{}" fill="none"{}"#,
                N(x),
                N(y),
                N(size.0),
                N(size.1),
                Outline(width)
            )?;
        }
        Mark::Segments { ends, width } => {
            return ends.chunks(MOST_POINTS).try_for_each(|ends| {
                write!(f, r#"<path fill="none"{} stroke-linecap="round" d=""#, Outline(*width))?;
                ends.iter().try_for_each(|(a, b)| write!(f, "M{} {}L{} {}", N(a.0), N(a.1), N(b.0), N(b.1)))?;
                writeln!(f, "\"/>")
            });
        }
        Mark::Line { points, is_closed, width } if points.len() <= MOST_POINTS => {
            return write_line(if *is_closed { "polygon" } else { "polyline" }, points.iter(), *width, f);
        }
        Mark::Line { points, is_closed, width } => {
            // The pieces overlap by a move, so that every turn has its joint.
            let all = || points.iter().chain(points.iter().take(if *is_closed { 2 } else { 0 }));
            let mut starts = (0..points.len() - 1).step_by(MOST_POINTS);
            return starts
                .try_for_each(|start| write_line("polyline", all().skip(start).take(MOST_POINTS + 3), *width, f));
        }
        &Mark::Disc { centre: (x, y), radius, fill, width } => {
            write!(f, r#"<circle cx="{}" cy="{}" r="{}"{}{}"#, N(x), N(y), N(radius), Fill(fill), Outline(width))?;
        }
        &Mark::Ring { centre: (x, y), radius, width } => {
            write!(
                f,
                r#"<circle class="crossing" cx="{}" cy="{}" r="{}" fill="none"{}"#,
                N(x),
                N(y),
                N(radius),
                Outline(width)
            )?;
        }
        Mark::Text { at: (x, y), size, grey, text } => {
            return writeln!(
                f,
                r#"<text x="{}" y="{}" font-size="{}"{}>{}</text>"#,
                N(*x),
                N(*y),
                N(*size),
                Fill(*grey),
                Escaped(text)
            );
        }
    }
    writeln!(f, "/>")
}

fn write_line<'a>(
    element: &str,
    points: impl Iterator<Item = &'a Point>,
    width: f32,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    write!(f, r#"<{element} fill="none"{} stroke-linejoin="round" points=""#, Outline(width))?;
    for (i, &(x, y)) in points.enumerate() {
        write!(f, "{}{},{}", if i == 0 { "" } else { " " }, N(x), N(y))?;
    }
    writeln!(f, "\"/>")
}

/// The content of an element, which cannot become markup.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            other => other.fmt(f),
        })
    }
}

/// A length, to a hundredth of a point.
struct N(f32);

impl Display for N {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        ((f64::from(self.0) * 100.0).round() / 100.0).fmt(f)
    }
}

struct Fill(Grey);

impl Display for Fill {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == BLACK { Ok(()) } else { write!(f, r##" fill="#{0:02x}{0:02x}{0:02x}""##, self.0) }
    }
}

struct Outline(f32);

impl Display for Outline {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 { Ok(()) } else { write!(f, r##" stroke="#000" stroke-width="{}""##, N(self.0)) }
    }
}
