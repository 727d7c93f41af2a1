//! DejaVu Sans, which is built in, so that no picture depends on the machine's fonts.

use std::ops::RangeInclusive;
use std::sync::LazyLock;
use tiny_skia::{Path, PathBuilder};
use ttf_parser::{Face, OutlineBuilder};

/// Pictures hold no other characters.
pub const CHARACTERS: RangeInclusive<u8> = b' '..=b'~';
/// The font's units in a size of one point.
pub const UNITS: f32 = 2048.0;

/// A character in the font's units, with y upwards.
pub struct Glyph {
    pub advance: f32,
    /// A space has none.
    pub outline: Option<Path>,
}

static GLYPHS: LazyLock<Vec<Glyph>> = LazyLock::new(|| {
    let face = Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is valid");
    let glyph = |character: u8| {
        let (id, mut pen) = (face.glyph_index(character.into()).unwrap_or_default(), Pen(PathBuilder::new()));
        face.outline_glyph(id, &mut pen);
        Glyph { advance: face.glyph_hor_advance(id).unwrap_or(0).into(), outline: pen.0.finish() }
    };
    CHARACTERS.map(glyph).collect()
});

pub fn glyph(character: u8) -> &'static Glyph {
    &GLYPHS[usize::from(character - CHARACTERS.start())]
}

/// The width of `text` in points. Few fonts are wider, so SVG has room in whichever a viewer has.
pub fn width(text: &str, size: f32) -> f32 {
    text.bytes().map(|character| glyph(character).advance).sum::<f32>() * size / UNITS
}

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
