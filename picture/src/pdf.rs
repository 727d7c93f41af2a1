//! A scene as PDF. Its characters are embedded as a font of outlines, so the text can be searched.

use crate::font::{self, CHARACTERS};
use crate::scene::{Grey, Mark, Point, Rectangle, Scene};
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use tiny_skia::{Path, PathSegment};

const FONT: Name = Name(b"Sans");
/// No character reaches outside this box of the font's units.
const GLYPH_BOX: Rect = Rect { x1: -256.0, y1: -512.0, x2: 2304.0, y2: 1792.0 };
/// A quick level of deflate, from 0 to 10; higher ones save little here.
const COMPRESSION: u8 = 3;

struct File {
    pdf: Pdf,
    next: Ref,
}

pub fn write(scene: &Scene) -> Vec<u8> {
    let mut file = File { pdf: Pdf::new(), next: Ref::new(1) };
    let [catalog, tree, info] = [(); 3].map(|()| file.next.bump());
    let (font, (width, height), mut pages) = (file.font(), scene.size, Vec::new());
    for groups in &scene.pages {
        let mut content = Content::new();
        content.set_line_join(LineJoinStyle::RoundJoin);
        for group in groups {
            content.save_state().transform([1.0, 0.0, 0.0, -1.0, group.corner.0, height - group.corner.1]);
            group.marks.iter().for_each(|mark| draw(mark, &mut content));
            content.restore_state();
        }
        let (contents, id) = (file.stream(content), file.next.bump());
        let mut page = file.pdf.page(id);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(contents);
        page.resources().fonts().pair(FONT, font);
        page.finish();
        pages.push(id);
    }
    file.pdf.pages(tree).count(pages.len() as i32).kids(pages);
    file.pdf.catalog(catalog).pages(tree);
    file.pdf.document_info(info).title(TextStr(&scene.title)).creator(TextStr("knightloop"));
    file.pdf.finish()
}

impl File {
    fn stream(&mut self, content: Content) -> Ref {
        let (id, packed) =
            (self.next.bump(), miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), COMPRESSION));
        self.pdf.stream(id, &packed).filter(Filter::FlateDecode);
        id
    }

    fn font(&mut self) -> Ref {
        let shape = |character: u8| {
            let (glyph, mut content) = (font::glyph(character), Content::new());
            content.start_shape_glyph(glyph.advance, GLYPH_BOX.x1, GLYPH_BOX.y1, GLYPH_BOX.x2, GLYPH_BOX.y2);
            if let Some(outline) = &glyph.outline {
                trace(outline, &mut content);
                content.fill_nonzero();
            }
            // Viewers take the character from a name of this form.
            (format!("uni{character:04X}"), self.stream(content))
        };
        let (shapes, id): (Vec<(String, Ref)>, Ref) = (CHARACTERS.map(shape).collect(), self.next.bump());
        let names = || shapes.iter().map(|shape| Name(shape.0.as_bytes()));
        let mut font = self.pdf.type3_font(id);
        font.bbox(GLYPH_BOX).matrix([1.0 / font::UNITS, 0.0, 0.0, 1.0 / font::UNITS, 0.0, 0.0]);
        font.first_char(*CHARACTERS.start()).last_char(*CHARACTERS.end());
        font.widths(CHARACTERS.map(|character| font::glyph(character).advance));
        font.char_procs().pairs(names().zip(shapes.iter().map(|shape| shape.1)));
        font.encoding_custom().differences().consecutive(*CHARACTERS.start(), names());
        id
    }
}

fn draw(mark: &Mark, content: &mut Content) {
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
            content.show(Str(text.as_bytes())).end_text();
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

fn trace(outline: &Path, content: &mut Content) {
    let mut pen = tiny_skia::Point::zero();
    for segment in outline.segments() {
        pen = match segment {
            PathSegment::MoveTo(to) => (content.move_to(to.x, to.y), to).1,
            PathSegment::LineTo(to) => (content.line_to(to.x, to.y), to).1,
            // PDF has cubic curves only.
            PathSegment::QuadTo(pull, to) => {
                let towards = |end: tiny_skia::Point| ((end.x + 2.0 * pull.x) / 3.0, (end.y + 2.0 * pull.y) / 3.0);
                let (a, b) = (towards(pen), towards(to));
                (content.cubic_to(a.0, a.1, b.0, b.1, to.x, to.y), to).1
            }
            PathSegment::CubicTo(a, b, to) => (content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y), to).1,
            PathSegment::Close => (content.close_path(), pen).1,
        };
    }
}
