//! Draws paths, puzzles and empty boards, in black, white and grey, as SVG, PNG or PDF.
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
//! A [`Drawing`] adds a title, and makes worksheets of puzzles.
//!
//! `layout` puts each `diagram` and its `caption` on the pages of a `scene`, which `svg`, `png` and
//! `pdf` write out. The `title` is the only text that comes from an input.

mod board;
mod caption;
mod diagram;
mod drawing;
mod error;
mod figure;
mod font;
mod layout;
mod pdf;
mod png;
mod route;
mod scene;
mod style;
mod svg;
mod title;

pub use drawing::{Drawing, draw};
pub use error::DrawError;
pub use figure::Figure;
pub use style::{Format, Labels, Paper, Style};
