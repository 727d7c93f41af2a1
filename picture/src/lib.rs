//! Draws paths on their boards, in black, white and grey, as SVG, PNG or PDF.
//!
//! ```
//! use knightloop_picture::{Figure, Format, Style, draw};
//! use knightloop_paths::Cycle;
//!
//! let cycle: Cycle = "e4 f2 d1 e3 c4 b6 c8 a7 b5 c3".parse()?;
//! let pdf = draw(&[Figure::of_cycle(cycle, None)?], Style::default(), Format::Pdf)?;
//! assert!(pdf.starts_with(b"%PDF"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `layout` puts each `diagram` and its `caption` on the pages of a `scene`, which `svg`, `png` and
//! `pdf` write out. A picture holds only numbers and our own words, never text from an input.

mod caption;
mod diagram;
mod figure;
mod font;
mod layout;
mod pdf;
mod png;
mod scene;
mod style;
mod svg;

pub use figure::{DrawError, Figure};
pub use style::{Format, Labels, Paper, Style};

/// One figure with its caption, or a sheet of several. Only PDF breaks into pages.
pub fn draw(figures: &[Figure], style: Style, format: Format) -> Result<Vec<u8>, DrawError> {
    if figures.is_empty() {
        return Err(DrawError::Nothing);
    }
    let scene = layout::arrange(figures, style, (format == Format::Pdf).then_some(style.paper));
    match format {
        Format::Svg => Ok(svg::write(&scene).into_bytes()),
        Format::Png => png::write(&scene),
        Format::Pdf => Ok(pdf::write(&scene)),
    }
}
