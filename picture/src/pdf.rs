//! A scene as PDF 1.4. The glyphs that it uses are embedded as a TrueType font, and its text can be searched.

use crate::font;
use crate::scene::{Grey, LONGEST_SIDE, Mark, Point, Rectangle, Scene};
use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, Stream, TextStr};
use std::collections::BTreeMap;
use subsetter::GlyphRemapper;

const FONT: Name = Name(b"Sans");
/// A quick level of deflate, from 0 to 10; higher ones save little here.
const COMPRESSION: u8 = 3;

struct File {
    pdf: Pdf,
    next: Ref,
}

/// The characters that have been shown, and their glyphs' numbers in the embedded font.
struct Subset {
    glyphs: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

impl Subset {
    fn encode(&mut self, text: &str) -> Vec<u8> {
        let code = |character| {
            let code = self.glyphs.remap(font::glyph(character).unwrap_or_default());
            self.characters.entry(code).or_insert(character);
            code.to_be_bytes()
        };
        text.chars().flat_map(code).collect()
    }

    /// Six letters tell it from other subsets of the font, which may meet in one document.
    fn name(&self) -> String {
        let mix = |hash: u32, &character: &char| hash.wrapping_mul(16_777_619) ^ u32::from(character);
        let hash = self.characters.values().fold(0, mix);
        let tag: String = (0..6).map(|place| char::from(b'A' + (hash / 26u32.pow(place) % 26) as u8)).collect();
        format!("{tag}+DejaVuSans")
    }
}

pub fn write(scene: &Scene) -> Vec<u8> {
    let mut file = File { pdf: Pdf::new(), next: Ref::new(1) };
    file.pdf.set_version(1, 4);
    let [catalog, tree, info, font] = [(); 4].map(|()| file.next.bump());
    let mut subset = Subset { glyphs: GlyphRemapper::new(), characters: BTreeMap::new() };
    let mut pages = Vec::new();
    for page in &scene.pages {
        let (width, height) = page.size;
        // A larger picture is scaled down.
        let scale = (LONGEST_SIDE / width.max(height)).min(1.0);
        let mut content = Content::new();
        content.set_line_join(LineJoinStyle::RoundJoin).set_line_cap(LineCapStyle::RoundCap);
        for group in &page.groups {
            let (x, y) = group.corner;
            content.save_state().transform([scale, 0.0, 0.0, -scale, scale * x, scale * (height - y)]);
            group.marks.iter().for_each(|mark| draw(mark, &mut subset, &mut content));
            content.restore_state();
        }
        let [contents, id] = [(); 2].map(|()| file.next.bump());
        file.stream(contents, &content.finish(), |_| {});
        let mut page = file.pdf.page(id);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, scale * width, scale * height)).contents(contents);
        page.resources().fonts().pair(FONT, font);
        page.finish();
        pages.push(id);
    }
    file.font(font, &subset);
    file.pdf.pages(tree).count(pages.len() as i32).kids(pages);
    file.pdf.catalog(catalog).pages(tree);
    file.pdf.document_info(info).title(TextStr(&scene.title)).creator(TextStr("knightloop"));
    file.pdf.finish()
}

impl File {
    fn stream(&mut self, id: Ref, data: &[u8], describe: impl FnOnce(&mut Stream)) {
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(data, COMPRESSION);
        describe(self.pdf.stream(id, &packed).filter(Filter::FlateDecode));
    }

    fn font(&mut self, id: Ref, subset: &Subset) {
        const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
        /// PDF measures a font in thousandths of its size.
        const SCALE: f32 = 1000.0 / font::UNITS;
        let [glyphs, descriptor, program, unicode] = [(); 4].map(|()| self.next.bump());
        let name = subset.name();
        let name = Name(name.as_bytes());
        let mut whole = self.pdf.type0_font(id);
        whole.base_font(name).encoding_predefined(Name(b"Identity-H")).descendant_font(glyphs).to_unicode(unicode);
        whole.finish();

        let mut font = self.pdf.cid_font(glyphs);
        font.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        font.cid_to_gid_map_predefined(Name(b"Identity"));
        // Code 0 is the font's sign for a missing glyph, which no picture shows.
        font.widths().consecutive(1, subset.characters.values().map(|&character| SCALE * font::advance(character)));
        font.finish();

        let [left, bottom, right, top] = font::bounds().map(|side| SCALE * side);
        let mut about = self.pdf.font_descriptor(descriptor);
        about.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(left, bottom, right, top)).font_file2(program);
        about.italic_angle(0.0).ascent(760.0).descent(-240.0).cap_height(729.0).stem_v(90.0);
        about.finish();

        let data = subsetter::subset(font::data(), 0, &subset.glyphs).expect("the built-in font is valid");
        self.stream(program, &data, |stream| _ = stream.pair(Name(b"Length1"), data.len() as i32));
        let mut map = UnicodeCmap::new(Name(b"Characters"), IDENTITY);
        subset.characters.iter().for_each(|(&code, &character)| map.pair(code, character));
        self.stream(unicode, &map.finish(), |_| {});
    }
}

fn draw(mark: &Mark, subset: &mut Subset, content: &mut Content) {
    let shade = |grey: Grey| f32::from(grey) / 255.0;
    match mark {
        Mark::Shade { stripes, grey } => {
            content.set_fill_gray(shade(*grey));
            stripes.iter().for_each(|stripe| rectangle(stripe, content));
            content.fill_even_odd();
        }
        Mark::Edge { around, width } => {
            rectangle(around, content.set_line_width(*width));
            content.stroke();
        }
        Mark::Segments { ends, width } => {
            content.set_line_width(*width);
            ends.iter().for_each(|(from, to)| _ = content.move_to(from.0, from.1).line_to(to.0, to.1));
            content.stroke();
        }
        Mark::Line { points, is_closed, width } => {
            content.set_line_width(*width).move_to(points[0].0, points[0].1);
            points[1..].iter().for_each(|&(x, y)| _ = content.line_to(x, y));
            if *is_closed {
                content.close_and_stroke()
            } else {
                content.stroke()
            };
        }
        &Mark::Disc { centre, radius, fill, width } => {
            circle(centre, radius, content.set_fill_gray(shade(fill)).set_line_width(width));
            if width > 0.0 {
                content.fill_nonzero_and_stroke()
            } else {
                content.fill_nonzero()
            };
        }
        &Mark::Ring { centre, radius, width } => {
            circle(centre, radius, content.set_line_width(width));
            content.stroke();
        }
        Mark::Text { at: (x, y), size, grey, text } => {
            let place = [1.0, 0.0, 0.0, -1.0, x - font::width(text, *size) / 2.0, *y];
            content.set_fill_gray(shade(*grey)).begin_text().set_font(FONT, *size).set_text_matrix(place);
            content.show(Str(&subset.encode(text))).end_text();
        }
    }
}

fn rectangle(Rectangle { corner, size }: &Rectangle, content: &mut Content) {
    content.rect(corner.0, corner.1, size.0, size.1);
}

/// Four cubic arcs, which stay within 0.03% of a circle.
fn circle((x, y): Point, radius: f32, content: &mut Content) {
    const HANDLE: f32 = 0.552_284_8;
    content.move_to(x + radius, y);
    for (a, b) in [(radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)] {
        content.cubic_to(x + a - HANDLE * b, y + b + HANDLE * a, x - b + HANDLE * a, y + a + HANDLE * b, x - b, y + a);
    }
    content.close_path();
}
