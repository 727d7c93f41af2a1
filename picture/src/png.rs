//! A scene's first page as PNG.

use crate::error::DrawError;
use crate::font;
use crate::scene::{BLACK, Grey, Mark, Point, Rectangle, Scene};
use png::{ColorType, Encoder, EncodingError, PixelDimensions, Unit};
use std::collections::HashMap;
use std::io::Write;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};

/// Pixels to a point: 216 dots an inch, which prints well.
const FINEST: f32 = 3.0;
/// A larger picture gets fewer pixels to a point, to stay near this many, but never fewer than one.
const USUAL_PIXELS: f32 = 6e6;
/// These take 400 MB.
const MOST_PIXELS: f32 = 1e8;
/// Many viewers refuse a longer side.
const LONGEST_SIDE: f32 = 65_000.0;
/// A line is stroked this many moves at a time, since the cost of a stroke grows faster than its length.
const STRETCH: usize = 16;
const POINTS_A_METRE: f32 = 72.0 / 0.0254;

pub fn write(scene: &Scene) -> Result<Vec<u8>, DrawError> {
    let (width, height) = scene.pages[0].size;
    let scale = (USUAL_PIXELS / (width * height)).sqrt().clamp((4.0 / scene.cell).clamp(1.0, 1.5), FINEST);
    let scale = scale.min(LONGEST_SIDE / width.max(height));
    if scale < 1.0 || width * height * scale * scale > MOST_PIXELS {
        return Err(DrawError::TooLarge);
    }
    let mut pixmap =
        Pixmap::new((width * scale).ceil() as u32, (height * scale).ceil() as u32).ok_or(DrawError::TooLarge)?;
    pixmap.fill(Color::WHITE);
    let mut canvas = Canvas { pixmap, transform: Transform::identity(), outlines: HashMap::new() };
    for group in &scene.pages[0].groups {
        canvas.transform = Transform::from_scale(scale, scale).pre_translate(group.corner.0, group.corner.1);
        group.marks.iter().for_each(|mark| canvas.draw(mark));
    }
    encode(&canvas.pixmap, scale, &scene.title).map_err(|_| DrawError::TooLarge)
}

/// Writes shades of grey a row at a time, so that the image is never held twice.
fn encode(pixmap: &Pixmap, scale: f32, title: &str) -> Result<Vec<u8>, EncodingError> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, pixmap.width(), pixmap.height());
    let density = (scale * POINTS_A_METRE).round() as u32;
    encoder.set_color(ColorType::Grayscale);
    encoder.set_pixel_dims(Some(PixelDimensions { xppu: density, yppu: density, unit: Unit::Meter }));
    encoder.add_itxt_chunk("Title".into(), title.into())?;
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer()?;
    for row in pixmap.pixels().chunks(pixmap.width() as usize) {
        rows.write_all(&Vec::from_iter(row.iter().map(|pixel| pixel.red())))?;
    }
    rows.finish()?;
    writer.finish()?;
    Ok(file)
}

struct Canvas {
    pixmap: Pixmap,
    transform: Transform,
    /// Those of the characters that have been drawn.
    outlines: HashMap<char, Option<Path>>,
}

impl Canvas {
    fn draw(&mut self, mark: &Mark) {
        match mark {
            Mark::Shade { stripes, grey } => self.fill(rectangles(stripes).as_ref(), *grey),
            Mark::Edge { around, width } => self.stroke(rectangles(&[*around]), *width),
            Mark::Segments { ends, width } => {
                ends.iter().for_each(|&(from, to)| self.stroke(line(&[from, to]), *width));
            }
            Mark::Line { points, is_closed, width } => {
                for start in (0..points.len() - 1).step_by(STRETCH) {
                    self.stroke(line(&points[start..points.len().min(start + STRETCH + 1)]), *width);
                }
                self.stroke(line(&[points[points.len() - 1], points[0]]).filter(|_| *is_closed), *width);
            }
            &Mark::Disc { centre: (x, y), radius, fill, width } => {
                let circle = PathBuilder::from_circle(x, y, radius);
                self.fill(circle.as_ref(), fill);
                self.stroke(circle.filter(|_| width > 0.0), width);
            }
            &Mark::Ring { centre: (x, y), radius, width } => self.stroke(PathBuilder::from_circle(x, y, radius), width),
            Mark::Text { at: (x, y), size, grey, text } => {
                let (left, scale) = (x - font::width(text, *size) / 2.0, size / font::UNITS);
                let mut transform = self.transform.pre_translate(left, *y).pre_scale(scale, -scale);
                for character in text.chars() {
                    if let Some(outline) = self.outlines.entry(character).or_insert_with(|| font::outline(character)) {
                        self.pixmap.fill_path(outline, &paint(*grey), FillRule::Winding, transform, None);
                    }
                    transform = transform.pre_translate(font::advance(character), 0.0);
                }
            }
        }
    }

    fn fill(&mut self, path: Option<&Path>, grey: Grey) {
        if let Some(path) = path {
            self.pixmap.fill_path(path, &paint(grey), FillRule::EvenOdd, self.transform, None);
        }
    }

    fn stroke(&mut self, path: Option<Path>, width: f32) {
        let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
        if let Some(path) = path {
            self.pixmap.stroke_path(&path, &paint(BLACK), &stroke, self.transform, None);
        }
    }
}

fn paint(grey: Grey) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(grey, grey, grey, 255);
    paint
}

fn rectangles(all: &[Rectangle]) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for Rectangle { corner, size } in all {
        builder.push_rect(Rect::from_xywh(corner.0, corner.1, size.0, size.1)?);
    }
    builder.finish()
}

fn line(points: &[Point]) -> Option<Path> {
    let mut builder = PathBuilder::new();
    builder.move_to(points[0].0, points[0].1);
    points[1..].iter().for_each(|&(x, y)| builder.line_to(x, y));
    builder.finish()
}
