//! DejaVu Sans, which is built in, so that no picture depends on the machine's fonts.

use std::collections::HashMap;
use std::io::{self, Cursor};
use std::sync::LazyLock;
use tiny_skia::{Path, PathBuilder, Point};
use truetype::tables::character_mapping::Encoding;
use truetype::tables::glyph_data::{Arguments, Description, Glyph, SimpleDescription};
use truetype::tables::{CharacterMapping, FontHeader, GlyphMapping, HorizontalMetrics, MaximumProfile, Offsets};
use truetype::tape::Read;

/// The font's units in a size of one point.
pub const UNITS: f32 = 2048.0;

/// The tables that give a character's glyph, width and outline.
struct Font {
    header: FontHeader,
    glyphs: HashMap<u32, u16>,
    metrics: HorizontalMetrics,
    outlines: &'static [u8],
    /// Where each glyph starts in `outlines`.
    starts: Vec<u32>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| Font::read().expect("the built-in font is valid"));

impl Font {
    fn read() -> io::Result<Self> {
        let offsets: Offsets = Cursor::new(data()).take()?;
        let table = |tag: &[u8; 4]| {
            let record = offsets.iter().find(|record| record.tag.0 == *tag).ok_or(io::ErrorKind::NotFound)?;
            io::Result::Ok(Cursor::new(&data()[record.offset as usize..]))
        };
        let header: FontHeader = table(b"head")?.take()?;
        let profile: MaximumProfile = table(b"maxp")?.take()?;
        let metrics = table(b"hmtx")?.take_given((&table(b"hhea")?.take()?, &profile))?;
        let characters: CharacterMapping = table(b"cmap")?.take()?;
        let glyphs = characters.encodings.iter().find_map(|encoding| match encoding {
            Encoding::Format12(all_of_unicode) => Some(all_of_unicode.mapping()),
            _ => None,
        });
        match (glyphs, table(b"loca")?.take_given((&header, &profile))?) {
            (Some(glyphs), GlyphMapping::Offsets(starts)) => {
                Ok(Self { header, glyphs, metrics, outlines: table(b"glyf")?.into_inner(), starts })
            }
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    /// Adds a glyph's contours. A letter with an accent is made of other glyphs, which this font only shifts.
    fn trace(&self, glyph: u16, origin: Point, pen: &mut PathBuilder) {
        let range = self.starts[usize::from(glyph)] as usize..self.starts[usize::from(glyph) + 1] as usize;
        // A space has no data.
        match Cursor::new(&self.outlines[range]).take::<Glyph>().map(|glyph| glyph.description) {
            Ok(Description::Simple(simple)) => trace_contours(&simple, origin, pen),
            Ok(Description::Composite(composite)) => {
                for part in composite.components {
                    if let Arguments::Offsets(x, y) = part.arguments {
                        self.trace(part.glyph_id, origin + Point::from_xy(x.into(), y.into()), pen);
                    }
                }
            }
            Err(_) => {}
        }
    }
}

/// A point off the curve pulls a quadratic arc, which ends at the next point or, if that is off too, half way there.
fn trace_contours(glyph: &SimpleDescription, mut at: Point, pen: &mut PathBuilder) {
    let mut points = glyph.x.iter().zip(&glyph.y).zip(&glyph.flags).map(|((&x, &y), flags)| {
        at += Point::from_xy(x.into(), y.into());
        (at, flags.is_on_curve())
    });
    let end_of_arc = |(pull, _): (Point, bool), (next, is_on): (Point, bool)| {
        if is_on { next } else { Point::from_xy((pull.x + next.x) / 2.0, (pull.y + next.y) / 2.0) }
    };
    let mut used = 0;
    for &end in &glyph.end_points {
        let contour: Vec<_> = points.by_ref().take(usize::from(end) + 1 - used).collect();
        used += contour.len();
        let Some(&last) = contour.last() else { continue };
        let start = if last.1 { last.0 } else { end_of_arc(last, contour[0]) };
        pen.move_to(start.x, start.y);
        for (&(point, is_on), &next) in contour.iter().zip(contour.iter().cycle().skip(1)) {
            let to = if is_on { point } else { end_of_arc((point, is_on), next) };
            pen.quad_to(point.x, point.y, to.x, to.y);
        }
        pen.close();
    }
}

pub fn data() -> &'static [u8] {
    dejavu::sans::regular()
}

/// The left, bottom, right and top of all glyphs together, in the font's units.
pub fn bounds() -> [f32; 4] {
    [FONT.header.min_x, FONT.header.min_y, FONT.header.max_x, FONT.header.max_y].map(f32::from)
}

pub fn glyph(character: char) -> Option<u16> {
    FONT.glyphs.get(&character.into()).copied()
}

/// A character's width in the font's units. One that it lacks gets a square, as Chinese needs.
pub fn advance(character: char) -> f32 {
    glyph(character).map_or(UNITS, |glyph| FONT.metrics.get(glyph).0.into())
}

/// A character's outline in the font's units, with y upwards.
pub fn outline(character: char) -> Option<Path> {
    let mut pen = PathBuilder::new();
    FONT.trace(glyph(character)?, Point::zero(), &mut pen);
    pen.finish()
}

/// The width of `text` in points. Few fonts are wider, so SVG has room in whichever a viewer has.
pub fn width(text: &str, size: f32) -> f32 {
    text.chars().map(advance).sum::<f32>() * size / UNITS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_outline_is_read_and_has_the_bounds_that_the_font_states() {
        for (&character, &glyph) in &FONT.glyphs {
            let range = FONT.starts[usize::from(glyph)] as usize..FONT.starts[usize::from(glyph) + 1] as usize;
            if range.is_empty() {
                continue;
            }
            let stated: Glyph = Cursor::new(&FONT.outlines[range]).take().unwrap();
            let stated = [stated.min_x, stated.min_y, stated.max_x, stated.max_y].map(f32::from);
            let traced =
                outline(char::from_u32(character).unwrap()).and_then(|path| path.compute_tight_bounds()).unwrap();
            let traced = [traced.left(), traced.top(), traced.right(), traced.bottom()];
            // For a few glyphs, the font's own bounds are out by up to a hundredth of its size.
            assert!(
                stated.iter().zip(traced).all(|(a, b)| (a - b).abs() <= UNITS / 100.0),
                "{character:x}: {traced:?}"
            );
        }
    }
}
