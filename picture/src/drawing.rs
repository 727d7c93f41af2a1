use crate::error::{DrawError, MOST_CELLS};
use crate::figure::Figure;
use crate::style::{Format, Style};
use crate::{layout, pdf, png, svg, title};

/// Figures with a title and a style, which can be written in any format.
///
/// Paths make one figure or a captioned sheet. Puzzles make a worksheet, with room to write in.
///
/// ```
/// use knightloop_paths::{Cell, Leaper, Path, Shape};
/// use knightloop_picture::{Drawing, Figure, Format};
///
/// let ring = Shape::without("3x3".parse()?, "b2")?;
/// let givens = [(Cell::new(0, 0), 1), (Cell::new(1, 2), 2)];
/// let answer: Path = "(0,0) (1,2) (2,0) (0,1) (2,2) (1,0) (0,2) (2,1)".parse()?;
/// let puzzle = Figure::of_puzzle(ring, givens, Leaper::KNIGHT, true)?.with_answer(&answer)?;
///
/// let mut worksheet = Drawing::new(vec![puzzle]);
/// worksheet.title = Some("Round the hole".into());
/// assert!(worksheet.write(Format::Pdf)?.starts_with(b"%PDF-1.4"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// What it shows, in order.
    pub figures: Vec<Figure>,
    /// The heading above the figures. It is always plain text, never markup.
    pub title: Option<String>,
    /// How it looks.
    pub style: Style,
}

impl Drawing {
    /// A drawing without a title, in the default style.
    pub fn new(figures: Vec<Figure>) -> Self {
        Self { figures, title: None, style: Style::default() }
    }

    /// The bytes of a file. Only PDF breaks into pages, and so only PDF holds the answers to puzzles.
    pub fn write(&self, format: Format) -> Result<Vec<u8>, DrawError> {
        let title = self.title.as_deref().map(|text| title::checked(text, format)).transpose()?;
        write(&self.figures, title.as_deref().filter(|title| !title.is_empty()), self.style, format)
    }
}

/// One figure with its caption, or a sheet of several. Only PDF breaks into pages.
pub fn draw(figures: &[Figure], style: Style, format: Format) -> Result<Vec<u8>, DrawError> {
    write(figures, None, style, format)
}

fn write(figures: &[Figure], title: Option<&str>, style: Style, format: Format) -> Result<Vec<u8>, DrawError> {
    if figures.is_empty() {
        return Err(DrawError::Nothing);
    }
    let by_cells = figures.iter().filter(|figure| figure.is_drawn_by_cells());
    if by_cells.map(|figure| u64::from(figure.shape.board().area())).sum::<u64>() > MOST_CELLS {
        return Err(DrawError::TooManyCells);
    }
    let scene = layout::arrange(figures, title, style, format);
    match format {
        Format::Svg => Ok(svg::write(&scene).into_bytes()),
        Format::Png => png::write(&scene),
        Format::Pdf => Ok(pdf::write(&scene)),
    }
}
